using ParFsi.Partition;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Runs;

/// <summary>
/// Finds the walls whose contact made a step fail. No step needs to watch for it: walls cannot cross unless a cell between
/// them inverts, which is a failure.
/// </summary>
internal static class Contact
{
    // A failure is put down to a gap that has less than this share of its width at rest.
    private const double Near = 0.5;

    // Every rank gets the nodes of a moving wall, thinned to those of about this many faces.
    private const double MostFaces = 4096;

    /// <summary>Names the two walls whose gap has closed most, if it has nearly closed. Collective.</summary>
    /// <param name="points">Where the subdomain's nodes are at that time.</param>
    public static string? Describe(Problem problem, double[] points, double time)
    {
        var domain = problem.Domain;
        var facets = (
            from face in domain.BoundaryFaces
            from nodes in Facet.Pieces(domain, face)
            select (face.Boundary, AtRest: new Facet(domain.Points, nodes), Now: new Facet(points, nodes))).ToList();
        var travel = domain.Ranks.Max(Enumerable.Range(0, domain.Nodes.Map.Count)
            .Select(node => (Vec3.At(points, node, domain.Dimension) - domain.Point(node)).Length).Append(0).Max());
        var (least, description) = (Near, (string?)null);
        foreach (var wall in Enumerable.Range(0, domain.Boundaries.Count).Where(wall => problem.Conditions[wall].Moves))
        {
            var nodes = Sample(domain, wall);
            var (rest, now) = (Gather(domain, domain.Points, nodes), Gather(domain, points, nodes));

            // A gap that has lost half of its width is now narrower than both its sides have travelled.
            var centre = now.Aggregate(default(Vec3), (sum, point) => sum + point / now.Length);
            var reach = now.Select(point => (point - centre).Length).Append(0).Max() + 2 * travel;
            foreach (var facet in facets.Where(facet => facet.Boundary != wall && !facet.Now.IsBeyond(centre, reach)))
            {
                // The height rules out a flat wall along which the body slides, however that squeezes its faces.
                var (nearest, gap) = facet.Now.Nearest(now);
                var height = nearest < 0 ? 0 : facet.AtRest.Height(rest[nearest]);
                var before = gap < least * height ? Math.Min(height, facet.AtRest.Nearest(rest).Distance) : 0;
                if (before < 1e-6 * facet.AtRest.Radius || gap >= least * before)
                    continue;
                var other = facet.Boundary;
                var (first, second) = problem.Conditions[other].Moves && other < wall ? (other, wall) : (wall, other);
                least = gap / before;
                description = $"{domain.Boundaries[first]} and {domain.Boundaries[second]} come into contact: "
                    + FormattableString.Invariant($"at t = {time:G6} s their gap has closed from {before:G3} m to {gap:G3} m");
            }
        }
        var shares = domain.Ranks.AllGather(least);
        return shares.Min() < Near ? domain.Ranks.Broadcast(description, Array.IndexOf(shares, shares.Min())) : null;
    }

    /// <summary>This rank's part of a choice among a wall's nodes that is the same on any partition. Collective.</summary>
    private static int[] Sample(Subdomain domain, int wall)
    {
        var faces = Array.FindAll(domain.BoundaryFaces, face => face.Boundary == wall);
        var share = MostFaces / domain.Ranks.Sum(faces.LongLength);
        var nodes = faces.SelectMany(face => Facet.Pieces(domain, face)).SelectMany(piece => piece).Distinct();
        return [.. nodes.Where(node => Golden.Fraction(domain.Nodes.Ids[node]) < share)];
    }

    /// <summary>The places of all ranks' nodes. Collective.</summary>
    private static Vec3[] Gather(Subdomain domain, double[] points, int[] nodes)
    {
        var counts = domain.Ranks.AllGather(nodes.Length);
        var (all, first) = (new double[3 * counts.Sum()], counts[..domain.Ranks.Rank].Sum());
        for (var i = 0; i < nodes.Length; i++)
            Vec3.At(points, nodes[i], domain.Dimension).Store(all, first + i, 3);
        domain.Ranks.Sum(all);
        return [.. Enumerable.Range(0, all.Length / 3).Select(i => Vec3.At(all, i, 3))];
    }
}
