using ParFsi.Cases;
using ParFsi.Parallel;

namespace ParFsi.Partition;

/// <summary>
/// Splitting turns one blunt triangle into a patch of them, which slows fve's multigrid far more than the one did. Moving each
/// inner vertex to the mean of its neighbours evens such patches out.
/// </summary>
public static class Relaxation
{
    // More gain nothing, and would wear down the grading.
    private const int Sweeps = 4;

    /// <summary>For straight triangles that are meant to be regular. Collective.</summary>
    /// <remarks>It does nothing where a cell would lose three quarters of its area.</remarks>
    public static void Smooth(Subdomain domain)
    {
        var (before, count) = ((double[])domain.Points.Clone(), domain.Nodes.Map.Count);
        var onWall = new double[count];
        foreach (var face in domain.BoundaryFaces)
        {
            for (var k = 1; k < 3; k++)
                onWall[domain.Nodes.Of(face.Cell)[(face.Side + k) % 3]] = 1;
        }
        new GhostExchange(domain.Nodes.Map, 1).Max(onWall);

        // For each vertex, the sums of its neighbours' x and y, and their number.
        var (sums, exchange) = (new double[3 * count], new GhostExchange(domain.Nodes.Map, 3));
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
            for (var node = 0; node < count; node++)
            {
                if (onWall[node] == 0)
                    (Vec3.At(sums, node, 3) / sums[3 * node + 2]).Store(domain.Points, node, 2);
            }
        }
        bool Suffers(int cell) => Area(domain, domain.Points, cell) < 0.25 * Area(domain, before, cell);
        if (domain.Ranks.Any(Enumerable.Range(0, domain.CellCount).Any(Suffers)))
            before.CopyTo(domain.Points, 0);
        else
            domain.Mark(Sweeps);
    }

    private static double Area(Subdomain domain, double[] points, int cell)
    {
        var nodes = domain.Nodes.Of(cell);
        var corner = Vec3.At(points, nodes[0], 2);
        return (Vec3.At(points, nodes[1], 2) - corner).Cross(Vec3.At(points, nodes[2], 2) - corner).Z / 2;
    }
}
