using ParFsi.Cases;

namespace ParFsi.Meshing;

/// <summary>The space between concentric spheres, as shells of prisms on a subdivided octahedron.</summary>
internal sealed class SphereShell
{
    private readonly Spheres shape;
    private readonly int order;

    // The edges along a quarter of a great circle, and the radii of the shells over the inner diameter.
    private readonly int divisions;
    private readonly double[] radii;

    public SphereShell(Case problem, Spheres shape)
    {
        var rules = SizeRules.Of(problem.Method.Discretization);
        (this.shape, order) = (shape, rules.Order);
        var settings = problem.Mesh;
        double Relative(double metres) => Excitation.Rounded(metres / shape.InnerDiameter);
        var outer = Math.Round(shape.OuterDiameter / shape.InnerDiameter, 11) / 2;
        var layer = Relative(ViscousLayer.Thickness(problem, FlowScales.Of(problem), shape.InnerDiameter));
        var largest = Relative(settings.Size ?? double.PositiveInfinity);
        double? given = settings.WallSize is { } size ? Relative(size) : null;

        // Straight cells as small as a thin layer would be too many, so they stretch rather than pass 32 to a quadrant.
        var angle = rules.HasLayers
            ? Math.PI / (outer < 0.75 ? 12 : 10) / settings.Refinement
            : 2 * given ?? Math.Clamp(2 * layer, Math.PI / 64, Math.PI / 32) / settings.Refinement;
        divisions = Grading.Whole(Math.PI / 2 / Math.Min(angle, largest / outer), 2);

        var slope = settings.Growth - 1 ?? (rules.HasLayers ? rules.LayerSlope : rules.Slope) / settings.Refinement;
        double First(string wall, double remoteness) => problem.ConditionOf(wall).IsNoSlip
            ? given ?? rules.WallCell * layer * rules.WallCoarsening(remoteness) / settings.Refinement
            : double.PositiveInfinity;
        var (gap, inside, outside) = (outer - 0.5, First("inner", 1), First("outer", 2 * outer));
        var across = Math.Min(largest, gap * Math.Min(0.25, rules.Gap) / settings.Refinement);
        double Height(double y) =>
            Math.Min(Math.Min(inside + slope * y, outside + slope * (gap - y)), Math.Min(across, 0.6 * angle * (0.5 + y)));
        radii = Array.ConvertAll(Grading.Cut(gap, Height, cells => Grading.Whole(cells, 2)), y => 0.5 + y);
    }

    public int Layers => radii.Length - 1;

    public double Cells => 24.0 * divisions * divisions * Layers;

    /// <summary>Straight cells that resolve the wall layer may still be too few for the added mass.</summary>
    public IEnumerable<string> Warnings(int splits)
    {
        if (order == 1 && Math.ScaleB(divisions, splits) < 32)
        {
            yield return "fve needs a fine mesh of spheres: on this one the added mass may be several percent low. "
                + "Compare with a larger refinement in [mesh], or use taylor-hood.";
        }
    }

    public Mesh Build()
    {
        // The lattice of half edges on |i| + |j| + |k| = n. Mirror images are numbered together, so that they split alike.
        var n = order * divisions;
        var (directions, numbers) = (new List<Vec3>(), new Dictionary<(int, int, int), int>());
        double Spread(int index) => Math.Sin(Math.PI / 2 * index / n);
        int Node(int i, int j, int octant)
        {
            var key = ((octant & 1) == 0 ? i : -i, (octant & 2) == 0 ? j : -j, (octant & 4) == 0 ? n - i - j : i + j - n);
            if (numbers.TryAdd(key, directions.Count))
                directions.Add(new Vec3(Spread(key.Item1), Spread(key.Item2), Spread(key.Item3)).Unit());
            return numbers[key];
        }
        for (var i = 0; i <= n; i++)
        {
            for (var node = 0; node < 8 * (n - i + 1); node++)
                Node(i, node / 8, node % 8);
        }

        var triangles = new List<int>();
        void Add(int i, int j, int step, int octant)
        {
            triangles.AddRange([Node(i, j, octant), Node(i + step, j, octant), Node(i, j + step, octant)]);
            var (nextI, nextJ) = (i + step / 2, j + step / 2);
            if (order == 2)
                triangles.AddRange([Node(nextI, j, octant), Node(nextI, nextJ, octant), Node(i, nextJ, octant)]);
        }
        for (var i = 0; i < n; i += order)
        {
            for (var j = 0; i + j < n; j += order)
            {
                for (var octant = 0; octant < 8; octant++)
                {
                    Add(i, j, order, octant);
                    if (i + j + order < n)
                        Add(i + order, j + order, -order, octant);
                }
            }
        }

        int[] surface = [.. triangles];
        var prisms = new Prisms(order, directions.Count, radii);
        var builder = prisms.Builder(surface, (node, radius) => radius * shape.InnerDiameter * directions[node]);
        prisms.TagEnd(builder, surface, 0, "inner", new(default, shape.InnerDiameter / 2, IsSphere: true));
        prisms.TagEnd(builder, surface, prisms.Layers, "outer", new(default, shape.OuterDiameter / 2, IsSphere: true));
        return builder.Build();
    }
}
