using System.Runtime.CompilerServices;

namespace ParFsi.Meshing;

/// <summary>
/// Makes a valid <see cref="Mesh"/> of simplices in either orientation, in linear time: it orients them, finds the
/// boundary, and drops unused nodes. Flat or overlapping cells and non-manifold faces are an <see cref="InputException"/>.
/// </summary>
internal sealed class MeshBuilder
{
    // Volume over the product of the edges at a vertex. Wall layers come nowhere near; round-off stays below.
    private const double Flatness = 1e-12;

    private readonly Mesh mesh;
    private readonly Func<int, string> locate;
    private readonly int[] across;
    private readonly BoundaryFace[] faces;
    private readonly Dictionary<FaceKey, int> faceOf = [];
    private readonly Dictionary<string, int> boundaryOf = [];
    private readonly Dictionary<RoundSurface, int> surfaceOf = [];

    /// <param name="points"><paramref name="dimension"/> coordinates for each node.</param>
    /// <param name="cells">Numbered as in <see cref="Simplex"/>. Changed in place.</param>
    /// <param name="locate">Where a cell came from, to start a message with.</param>
    public MeshBuilder(int dimension, int order, double[] points, int[] cells, Func<int, string>? locate = null)
    {
        mesh = new(dimension, order, points, cells, [], [], []);
        this.locate = locate ?? (cell => $"cell {cell} of the mesh");
        for (int cell = 0, count = mesh.CellCount; cell < count; cell++)
            Orient(cell);
        across = Adjacency.MatchFaces(mesh, Overlap);

        var found = new List<BoundaryFace>();
        for (var face = 0; face < across.Length; face++)
        {
            if (across[face] >= 0)
                continue;
            var (cell, side) = Math.DivRem(face, dimension + 1);
            faceOf.Add(FaceKey.Of(mesh, cell, side), found.Count);
            found.Add(new(cell, side, -1));
        }
        faces = [.. found];
    }

    /// <summary>The index in <see cref="Mesh.Faces"/> of each boundary face.</summary>
    public IReadOnlyDictionary<FaceKey, int> BoundaryFaces => faceOf;

    public int UntaggedFaces => faces.Count(face => face.Boundary < 0);

    /// <summary>Those of the given faces that lie between two cells.</summary>
    public HashSet<FaceKey> Inside(HashSet<FaceKey> candidates)
    {
        var (inside, sides) = (new HashSet<FaceKey>(), mesh.Dimension + 1);
        for (var face = 0; face < across.Length && candidates.Count > 0; face++)
        {
            if (across[face] > face && FaceKey.Of(mesh, face / sides, face % sides) is var key && candidates.Contains(key))
                inside.Add(key);
        }
        return inside;
    }

    /// <summary>
    /// The index in <see cref="Mesh.Faces"/> of the face with these d vertices; -1 if it is not on the boundary.
    /// </summary>
    public int Find(ReadOnlySpan<int> vertices) => faceOf.GetValueOrDefault(FaceKey.Of(vertices), -1);

    /// <summary>Puts the face with these d vertices on a boundary, if it is a boundary face.</summary>
    public void Tag(ReadOnlySpan<int> vertices, string boundary, RoundSurface? surface = null) =>
        Tag(Find(vertices), boundary, surface);

    /// <summary>A face keeps its first tag. Boundaries are listed in the order in which they get their first face.</summary>
    public void Tag(int face, string boundary, RoundSurface? surface = null)
    {
        if (face < 0 || faces[face].Boundary >= 0)
            return;
        boundaryOf.TryAdd(boundary, boundaryOf.Count);
        var index = surface is not { } round ? -1 : surfaceOf[round] = surfaceOf.GetValueOrDefault(round, surfaceOf.Count);
        faces[face] = faces[face] with { Boundary = boundaryOf[boundary], Surface = index };
    }

