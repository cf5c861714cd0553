using ParFsi.Meshing;
using ParFsi.Parallel;

namespace ParFsi.Partition;

/// <summary>Halves every edge, on the ranks, with new boundary nodes on the true surfaces.</summary>
public static class Refinement
{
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
        var fine = new Subdomain(domain.Ranks, Children(domain), domain.Boundaries, domain.Surfaces, domain.Identity)
        {
            HasColumns = domain.HasColumns,
        };
        fine.Mark(1);
        MoveOntoSurfaces(fine);
        return fine;
    }

    private static CellList Children(Subdomain domain)
    {
        var (dimension, corners, perParent) = (domain.Dimension, domain.Dimension + 1, 1 << domain.Dimension);
        var vertices = domain.Order == 2 ? domain.Nodes : Entities.Join(domain.Vertices, domain.FindEdges());
        var families = (dimension == 2 ? [Triangles] : Tetrahedra)
            .Select(family => family.Select(child => ChildAt(domain, child)).ToArray())
            .ToArray();
        var tags = domain.BoundaryFaces.ToDictionary(face => (long)face.Cell * corners + face.Side, CellList.Tag);
        var list = CellList.Blank(dimension, domain.Order, checked(domain.CellCount * perParent));
        for (int cell = 0, at = 0; cell < domain.CellCount; cell++)
        {
            var nodes = domain.Nodes.Of(cell);
            foreach (var child in families[dimension == 2 ? 0 : ShortestDiagonal(domain, nodes)])
            {
                list.Ids[at] = domain.Cells.Ids[cell] * perParent + at % perParent;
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
        var before = (double[])domain.Points.Clone();
        var moved = Enumerable.Range(0, surfaces.Length).Where(node => surfaces[node] > 0).ToHashSet();
        foreach (var node in moved)
            domain.Surfaces[(int)surfaces[node] - 1].Project(domain.Point(node)).Store(domain.Points, node, domain.Dimension);
        RestoreThinCells(domain, moved, before);
    }

    /// <summary>A wall may bulge further from its faces than their cells are thick. The nodes of such cells go back.</summary>
    /// <param name="before">The points before any was put on its surface.</param>
    private static void RestoreThinCells(Subdomain domain, HashSet<int> moved, double[] before)
    {
        var (exchange, goesBack) = (new GhostExchange(domain.Nodes.Map, 1), new double[domain.Nodes.Map.Count]);
        int[] Nodes(int cell) => domain.Nodes.Of(cell).ToArray();
        var cells = Enumerable.Range(0, domain.CellCount).Where(cell => Array.Exists(Nodes(cell), moved.Contains)).ToList();
        bool IsInvalid(int cell) => domain.Order == 2
            ? !CellMap.IsValid(domain.Dimension, Array.ConvertAll(Nodes(cell), domain.Point))
            : domain.IsCrushed(cell, before);
        do
        {
            foreach (var node in cells.Where(IsInvalid).SelectMany(Nodes))
                goesBack[node] = 1;
            exchange.Max(goesBack);
            foreach (var node in moved.Where(node => goesBack[node] > 0))
                Vec3.At(before, node, domain.Dimension).Store(domain.Points, node, domain.Dimension);
        }
        while (domain.Ranks.Any(moved.RemoveWhere(node => goesBack[node] > 0) > 0));
    }

    private static Child ChildAt(Subdomain domain, int[] corners)
    {
        var all = Enumerable.Range(0, corners.Length).ToArray();
        bool LiesOn(int side, int outer) => all.All(k => k == side || domain.IsOnSide(corners[k], outer));
        var weights = new double[domain.Nodes.PerCell][];
        double[] from = new double[corners.Length], to = new double[corners.Length];
        for (var node = 0; node < weights.Length; node++)
        {
            var (a, b) = Simplex.Ends(domain.Dimension, node);
            Simplex.NodeAt(corners[a], from);
            Simplex.NodeAt(corners[b], to);
            Simplex.Shapes([.. all.Select(i => (from[i] + to[i]) / 2)], domain.Order, weights[node] = new double[weights.Length]);
        }
        return new(corners, [.. all.Select(side => Array.FindIndex(all, outer => LiesOn(side, outer)))], weights);
    }

    /// <summary>Where a child lies in its parent.</summary>
    /// <param name="ParentSides">The parent's side that each of its sides lies in, or -1.</param>
    /// <param name="Weights">Its nodes as sums of the parent's.</param>
    private sealed record Child(int[] Corners, int[] ParentSides, double[][] Weights);
}
