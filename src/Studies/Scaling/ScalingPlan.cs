using ParFsi.IO.MeshFiles;
using ParFsi.Meshing;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Scaling;

/// <summary>The points of a scaling study, each with its case. The first has the mesh that the user gave.</summary>
internal static class ScalingPlan
{
    private const int DefaultSteps = 20, MostSplits = 8;

    public static List<(ScalingPoint Point, Case Case)> Of(Case problem, ScalingOptions options, List<string> warnings)
    {
        Check(options);
        var cores = options.Cores ?? (options.Submit ? int.MaxValue : Cores());
        List<int> counts = [.. (options.Ranks ?? PowersOfTwo(cores).Append(Math.Max(cores, 2))).Distinct().Order()];
        List<ScalingSeries> chosen = [.. options.Series.Distinct().Order()];
        var timed = problem with
        {
            Time = problem.Time with
            {
                Steps = options.Steps ?? problem.Time.Steps ?? DefaultSteps,
                Periods = null,
                End = null,
                Steady = false,
                AverageFrom = null,
            },
            Output = problem.Output with { FieldsEvery = 0, ErrorEstimate = false },
        };

        List<(ScalingPoint, Case)> points = [];
        foreach (var (series, ranks) in chosen.SelectMany(series => counts.Select(ranks => (series, ranks))))
        {
            var growth = series == ScalingSeries.Weak ? (double)ranks / counts[0] : 1;
            var folder = $"{(growth > 1 ? "weak" : "strong")}-{ranks}";
            if ((growth > 1 ? Grown(timed, growth) : timed) is { } grown)
                points.Add((new(series, ranks, folder) { CountsOnly = ranks > cores }, grown));
            else
                warnings.Add($"The weak series leaves out {ranks} ranks: a mesh file grows only by powers of 4, or of 8 in 3D.");
        }
        return points;
    }

    public static IEnumerable<int> PowersOfTwo(int most) => Enumerable.Range(0, 31).Select(n => 1 << n).TakeWhile(n => n <= most);

    private static void Check(ScalingOptions options)
    {
        var complaint = options switch
        {
            { Ranks: { } ranks } when ranks.Count == 0 || ranks.Min() < 1 => "--ranks needs counts of 1 or more, such as 1,2,4.",
            { Submit: true, Ranks: null } => "--submit needs the counts of ranks, such as --ranks 16,32,64.",
            { Series: [] } => "--series needs strong, weak or both.",
            { Launcher: [] } => "--launcher needs a command, such as mpiexec.",
            { Steps: < 1 } => "--steps must be 1 or more.",
            { Cores: < 1 } => "--cores must be 1 or more.",
            { Projection.MaxParts: < 0 } => "--project must be 0 or more.",
            { Projection.Latency: not (>= 0 and < 1) } => "--latency must be from 0 to 1 second, such as 2e-6.",
            { Projection.Bandwidth: not (> 0 and < double.PositiveInfinity) } => "--bandwidth must be positive, such as 1e9.",
            { Projection.MemoryBandwidth: not (> 0 and < double.PositiveInfinity) } =>
                "--memory-bandwidth must be positive, such as 1e10.",
            { Projection.Splits: < 0 or > MostSplits } => $"--project-splits must be from 0 to {MostSplits}.",
            _ => null,
        };
        if (complaint is not null)
            throw new InputException(complaint);
    }

    /// <summary>The case with about so many times the cells; null if its mesh cannot have them.</summary>
    private static Case? Grown(Case problem, double growth)
    {
        if (problem.Geometry is MeshFile)
        {
            var splits = Math.Log2(growth) / problem.LoadMesh().Mesh.Dimension;
            return splits == (int)splits
                ? problem with { Mesh = problem.Mesh with { Splits = (problem.Mesh.Splits ?? 0) + (int)splits } }
                : null;
        }

        // Wall layers multiply more slowly than the cells between them, so the factor is searched for.
        var (wanted, factor) = (growth * problem.EstimateCells(), 1.0);
        Case Finer() => problem with { Mesh = problem.Mesh.Finer(Math.Round(factor, 3)) };
        for (var trial = 0; trial < 6; trial++)
            factor *= Math.Pow(wanted / Finer().EstimateCells(), 1.0 / problem.Geometry.Dimension!.Value);
        return Finer();
    }

    // Two ranks on the two threads of one core slow each other, so threads do not count.
    private static int Cores()
    {
        const string Processors = "/sys/devices/system/cpu";
        if (int.TryParse(Environment.GetEnvironmentVariable("SLURM_NTASKS"), out var tasks) && tasks > 0)
            return tasks;
        var cores = (Directory.Exists(Processors) ? Directory.GetDirectories(Processors, "cpu*") : [])
            .Select(processor => Path.Combine(processor, "topology", "thread_siblings_list"))
            .Where(File.Exists).Select(File.ReadAllText).Distinct().Count();
        return cores > 0 ? Math.Min(cores, Environment.ProcessorCount) : Environment.ProcessorCount;
    }
}
