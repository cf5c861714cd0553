using ParFsi.Meshing;
using ParFsi.Partition;

namespace ParFsi.Studies.Scaling;

/// <summary>Projects the time of a step from real partitions. docs/scaling.md derives it, and says what it leaves out.</summary>
internal static class CostModel
{
    // With fewer cells to a part, METIS leaves parts empty.
    private const int LeastCells = 8;

    // A multigrid cycle smooths twice, takes a residual, restricts and prolongs. Each level has a quarter of the unknowns.
    private const int ExchangesPerLevel = 5, Coarsening = 4, CoarsestUnknowns = 100;

    // GMRES orthogonalises and takes a norm.
    private const int ReductionsPerIteration = 2;

    /// <summary>Cuts a mesh into 1, 2, 4, … parts.</summary>
    /// <param name="splits">How often the ranks halve its edges afterwards, which multiplies the counts.</param>
    public static IEnumerable<ProjectedPoint> Partitions(Mesh mesh, int splits, int maxParts)
    {
        var (cells, faces) = (1L << (mesh.Dimension * splits), 1L << ((mesh.Dimension - 1) * splits));
        foreach (var parts in ScalingPlan.PowersOfTwo(Math.Min(maxParts, mesh.CellCount / LeastCells)))
        {
            var counts = PartitionCounts.Of(mesh, Partitioner.Parts(mesh, parts), parts);
            var most = counts.Max(part => part.Cells);
            yield return new(
                parts, most * cells, (double)most * parts / mesh.CellCount, counts.Max(part => part.Halo) * faces,
                counts.Max(part => part.Neighbours));
        }
    }

    /// <summary>Gives a partition its times, from a timed run of the same mesh.</summary>
    public static ProjectedPoint Timed(ProjectedPoint point, Summary run, ScalingProjection network)
    {
        var measured = run.Seconds / run.Steps;
        var work = measured * point.MaxCells / (run.Cells * (run.Partition?.Imbalance ?? 1) / run.Ranks);

        // The halos of all levels add up to twice the finest.
        var levels = Math.Max(1, Math.Ceiling(Math.Log((double)run.Unknowns / CoarsestUnknowns, Coarsening)));
        var bytes = sizeof(double) * point.MaxHalo * ((double)run.Unknowns / run.Cells);
        var messages = (1 + ExchangesPerLevel * levels) * point.MaxNeighbours + ReductionsPerIteration * Math.Log2(point.Parts);
        var iteration = messages * network.Latency + (1 + 2 * ExchangesPerLevel) * bytes / network.Bandwidth;
        var waiting = Math.Max(1, run.IterationsPerStep) * iteration;

        var seconds = work + waiting;
        return point with
        {
            ProjectedSecondsPerStep = seconds,
            ProjectedCommunication = waiting / seconds,
            ProjectedSpeedUp = measured / seconds,
            ProjectedEfficiency = measured / seconds * run.Ranks / point.Parts,
        };
    }
}
