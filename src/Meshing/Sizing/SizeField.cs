using static ParFsi.Meshing.SizePolicy;

namespace ParFsi.Meshing;

/// <summary>The sizes at a point.</summary>
/// <param name="Size">Of isotropic cells, and of layered ones along their wall.</param>
/// <param name="Gap">The least width between two walls here, once they have moved.</param>
/// <param name="Remoteness">See <see cref="SizePolicy.Remoteness"/>.</param>
internal readonly record struct LocalSizes(double Size, double Gap, double Remoteness);

/// <summary>The size of cells at each point of a plane domain: the least that walls, gaps, wakes and the user ask for.</summary>
internal abstract class SizeField
{
    private readonly double? largest, wallSize, slope;

    // How much finer than for a thin, linear layer the cells must be.
    private readonly double alongWalls, beyondLayers;

    // Divides the coarsest sizes.
    private readonly double caution;

    /// <param name="caution">Above 1, it tightens the limits that keep curved cells valid.</param>
    protected SizeField(MeshRequest request, PlaneDomain domain, double caution)
    {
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
        Largest = Math.Min(largest ?? double.MaxValue, domain.Corner.Length / LeastCellsToCorner / Math.Min(Refinement, 1));
        IsNarrowAnnulus = Rules.HasLayers && domain is TubeDomain { IsAnnulus: true, Vessel: { } vessel }
            && vessel.Radius < NarrowRatio * domain.Tubes[0].Radius;
        var isCheap = isPlane && request.IsSteady && Rules.WallUnits is null;
        (alongWalls, beyondLayers) = Rules.HasLayers ? CurvedCellPolicy.NearWalls(Excitation, isCheap, IsNarrowAnnulus) : (1, 1);
    }

    public SizeRules Rules { get; }

    public Excitation Excitation { get; }

    public double Refinement { get; }

    /// <summary>Whether the nodes of the two walls face each other, so that cells may be far longer than the gap.</summary>
    public bool IsNarrowAnnulus { get; }

    protected double Largest { get; }

    /// <summary>With both of the paper's sizes given, nothing else shapes an isotropic mesh.</summary>
    protected bool IsUsers => !Rules.HasLayers && largest is not null && wallSize is not null;

    protected bool HasWakes => !IsUsers && Excitation.Reynolds != 0;

    public bool HasLayers(WallCurve wall) => Rules.HasLayers && wall.Role.IsNoSlip;

    public bool IsSymmetricIn(FlatWall mirror) =>
        !Excitation.MayShed && Math.Abs(Excitation.Stream?.Dot(mirror.Normal) ?? 0) < PlaneDomain.Tolerance;

    /// <summary>Whether two walls of one shape ask for the same sizes.</summary>
    public bool TreatsAlike(WallCurve a, WallCurve b) =>
        a.Role.IsNoSlip == b.Role.IsNoSlip && a.Role.IsOpen == b.Role.IsOpen
        && (Excitation.Everywhere || a.Role.Moves == b.Role.Moves);

    /// <summary>That of isotropic cells, and of layered ones along their wall.</summary>
    public abstract double At(Vec3 point);

    /// <summary>The size that a square is measured against, to tell whether its corners give the sizes within it.</summary>
    public virtual double InSquare(Vec3 middle, double width) => At(middle);

    public abstract LocalSizes Over(WallCurve wall, double along);

    /// <summary>The length of an edge on a wall.</summary>
    public virtual double OnWall(WallCurve wall, double along) => At(wall.At(along));

    /// <summary>The layers over some lengths along each segment of a loop.</summary>
    public virtual LayerStack[][] Stacks(IReadOnlyList<Segment> loop, double[][] feet) =>
        [.. loop.Select((segment, i) => Array.ConvertAll(feet[i], foot => LayerStack.Of(this, segment.Wall, foot)))];

    /// <summary>The triangles of a mesh with these sizes, to about a third. It is quick for any number.</summary>
    public abstract double EstimateCells();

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
    protected double Coarsening(double remoteness, double demand) =>
        Math.Min((1 + remoteness) / 2 / demand, Rules.WidestAngle / Rules.Angle) / Refinement;

    /// <summary>The size on a wall that bends at a radius, and its slope with the distance from the wall.</summary>
    protected (double Size, double Slope) NearWall(BoundaryRole role, double radius, double gap, double remoteness)
    {
        var size = radius * Rules.Angle * Coarsening(remoteness, alongWalls);
        if (Rules.HasLayers)
            size = role.IsNoSlip ? Math.Max(size, wallSize ?? 0) : size;
        else if (wallSize is { } given && !role.IsOpen)
            size = given;
        else if (role.IsNoSlip)
            size = Math.Min(size, Rules.StraightWallCell(Excitation, gap) * Rules.WallCoarsening(remoteness) / Refinement);
        var automatic = Rules.Slope * (Rules.HasLayers ? Coarsening(remoteness, beyondLayers) : 1 / Refinement);
        var coarsest = radius * (Math.Tau / LeastEdgesOnCircle) / caution;
        return (Math.Min(size, coarsest), slope ?? Math.Min(automatic, SteepestSlope));
    }

    /// <summary>What the motion leaves of a gap at a distance from the nearest wall that stirs.</summary>
    protected double Narrowed(double gap, double distance) =>
        Math.Max(LeastGapLeft * gap, gap - Excitation.Amplitude * Math.Clamp(NarrowedWidths - distance / gap, 0, 1));

    /// <param name="radius">The lesser of those at which the two walls bend.</param>
    protected double InGap(WallCurve a, WallCurve b, double radius, double gap, double remoteness)
    {
        if (IsNarrowAnnulus)
            return double.MaxValue;
        var coarsening = IsUsers ? double.MaxValue : Coarsening(remoteness, beyondLayers) / Squeeze(gap);
        var across = a.Role.IsOpen || b.Role.IsOpen ? CoarsestGap : Rules.Gap * coarsening;
        var along = Math.Min(Rules.Neck * coarsening, CoarsestNeck / caution);
        return Math.Min(gap * Math.Min(across, CoarsestGap / caution), along * Math.Sqrt(gap * (radius + 2 * gap)));
    }

    protected double InWake(RoundWall tube, Vec3 point) =>
        HasWakes ? WakePolicy.Size(Excitation, tube, point, BehindBody(tube.Radius)) / Refinement : double.MaxValue;

    /// <summary>Before the refinement.</summary>
    protected double BehindBody(double radius) => Math.Max(
        Rules.Wake * Math.Sqrt(2 * radius / Excitation.Reynolds), Rules.Angle * WakePolicy.FinestOverWall * radius / alongWalls);
}
