namespace ParFsi.Meshing;

/// <summary>
/// What a discretisation needs of a mesh next to a moving wall, before any refinement. The values were tuned against the exact
/// coefficients of annuli and spheres. See docs/meshing.md.
/// </summary>
/// <param name="Order">1 for straight cells, 2 for curved ones.</param>
/// <param name="Angle">That an edge subtends on a round wall.</param>
/// <param name="WidestAngle">The same, far from all that moves.</param>
/// <param name="Slope">Of the size, with the distance from a wall.</param>
/// <param name="Neck">The size over √(G (R + 2G)), the length along which a gap G at a wall of radius R opens.</param>
/// <param name="Gap">The size over the width of a gap.</param>
/// <param name="WallCell">The height of the cells on a wall, over the thickness of its viscous layer.</param>
/// <param name="TallestWallCell">The same ratio, at which the damping is off by a few percent.</param>
/// <param name="LayerSlope">Of the height of curved layers, with the distance from their wall; 0 for no layers.</param>
/// <param name="Wake">The size in a wake, over D/√Re.</param>
/// <param name="Phase">The radians of a bending shape that one layer of an extrusion spans.</param>
/// <param name="PlaneSpacing">The most diameters between the planes of an extrusion, even where nothing varies along it.</param>
/// <param name="EndSlope">Of that spacing, with the distance from an end.</param>
public sealed record SizeRules(
    int Order, double Angle, double WidestAngle, double Slope, double Neck, double Gap,
    double WallCell, double TallestWallCell, double LayerSlope, double Wake, double Phase, double PlaneSpacing, double EndSlope)
{
    // Far from all that moves, layers are up to so much higher, and straight cells grow at this rate with the remoteness.
    private const double MostLayerCoarsening = 2.5, StraightCoarsening = 0.7;

    // A body's damping comes from its own layer, however weak the flow is there. This keeps it to about 1%, up to the remoteness
    // at which the force on a tube, which decays as its square, is half a percent of that on the one that moves.
    private const double MeasuredLayerCoarsening = 1.5, RemotestMeasured = 20;

    // Straight cells misplace the layer's own added mass, which counts the more, the more of the gap it takes. So they are no
    // larger than this many √(δ G), where G is at most half a radius.
    private const double StraightCellInGap = 0.16;

    public bool HasLayers => LayerSlope > 0;

    /// <summary>With a turbulence model: the height of the cells on a wall, in units of ν/u_τ.</summary>
    public double? WallUnits { get; init; }

    /// <summary>
    /// How much higher a wall's cells may be where the flow has decayed. The error of layers goes as the fourth power of their
    /// height, and that of straight cells as the square.
    /// </summary>
    /// <param name="isMeasured">Whether the force on that wall is a result.</param>
    public double WallCoarsening(double remoteness, bool isMeasured = false)
    {
        var most = isMeasured && remoteness < RemotestMeasured ? MeasuredLayerCoarsening : MostLayerCoarsening;
        return HasLayers ? Math.Min(Math.Sqrt(remoteness), most) : Math.Max(1, StraightCoarsening * remoteness);
    }

    internal double StraightWallCell(Excitation flow, double gap) =>
        WallCell * Math.Min(flow.Layer, StraightCellInGap * Math.Sqrt(flow.Layer * Math.Min(gap, flow.Radius / 2)));
}
