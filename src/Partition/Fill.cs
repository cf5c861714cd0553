using System.Runtime.CompilerServices;
using ParFsi.Meshing;
using ParFsi.Parallel;

namespace ParFsi.Partition;

/// <summary>
/// The size of the Cholesky factor of a matrix on a mesh's vertices, in the order of a nested dissection. A slender or a thin
/// domain fills several times less than a compact one, so the cells' number alone cannot tell the memory of factors.
/// </summary>
/// <param name="Entries">Of the factor.</param>
/// <param name="Tallest">Its longest column, which is the size of the largest front.</param>
public sealed record Fill(double Entries, double Tallest)
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Fill Of(Mesh mesh)
    {
        var (starts, neighbours) = VertexGraph(mesh);
        var order = Partitioner.Dissect(starts, neighbours);
        var (places, parents, seenBy, heights) = (Empty(), Empty(), Empty(), new int[order.Length]);

        // A row's entries lie on the paths of the elimination tree from its earlier neighbours up to itself.
        foreach (var (row, vertex) in order.Index())
        {
            (places[vertex], seenBy[row], heights[row]) = (row, row, 1);
            foreach (var other in neighbours.AsSpan(starts[vertex]..starts[vertex + 1]))
            {
                for (var column = places[other]; column >= 0 && seenBy[column] != row; column = parents[column])
                {
                    (seenBy[column], parents[column]) = (row, parents[column] < 0 ? row : parents[column]);
                    heights[column]++;
                }
            }
        }
        return new(heights.Sum(height => (double)height), heights.Max());

        int[] Empty() => [.. Enumerable.Repeat(-1, order.Length)];
    }

    /// <summary>That of a bundle, or in space of a shell, where there is no mesh to count on.</summary>
    public static Fill Typical(int dimension, double cells)
    {
        var vertices = cells / (dimension == 2 ? 2 : 5.5);
        return dimension == 2
            ? new(1.8 * vertices * Math.Log2(vertices + 2), 1.4 * Math.Sqrt(vertices))
            : new(6 * vertices * Math.Cbrt(vertices), 1.5 * Math.Cbrt(vertices * vertices));
    }

    /// <summary>That of the same domain, with edges so many times shorter.</summary>
    public Fill Finer(int dimension, double ratio)
    {
        // Each halving adds a level of separators, which costs about a fifth more for each vertex.
        var separators = Math.Pow(ratio, dimension - 1);
        return new(Entries * separators * separators * (1 + 0.2 * Math.Log2(ratio)), Tallest * separators);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Starts, int[] Neighbours) VertexGraph(Mesh mesh)
    {
        var (vertexOf, around) = (new int[mesh.NodeCount], new List<List<int>>());
        int Vertex(int node)
        {
            if (vertexOf[node] == 0)
            {
                around.Add([]);
                vertexOf[node] = around.Count;
            }
            return vertexOf[node] - 1;
        }
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            foreach (var (a, b) in Simplex.Edges(mesh.Dimension))
            {
                var (from, to) = (Vertex(mesh.Cell(cell)[a]), Vertex(mesh.Cell(cell)[b]));
                if (around[from].Contains(to))
                    continue;
                around[from].Add(to);
                around[to].Add(from);
            }
        }
        return (Ranks.Starts([.. around.Select(list => list.Count)]), [.. around.SelectMany(list => list)]);
    }
}
