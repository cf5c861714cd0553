using static ParFsi.Meshing.SizePolicy;

namespace ParFsi.Meshing;

/// <summary>The sizes at a point.</summary>
/// <param name="Size">Of isotropic cells, and of layered ones along their wall.</param>
/// <param name="Gap">The least width between two walls here, once they have moved.</param>
/// <param name="Remoteness">See <see cref="SizePolicy.Remoteness"/>.</param>
internal readonly record struct LocalSizes(double Size, double Gap, double Remoteness);

/// <summary>The size of cells at each point of a plane domain: the least that walls, gaps, wakes and the user ask for.</summary>
internal sealed class SizeField
{
    private readonly PlaneDomain domain;
    private readonly WallCurve[] near = new WallCurve[PlaneDomain.MostNear];
    private readonly double? largest, wallSize, slope;

    // How much finer than for a thin, linear layer the cells must be.
    private readonly double alongWalls, beyondLayers;

    // Divides the coarsest sizes.
    private readonly double caution;

    /// <param name="caution">Above 1, it tightens the limits that keep curved cells valid.</param>
    public SizeField(MeshRequest request, PlaneDomain domain, double caution = 1)
    {
        this.domain = domain;
        Rules = request.Rules;
        Excitation = new(request, domain);
        var settings = request.Sizes;
        double? Given(double? size) => size is { } metres ? Rounded(metres / domain.Unit) : null;
        (largest, wallSize, slope) = (Given(settings.Size), Given(settings.WallSize), settings.Growth - 1);

        var isPlane = request.Geometry.Length is null;
        var everywhere = !isPlane && !request.KeepsSection ? ExtrudedRefinement
            : Rules.HasLayers ? CurvedCellPolicy.Everywhere(Excitation)
            : 1;
        Refinement = settings.Refinement * everywhere;
        this.caution = caution * Math.Max(Refinement, 1);
        IsNarrowAnnulus = Rules.HasLayers && domain.IsAnnulus && domain.Vessel!.Radius < NarrowRatio * domain.Tubes[0].Radius;
        (alongWalls, beyondLayers) =
            Rules.HasLayers ? CurvedCellPolicy.NearWalls(Excitation, isPlane && request.IsSteady, IsNarrowAnnulus) : (1, 1);
    }

    public SizeRules Rules { get; }

    public Excitation Excitation { get; }

    public double Refinement { get; }

    /// <summary>Whether the nodes of the two walls face each other, so that cells may be far longer than the gap.</summary>
    public bool IsNarrowAnnulus { get; }

    public bool HasLayers(WallCurve wall) => Rules.HasLayers && wall.Role.IsNoSlip;

    public bool IsSymmetricIn(FlatWall mirror) =>
        !Excitation.MayShed && Math.Abs(Excitation.Stream?.Dot(mirror.Normal) ?? 0) < PlaneDomain.Tolerance;

    /// <summary>Whether two walls of one shape ask for the same sizes.</summary>
    public bool TreatsAlike(WallCurve a, WallCurve b) =>
        a.Role.IsNoSlip == b.Role.IsNoSlip && a.Role.IsOpen == b.Role.IsOpen
        && (Excitation.Everywhere || a.Role.Moves == b.Role.Moves);

    public LocalSizes At(Vec3 point)
    {
        var (source, distance) = Excitation.Nearest(point);
        var remoteness = Remoteness(distance, Excitation.Radius);
        var size = Math.Min(largest ?? double.MaxValue, domain.Corner.Length / LeastCellsToCorner / Math.Min(Refinement, 1));
        var walls = domain.Near(point, near);
        var narrowest = double.MaxValue;
        for (var i = 0; i < walls.Length; i++)
        {
            foreach (var other in walls[..i])
            {
                if (PlaneDomain.Meet(walls[i], other))
                    continue;
                var gap = Math.Max(0, walls[i].Height(point)) + Math.Max(0, other.Height(point));
                var closing = Excitation.Amplitude * Math.Clamp(NarrowedWidths - distance / gap, 0, 1);
                gap = Math.Max(LeastGapLeft * gap, gap - closing);
                narrowest = Math.Min(narrowest, gap);
                size = Math.Min(size, InGap(walls[i], other, gap, remoteness));
            }
        }
        foreach (var wall in walls)
        {
            var height = Math.Max(0, wall.Height(point));
            size = Math.Min(size, NearWall(wall, height, narrowest, Remoteness(distance - height, Excitation.Radius)));
            if (wall is RoundWall { Side: 1 } tube && Excitation.Stream is not null)
                size = Math.Min(size, InWake(tube, point));
        }
        if (source is not null)
            size = Math.Min(size, Math.Min(NearWall(source, distance, narrowest, 1), InWake(source, point)));
        return new(size, narrowest, remoteness);
    }

