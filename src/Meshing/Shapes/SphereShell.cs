namespace ParFsi.Meshing;

/// <summary>The space between concentric spheres, as shells of prisms on a subdivided octahedron.</summary>
internal sealed class SphereShell
{
    // The edges along a quarter of a great circle, for curved cells in a wide gap and in a narrow one.
    private const double CurvedEdges = 5, CurvedEdgesIfNarrow = 6;

    // Straight cells are this many wall cells long. Those of a thin layer would be too many, so they stretch rather than pass the
    // most edges. With fewer than that, the added mass may be several percent low.
    private const double StraightLength = 2, LeastStraightEdges = 16, MostStraightEdges = 32;

    // The most height of a shell, over the gap and over the length of its cells.
    private const double MostOfGap = 0.25, MostOfLength = 0.6;

    private readonly Spheres shape;
    private readonly int order;

    // The edges along a quarter of a great circle, and the radii of the shells over the inner diameter.
    private readonly int divisions;
    private readonly double[] radii;

    public SphereShell(MeshRequest request, Spheres shape)
    {
        var (rules, settings) = (request.Rules, request.Sizes);
        (this.shape, order) = (shape, rules.Order);
        double Relative(double metres) => SizePolicy.Rounded(metres / shape.InnerDiameter);
        var outer = Math.Round(shape.OuterDiameter / shape.InnerDiameter, 11) / 2;
        var layer = Relative(ViscousLayer.Thickness(request, request.Flow(), shape.InnerDiameter));
        var largest = Relative(settings.Size ?? double.PositiveInfinity);
        double? given = settings.WallSize is { } size ? Relative(size) : null;

        const double Quadrant = Math.PI / 2;
        var straight = Math.Clamp(StraightLength * layer, Quadrant / MostStraightEdges, Quadrant / LeastStraightEdges);
        var angle = rules.HasLayers
            ? Quadrant / (2 * outer < SizePolicy.NarrowRatio ? CurvedEdgesIfNarrow : CurvedEdges) / settings.Refinement
            : StraightLength * given ?? straight / settings.Refinement;
        divisions = Grading.Whole(Quadrant / Math.Min(angle, largest / outer), 2);

        var slope = settings.Growth - 1 ?? (rules.HasLayers ? rules.LayerSlope : rules.Slope) / settings.Refinement;
        double First(string wall, double remoteness) => request.RoleOf(wall).IsNoSlip
            ? given ?? rules.WallCell * layer * rules.WallCoarsening(remoteness) / settings.Refinement
            : double.PositiveInfinity;
        var (gap, inside, outside) = (outer - 0.5, First("inner", 1), First("outer", 2 * outer));
        var across = Math.Min(largest, gap * Math.Min(MostOfGap, rules.Gap) / settings.Refinement);
        double NearWalls(double y) => Math.Min(inside + slope * y, outside + slope * (gap - y));
        double Height(double y) => Math.Min(NearWalls(y), Math.Min(across, MostOfLength * angle * (0.5 + y)));
        radii = Array.ConvertAll(Grading.Cut(gap, Height, cells => Grading.Whole(cells, 2)), y => 0.5 + y);
    }

    public int Layers => radii.Length - 1;

    public double Cells => 24.0 * divisions * divisions * Layers;

    /// <summary>Straight cells that resolve the wall layer may still be too few for the added mass.</summary>
    public IEnumerable<string> Warnings(int splits)
    {
        if (order == 1 && Math.ScaleB(divisions, splits) < MostStraightEdges)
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
