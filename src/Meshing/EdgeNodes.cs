using System.Runtime.InteropServices;
using ParFsi.Cases;

namespace ParFsi.Meshing;

/// <summary>Adds one node for each edge after the given points, however many cells ask for it.</summary>
internal sealed class EdgeNodes(int dimension, double[] vertices, int expectedEdges = 0)
{
    // The edges of a vertex to higher ones form a chain: an edge is its other end, then the link to the next. 0 ends it.
    private readonly int[] first = new int[vertices.Length / dimension];
    private readonly List<int> chains = new(2 * expectedEdges);
    private readonly List<double> points = new(dimension * expectedEdges);

    public double[] Points => [.. vertices, .. CollectionsMarshal.AsSpan(points)];

    /// <summary>The node of an edge. A new one goes at <paramref name="place"/>, or else halfway.</summary>
    public int Between(int a, int b, Vec3? place = null)
    {
        var (low, high) = (Math.Min(a, b), Math.Max(a, b));
        var links = CollectionsMarshal.AsSpan(chains);
        for (var link = first[low]; link > 0; link = links[link - 1])
        {
            if (links[link - 2] == high)
                return first.Length + link / 2 - 1;
        }
        chains.Add(high);
        chains.Add(first[low]);
        first[low] = chains.Count;
        var point = place ?? 0.5 * (Vec3.At(vertices, a, dimension) + Vec3.At(vertices, b, dimension));
        for (var axis = 0; axis < dimension; axis++)
            points.Add(point[axis]);
        return first.Length + chains.Count / 2 - 1;
    }
}
