using ParFsi.Analysis;
using ParFsi.IO;
using ParFsi.IO.CaseFiles;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Structures;
using ParFsi.Studies.Matrices;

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
        var (ranks, timings) = (options.Ranks, new Timings());
        using var folder = StudyFolder.Open(options);
        var plan = Plan(problem, ranks, timings);
        if (options.Resume && folder is not null && Finished(folder, problem, options) is { } earlier)
            return folder.Has(ResultFolder.ReportFile) ? earlier : folder.Report(earlier);

        Provenance? provenance = null;
        var solver = new MatrixSolver(plan, options, timings)
        {
            Started = prepared => folder?.Begin(
                provenance = new(CaseWriter.Write(problem, prepared.Subdomain.Dimension), prepared.Subdomain.Identity),
                new() { Command = Study.Matrix.Command }),
            Fields = problem.Matrix.Fields && folder is not null ? folder.Store.Add : null,
        };
        var pairs = new List<MatrixPair>();
        var status = RunStatus.Finished;
        IReadOnlyList<WetMode> modes = [];
        try
        {
            foreach (var frequency in plan.Frequencies)
                pairs.Add(solver.Solve(frequency));
            modes = Modes(plan, solver);
        }
        catch (OperationCanceledException)
        {
            status = RunStatus.Interrupted;
        }
        catch (Exception error) when (error is SimulationException or InputException && provenance is not null)
        {
            folder!.Write(Summarise(plan, solver, pairs) with { Status = RunStatus.Failed, Error = error.Message });
            throw;
        }

        var summary = Summarise(plan, solver, pairs) with { Status = status, Modes = modes };
        if (folder is null)
            return summary;
        options.Progress?.Report(new("writing results"));
        if (pairs.Count > 0)
            folder.Store.Publish(provenance!, summary);

        // The mesh is not stored, so it is drawn before the summary says that the study has finished.
        if (solver.Last is { } last)
            summary = folder.Draw(summary, () => ReportFields.WriteMesh(folder.Path, last.Problem));
        folder.Write(summary);
        return solver.Last is null ? summary : folder.Report(summary);
    }

    private static MatrixPlan Plan(Case problem, Ranks ranks, Timings timings)
    {
        using var phase = timings.Enter("meshing");
        var own = ranks.OnRoot(() => MatrixPlan.Read(problem));
        var (boundaries, bodies) = (ranks.BroadcastAll(own?.Boundaries), ranks.BroadcastAll(own?.Bodies));
        return own ?? MatrixPlan.Of(problem, boundaries, bodies);
    }

    /// <summary>The folder's summary, if it is that of this case and complete. An unfinished matrix starts again.</summary>
    private static Summary? Finished(StudyFolder folder, Case problem, StudyOptions options)
    {
        var earlier = folder.Earlier();
        var isMatrix = earlier?.Command == Study.Matrix.Command;
        if (earlier is null || (isMatrix && earlier.Status != RunStatus.Finished))
            return null;
        options.Ranks.OnRoot(() =>
        {
            if (!isMatrix || TextFile.Read(folder[ResultFolder.CaseFile]) != CaseWriter.Write(problem, earlier.Dimension))
                throw new InputException(
                    $"{options.Output} holds the results of another case. "
                    + "Replace them with --overwrite, or name another folder with -o.");
        });
        return earlier;
    }

    private static Summary Summarise(MatrixPlan plan, MatrixSolver solver, List<MatrixPair> pairs)
    {
        var summary = solver.Describe() with
        {
            Coefficients = [.. pairs.SelectMany(pair => pair.Coefficients())],
            Checks = pairs.ConvertAll(pair => MatrixChecks.Of(pair.Frequency, pair.Mass, pair.Damping)),
            Theory = TheoryStudy.HasEnds(plan.Case)
                ? []
                : Theory.ForMatrix(plan.Case, plan.Bodies, [.. plan.Frequencies.OfType<double>()]),
        };
        if (summary.Scales is not { } scales)
            return summary;
        var doubts = new Doubts(plan.Case, scales);
        var coefficients = doubts.Compare(summary.Coefficients, summary.Theory);
        return summary with { Coefficients = coefficients, Warnings = [.. summary.Warnings, .. doubts.Warnings] };
    }

    private static IReadOnlyList<WetMode> Modes(MatrixPlan plan, MatrixSolver solver)
    {
        var (structure, scales) = (Structure.Of(plan.Case, plan.Boundaries), solver.Last!.Scales);
        var bodies = structure.Coordinates.Select(coordinate => coordinate.Body).Distinct().ToList();
        return WetModes.Find(structure, scales.Density * scales.Volume,
            frequency => solver.Solve(frequency, bodies, 0, reported: false).Of(structure.Coordinates, scales.Volume));
    }
}
