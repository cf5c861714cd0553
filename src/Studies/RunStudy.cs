using System.Diagnostics;
using ParFsi.IO.Results;
using ParFsi.Studies.Runs;

namespace ParFsi.Studies;

/// <summary>Simulates a case in time: <c>parfsi run</c>.</summary>
public sealed class RunStudy
{
    private readonly Run run;
    private readonly RunRecorder? recorder;
    private readonly Milestone? resumed;
    private readonly Timings timings;
    private readonly Stopwatch loop = new();

    private RunStudy(Run run, RunRecorder? recorder, Milestone? resumed, Timings timings) =>
        (this.run, this.recorder, this.resumed, this.timings) = (run, recorder, resumed, timings);

    // Like its steps, the times of a resumed run include those of its earlier parts.
    private double Seconds => (resumed?.Seconds ?? 0) + loop.Elapsed.TotalSeconds;

    private IReadOnlyList<PhaseTime> Timing => timings.After(resumed?.Timing ?? []);

    /// <summary>Collective. A run that is stopped early returns too, as <see cref="RunStatus.Interrupted"/>.</summary>
    /// <exception cref="InputException">The case or the folder is at fault. Earlier results are untouched.</exception>
    /// <exception cref="SimulationException">The run failed. The folder has its results up to there.</exception>
    public static Summary Run(Case problem, StudyOptions? options = null)
    {
        options ??= new();
        var (timings, clock) = (new Timings(), new RunClock(options, problem.Output.CheckpointEvery));
        using var folder = StudyFolder.Open(options);
        using var resumption = Resumption.Find(folder, options);
        var prepared = resumption?.Prepare(problem, timings, options.Progress)
            ?? PreparedCase.Create(problem, options.Ranks, timings, options.Progress);
        using var run = new Run(prepared, options.PetscOptions, timings);
        resumption?.Restore(run);
        var recorder = folder is null ? null : new RunRecorder(folder, prepared, run, resumption?.Milestone, timings);
        return recorder?.Finished(options.Report)
            ?? new RunStudy(run, recorder, resumption?.Milestone, timings).Complete(clock, options);
    }

    private Summary Complete(RunClock clock, StudyOptions options)
    {
        try
        {
            run.Prepare();
            recorder?.Begin();
            var status = March(clock, options);
            run.Simulation.Finish();
            options.Progress?.Report(new("writing results"));
            recorder?.Save(status, Seconds, Timing);
            var summary = Summarise(status);
            if (status == RunStatus.Finished)
                summary = run.WithWake(summary) with { Timing = Timing };
            if (status == RunStatus.Finished && run.Resolved.Output.ErrorEstimate)
            {
                using var stop = clock.Deadline();
                summary = run.WithErrors(summary, options with { Stop = stop.Token }) with { Timing = Timing };
            }
            return recorder?.Conclude(summary) ?? summary;
        }
        catch (Exception error) when (error is SimulationException || (error is InputException && recorder?.HasBegun == true))
        {
            loop.Stop();
            recorder?.Salvage(Summarise(RunStatus.Failed) with { Error = error.Message });
            throw;
        }
    }

    private RunStatus March(RunClock clock, StudyOptions options)
    {
        var values = options.WallTime is null ? 0 : run.Simulation.State().Fields.Sum(field => field.Total * field.Width);
        clock.Start(values * sizeof(double));
        loop.Start();
        while (!run.IsDone && clock.Next() is var due and not Due.Stop)
        {
            if (due == Due.Checkpoint && recorder is not null)
            {
                recorder.Save(null, Seconds, Timing);
                recorder.Update(Summarise(RunStatus.Interrupted));
                clock.Saved();
            }
            var isStep = run.Advance();
            if (isStep)
                recorder?.AfterStep(options.Report);
            options.Progress?.Report(isStep ? run.Progress : new("steady flow to start from"));
        }
        loop.Stop();
        return run.IsDone ? RunStatus.Finished : RunStatus.Interrupted;
    }

    private Summary Summarise(RunStatus status)
    {
        var summary = run.Summarise();
        var warnings = summary.Warnings.Concat(recorder?.Warnings ?? []);
        return summary with { Status = status, Seconds = Seconds, Timing = Timing, Warnings = [.. warnings] };
    }
}
