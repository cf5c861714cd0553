namespace ParFsi.Solver.Operators;

/// <summary>Where boundaries meet, one of them leads: it sets the node's velocity, and takes its friction.</summary>
internal static class Leaders
{
    /// <summary>The leading boundary of each local node, or -1 inside the fluid. Collective.</summary>
    /// <param name="isOnSide">Whether a cell's node lies on one of its sides.</param>
    /// <param name="rank">The higher leads; among equals, the first.</param>
    public static int[] Of(Subdomain domain, Entities nodes, Func<int, int, bool> isOnSide, Func<int, int> rank)
    {
        var (count, scores) = (domain.Boundaries.Count, new double[nodes.Map.Count]);
        foreach (var face in domain.BoundaryFaces)
        {
            for (var k = 0; k < nodes.PerCell; k++)
            {
                ref var score = ref scores[nodes.Of(face.Cell)[k]];
                if (isOnSide(k, face.Side))
                    score = Math.Max(score, (rank(face.Boundary) + 1) * count - face.Boundary);
            }
        }
        new GhostExchange(nodes.Map, 1).Max(scores);
        return Array.ConvertAll(scores, score => score == 0 ? -1 : (count - (int)score % count) % count);
    }

    /// <summary>For each boundary, whether it shares a vertex with another. Collective.</summary>
    public static bool[] Meetings(Subdomain domain)
    {
        var (leaders, meets) = (Of(domain, domain.Vertices, domain.IsOnSide, _ => 0), new double[domain.Boundaries.Count]);
        foreach (var face in domain.BoundaryFaces)
        {
            for (var k = 0; k <= domain.Dimension; k++)
            {
                if (k != face.Side && leaders[domain.Vertices.Of(face.Cell)[k]] is var leader && leader != face.Boundary)
                    meets[leader] = meets[face.Boundary] = 1;
            }
        }
        domain.Ranks.Max(meets);
        return Array.ConvertAll(meets, value => value > 0);
    }
}
