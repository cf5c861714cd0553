using System.Runtime.CompilerServices;

namespace ParFsi.Meshing;

/// <summary>
/// The numbering within a triangle or a tetrahedron. Face i lies opposite vertex i. A second-order cell lists its
/// vertices, then one node for each edge in the order of <see cref="Edges"/>, which is VTK's.
/// </summary>
public static class Simplex
{
    private static readonly (int A, int B)[] AllEdges = [(0, 1), (1, 2), (2, 0), (0, 3), (1, 3), (2, 3)];

    public static ReadOnlySpan<(int A, int B)> Edges(int dimension) => AllEdges.AsSpan(0, dimension == 2 ? 3 : 6);

    public static int Nodes(int dimension, int order) => order == 2 ? (dimension + 1) * (dimension + 2) / 2 : dimension + 1;

    /// <summary>The ends of the edge that a node halves. A vertex is both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (int A, int B) Ends(int dimension, int node) =>
        node <= dimension ? (node, node) : AllEdges[node - dimension - 1];

    /// <summary>The edges from a cell's first vertex. A triangle's third is the unit vector along z.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (Vec3 U, Vec3 V, Vec3 W) Frame(int dimension, double[] points, ReadOnlySpan<int> nodes)
    {
        var origin = Vec3.At(points, nodes[0], dimension);
        var third = dimension == 3 ? Vec3.At(points, nodes[3], dimension) - origin : Vec3.Axis(2);
        return (Vec3.At(points, nodes[1], dimension) - origin, Vec3.At(points, nodes[2], dimension) - origin, third);
    }

    /// <summary>Writes the barycentric coordinates of a node.</summary>
    public static void NodeAt(int node, Span<double> lambda)
    {
        var (a, b) = Ends(lambda.Length - 1, node);
        lambda.Clear();
        lambda[a] += 0.5;
        lambda[b] += 0.5;
    }

    /// <summary>The shape functions of the given order at barycentric coordinates.</summary>
    public static void Shapes(ReadOnlySpan<double> lambda, int order, Span<double> values)
    {
        for (var node = 0; node < Nodes(lambda.Length - 1, order); node++)
        {
            var (a, b) = Ends(lambda.Length - 1, node);
            values[node] = a != b ? 4 * lambda[a] * lambda[b] : order == 1 ? lambda[a] : lambda[a] * (2 * lambda[a] - 1);
        }
    }

    /// <summary>
    /// The derivatives of <see cref="Shapes"/> along the edge from vertex 0 to vertex <paramref name="axis"/> + 1.
    /// </summary>
    public static void Derivatives(ReadOnlySpan<double> lambda, int order, int axis, Span<double> values)
    {
        for (var node = 0; node < Nodes(lambda.Length - 1, order); node++)
        {
            var (a, b) = Ends(lambda.Length - 1, node);
            values[node] = a != b
                ? 4 * (Slope(a, axis) * lambda[b] + lambda[a] * Slope(b, axis))
                : Slope(a, axis) * (order == 1 ? 1 : 4 * lambda[a] - 1);
        }
    }

    private static double Slope(int vertex, int axis) => vertex == 0 ? -1 : vertex == axis + 1 ? 1 : 0;

    /// <summary>Of cells that each list so many nodes, from vertex to vertex.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double ShortestEdge(int dimension, double[] points, int[] cells, int nodesPerCell)
    {
        var shortest = double.PositiveInfinity;
        for (var first = 0; first < cells.Length; first += nodesPerCell)
        {
            foreach (var (a, b) in Edges(dimension))
            {
                var edge = Vec3.At(points, cells[first + a], dimension) - Vec3.At(points, cells[first + b], dimension);
                shortest = Math.Min(shortest, edge.Length);
            }
        }
        return shortest;
    }
}
