namespace ParFsi.Studies.Scaling;

/// <summary>Projects the time of a step from real partitions. docs/scaling.md derives it, and says what it leaves out.</summary>
internal static class CostModel
{
    // A multigrid cycle smooths twice, takes a residual, restricts and prolongs. Each level has a quarter of the unknowns.
    private const int ExchangesPerLevel = 5, Coarsening = 4, CoarsestUnknowns = 100;

    // GMRES orthogonalises and takes a norm.
    private const int ReductionsPerIteration = 2;

    // A solve goes up the tree of its factors and down again, and reads them in single precision.
    private const int Sweeps = 2;

    /// <summary>The plane problems of so many layers of prisms: about one for each sheet of nodes.</summary>
    public static int Modes(int layers) => 2 * layers + 1;

    /// <summary>Gives a partition its times, from a timed run of the same mesh before the projection's splits.</summary>
    public static ProjectedPoint Timed(ProjectedPoint point, Summary run, ScalingProjection projection)
    {
        var (measured, iterations) = (run.Seconds / run.Steps, Math.Max(1, run.IterationsPerStep));
        var growth = (double)(projection.Cells ?? run.Cells) / run.Cells;
        var solving = run.Timing.Where(time => time.Phase == "linear solver").Sum(time => time.Seconds) / run.Seconds;
        var fill = 1 + Math.Min(1, solving) * Math.Max(0, FillGrowth(point, run, projection) - 1);
        var work = measured * fill * point.MaxCells / LargestPart(run);

        // Beside the product's exchange, multigrid has its own, whose halos add up to twice the finest.
        var (depth, hasFactors) = (Math.Log2(point.Parts), projection.Solver is ProjectedSolver.Factors or ProjectedSolver.Modes);
        var levels = Math.Max(1, Math.Ceiling(Math.Log(growth * run.Unknowns / CoarsestUnknowns, Coarsening)));
        var (exchanges, halos) = hasFactors ? (1, 1) : (1 + ExchangesPerLevel * levels, 1 + 2 * ExchangesPerLevel);
        var solves = !hasFactors ? 0 : projection.Layers is { } layers ? Modes(layers) : 1;
        var messages = exchanges * point.MaxNeighbours + (ReductionsPerIteration + Sweeps * solves) * depth;
        var bytes = halos * sizeof(double) * point.MaxHalo * ((double)run.Unknowns / run.Cells);
        var waiting = iterations * (messages * projection.Latency + bytes / projection.Bandwidth);
        var serial = iterations * Sweeps * sizeof(float) * point.SerialEntries / projection.MemoryBandwidth;

        var seconds = work + waiting + (serial ?? 0);
        return point with
        {
            ProjectedSecondsPerStep = seconds,
            ProjectedCommunication = waiting / seconds,
            ProjectedSerial = serial / seconds,
            ProjectedSpeedUp = growth * measured / seconds,
            ProjectedEfficiency = growth * measured / seconds * run.Ranks / point.Parts,
        };
    }

    private static double LargestPart(Summary run) => run.Cells * (run.Partition?.Imbalance ?? 1) / run.Ranks;

    /// <summary>
    /// The entries for each unknown of a part's own factors, over those of the timed run. Nested dissection of n cells gives
    /// log n in a plane, and ∛n in space.
    /// </summary>
    private static double FillGrowth(ProjectedPoint point, Summary run, ScalingProjection projection)
    {
        static double InPlane(double cells, double timed) => Math.Log(1 + cells) / Math.Log(1 + timed);
        return projection switch
        {
            { Solver: ProjectedSolver.Modes, Layers: { } layers, Splits: { } splits } =>
                InPlane(point.MaxCells / (3.0 * layers), LargestPart(run) / (3 * (layers >> splits))),
            { Solver: ProjectedSolver.Factors } when run.Dimension == 2 => InPlane(point.MaxCells, LargestPart(run)),
            { Solver: ProjectedSolver.Factors } => Math.Cbrt(point.MaxCells / LargestPart(run)),
            _ => 1,
        };
    }
}
