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
        var latest = Enumerable.Repeat(-1, mesh.NodeCount).ToArray();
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
        var (sides, cells, start) = (mesh.Dimension + 1, mesh.CellCount, new int[mesh.NodeCount + 2]);
        for (var cell = 0; cell < cells; cell++)
        {
            for (var side = 0; side < sides; side++)
                start[FaceKey.Of(mesh, cell, side).A + 2]++;
        }
        for (var node = 2; node < start.Length; node++)
            start[node] += start[node - 1];
        var faces = new Entry[cells * sides];
        for (var face = 0; face < faces.Length; face++)
        {
            var (cell, side) = Math.DivRem(face, sides);
            var key = FaceKey.Of(mesh, cell, side);
            faces[start[key.A + 1]++] = new(key.B, key.C, face, IsOdd(mesh.Cell(cell)[..sides], side));
        }
        return (faces, start);
    }

    /// <summary>Which side of a face its cell lies on: the parity of the sort that gives the face its key.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsOdd(ReadOnlySpan<int> vertices, int side)
    {
        var isOdd = side % 2 == 1;
        for (var i = 1; i < vertices.Length; i++)
        {
            for (var j = 0; j < i; j++)
                isOdd ^= i != side && j != side && vertices[j] > vertices[i];
        }
        return isOdd;
    }

    /// <summary>A face by its second and its highest vertex.</summary>
    private readonly record struct Entry(int B, int C, int Face, bool IsOdd);
}