    /// <summary>The cells, joined where they share a face.</summary>
    public Pieces Connect()
    {
        var (pieces, sides) = (new Pieces(mesh.CellCount), mesh.Dimension + 1);
        for (var face = 0; face < across.Length; face++)
        {
            if (across[face] > face)
                pieces.Join(face / sides, across[face] / sides);
        }
        return pieces;
    }

    /// <summary>
    /// The mesh, whose cells and used nodes keep their order. Faces without a tag become <c>boundary_1</c>,
    /// <c>boundary_2</c> and so on, by connected piece. Call it once.
    /// </summary>
    public Mesh Build()
    {
        NameUntagged();
        var (dimension, cells) = (mesh.Dimension, mesh.Cells);
        var number = new int[mesh.NodeCount];
        foreach (var node in cells)
            number[node] = 1;
        var points = new double[dimension * number.AsSpan().Count(1)];
        for (int node = 0, next = 0; node < number.Length; node++)
        {
            if (number[node] == 1)
                mesh.Point(node).Store(points, number[node] = next++, dimension);
        }
        for (var i = 0; i < cells.Length; i++)
            cells[i] = number[cells[i]];
        return mesh with { Points = points, Faces = faces, Boundaries = [.. boundaryOf.Keys], Surfaces = [.. surfaceOf.Keys] };
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Orient(int cell)
    {
        var nodes = mesh.Cells.AsSpan(cell * mesh.NodesPerCell, mesh.NodesPerCell);
        var (u, v, w) = Simplex.Frame(mesh.Dimension, mesh.Points, nodes);
        var volume = u.Cross(v).Dot(w);
        if (!(Math.Abs(volume) > Flatness * Math.Sqrt(u.Dot(u) * v.Dot(v) * w.Dot(w))))
        {
            throw new InputException($"{locate(cell)}: the cell at {mesh.Point(nodes[0])} is flat: it has no "
                + $"{(mesh.Dimension == 2 ? "area" : "volume")}. Mesh that part again.");
        }
        if (volume > 0)
            return;
        (nodes[1], nodes[2]) = (nodes[2], nodes[1]);
        if (mesh.Order == 1)
            return;
        var middles = nodes[(mesh.Dimension + 1)..];
        (middles[0], middles[2]) = (middles[2], middles[0]);
        if (mesh.Dimension == 3)
            (middles[4], middles[5]) = (middles[5], middles[4]);
    }

    // Pieces go from left to right by their leftmost point, so names outlast renumbering, and the outer wall is first.
    private void NameUntagged()
    {
        var untagged = faceOf.Where(face => faces[face.Value].Boundary < 0).ToList();
        if (untagged.Count == 0)
            return;
        var pieces = new Pieces(mesh.NodeCount);
        foreach (var (key, _) in untagged)
        {
            pieces.Join(key.A, key.B);
            pieces.Join(key.A, key.C);
        }
        var ordered = untagged.GroupBy(face => pieces.First(face.Key.A))
            .OrderBy(piece => piece.SelectMany(face => new[] { face.Key.A, face.Key.B, face.Key.C })
                .Select(mesh.Point).Min(point => (point.X, point.Y, point.Z)));
        var number = 1;
        foreach (var piece in ordered)
        {
            while (boundaryOf.ContainsKey($"boundary_{number}"))
                number++;
            var name = $"boundary_{number}";
            foreach (var face in piece)
                Tag(face.Value, name);
        }
    }

    private InputException Overlap(int[] same)
    {
        var (cell, side) = Math.DivRem(same[0], mesh.Dimension + 1);
        var others = string.Join(" and ", same.Skip(1).Select(face => locate(face / (mesh.Dimension + 1))));
        return new($"{locate(cell)}: the face at {mesh.Point(FaceKey.Of(mesh, cell, side).A)} is non-manifold: "
            + $"it also belongs to {others}"
            + $"{(same.Length == 2 ? ", on the same side" : "")}. Remove the duplicate or overlapping cells.");
    }
}
