using ParFsi.Analysis;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Structures;
using ParFsi.Studies.Matrices;
using ParFsi.Studies.Runs;

namespace ParFsi.Studies;

/// <summary>Finds whole added mass and damping matrices for small vibrations, and the wet modes: <c>parfsi matrix</c>.</summary>
public static class MatrixStudy
{
    /// <summary>Collective. A study that is stopped early returns too, with the frequencies that it finished.</summary>
    /// <exception cref="InputException">The case or the folder is at fault. Earlier results are untouched.</exception>
    /// <exception cref="SimulationException">A solve failed.</exception>
    public static Summary Run(Case problem, StudyOptions? options = null)
    {
        options ??= new();
        var (ranks, timings, clock) = (options.Ranks, new Timings(), new RunClock(options, double.PositiveInfinity));
        using var folder = StudyFolder.Open(options);
        var plan = Study.Matrix.Plan(problem, ranks, timings);
        var archive = new SolveArchive(Study.Matrix, problem, folder, options);
        if (archive.Resume() is { } earlier)
            return folder!.Has(ResultFolder.ReportFile) ? earlier : folder.Report(earlier);

        using var solver = MatrixSolver.For(plan, archive, clock, options, timings);
        solver.Fields = problem.Matrix.Fields && folder is not null ? folder.Store.Add : null;
        List<MatrixPair> pairs = [];
        List<MatrixCheck> checks = [];
        Summary summary;
        try
        {
            foreach (var frequency in plan.Frequencies)
            {
                var pair = solver.Solve(frequency);

                // A flow makes the matrices unsymmetric, and may make them indefinite.
                if (!plan.HasFlow)
                    checks.Add(Check(pair, ranks, timings));
                pairs.Add(pair);
                using var phase = timings.Enter("output");
                folder?.Store.WriteMatrices(pair.Solve.Summary with { Coefficients = MatrixPair.Coefficients(pair) });
            }
            summary = solver.Complete(pairs, () => Summarise(plan, solver, pairs, checks));
        }
        catch (OperationCanceledException)
        {
            summary = Summarise(plan, solver, pairs, checks) with { Status = RunStatus.Interrupted };
        }
        catch (Exception error) when (error is SimulationException or InputException && archive.Provenance is not null)
        {
            folder?.Write(Summarise(plan, solver, pairs, checks) with { Status = RunStatus.Failed, Error = error.Message });
            throw;
        }
        return folder is null ? summary : solver.Conclude(summary, folder);
    }

    private static MatrixCheck Check(MatrixPair pair, Ranks ranks, Timings timings)
    {
        using var phase = timings.Enter("checks");
        var all = ranks.Broadcast(ranks.OnRoot<double[]>(() =>
        {
            var own = MatrixChecks.Of(pair.Frequency, pair.Mass, pair.Damping);
            return [own.MassAsymmetry, own.DampingAsymmetry, own.MassLeastEigenvalue, own.DampingLeastEigenvalue];
        }));
        return new(pair.Frequency, all[0], all[1], all[2], all[3]);
    }

    private static Summary Summarise(MatrixPlan plan, MatrixSolver solver, List<MatrixPair> pairs, List<MatrixCheck> checks)
    {
        var summary = solver.Describe() with
        {
            Coefficients = MatrixPair.Coefficients([.. pairs]),
            Checks = checks,
            Theory = plan.HasFlow || TheoryStudy.HasEnds(plan.Case)
                ? []
                : Theory.ForMatrix(plan.Case, [.. plan.Bodies.Select(body => body.Name)], [.. plan.Frequencies.OfType<double>()]),
        };
        if (summary.Scales is not { } scales)
            return summary;
        var doubts = new Doubts(plan.Case, scales);
        var coefficients = doubts.Compare(summary.Coefficients, summary.Theory);
        return summary with { Coefficients = coefficients, Warnings = [.. summary.Warnings, .. doubts.Warnings] };
    }
}
