namespace ParFsi.Solver.TaylorHood.Prisms;

/// <summary>
/// An extruded subdomain as a plane mesh times a mesh along z. A line is the nodes above one node of the plane, and a sheet those
/// at one z. The even sheets bound the layers.
/// </summary>
internal sealed class Columns
{
    // Nodes that are nearer than this share of the domain's size along z are in one sheet.
    private const double Tolerance = 1e-11;

    private readonly FlowSpace space;

    // For each line and sheet, the subdomain's node; for each node, where its pressure is, or -1.
    private readonly int[] nodes, pressures;

    /// <summary>Collective.</summary>
    public Columns(FlowSpace space)
    {
        var domain = (this.space = space).Domain;
        var (count, near) = (domain.Nodes.Map.Count, Tolerance * space.Ranks.Max(domain.Points.Append(0).Max(Math.Abs)));
        double[] heights = [.. Enumerable.Range(0, count).Select(node => domain.Point(node).Z).Distinct().Order()];
        Sheets = space.Ranks.Broadcast<double>([.. heights.Where((z, i) => i == 0 || z > heights[i - 1] + near)]);
        int SheetOf(int node) => ~Array.BinarySearch(Sheets, domain.Point(node).Z + near) - 1;

        // The owned lines come first, as their nodes do.
        int[] bases = [.. Enumerable.Range(0, count).Where(node => SheetOf(node) == 0)];
        (Lines, OwnedLines) = (bases.Length, bases.Count(node => node < domain.Nodes.Map.Owned));
        var tree = new NearestBalls(Array.ConvertAll(bases, domain.Point), new double[Lines]);
        int LineOf(int node) => tree.Find(domain.Point(node) with { Z = Sheets[0] }).Ball;
        (nodes, pressures) = (new int[Lines * Sheets.Length], new int[count]);
        for (var node = 0; node < count; node++)
            (nodes[LineOf(node) * Sheets.Length + SheetOf(node)], pressures[node]) = (node, -1);
        for (var cell = 0; cell < domain.CellCount; cell++)
        {
            for (var k = 0; k < space.PressuresPerCell; k++)
                pressures[domain.Nodes.Of(cell)[k]] = space.Pressures(cell)[k];
        }

        var front = Array.FindAll(domain.BoundaryFaces, face => Triangle(face).All(node => SheetOf(node) == 0));
        Triangles = [.. front.SelectMany(Triangle).Select(LineOf)];
    }

    /// <summary>The z of each.</summary>
    public double[] Sheets { get; }

    public int Layers => Sheets.Length / 2;

    public int Lines { get; }

    public int OwnedLines { get; }

    /// <summary>The six lines of each triangle of the plane, numbered as in <see cref="Simplex"/>.</summary>
    public int[] Triangles { get; }

    public int Count => Triangles.Length / 6;

    public int Node(int line, int sheet) => nodes[line * Sheets.Length + sheet];

    /// <summary>Where the velocity of a node starts.</summary>
    public int Velocity(int line, int sheet) => space.Layout.Index(0, Node(line, sheet));

    /// <summary>Where the pressure at the foot of a layer is; -1 on a line through the middle of an edge.</summary>
    public int Pressure(int line, int level) => pressures[Node(line, 2 * level)];

    /// <summary>A cell in a prism, or next to it.</summary>
    public int CellAt(int prism) =>
        Array.IndexOf(space.Domain.Nodes.OfCells, Node(Triangles[6 * (prism / Layers) + 3], 2 * (prism % Layers) + 1))
        / space.NodesPerCell;

    /// <summary>Column by column, from the front to the back. Each has its nodes sheet by sheet.</summary>
    public Elements Prisms()
    {
        var count = Count * Layers;
        var (starts, geometry) = (new int[24 * count], new int[18 * count]);
        for (var prism = 0; prism < count; prism++)
        {
            var (triangle, layer) = Math.DivRem(prism, Layers);
            for (var k = 0; k < 18; k++)
            {
                var (line, sheet) = (Triangles[6 * triangle + k % 6], 2 * layer + k / 6);
                (geometry[18 * prism + k], starts[24 * prism + k]) = (Node(line, sheet), Velocity(line, sheet));
            }
            for (var k = 0; k < 6; k++)
                starts[24 * prism + 18 + k] = Pressure(Triangles[6 * triangle + k % 3], layer + k / 3);
        }
        return new(3, 18, 6, starts, geometry, count, Interior: 0);
    }

    /// <summary>At a point of a triangle at rest: the gradients of its second and third barycentric coordinates, and J.</summary>
    /// <param name="shapes">Each node's shape function there, and its two derivatives.</param>
    public (Vec3 First, Vec3 Second, double Jacobian) Frame(int triangle, ReadOnlySpan<double> shapes)
    {
        Vec3 a = default, b = default;
        for (var k = 0; k < 6; k++)
        {
            var point = space.Domain.Point(Node(Triangles[6 * triangle + k], 0));
            (a, b) = (a + shapes[3 * k + 1] * point, b + shapes[3 * k + 2] * point);
        }
        var jacobian = a.X * b.Y - a.Y * b.X;
        return (new Vec3(b.Y, -b.X) / jacobian, new Vec3(-a.Y, a.X) / jacobian, jacobian);
    }

    /// <summary>That of a triangle, as in the plane. The first point of the table is its centre.</summary>
    public double PenaltyLength(int triangle, ShapeTable plane)
    {
        var (first, second, _) = Frame(triangle, plane.Shapes);
        return CellFrame.PenaltyLength([-(first + second), first, second]);
    }

    /// <summary>The nodes of a face, counterclockwise if it is seen from inside the fluid.</summary>
    private int[] Triangle(BoundaryFace face)
    {
        int[] corners = face.Side switch { 0 => [1, 3, 2], 1 => [0, 2, 3], 2 => [0, 3, 1], _ => [0, 1, 2] };
        int Between(int a, int b) => 4 + Math.Max(Simplex.Edges(3).IndexOf((a, b)), Simplex.Edges(3).IndexOf((b, a)));
        int[] places = [.. corners, .. corners.Select((corner, i) => Between(corner, corners[(i + 1) % 3]))];
        return Array.ConvertAll(places, place => space.Domain.Nodes.Of(face.Cell)[place]);
    }
}
