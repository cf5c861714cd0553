using ParFsi.Meshing;
using ParFsi.Parallel;

namespace ParFsi.Partition;

/// <summary>Halves every edge, on the ranks, with new boundary nodes on the true surfaces.</summary>
public static class Refinement
{
    // Of its volume, a straight cell keeps at least this when its nodes move onto a surface.
    private const double LeastShare = 0.25;

    // Children by the nodes of a second-order cell. A tetrahedron's core can be cut along any of three diagonals.
    private static readonly int[][] Triangles = [[0, 3, 5], [3, 1, 4], [5, 4, 2], [3, 4, 5]];
    private static readonly int[][] Tips = [[0, 4, 6, 7], [4, 1, 5, 8], [6, 5, 2, 9], [7, 8, 9, 3]];
    private static readonly int[][][] Tetrahedra =
    [
        [.. Tips, [4, 9, 5, 6], [4, 9, 6, 7], [4, 9, 7, 8], [4, 9, 8, 5]],
        [.. Tips, [5, 7, 6, 4], [5, 7, 9, 6], [5, 7, 8, 9], [5, 7, 4, 8]],
        [.. Tips, [6, 8, 4, 5], [6, 8, 5, 9], [6, 8, 9, 7], [6, 8, 7, 4]],
    ];

    /// <summary>Collective.</summary>
    public static Subdomain Split(Subdomain domain)
    {
        var fine = new Subdomain(domain.Ranks, Children(domain), domain.Boundaries, domain.Surfaces, domain.Identity);
        fine.Mark(1);
        MoveOntoSurfaces(fine);
        return fine;
    }

    private static CellList Children(Subdomain domain)
    {
        var (dimension, corners, brood) = (domain.Dimension, domain.Dimension + 1, 1 << domain.Dimension);
        var vertices = domain.Order == 2 ? domain.Nodes : Entities.Join(domain.Vertices, domain.FindEdges());
        var families = (dimension == 2 ? [Triangles] : Tetrahedra)
            .Select(family => family.Select(child => new Child(domain, child)).ToArray())
            .ToArray();
        var tags = domain.BoundaryFaces.ToDictionary(face => (long)face.Cell * corners + face.Side, CellList.Tag);
        var list = new CellList(dimension, domain.Order, checked(domain.CellCount * brood));
        for (int cell = 0, at = 0; cell < domain.CellCount; cell++)
        {
            var nodes = domain.Nodes.Of(cell);
            foreach (var child in families[dimension == 2 ? 0 : ShortestDiagonal(domain, nodes)])
            {
                list.Ids[at] = domain.Cells.Ids[cell] * brood + at % brood;
                for (var k = 0; k < corners; k++)
                {
                    list.Vertices[at * corners + k] = checked((int)vertices.Ids[vertices.Of(cell)[child.Corners[k]]]);
                    if (child.ParentSides[k] >= 0)
                        list.Sides[at * corners + k] = tags.GetValueOrDefault((long)cell * corners + child.ParentSides[k]);
                }
                for (var k = 0; k < nodes.Length; k++)
                {
                    Vec3 point = default;
                    for (var n = 0; n < nodes.Length; n++)
                        point += child.Weights[k][n] * domain.Point(nodes[n]);
                    list.SetPoint(at, k, point);
                }
                at++;
            }
        }
        return list;
    }

    // Near ties go to the first, so that round-off cannot make the mesh depend on the partition.
    private static int ShortestDiagonal(Subdomain domain, ReadOnlySpan<int> nodes)
    {
        var (a, b, c, d) = (domain.Point(nodes[0]), domain.Point(nodes[1]), domain.Point(nodes[2]), domain.Point(nodes[3]));
        var (first, second, third) = ((a + b - c - d).Length, 1.001 * (b + c - a - d).Length, 1.002 * (a + c - b - d).Length);
        return first <= Math.Min(second, third) ? 0 : second <= third ? 1 : 2;
    }

