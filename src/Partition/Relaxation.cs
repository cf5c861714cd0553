using ParFsi.Parallel;

namespace ParFsi.Partition;

/// <summary>
/// Splitting turns one obtuse triangle into a patch of them, which slows fve's multigrid far more than the one did. Laplacian
/// smoothing, which moves each inner vertex to the mean of its neighbours, evens such patches out.
/// </summary>
public static class Relaxation
{
    // More gain nothing, and would wear down the grading.
    private const int Sweeps = 4;

    private const int Attempts = 4;

    /// <summary>For straight triangles that are meant to be regular. Collective.</summary>
    /// <remarks>
    /// A cell that would lose three quarters of its area is held in place. If that only crushes others, nothing moves.
    /// </remarks>
    public static void Smooth(Subdomain domain)
    {
        var (before, isFixed) = ((double[])domain.Points.Clone(), new double[domain.Nodes.Map.Count]);
        foreach (var face in domain.BoundaryFaces)
        {
            for (var k = 1; k < 3; k++)
                isFixed[domain.Nodes.Of(face.Cell)[(face.Side + k) % 3]] = 1;
        }
        var exchange = new GhostExchange(domain.Nodes.Map, 1);
        for (var attempt = 0; attempt < Attempts; attempt++)
        {
            exchange.Max(isFixed);
            Average(domain, isFixed);
            int[] crushed = [.. Enumerable.Range(0, domain.CellCount).Where(cell => domain.IsCrushed(cell, before))];
            if (!domain.Ranks.Any(crushed.Length > 0))
            {
                domain.Mark(Sweeps);
                return;
            }
            before.CopyTo(domain.Points, 0);
            foreach (var node in crushed.SelectMany(cell => domain.Nodes.Of(cell).ToArray()))
                isFixed[node] = 1;
        }
    }

    private static void Average(Subdomain domain, double[] isFixed)
    {
        // For each vertex, the sums of its neighbours' x and y, and their number.
        var (sums, exchange) = (new double[3 * isFixed.Length], new GhostExchange(domain.Nodes.Map, 3));
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            Array.Clear(sums);
            for (var cell = 0; cell < domain.CellCount; cell++)
            {
                var nodes = domain.Nodes.Of(cell);
                for (var k = 0; k < 3; k++)
                    (Vec3.At(sums, nodes[k], 3) + domain.Point(nodes[(k + 1) % 3]) with { Z = 1 }).Store(sums, nodes[k], 3);
            }
            exchange.Sum(sums);
            for (var node = 0; node < isFixed.Length; node++)
            {
                if (isFixed[node] == 0)
                    (Vec3.At(sums, node, 3) / sums[3 * node + 2]).Store(domain.Points, node, 2);
            }
        }
    }
}
