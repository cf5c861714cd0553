namespace ParFsi.Solver.Spaces;

/// <summary>Where patches meet, one of them owns the node: it sets its velocity, and takes its friction.</summary>
public static class OwningPatches
{
    /// <summary>For each patch, whether it shares a vertex with another. Collective.</summary>
    public static bool[] Meetings(Subdomain domain)
    {
        var (owners, meets) = (Of(domain, domain.Vertices, domain.IsOnSide, _ => 0), new double[domain.Boundaries.Count]);
        foreach (var face in domain.BoundaryFaces)
        {
            for (var k = 0; k <= domain.Dimension; k++)
            {
                if (k != face.Side && owners[domain.Vertices.Of(face.Cell)[k]] is var owner && owner != face.Boundary)
                    meets[owner] = meets[face.Boundary] = 1;
            }
        }
        domain.Ranks.Max(meets);
        return Array.ConvertAll(meets, value => value > 0);
    }

    /// <summary>The owning patch of each local node, or -1 inside the fluid. Collective.</summary>
    /// <param name="isOnSide">Whether a cell's node lies on one of its sides.</param>
    /// <param name="priority">The higher owns; among equals, the first.</param>
    internal static int[] Of(Subdomain domain, Entities nodes, Func<int, int, bool> isOnSide, Func<int, int> priority)
    {
        var (count, scores) = (domain.Boundaries.Count, new double[nodes.Map.Count]);
        foreach (var face in domain.BoundaryFaces)
        {
            for (var k = 0; k < nodes.PerCell; k++)
            {
                ref var score = ref scores[nodes.Of(face.Cell)[k]];
                if (isOnSide(k, face.Side))
                    score = Math.Max(score, (priority(face.Boundary) + 1) * count - face.Boundary);
            }
        }
        new GhostExchange(nodes.Map, 1).Max(scores);
        return Array.ConvertAll(scores, score => score == 0 ? -1 : (count - (int)score % count) % count);
    }
}
