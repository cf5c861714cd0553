using ParFsi.Cases;

namespace ParFsi.Benchmarks;

/// <summary>The largest cases. They take many minutes and gigabytes, so they run only when asked for.</summary>
internal static class Scale
{
    private const int Steps = 5;

    public static void Triangles() => FewSteps("Ten million fve triangles", Subjects.Rig.With(Discretization.Fve).WithCells(1e7));

    public static void Tetrahedra()
    {
        // At Sk = 100 the wall layers are thick enough for a million cells to resolve them.
        var problem = Subjects.Coaxial.With(Discretization.Fve) with
        {
            Geometry = Subjects.Coaxial.Geometry with { Length = 0.12 },
            Fluid = new(1000, 1e-4),
        };
        FewSteps("A million fve tetrahedra", problem.WithCells(1e6));
    }

    public static void Multigrid()
    {
        var counts = Machine.RankCounts.Union([1, 2, 4]).ToArray();
        var table = new Table(
            "Multigrid on the rig: GMRES iterations a step, by ranks",
                ["method", "cells", .. counts.Select(ranks => $"{ranks}")]);
        foreach (var (method, cells) in (ReadOnlySpan<(Discretization, double)>)
        [
            (Discretization.TaylorHood, 1e4), (Discretization.TaylorHood, 4e4), (Discretization.TaylorHood, 1.6e5),
            (Discretization.Fve, 6e4), (Discretization.Fve, 2.5e5), (Discretization.Fve, 1e6),
        ])
        {
            var problem = Subjects.Rig with { Method = new() { Discretization = method, LinearSolver = LinearSolver.Multigrid } };
            problem = problem.WithCells(cells).Briefly(2 * Steps);
            var summaries = Array.ConvertAll(counts, ranks => Trial.Once("run", problem, ranks, "--no-report")?.Summary);
            table.Add([method.Name(), summaries[0]?.Cells ?? 0, .. summaries.Select(summary =>
                summary?.IterationsPerStep ?? double.NaN)]);
        }
    }

    public static void Matrix()
    {
        const string Title = "The 400 × 400 matrices of 200 tubes at 20 Hz";
        var table = new Table(
            Title, "ranks", "cells", "unknowns", "process, s", "memory, GB", "asymmetry of m", "asymmetry of c");
        var problem = Subjects.AllTubes(new Bundle(BundlePattern.Square, 0.03, 0.045, 10, 20) { HalfTubes = true });
        problem = problem with { Matrix = problem.Matrix with { ErrorEstimate = false } };
        if (Trial.Once("matrix", problem, Machine.ManyRanks) is not { Summary: var summary } trial)
            return;
        table.Add(
            summary.Ranks, summary.Cells, summary.Unknowns, trial.Seconds, trial.Gigabytes,
            summary.Checks[0].MassAsymmetry, summary.Checks[0].DampingAsymmetry);
        Table.Phases(Title, [("seconds", trial)]);
    }

    private static void FewSteps(string title, Case problem)
    {
        var table = new Table(
            $"{title}, {Steps} steps", "ranks", "cells", "unknowns", "iterations a step", "process, s", "step, s",
                "cells × steps / s",
            "memory, GB", "bytes a cell");
        if (Trial.Once("run", problem.Briefly(Steps), Machine.ManyRanks, "--no-report") is not { Summary: var summary } trial)
            return;
        table.Add(
            summary.Ranks, summary.Cells, summary.Unknowns, summary.IterationsPerStep, trial.Seconds,
                summary.Seconds / summary.Steps,
            trial.Rate, trial.Gigabytes, 1e9 * trial.Gigabytes / summary.Cells);
        Table.Phases(title, [("seconds", trial)]);
    }
}
