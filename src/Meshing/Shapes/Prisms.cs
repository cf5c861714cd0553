namespace ParFsi.Meshing;

/// <summary>
/// Stacks prisms on a surface of triangles, and splits each into three tetrahedra. Every side's diagonal rises from its
/// lower-numbered vertex, or in every other layer falls to it, so that neighbours agree.
/// </summary>
/// <param name="nodes">The number of the surface's nodes.</param>
/// <param name="levels">The coordinate that <see cref="Builder"/> places nodes by, below and above each layer.</param>
internal sealed class Prisms(int order, int nodes, double[] levels)
{
    public int Layers => levels.Length - 1;

    private int Node(int node, int level) => order * level * nodes + node;

    /// <param name="triangles">Numbered as in <see cref="Simplex"/>.</param>
    /// <param name="place">Where a node of the surface lies at a coordinate.</param>
    public MeshBuilder Builder(int[] triangles, Func<int, double, Vec3> place)
    {
        var points = new double[3 * nodes * (order * Layers + 1)];
        for (var sheet = 0; sheet <= order * Layers; sheet++)
        {
            var level = (levels[sheet / order] + levels[(sheet + order - 1) / order]) / 2;
            for (var node = 0; node < nodes; node++)
                place(node, level).Store(points, sheet * nodes + node, 3);
        }

        var (perTriangle, next) = (Simplex.Nodes(2, order), 0);
        var cells = new int[triangles.Length / perTriangle * Layers * 3 * Simplex.Nodes(3, order)];
        Span<int> corners = stackalloc int[6], heights = stackalloc int[6], keys = stackalloc int[3];
        for (var first = 0; first < triangles.Length; first += perTriangle)
        {
            var triangle = triangles.AsSpan(first, perTriangle);
            for (var i = 0; i < 3; i++)
                (keys[i], corners[i]) = (triangle[i], i);
            keys.Sort(corners[..3]);
            corners[..3].CopyTo(corners[3..]);
            for (var layer = 0; layer < Layers; layer++)
            {
                // Any four in a row of these six vertices make a tetrahedron.
                heights[..3].Fill(layer + layer % 2);
                heights[3..].Fill(layer + 1 - layer % 2);
                for (var start = 0; start < 3; start++)
                {
                    for (var i = start; i < start + 4; i++)
                        cells[next++] = Node(triangle[corners[i]], heights[i]);
                    foreach (var (a, b) in order == 2 ? Simplex.Edges(3) : [])
                    {
                        var sheet = heights[start + a] + heights[start + b];
                        cells[next++] = sheet * nodes + Between(triangle, corners[start + a], corners[start + b]);
                    }
                }
            }
        }
        return new(3, order, points, cells);
    }

    /// <summary>Tags the two faces that stand on an edge of the surface, in every layer.</summary>
    public void TagSide(MeshBuilder builder, int a, int b, string boundary, RoundSurface? surface)
    {
        (a, b) = (Math.Min(a, b), Math.Max(a, b));
        for (var layer = 0; layer < Layers; layer++)
        {
            var (from, to) = (layer + layer % 2, layer + 1 - layer % 2);
            builder.Tag([Node(a, from), Node(b, from), Node(a, to)], boundary, surface);
            builder.Tag([Node(b, from), Node(a, to), Node(b, to)], boundary, surface);
        }
    }

    public void TagEnd(MeshBuilder builder, int[] triangles, int level, string boundary, RoundSurface? surface = null)
    {
        for (var i = 0; i < triangles.Length; i += Simplex.Nodes(2, order))
            builder.Tag([At(i), At(i + 1), At(i + 2)], boundary, surface);

        int At(int index) => Node(triangles[index], level);
    }

    private static int Between(ReadOnlySpan<int> triangle, int a, int b) => triangle[a == b ? a : 3 + ((a + 1) % 3 == b ? a : b)];
}
