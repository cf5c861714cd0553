using ParFsi.Cases;

namespace ParFsi.Meshing;

/// <summary>The space between concentric spheres: shells of prisms on a subdivided octahedron, symmetric in all three planes.</summary>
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
        var (largest, given) = (Relative(settings.Size ?? double.PositiveInfinity), Relative(settings.WallSize ?? double.NaN));

        // Isotropic cells as small as a thin layer would be too many, so they stretch rather than pass 32 to a quadrant.
        var angle = (rules.HasLayers ? Math.PI / 2 / SizeRules.Tune("SN", 5) : Math.Clamp(SizeRules.Tune("SF", 2) * layer, Math.PI / 64, Math.PI / 32)) / settings.Refinement;
        if (!rules.HasLayers && given > 0)
            angle = 2 * given;
        divisions = Grading.Whole(Math.PI / 2 / Math.Min(angle, largest / outer), 2);

        var slope = settings.Growth - 1 ?? (rules.HasLayers ? rules.LayerSlope : rules.Slope) / settings.Refinement;
        double FromWall(string wall, double height, double coarsening) => !problem.ConditionOf(wall).IsNoSlip ? double.MaxValue
            : (given > 0 ? given : SizeRules.Tune("SW", 1) * rules.WallCell * layer * coarsening / settings.Refinement) + slope * height;
        var gap = outer - 0.5;
        double Height(double y) => Math.Min(
            Math.Min(FromWall("inner", y, 1), FromWall("outer", gap - y, rules.WallCoarsening(2 * outer))),
            Math.Min(Math.Min(largest, gap * Math.Min(0.25, rules.Gap) / settings.Refinement), SizeRules.Tune("SR", 0.6) * angle * (0.5 + y)));
        radii = Array.ConvertAll(Grading.Cut(gap, Height, cells => Grading.Whole(cells, 2)), y => 0.5 + y);
    }

    public double Cells => 24.0 * divisions * divisions * (radii.Length - 1);

    public Mesh Build()
    {
        // The lattice of half edges on |i| + |j| + |k| = n. Mirror images are numbered together, so that they split alike.
        var n = order * divisions;
        var (directions, numbers) = (new List<Vec3>(), new Dictionary<(int, int, int), int>());
        Vec3 Direction(int i, int j, int k) => new Vec3(Math.Sin(Math.PI / 2 * i / n), Math.Sin(Math.PI / 2 * j / n), Math.Sin(Math.PI / 2 * k / n)).Unit();
        int Node(int i, int j, int octant)
        {
            var key = ((octant & 1) == 0 ? i : -i, (octant & 2) == 0 ? j : -j, (octant & 4) == 0 ? n - i - j : i + j - n);
            if (numbers.TryAdd(key, directions.Count))
                directions.Add(Direction(key.Item1, key.Item2, key.Item3));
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
            if (order == 2)
                triangles.AddRange([Node(i + step / 2, j, octant), Node(i + step / 2, j + step / 2, octant), Node(i, j + step / 2, octant)]);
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
