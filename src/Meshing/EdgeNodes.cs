using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ParFsi.Meshing;

/// <summary>Adds one node for each edge after the given points, however many cells ask for it.</summary>
internal sealed class EdgeNodes(int dimension, double[] vertices, int expectedEdges = 0)
{
    // The edges of a vertex to higher ones form a chain. Links count the edges from 1, and 0 ends it.
    private readonly int[] first = new int[vertices.Length / dimension];
    private readonly List<Edge> edges = new(expectedEdges);
    private readonly List<(int Node, Vec3 Place)> placed = [];

    /// <summary>The given points, then the added ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double[] Points()
    {
        var (points, next) = (new double[vertices.Length + edges.Count * dimension], vertices.Length);
        vertices.CopyTo(points, 0);
        foreach (var edge in CollectionsMarshal.AsSpan(edges))
        {
            for (var axis = 0; axis < dimension; axis++)
                points[next++] = 0.5 * (vertices[edge.Low * dimension + axis] + vertices[edge.High * dimension + axis]);
        }
        foreach (var (node, place) in placed)
            place.Store(points, node, dimension);
        return points;
    }

    /// <summary>The node of an edge. A new one goes at <paramref name="place"/>, or else halfway.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Between(int a, int b, Vec3? place = null)
    {
        var (low, high) = (Math.Min(a, b), Math.Max(a, b));
        var known = CollectionsMarshal.AsSpan(edges);
        for (var link = first[low]; link > 0; link = known[link - 1].Next)
        {
            if (known[link - 1].High == high)
                return first.Length + link - 1;
        }
        var node = first.Length + edges.Count;
        edges.Add(new(low, high, first[low]));
        first[low] = edges.Count;
        if (place is { } point)
            placed.Add((node, point));
        return node;
    }

    private readonly record struct Edge(int Low, int High, int Next);
}