    /// <summary>The length of an edge on a wall.</summary>
    public double OnWall(WallCurve wall, double along)
    {
        if (!IsNarrowAnnulus || wall is not RoundWall round)
            return At(wall.At(along)).Size;
        var (inner, outer) = (domain.Tubes[0], domain.Vessel!);
        return round.Radius * Math.Min(At(inner.At(0)).Size / inner.Radius, At(outer.At(0)).Size / outer.Radius);
    }

    /// <summary>The height of layers at a wall, and its slope with the distance from the wall.</summary>
    public (double First, double Slope) Layers(WallCurve wall, LocalSizes local)
    {
        var coarsening = Rules.WallCoarsening(local.Remoteness, wall.Role.IsMeasured) / Refinement / Squeeze(local.Gap);
        var first = Math.Min(Rules.WallCell * Excitation.Layer, FirstLayerInGap * local.Gap) * coarsening;
        var growth = Math.Max(slope is { } given ? Math.Log(1 + given) : Rules.LayerSlope * coarsening, 1e-6);

        // The height grows within the first layer too.
        return (wallSize * growth / (Math.Exp(growth) - 1) ?? first, growth);
    }

    private double Squeeze(double gap) => Rules.HasLayers && !IsNarrowAnnulus ? CurvedCellPolicy.InGap(Excitation, gap) : 1;

    // Errors in the added mass go as the square of the size, and count as much as the flow does, which gaps carry far.
    private double Coarsening(double remoteness, double demand) =>
        Math.Min((1 + remoteness) / 2 / demand, Rules.WidestAngle / Rules.Angle) / Refinement;

    private double NearWall(WallCurve wall, double height, double gap, double remoteness)
    {
        var radius = (wall as RoundWall)?.Radius ?? double.PositiveInfinity;
        var size = radius * Rules.Angle * Coarsening(remoteness, alongWalls);
        if (Rules.HasLayers)
            size = wall.Role.IsNoSlip ? Math.Max(size, wallSize ?? 0) : size;
        else if (wallSize is { } given && !wall.Role.IsOpen)
            size = given;
        else if (wall.Role.IsNoSlip)
            size = Math.Min(size, Rules.StraightWallCell(Excitation, gap) * Rules.WallCoarsening(remoteness) / Refinement);
        var automatic = Rules.Slope * (Rules.HasLayers ? Coarsening(remoteness, beyondLayers) : 1 / Refinement);
        var coarsest = radius * (Math.Tau / LeastEdgesOnCircle) / caution;
        return Math.Min(size, coarsest) + height * (slope ?? Math.Min(automatic, SteepestSlope));
    }

    private double InGap(WallCurve a, WallCurve b, double gap, double remoteness)
    {
        if (IsNarrowAnnulus)
            return double.MaxValue;
        var radius = (a, b) switch
        {
            (RoundWall first, RoundWall second) => Math.Min(first.Radius, second.Radius),
            _ => (a as RoundWall ?? b as RoundWall)?.Radius ?? 0,
        };
        var coarsening = IsUsers ? double.MaxValue : Coarsening(remoteness, beyondLayers) / Squeeze(gap);
        var across = a.Role.IsOpen || b.Role.IsOpen ? CoarsestGap : Rules.Gap * coarsening;
        var along = Math.Min(Rules.Neck * coarsening, CoarsestNeck / caution);
        return Math.Min(gap * Math.Min(across, CoarsestGap / caution), along * Math.Sqrt(gap * (radius + 2 * gap)));
    }

    // With both of the paper's sizes given, nothing else shapes an isotropic mesh.
    private bool IsUsers => !Rules.HasLayers && largest is not null && wallSize is not null;

    private double InWake(RoundWall tube, Vec3 point)
    {
        if (IsUsers || Excitation.Reynolds == 0)
            return double.MaxValue;
        var finest = Rules.Angle * WakePolicy.FinestOverWall * tube.Radius / alongWalls;
        var atTube = Math.Max(Rules.Wake * Math.Sqrt(2 * tube.Radius / Excitation.Reynolds), finest);
        return WakePolicy.Size(Excitation, tube, point, atTube) / Refinement;
    }
}
