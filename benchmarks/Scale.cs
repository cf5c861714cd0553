using ParFsi.Cases;

namespace ParFsi.Benchmarks;

/// <summary>The largest cases. They take many minutes and gigabytes, so they run only when asked for.</summary>
internal static class Scale
{
    private const int Steps = 20, Repeats = 5;

    public static void Triangles() => FewSteps(
        "The bundle with fve", ((double[])[1e5, 1e6, 1e7]).Select(cells => Subjects.ScalingRig.WithCells(cells).Briefly(Steps)));

    /// <summary>With checkpoints in mid-run, since they add to the memory.</summary>
    public static void Tetrahedra()
    {
        var problem = Subjects.Sphere.With(Discretization.Fve).Refined(2.3).Briefly(Steps);
        FewSteps("Spheres with fve", [problem with { Output = problem.Output with { CheckpointEvery = 40 } }]);
    }

    /// <summary>
    /// Ranks go at the pace of the slowest core, so each count also has a control: as many lone runs at once. They all take
    /// turns, so that a noisy spell costs them alike.
    /// </summary>
    public static void Ranks()
    {
        var table = new Table(
            $"Seconds a step of the bundle with fve, over {Repeats} starts", "ranks", "statistic", "on 1 rank", "on the ranks",
            "efficiency, %", "slowest of as many lone runs", "efficiency against that, %");
        static double Step(int ranks) => Run(Subjects.ScalingRig, ranks)?.Step ?? double.NaN;
        static double Slowest(int copies) =>
            Enumerable.Range(0, copies).AsParallel().WithDegreeOfParallelism(copies).Max(_ => Step(1));
        foreach (var ranks in Machine.RankCounts.Skip(1))
        {
            var rounds = Enumerable.Range(0, Repeats).Select(_ => (double[])[Step(1), Step(ranks), Slowest(ranks)]).ToList();
            foreach (var (statistic, place) in new[] { ("best", 0), ("median", Repeats / 2) })
            {
                double Time(int column) => rounds.Select(round => round[column]).Order().ElementAt(place);
                table.Add(
                    ranks, statistic, Time(0), Time(1), 100 * Time(0) / Time(1) / ranks,
                    Time(2), 100 * Time(2) / Time(1) / ranks);
            }
        }
    }

    public static void Matrix()
    {
        const string Title = "The 400 × 400 matrices of 200 tubes at 20 Hz";
        var table = new Table(
            Title, "ranks", "cells", "unknowns", "process, s", "memory, GB", "least eigenvalue of m", "and of c");
        var problem = Subjects.AllTubes(new Bundle(BundlePattern.Square, 0.03, 0.045, 10, 20) { HalfTubes = true });
        problem = problem with { Matrix = problem.Matrix with { ErrorEstimate = false } };
        if (new Job("matrix", problem).On(Machine.ManyRanks).Start() is not { Summary: var summary } trial)
            return;
        table.Add(
            summary.Ranks, summary.Cells, summary.Unknowns, trial.Seconds, trial.Gigabytes,
            summary.Checks[0].MassLeastEigenvalue, summary.Checks[0].DampingLeastEigenvalue);
        Table.Phases(Title, [("seconds", trial)]);
    }

    private static Trial? Run(Case problem, int ranks) =>
        new Job("run", problem) { Ranks = ranks, Options = ["--no-report"] }.Start();

    private static void FewSteps(string title, IEnumerable<Case> problems)
    {
        var table = new Table(
            $"{title}, {Steps} steps", "ranks", "cells", "iterations a step", "process, s", "step, s",
            "cells × steps / s / core", "memory, GB", "on a rank", "bytes a cell");
        var trials = new List<(string, Trial)>();
        foreach (var problem in problems)
        {
            if (Run(problem, Machine.ManyRanks) is not { Summary: var summary } trial)
                continue;
            table.Add(
                summary.Ranks, summary.Cells, summary.IterationsPerStep, trial.Seconds, trial.Step,
                trial.Rate / summary.Ranks, trial.Gigabytes, summary.Partition!.MaxMemoryBytes / 1e9,
                1e9 * trial.Gigabytes / summary.Cells);
            trials.Add(($"{summary.Cells:N0} cells", trial));
        }
        Table.Phases(title, trials);
    }
}
