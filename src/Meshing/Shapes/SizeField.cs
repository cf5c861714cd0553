using ParFsi.Cases;

namespace ParFsi.Meshing;

/// <summary>The sizes at a point.</summary>
/// <param name="Size">Of isotropic cells, and of layered ones along their wall.</param>
/// <param name="Gap">The least width between two walls here, once they have moved.</param>
/// <param name="Remoteness">1 on a tube that stirs the fluid, and 1 more a radius away. The flow decays as its square.</param>
internal readonly record struct LocalSizes(double Size, double Gap, double Remoteness);

/// <summary>The size of cells at each point of a plane domain: the least that walls, gaps, wakes and the user ask for.</summary>
internal sealed class SizeField
{
    // Whatever is asked, coarser cells than these would not fit a round wall or a gap, or would grade too steeply.
    private const double CoarsestAngle = Math.Tau / 8, CoarsestNeck = 0.35, CoarsestGap = 2.5, SteepestSlope = 0.5;

    private readonly PlaneDomain domain;
    private readonly WallCurve[] near = new WallCurve[PlaneDomain.MostNear];
    private readonly double? largest, wallSize, slope;

    // How much finer than for a thin, linear layer the cells must be.
    private readonly double alongWalls, beyondLayers;

    // Divides the coarsest sizes.
    private readonly double caution;

    /// <param name="caution">Above 1, it tightens the limits that keep curved cells valid.</param>
    public SizeField(Case problem, PlaneDomain domain, double caution = 1)
    {
        this.domain = domain;
        Rules = SizeRules.Of(problem.Method.Discretization);
        Excitation = new(problem, domain);
        var settings = problem.Mesh;
        double? Given(double? size) => size is { } metres ? Excitation.Rounded(metres / domain.Unit) : null;
        (largest, wallSize, slope) = (Given(settings.Size), Given(settings.WallSize), settings.Growth - 1);

        // Every plane cell becomes many tetrahedra, so extrusions settle for a few times the error.
        Refinement = settings.Refinement * (problem.Geometry.Length is null ? AgainstDissipation() : 0.6);
        this.caution = caution * Math.Max(Refinement, 1);
        IsNarrowAnnulus = Rules.HasLayers && domain.IsAnnulus && domain.Vessel!.Radius < 1.5 * domain.Tubes[0].Radius;
        (alongWalls, beyondLayers) = Rules.HasLayers ? Demands(problem, Excitation) : (1, 1);
    }

    public SizeRules Rules { get; }

    public Excitation Excitation { get; }

    public double Refinement { get; }

    /// <summary>Whether the nodes of the two walls face each other, so that cells may be far longer than the gap.</summary>
    public bool IsNarrowAnnulus { get; }

    public bool HasLayers(WallCurve wall) => Rules.HasLayers && wall.Condition.IsNoSlip;

    public bool IsSymmetricIn(FlatWall mirror) =>
        !Excitation.MayShed && Math.Abs(Excitation.Stream?.Dot(mirror.Normal) ?? 0) < PlaneDomain.Tolerance;

    /// <summary>Whether two walls of one shape ask for the same sizes.</summary>
    public bool TreatsAlike(WallCurve a, WallCurve b) =>
        a.Condition.IsNoSlip == b.Condition.IsNoSlip && a.Condition.IsOpen == b.Condition.IsOpen
        && (Excitation.Everywhere || a.Condition.Moves == b.Condition.Moves);

