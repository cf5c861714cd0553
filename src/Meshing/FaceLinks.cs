namespace ParFsi.Meshing;

/// <summary>How some boundary faces meet: at their edges in 3D, and at their ends, which stand for edges here, in 2D.</summary>
internal sealed class FaceLinks
{
    private readonly int[][] vertices;
    private readonly int dimension;
    private readonly List<(int A, int B)> pairs = [];
    private readonly Dictionary<FaceKey, (int Face, int Edge)> unpaired = [];

    public FaceLinks(Mesh mesh, BoundaryFace[] faces)
    {
        (vertices, dimension) = (Array.ConvertAll(faces, face => FaceMap.Nodes(mesh, face)), mesh.Dimension);
        for (var face = 0; face < faces.Length; face++)
        {
            for (var edge = 0; edge < dimension; edge++)
            {
                var key = Key(vertices[face], edge, dimension);
                if (unpaired.Remove(key, out var other))
                    pairs.Add((other.Face, face));
                else
                    unpaired.Add(key, (face, edge));
            }
        }
    }

    /// <summary>What an edge of a face with these nodes is known by.</summary>
    public static FaceKey Key(int[] nodes, int edge, int dimension) =>
        FaceKey.Of([nodes[edge], nodes[dimension == 2 ? edge : (edge + 1) % 3]]);

    /// <summary>The faces of each piece, where two that meet are joined if the test allows.</summary>
    public IEnumerable<int[]> Patches(Func<int, int, bool> joins)
    {
        var pieces = Connect(joins);
        return Enumerable.Range(0, vertices.Length).GroupBy(pieces.First).Select(piece => piece.ToArray());
    }

    /// <summary>The edges that only one face has, by loop; in 2D, the ends of each piece.</summary>
    public IEnumerable<List<(int Face, int Edge)>> Rims()
    {
        if (dimension == 2)
        {
            var pieces = Connect((_, _) => true);
            return unpaired.Values.GroupBy(end => pieces.First(end.Face)).Select(rim => rim.ToList());
        }
        var (loops, edgeAt) = (new Pieces(unpaired.Count), new Dictionary<int, int>());
        foreach (var (edge, key) in unpaired.Keys.Index())
        {
            foreach (var vertex in (ReadOnlySpan<int>)[key.A, key.B])
            {
                if (!edgeAt.TryAdd(vertex, edge))
                    loops.Join(edge, edgeAt[vertex]);
            }
        }
        return unpaired.Values.Index().GroupBy(edge => loops.First(edge.Index), edge => edge.Item).Select(rim => rim.ToList());
    }

    private Pieces Connect(Func<int, int, bool> joins)
    {
        var pieces = new Pieces(vertices.Length);
        foreach (var (a, b) in pairs.Where(pair => joins(pair.A, pair.B)))
            pieces.Join(a, b);
        return pieces;
    }
}
