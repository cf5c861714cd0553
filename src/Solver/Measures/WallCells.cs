namespace ParFsi.Solver.Measures;

public static class WallCells
{
    /// <summary>The mean height of the cells on each patch, at rest. Collective.</summary>
    public static double[] Heights(Subdomain domain)
    {
        var (heights, areas) = (new double[domain.Boundaries.Count], new double[domain.Boundaries.Count]);
        foreach (var face in domain.BoundaryFaces)
        {
            var frame = CellFrame.AtRest(domain, face.Cell);
            heights[face.Boundary] += frame.Area(face.Side).Length / frame.Gradient(face.Side).Length;
            areas[face.Boundary] += frame.Area(face.Side).Length;
        }
        domain.Ranks.Sum(heights);
        domain.Ranks.Sum(areas);
        Vectors.Divide(heights, heights, areas);
        return heights;
    }
}
