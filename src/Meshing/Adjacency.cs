using System.Runtime.CompilerServices;

namespace ParFsi.Meshing;

/// <summary>Which cells share a face, found in time linear in their number.</summary>
public static class Adjacency
{
    /// <summary>For each cell and each of its d + 1 sides, the cell across that side, or -1 on the boundary.</summary>
    public static int[] Neighbours(Mesh mesh)
    {
        var across = MatchFaces(mesh, _ => new InvalidOperationException("The mesh's cells overlap."));
        for (var face = 0; face < across.Length; face++)
            across[face] = across[face] < 0 ? -1 : across[face] / (mesh.Dimension + 1);
        return across;
    }

    /// <summary>For each face, numbered cell · (d + 1) + side, the same face as its other cell numbers it, or -1.</summary>
    /// <param name="overlap">
    /// The error for three faces that coincide, or for two whose positive cells lie on the same side.
    /// </param>
    internal static int[] MatchFaces(Mesh mesh, Func<int[], Exception> overlap)
    {
        var (sorted, start) = SortFaces(mesh);

        // Among the faces of one lowest vertex, those with the same second vertex form a chain: a few around one edge.
        var across = new int[sorted.Length];
        var latest = new int[mesh.NodeCount];
        latest.AsSpan().Fill(-1);
        int[] previous = [];
        for (var node = 0; node < latest.Length; node++)
        {
            var (first, end) = (start[node], start[node + 1]);
            if (previous.Length < end - first)
                previous = new int[2 * (end - first)];
            for (var i = first; i < end; i++)
            {
                ref var entry = ref sorted[i];
                var j = previous[i - first] = latest[entry.B];
                (latest[entry.B], across[entry.Face]) = (i, -1);
                while (j >= first && sorted[j].C != entry.C)
                    j = previous[j - first];
                if (j < first)
                    continue;
                var twin = sorted[j].Face;
                if (across[twin] >= 0 || sorted[j].IsOdd == entry.IsOdd)
                    throw overlap(across[twin] >= 0 ? [entry.Face, twin, across[twin]] : [entry.Face, twin]);
                (across[twin], across[entry.Face]) = (entry.Face, twin);
            }
        }
        return across;
    }

    /// <summary>Every face by its lowest vertex, and where those of each vertex start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (Entry[] Faces, int[] Start) SortFaces(Mesh mesh)
    {
        var (dimension, count) = (mesh.Dimension, mesh.CellCount);
        var start = new int[mesh.NodeCount + 2];
        Span<long> corners = stackalloc long[dimension + 1];
        for (var cell = 0; cell < count; cell++)
        {
            var (lowest, second) = (int.MaxValue, int.MaxValue);
            foreach (var vertex in mesh.Cell(cell)[..corners.Length])
                (lowest, second) = (Math.Min(lowest, vertex), Math.Min(second, Math.Max(lowest, vertex)));
            start[lowest + 2] += dimension;
            start[second + 2]++;
        }
        for (var node = 2; node < start.Length; node++)
            start[node] += start[node - 1];

        var faces = GC.AllocateUninitializedArray<Entry>(count * corners.Length);
        for (var cell = 0; cell < count; cell++)
        {
            var swaps = SortCorners(mesh.Cell(cell), corners);
            for (var without = 0; without <= dimension; without++)
            {
                ref var face = ref faces[start[(corners[without == 0 ? 1 : 0] >> 2) + 1]++];
                face.B = (int)(corners[without <= 1 ? 2 : 1] >> 2);
                face.C = (int)(corners[without == dimension ? dimension - 1 : dimension] >> 2);
                face.Signed = (uint)(cell * corners.Length + (corners[without] & 3)) << 1 | (uint)(swaps + without) & 1;
            }
        }
        return (faces, start);
    }

    /// <summary>
    /// Gives 4 · vertex + its place in the cell, in rising order, and returns the number of pairs that were out of order.
    /// </summary>
    private static int SortCorners(ReadOnlySpan<int> nodes, Span<long> corners)
    {
        Span<int> rank = [0, 0, 0, 0];
        var swaps = 0;
        for (var i = 1; i < corners.Length; i++)
        {
            for (var j = 0; j < i; j++)
            {
                var swapped = nodes[j] > nodes[i] ? 1 : 0;
                (rank[j], rank[i], swaps) = (rank[j] + swapped, rank[i] + 1 - swapped, swaps + swapped);
            }
        }
        for (var i = 0; i < corners.Length; i++)
            corners[rank[i]] = 4L * nodes[i] + i;
        return swaps;
    }

    /// <summary>A face by its second and its highest vertex.</summary>
    private struct Entry
    {
        public int B, C;
        public uint Signed;

        public readonly int Face => (int)(Signed >> 1);

        /// <summary>Which side of the face its cell lies on.</summary>
        public readonly bool IsOdd => (Signed & 1) == 1;
    }
}
