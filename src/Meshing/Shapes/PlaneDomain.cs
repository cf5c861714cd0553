namespace ParFsi.Meshing;

/// <summary>
/// The walls of a built-in shape, about the middle of its vessel or box and in units of its first tube's diameter.
/// Lengths are rounded, so that a case gives the very same mesh in any unit.
/// </summary>
internal sealed class PlaneDomain
{
    /// <summary>Positions closer than this are the same.</summary>
    public const double Tolerance = 1e-8;

    /// <summary>The most walls that <see cref="Near"/> gives.</summary>
    public const int MostNear = NearTubes + 4;

    private const int NearTubes = 3;

    private readonly NearestBalls tree;

    public PlaneDomain(MeshRequest request)
    {
        var section = CrossSection.Of(request.Geometry) ?? throw new ArgumentException("A mesh file is read, not generated.");
        Boundaries = CrossSection.BoundaryNames(request.Geometry);
        var numbers = Boundaries.Index().ToDictionary(boundary => boundary.Item, boundary => boundary.Index);

        Centre = section.Box is { } box ? (box.Lower + box.Upper) / 2 : default;
        Unit = section.Tubes.Count > 0
            ? section.Tubes[0].Diameter
            : section.Vessel?.Diameter ?? section.Box!.Upper.Y - section.Box.Lower.Y;
        RoundWall Round(Tube tube, int side) => new(Scaled(tube.Centre), Scaled(tube.Diameter / 2), side)
        {
            Boundary = numbers[tube.Name],
            Role = request.RoleOf(tube.Name),
        };
        FlatWall Side(int side, double x, double y) => new(new(x * Corner.X, y * Corner.Y), new Vec3(-x - y, x - y) / 2)
        {
            Boundary = numbers[section.Sides[side]],
            Role = request.RoleOf(section.Sides[side]),
        };
        Tubes = [.. section.Tubes.Select(tube => Round(tube, 1))];
        Vessel = section.Vessel is { } vessel ? Round(vessel, -1) : null;
        Corner = Vessel is null ? Scaled(section.Box!.Upper) : new(Vessel.Radius, Vessel.Radius);
        Enclosure = Vessel is null ? [Side(0, -1, -1), Side(1, 1, -1), Side(2, 1, 1), Side(3, -1, 1)] : [Vessel];
        tree = Tree(Tubes);
    }

    public IReadOnlyList<string> Boundaries { get; }

    /// <summary>The origin, in metres.</summary>
    public Vec3 Centre { get; }

    /// <summary>The unit of length, in metres.</summary>
    public double Unit { get; }

    /// <summary>The upper right corner of the box, or of one around the vessel.</summary>
    public Vec3 Corner { get; }

    public RoundWall[] Tubes { get; }

    public RoundWall? Vessel { get; }

    /// <summary>The vessel, or else the box's bottom, right, top and left.</summary>
    public WallCurve[] Enclosure { get; }

    public bool IsAnnulus => Vessel is not null && Tubes is [{ Centre.Length: < Tolerance }];

    public static NearestBalls Tree(RoundWall[] tubes) =>
        new(Array.ConvertAll(tubes, tube => tube.Centre), Array.ConvertAll(tubes, tube => tube.Radius));

    public double Scaled(double length) => Math.Round(length / Unit, 11);

    public Vec3 Scaled(Vec3 point) => new(Scaled(point.X - Centre.X), Scaled(point.Y - Centre.Y));

    /// <summary>The enclosure and the nearest few tubes.</summary>
    public ReadOnlySpan<WallCurve> Near(Vec3 point, Span<WallCurve> walls)
    {
        Span<int> tubes = stackalloc int[NearTubes];
        tree.Find(point, tubes, stackalloc double[NearTubes]);
        Enclosure.AsSpan().CopyTo(walls);
        var count = Enclosure.Length;
        foreach (var tube in tubes[..Math.Min(NearTubes, Tubes.Length)])
            walls[count++] = Tubes[tube];
        return walls[..count];
    }

    /// <summary>The wall above which a point is lowest. The height is negative outside the fluid.</summary>
    public (WallCurve Wall, double Height) Nearest(Vec3 point)
    {
        var (tube, height) = tree.Find(point);
        var nearest = tube < 0 ? Enclosure[0] : Tubes[tube];
        foreach (var wall in Enclosure)
        {
            if (wall.Height(point) < height)
                (nearest, height) = (wall, wall.Height(point));
        }
        return (nearest, height);
    }

    /// <summary>The tube that is centred on a point, if one is.</summary>
    public RoundWall? TubeAt(Vec3 point) =>
        tree.Find(point).Ball is >= 0 and var tube && (Tubes[tube].Centre - point).Length < Tolerance ? Tubes[tube] : null;

    /// <summary>Whether two walls cross at a corner, and so have no gap between them.</summary>
    public static bool Meet(WallCurve a, WallCurve b) => (a, b) switch
    {
        (FlatWall first, FlatWall second) => Math.Abs(first.Normal.Dot(second.Normal)) < 0.5,
        (FlatWall flat, RoundWall tube) => Math.Abs(flat.Height(tube.Centre)) < Tolerance,
        (RoundWall, FlatWall) => Meet(b, a),
        _ => false,
    };
}
