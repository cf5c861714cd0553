using ParFsi.IO.Results;
using ParFsi.Studies.Matrices;
using ParFsi.Studies.Onsets;
using ParFsi.Studies.Runs;

namespace ParFsi.Studies;

/// <summary>Finds the lowest flow speed at which the bodies become unstable: <c>parfsi stability</c>.</summary>
public static class StabilityStudy
{
    /// <summary>Collective. A study that is stopped early returns too, with the speeds that it finished and no onset.</summary>
    /// <exception cref="InputException">The case or the folder is at fault. Earlier results are untouched.</exception>
    /// <exception cref="SimulationException">A solve failed. The folder has the speeds up to there.</exception>
    public static Summary Run(Case problem, StudyOptions? options = null)
    {
        options ??= new();
        var (timings, clock) = (new Timings(), new RunClock(options, double.PositiveInfinity));
        using var folder = StudyFolder.Open(options);
        var plan = Study.Stability.Plan(problem, options.Ranks, timings);
        var archive = new SolveArchive(Study.Stability, problem, folder, options);
        if (archive.Resume() is { } earlier)
            return folder!.Has(ResultFolder.ReportFile) ? earlier : folder.Report(earlier);

        using var solver = new StreamSolver(plan, archive, clock, options, timings);
        var scan = new SpeedScan(solver);
        var found = new OnsetSummary(solver, scan);
        Summary summary;
        try
        {
            scan.Run();
            summary = found.Complete();
        }
        catch (OperationCanceledException)
        {
            summary = found.SoFar() with { Status = RunStatus.Interrupted };
        }
        catch (Exception error) when (error is SimulationException or InputException && archive.Provenance is not null)
        {
            folder?.Write(found.SoFar() with { Status = RunStatus.Failed, Error = error.Message });
            throw;
        }
        return folder is null ? summary : solver.Conclude(summary, folder);
    }
}
