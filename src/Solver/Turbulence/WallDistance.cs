namespace ParFsi.Solver.Turbulence;

/// <summary>
/// The distance of each node from the walls that the fluid sticks to. A node keeps the point of a wall that is nearest to it at
/// rest, and the distance follows both as they move. Every rank holds all those walls. Every method is collective.
/// </summary>
internal sealed class WallDistance
{
    // The faces whose balls are nearest, of which one has the nearest point.
    private const int Candidates = 4;

    private readonly Subdomain domain;
    private readonly int perFace, first;
    private readonly int[] ownNodes, patches, faceOf;
    private readonly double[] wall, shapes;

    /// <param name="isWall">Of a patch.</param>
    public WallDistance(Subdomain domain, Func<int, bool> isWall)
    {
        var (faces, dimension) = (Array.FindAll(domain.BoundaryFaces, face => isWall(face.Boundary)), domain.Dimension);
        (this.domain, perFace, first) = (domain, dimension == 2 ? 3 : 6, (int)domain.Ranks.SumBefore(faces.Length));
        ownNodes = [.. faces.SelectMany(face => NodesOf(domain, face))];
        var all = new double[domain.Ranks.Sum((long)faces.Length)];
        for (var k = 0; k < faces.Length; k++)
            all[first + k] = faces[k].Boundary;
        domain.Ranks.Sum(all);
        (patches, wall) = (Array.ConvertAll(all, patch => (int)patch), new double[all.Length * perFace * dimension]);
        (Values, faceOf) = (new double[domain.Nodes.Map.Count], new int[domain.Nodes.Map.Count]);
        shapes = new double[Values.Length * perFace];
        Share(domain.Points);
        if (patches.Length > 0)
            FindFeet();
    }

    /// <summary>For each local node. Huge where there is no wall.</summary>
    public double[] Values { get; }

    /// <summary>That of the wall which is nearest to a node, or -1.</summary>
    public int PatchOf(int node) => patches.Length > 0 ? patches[faceOf[node]] : -1;

    /// <param name="points">Where the subdomain's nodes are now.</param>
    public void Update(ReadOnlySpan<double> points)
    {
        Share(points);
        for (var node = 0; node < Values.Length; node++)
        {
            Values[node] = patches.Length == 0 ? 1e100
                : (Vec3.At(points, node, domain.Dimension) - OnFace(faceOf[node], shapes.AsSpan(node * perFace, perFace))).Length;
        }
    }

    /// <summary>Its vertices, and then the middles of its edges, as a simplex of one dimension less has them.</summary>
    private static IEnumerable<int> NodesOf(Subdomain domain, BoundaryFace face)
    {
        var (dimension, nodes) = (domain.Dimension, domain.Nodes.Of(face.Cell).ToArray());
        int[] corners = [.. Enumerable.Range(0, dimension + 1).Where(vertex => vertex != face.Side)];
        int Middle((int A, int B) edge) => Enumerable.Range(0, nodes.Length).First(node =>
            Simplex.Ends(dimension, node) is var ends
                && (ends == (corners[edge.A], corners[edge.B]) || ends == (corners[edge.B], corners[edge.A])));
        return corners.Concat(dimension == 2 ? [Middle((0, 1))] : Simplex.Edges(2).ToArray().Select(Middle))
            .Select(node => nodes[node]);
    }

    private void Share(ReadOnlySpan<double> points)
    {
        Array.Clear(wall);
        for (var i = 0; i < ownNodes.Length; i++)
            Vec3.At(points, ownNodes[i], domain.Dimension).Store(wall, first * perFace + i, domain.Dimension);
        domain.Ranks.Sum(wall);
    }

    private Vec3 Node(int face, int node) => Vec3.At(wall, face * perFace + node, domain.Dimension);

    private Vec3 OnFace(int face, ReadOnlySpan<double> weights)
    {
        Vec3 sum = default;
        for (var k = 0; k < perFace; k++)
            sum += weights[k] * Node(face, k);
        return sum;
    }

    private void FindFeet()
    {
        var (corners, faces) = (Enumerable.Range(0, domain.Dimension), Enumerable.Range(0, patches.Length));
        Vec3[] centres =
            [.. faces.Select(face => corners.Aggregate(default(Vec3), (sum, k) => sum + Node(face, k)) / domain.Dimension)];
        var tree = new NearestBalls(centres, [.. faces.Select(face => corners.Max(k => (Node(face, k) - centres[face]).Length))]);
        Span<int> near = stackalloc int[Candidates * (domain.Dimension == 2 ? 1 : 4)];
        Span<double> bounds = stackalloc double[near.Length], weights = stackalloc double[perFace];
        for (var node = 0; node < Values.Length; node++)
        {
            var least = double.PositiveInfinity;
            tree.Find(domain.Point(node), near, bounds);
            for (var k = 0; k < near.Length && bounds[k] < least; k++)
            {
                if (Project(domain.Point(node), near[k], weights) is var distance && distance < least)
                {
                    (least, faceOf[node]) = (distance, near[k]);
                    weights.CopyTo(shapes.AsSpan(node * perFace));
                }
            }
        }
    }

    /// <summary>Writes the shape functions at a face's point that is nearest to another, and gives their distance.</summary>
    private double Project(Vec3 point, int face, Span<double> weights)
    {
        Span<double> lambda = stackalloc double[domain.Dimension];
        lambda.Fill(1.0 / lambda.Length);
        Vec3 a = Node(face, 0), b = Node(face, 1), c = Node(face, lambda.Length - 1), bulge = default;

        // The straight face's nearest point, once that face has been shifted by how far the curved one bulges there.
        for (var pass = 0; pass < 4; pass++)
        {
            Nearest(point - bulge - a, b - a, c - a, lambda);
            Shapes(lambda, weights);
            bulge = OnFace(face, weights) - (lambda[0] * a + lambda[1] * b + (lambda.Length == 3 ? lambda[2] * c : default));
        }
        return (point - OnFace(face, weights)).Length;
    }

    private static void Shapes(ReadOnlySpan<double> lambda, Span<double> weights)
    {
        if (lambda.Length == 3)
            Simplex.Shapes(lambda, 2, weights);
        else
            (weights[0], weights[1], weights[2]) =
                (lambda[0] * (2 * lambda[0] - 1), lambda[1] * (2 * lambda[1] - 1), 4 * lambda[0] * lambda[1]);
    }

    /// <summary>Of the segment or triangle from the origin along u and v, the point that is nearest to x.</summary>
    private static void Nearest(Vec3 x, Vec3 u, Vec3 v, Span<double> lambda)
    {
        static double Along(Vec3 x, Vec3 edge) => Math.Clamp(x.Dot(edge) / edge.Dot(edge), 0, 1);
        var (s, t) = (Along(x, u), 0.0);
        if (lambda.Length == 3)
        {
            var (normal, across) = (u.Cross(v), Along(x - u, v - u));
            var (p, q) = (x.Cross(v).Dot(normal) / normal.Dot(normal), u.Cross(x).Dot(normal) / normal.Dot(normal));
            foreach (var other in (ReadOnlySpan<(double S, double T)>)[(0, Along(x, v)), (1 - across, across), (p, q)])
            {
                if (other is { S: >= 0, T: >= 0 } && other.S + other.T <= 1 + 1e-12
                    && (x - other.S * u - other.T * v).Length < (x - s * u - t * v).Length)
                    (s, t) = other;
            }
            lambda[2] = t;
        }
        (lambda[0], lambda[1]) = (1 - s - t, s);
    }
}