    public LocalSizes At(Vec3 point)
    {
        var (source, distance) = Excitation.Nearest(point);
        var remoteness = Remoteness(distance);
        var size = Math.Min(largest ?? double.MaxValue, domain.Corner.Length / 4 / Math.Min(Refinement, 1));
        var walls = domain.Near(point, near);
        var narrowest = double.MaxValue;
        for (var i = 0; i < walls.Length; i++)
        {
            foreach (var other in walls[..i])
            {
                if (PlaneDomain.Meet(walls[i], other))
                    continue;
                var gap = Math.Max(0, walls[i].Height(point)) + Math.Max(0, other.Height(point));
                gap = Math.Max(gap / 4, gap - Excitation.Amplitude * Math.Clamp(2 - distance / gap, 0, 1));
                narrowest = Math.Min(narrowest, gap);
                size = Math.Min(size, InGap(walls[i], other, gap, remoteness));
            }
        }
        foreach (var wall in walls)
        {
            var height = Math.Max(0, wall.Height(point));
            size = Math.Min(size, NearWall(wall, height, narrowest, Remoteness(distance - height)));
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
    public (double First, double Slope) Layers(LocalSizes local)
    {
        var coarsening = Rules.WallCoarsening(local.Remoteness) / Refinement / Squeeze(local.Gap);
        var first = Math.Min(Rules.WallCell * Excitation.Layer, 0.3 * local.Gap) * coarsening;
        var growth = Math.Max(slope is { } given ? Math.Log(1 + given) : Rules.LayerSlope * coarsening, 1e-6);

        // The height grows within the first layer too.
        return (wallSize * growth / (Math.Exp(growth) - 1) ?? first, growth);
    }

    // Stabilised convection dissipates a share of the inertial force that grows with the amplitude. That rivals the true
    // damping once the amplitude spans several layers, and those are under a 150th of the radius.
    private double AgainstDissipation() => !Rules.HasLayers || Excitation.Stream is not null ? 1
        : 1 + 0.7 * Math.Clamp((Excitation.Amplitude / Excitation.Layer - 2) / 12, 0, 1)
            * Math.Clamp(Math.Log(Excitation.Radius / Excitation.Layer / 150) / Math.Log(5), 0, 1);

    private (double AlongWalls, double BeyondLayers) Demands(Case problem, Excitation excitation)
    {
        // A thick viscous layer reaches beyond the curved ones.
        var thick = double.IsFinite(excitation.Layer) ? 1 + 0.5 * Math.Min(1, 5 * excitation.Layer / excitation.Radius) : 1;
        if (excitation.Stream is not null)
        {
            // A steady plane flow costs little, and is expected to give the pressure at a point of a wall to three digits.
            return (problem is { Time.Steady: true, Geometry.Length: null } ? 3 : 1.5, Math.Max(thick, 1.25));
        }

        // An amplitude of many layers drives a streaming, whose jets leave the wall.
        var streaming = 1 + 0.5 * Math.Clamp((excitation.Amplitude / excitation.Layer - 2) / 8, 0, 1);

        // Where the layer fills a gap, the mass is a small part of the force.
        return (Math.Max(IsNarrowAnnulus ? thick * thick : thick, streaming), thick);
    }

    // Where the layer fills a gap many times over, the mass is a small part of the force, and needs all of it more exactly.
    private double Squeeze(double gap) =>
        Rules.HasLayers && !IsNarrowAnnulus && Excitation.Stream is null && double.IsFinite(Excitation.Layer)
            ? 1 + 0.8 * Math.Clamp((Excitation.Layer / gap - 0.4) / 1.2, 0, 1) : 1;

    private double Remoteness(double distance) => 1 + Math.Max(0, distance) / Excitation.Radius;

    // Errors in the added mass go as the square of the size, and count as much as the flow does, which gaps carry far.
    private double Coarsening(double remoteness, double demand) =>
        Math.Min((1 + remoteness) / 2 / demand, Rules.WidestAngle / Rules.Angle) / Refinement;

    private double NearWall(WallCurve wall, double height, double gap, double remoteness)
    {
        var radius = (wall as RoundWall)?.Radius ?? double.PositiveInfinity;
        var size = radius * Rules.Angle * Coarsening(remoteness, alongWalls);
        if (Rules.HasLayers)
            size = wall.Condition.IsNoSlip ? Math.Max(size, wallSize ?? 0) : size;
        else if (wallSize is { } given && !wall.Condition.IsOpen)
            size = given;
        else if (wall.Condition.IsNoSlip)
            size = Math.Min(size, StraightWallCell(gap) * Rules.WallCoarsening(remoteness) / Refinement);
        var automatic = Rules.Slope * (Rules.HasLayers ? Coarsening(remoteness, beyondLayers) : 1 / Refinement);
        return Math.Min(size, radius * CoarsestAngle / caution) + height * (slope ?? Math.Min(automatic, SteepestSlope));
    }

    // Straight cells misplace the layer's own added mass, which counts the more, the more of the gap it takes.
    private double StraightWallCell(double gap) =>
        Rules.WallCell * Math.Min(Excitation.Layer, 0.16 * Math.Sqrt(Excitation.Layer * Math.Min(gap, Excitation.Radius / 2)));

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
        var across = a.Condition.IsOpen || b.Condition.IsOpen ? CoarsestGap : Rules.Gap * coarsening;
        var along = Math.Min(Rules.Neck * coarsening, CoarsestNeck / caution);
        return Math.Min(gap * Math.Min(across, CoarsestGap / caution), along * Math.Sqrt(gap * (radius + 2 * gap)));
    }

    // With both of the paper's sizes given, nothing else shapes an isotropic mesh.
    private bool IsUsers => !Rules.HasLayers && largest is not null && wallSize is not null;

    // Vortices stay near the path that a tube sweeps, or are carried downstream while they spread and fade.
    private double InWake(RoundWall tube, Vec3 point)
    {
        if (IsUsers || Excitation.Reynolds == 0)
            return double.MaxValue;
        var (diameter, offset) = (2 * tube.Radius, point - tube.Centre);
        var (reach, behind) = (tube.Radius + 2 * Excitation.Amplitude, 0.0);
        if (Excitation.Stream is { } stream)
        {
            behind = Math.Max(0, offset.Dot(stream));
            offset -= behind * stream;
            reach += Excitation.Sway + (stream == default ? 2 * diameter : 0.25 * diameter + 0.12 * behind);
        }
        var size = Math.Max(Rules.Wake * Math.Sqrt(diameter / Excitation.Reynolds), Rules.Angle * 1.5 * tube.Radius / alongWalls);
        return (size * (1 + behind / (5 * diameter)) + 0.25 * Math.Max(0, offset.Length - reach)) / Refinement;
    }
}
