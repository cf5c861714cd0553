namespace ParFsi.Meshing;

/// <summary>Which cells share a face, found in time linear in their number.</summary>
public static class Adjacency
{
    /// <summary>For each cell and each of its d + 1 sides, the cell across that side, or -1 on the boundary.</summary>
    public static int[] Neighbours(Mesh mesh)
    {
        var across = MatchFaces(mesh, (_, _, _) => new InvalidOperationException("A face has three cells."));
        for (var face = 0; face < across.Length; face++)
            across[face] = across[face] < 0 ? -1 : across[face] / (mesh.Dimension + 1);
        return across;
    }

    /// <summary>For each face, numbered cell · (d + 1) + side, the same face as its other cell numbers it, or -1.</summary>
    /// <param name="crowded">The error for three faces that coincide.</param>
    internal static int[] MatchFaces(Mesh mesh, Func<int, int, int, Exception> crowded)
    {
        var sides = mesh.Dimension + 1;
        var start = new int[mesh.NodeCount + 2];
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            for (var side = 0; side < sides; side++)
                start[FaceKey.Of(mesh, cell, side).A + 2]++;
        }
        for (var node = 2; node < start.Length; node++)
            start[node] += start[node - 1];

        var sorted = new Entry[mesh.CellCount * sides];
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            for (var side = 0; side < sides; side++)
            {
                var key = FaceKey.Of(mesh, cell, side);
                sorted[start[key.A + 1]++] = new Entry { B = key.B, C = key.C, Face = cell * sides + side };
            }
        }

        // Among the faces of one lowest vertex, those with the same second vertex form a chain: a few around one edge.
        var across = new int[sorted.Length];
        var latest = new int[mesh.NodeCount];
        latest.AsSpan().Fill(-1);
        for (var node = 0; node < mesh.NodeCount; node++)
        {
            for (var i = start[node]; i < start[node + 1]; i++)
            {
                ref var entry = ref sorted[i];
                (entry.Previous, latest[entry.B], across[entry.Face]) = (latest[entry.B], i, -1);
                var j = entry.Previous;
                while (j >= start[node] && sorted[j].C != entry.C)
                    j = sorted[j].Previous;
                if (j < start[node])
                    continue;
                var twin = sorted[j].Face;
                if (across[twin] >= 0)
                    throw crowded(across[twin], twin, entry.Face);
                (across[twin], across[entry.Face]) = (entry.Face, twin);
            }
        }
        return across;
    }

    private struct Entry
    {
        public int B, C, Face, Previous;
    }
}
