namespace ParFsi.Solver.Spaces;

/// <summary>Carries flows from one mesh of a domain to another, however the ranks share each.</summary>
internal static class MeshTransfer
{
    // Of a subdomain's size: the walls of two meshes differ a little.
    private const double Margin = 0.05;

    /// <summary>
    /// Interpolates at the new mesh's nodes, which must be those of its velocity. Scalars must be linear. Collective.
    /// </summary>
    /// <param name="flows">With their ghosts up to date.</param>
    public static double[][] Carry(FlowSpace source, IReadOnlyList<double[]> flows, FlowSpace target)
    {
        var (lower, upper) = Bounds.Of(Enumerable.Range(0, source.Domain.Nodes.Map.Count).Select(source.Domain.Point));
        var margin = Margin * (upper - lower).Length * new Vec3(1, 1, 1);
        var (lowers, uppers) = (source.Ranks.AllGather(lower - margin), source.Ranks.AllGather(upper + margin));
        bool Holds(int rank, Vec3 at) =>
            Enumerable.Range(0, 3).All(axis => at[axis] >= lowers[rank][axis] && at[axis] <= uppers[rank][axis]);
        var asked = (
            from node in Enumerable.Range(0, target.Domain.Nodes.Map.Count)
            from rank in Enumerable.Range(0, lowers.Length)
            where Holds(rank, target.Domain.Point(node))
            select (Node: node, Rank: rank)).ToArray();
        var routing = new Routing(source.Ranks, Array.ConvertAll(asked, ask => ask.Rank));

        // An answer is how far off the point is, and then the velocity and the scalars of each flow.
        var (each, width) = (Each(source), 1 + flows.Count * Each(source));
        var points = routing.Send<Vec3>(Array.ConvertAll(asked, ask => target.Domain.Point(ask.Node)));
        var answers = routing.Reply(Answer(source, flows, points, width), width);
        var best = new int[target.Domain.Nodes.Map.Count];
        Array.Fill(best, -1);
        foreach (var (i, (node, _)) in asked.Index())
            best[node] = best[node] < 0 || answers[i * width] < answers[best[node]] ? i * width : best[node];

        return [.. flows.Select((_, which) =>
        {
            var flow = new double[target.Size];
            foreach (var (i, node) in target.Domain.Nodes.OfCells.Index().Where(node => best[node.Item] >= 0))
            {
                var (cell, k) = Math.DivRem(i, target.NodesPerCell);
                var values = answers.AsSpan(best[node] + 1 + which * each, each);
                values[..target.Components].CopyTo(flow.AsSpan(target.Nodes(cell)[k]));
                for (var scalar = 0; scalar < each - target.Components && k <= target.Dimension; scalar++)
                    flow[target.Pressures(cell)[scalar * (target.Dimension + 1) + k]] = values[target.Components + scalar];
            }
            return flow;
        })];
    }

    private static int Each(FlowSpace space) => space.Components + space.Fields.Count - 1;

    private static double[] Answer(FlowSpace space, IReadOnlyList<double[]> flows, Vec3[] points, int width)
    {
        var (locator, answers) = (new CellLocator(space.Domain), new double[points.Length * width]);
        Span<double> lambda = stackalloc double[space.Dimension + 1];
        for (int i = 0, at = 0; i < points.Length; i++)
        {
            (var cell, answers[at++]) = locator.Find(points[i], lambda);
            foreach (var flow in flows)
            {
                space.Write(answers, at, space.Velocity(flow, cell, lambda));
                foreach (var (k, index) in space.Pressures(cell).ToArray().Index())
                    answers[at + space.Components + k / lambda.Length] += lambda[k % lambda.Length] * flow[index];
                at += Each(space);
            }
        }
        return answers;
    }
}
