namespace ParFsi.Meshing;

/// <summary>The cells on one boundary. Heights are those of the first cells above it, in metres.</summary>
public sealed record BoundaryQuality(string Name, int Faces, double LeastHeight, double MeanHeight, double MostHeight);

/// <summary>The extremes of a mesh's cells. Lengths are in metres.</summary>
/// <param name="LeastAngle">In degrees, between two faces of a cell. Wall layers make it small.</param>
/// <param name="MostAngle">Likewise. It is angles near 180° that cost accuracy.</param>
/// <param name="MostAspect">A cell's longest edge over its least height.</param>
/// <param name="LeastJacobianRatio">A curved cell's Jacobian over the straight one's: not positive if inverted.</param>
public sealed record MeshQuality(
    int Cells, int Nodes, double ShortestEdge, double LongestEdge, double LeastAngle, double MostAngle, double MostAspect,
    double LeastJacobianRatio, IReadOnlyList<BoundaryQuality> Boundaries)
{
    public static MeshQuality Of(Mesh mesh)
    {
        var longest = 0.0;
        var leastCosine = 1.0;
        var mostCosine = -1.0;
        var aspect = 0.0;
        var jacobian = 1.0;
        Span<Vec3> gradients = stackalloc Vec3[mesh.Dimension + 1];
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var nodes = mesh.Cell(cell);
            Gradients(mesh, nodes, gradients);
            var (edge, steepest) = (0.0, 0.0);
            foreach (var (a, b) in Simplex.Edges(mesh.Dimension))
            {
                var length = (mesh.Point(nodes[a]) - mesh.Point(nodes[b])).Length;
                var cosine = -gradients[a].Unit().Dot(gradients[b].Unit());
                edge = Math.Max(edge, length);
                (leastCosine, mostCosine) = (Math.Min(leastCosine, cosine), Math.Max(mostCosine, cosine));
                steepest = Math.Max(steepest, Math.Max(gradients[a].Length, gradients[b].Length));
            }
            (longest, aspect) = (Math.Max(longest, edge), Math.Max(aspect, edge * steepest));
            jacobian = Math.Min(jacobian, CellMap.JacobianRatio(mesh, cell));
        }
        var boundaries = mesh.Faces.GroupBy(face => face.Boundary, face => WallCell.Of(mesh, face).Height)
            .OrderBy(heights => heights.Key)
            .Select(heights => new BoundaryQuality(
                mesh.Boundaries[heights.Key], heights.Count(), heights.Min(), heights.Average(), heights.Max()));
        return new(mesh.CellCount, mesh.NodeCount, mesh.ShortestEdge(), longest, Degrees(mostCosine), Degrees(leastCosine),
            aspect, jacobian, [.. boundaries]);
    }

    private static double Degrees(double cosine) => double.RadiansToDegrees(Math.Acos(Math.Clamp(cosine, -1, 1)));

    // Of the barycentric coordinates: each is normal to its face, and as long as the inverse of the height above it.
    private static void Gradients(Mesh mesh, ReadOnlySpan<int> nodes, Span<Vec3> gradients)
    {
        var (u, v, w) = Simplex.Frame(mesh.Dimension, mesh.Points, nodes);
        var volume = u.Cross(v).Dot(w);
        (gradients[1], gradients[2]) = (v.Cross(w) / volume, w.Cross(u) / volume);
        gradients[0] = -gradients[1] - gradients[2];
        if (mesh.Dimension == 3)
            gradients[0] -= gradients[3] = u.Cross(v) / volume;
    }
}
