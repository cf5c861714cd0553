using System.Runtime.CompilerServices;
using ParFsi.Meshing;

namespace ParFsi.IO.MeshFiles;

/// <summary>Meshers list cells in no useful order, and every pass over a large mesh would then wait for memory.</summary>
internal static class Locality
{
    // Fewer elements than this fit the processor's cache anyway, and keep the file's order.
    private const int Fewest = 50_000;
    private const int KeyBits = 18;

    /// <summary>The block with its elements along a Z-order curve through their first nodes, by a counting sort.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ElementBlock Sort(ElementBlock block, double[] points, int dimension)
    {
        if (block.Count < Fewest)
            return block;
        var (keys, size) = (Keys(points, dimension), block.Type.Nodes);
        var start = new int[(1 << KeyBits) + 1];
        for (var element = 0; element < block.Count; element++)
            start[keys[block.Nodes[element * size]] + 1]++;
        for (var key = 1; key < start.Length; key++)
            start[key] += start[key - 1];

        var (nodes, numbers) = (new int[block.Nodes.Length], new long[block.Count]);
        for (var element = 0; element < block.Count; element++)
        {
            var place = start[keys[block.Nodes[element * size]]]++;
            block.Element(element).CopyTo(nodes.AsSpan(place * size));
            numbers[place] = block.Numbers[element];
        }
        return block with { Nodes = nodes, Numbers = numbers };
    }

    private static int[] Keys(double[] points, int dimension)
    {
        var (keys, bits) = (new int[points.Length / dimension], KeyBits / dimension);
        var (lower, upper) = Bounds.Of(points, dimension);
        for (var node = 0; node < keys.Length; node++)
        {
            for (var axis = 0; axis < dimension; axis++)
            {
                var bin =
                    (int)((points[node * dimension + axis] - lower[axis]) / (upper[axis] - lower[axis]) * ((1 << bits) - 1));
                for (var bit = 0; bit < bits; bit++)
                    keys[node] |= (bin >> bit & 1) << (bit * dimension + axis);
            }
        }
        return keys;
    }
}