    private static void MoveOntoSurfaces(Subdomain domain)
    {
        // A node may lie on a boundary face that only another rank has.
        var surfaces = new double[domain.Nodes.Map.Count];
        foreach (var face in domain.BoundaryFaces)
        {
            var nodes = domain.Nodes.Of(face.Cell);
            for (var k = 0; k < nodes.Length; k++)
            {
                if (domain.IsOnSide(k, face.Side))
                    surfaces[nodes[k]] = Math.Max(surfaces[nodes[k]], face.Surface + 1);
            }
        }
        new GhostExchange(domain.Nodes.Map, 1).Max(surfaces);
        new GhostExchange(domain.Nodes.Map, domain.Dimension).Update(domain.Points);
        var moved = new Dictionary<int, Vec3>();
        for (var node = 0; node < surfaces.Length; node++)
        {
            if (surfaces[node] > 0)
            {
                moved[node] = domain.Point(node);
                domain.Surfaces[(int)surfaces[node] - 1].Project(moved[node]).Store(domain.Points, node, domain.Dimension);
            }
        }
        SpareThinCells(domain, moved);
    }

    /// <summary>A wall may bulge further from its faces than their cells are thick. The nodes of such cells go back.</summary>
    /// <param name="moved">Where each node was before it was put on its surface.</param>
    private static void SpareThinCells(Subdomain domain, Dictionary<int, Vec3> moved)
    {
        var (exchange, spoilt) = (new GhostExchange(domain.Nodes.Map, 1), new double[domain.Nodes.Map.Count]);
        var cells = Enumerable.Range(0, domain.CellCount).Where(cell => Touches(domain.Nodes.Of(cell), moved)).ToList();
        bool IsSound(int[] nodes)
        {
            var now = Array.ConvertAll(nodes, domain.Point);
            if (domain.Order == 2)
                return CellMap.IsValid(domain.Dimension, now);
            var before = Array.ConvertAll(nodes, node => moved.GetValueOrDefault(node, domain.Point(node)));
            return Size(now) > LeastShare * Size(before);
        }
        for (var again = true; again;)
        {
            var unsound = cells.Select(cell => domain.Nodes.Of(cell).ToArray()).Where(nodes => !IsSound(nodes));
            foreach (var node in unsound.SelectMany(nodes => nodes))
                spoilt[node] = 1;
            exchange.Max(spoilt);
            var returning = moved.Where(node => spoilt[node.Key] > 0).ToList();
            foreach (var (node, before) in returning)
            {
                before.Store(domain.Points, node, domain.Dimension);
                moved.Remove(node);
            }
            again = domain.Ranks.Any(returning.Count > 0);
        }
    }

    private static bool Touches(ReadOnlySpan<int> nodes, Dictionary<int, Vec3> moved) =>
        !nodes.IsEmpty && (moved.ContainsKey(nodes[0]) || Touches(nodes[1..], moved));

    /// <summary>A straight cell's volume, but for a constant factor.</summary>
    private static double Size(Vec3[] corners) =>
        (corners[1] - corners[0]).Cross(corners[2] - corners[0])
            .Dot(corners.Length == 4 ? corners[3] - corners[0] : Vec3.Axis(2));

    /// <summary>Where a child lies in its parent.</summary>
    private sealed class Child
    {
        public Child(Subdomain domain, int[] corners)
        {
            var (dimension, all) = (domain.Dimension, Enumerable.Range(0, corners.Length).ToArray());
            double[] Middle(double[] a, double[] b) => [.. all.Select(i => (a[i] + b[i]) / 2)];
            double[][] WithMiddles(double[][] ends) =>
                [.. ends, .. Simplex.Edges(dimension).ToArray().Select(edge => Middle(ends[edge.A], ends[edge.B]))];
            var parent = WithMiddles([.. all.Select(i => all.Select(k => i == k ? 1.0 : 0).ToArray())]);
            Corners = corners;
            bool LiesOn(int side, int outer) => all.All(k => k == side || parent[corners[k]][outer] == 0);
            ParentSides = [.. all.Select(side => Array.FindIndex(all, outer => LiesOn(side, outer)))];
            Weights = [.. WithMiddles([.. corners.Select(corner => parent[corner])]).Select(lambda =>
            {
                var shapes = new double[domain.Nodes.PerCell];
                Simplex.Shapes(lambda, domain.Order, shapes);
                return shapes;
            })];
        }

        public int[] Corners { get; }

        /// <summary>The parent's side that each of its sides lies in, or -1.</summary>
        public int[] ParentSides { get; }

        /// <summary>Its nodes as sums of the parent's.</summary>
        public double[][] Weights { get; }
    }
}
