using System.Diagnostics;
using ParFsi.Cases;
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

    private IReadOnlyList<PhaseTime> Timing => resumed is null ? timings.Phases :
        [.. resumed.Timing.Concat(timings.Phases).GroupBy(time => time.Phase, (phase, times) => new PhaseTime(phase, times.Sum(time => time.Seconds)))];

    /// <summary>Collective. A run that is stopped early returns too, with the status <see cref="RunStatus.Interrupted"/>.</summary>
    /// <exception cref="InputException">The case or the folder is at fault. Earlier results are untouched.</exception>
    /// <exception cref="SimulationException">The run failed. The folder has its results up to there.</exception>
    public static Summary Run(Case problem, StudyOptions? options = null)
    {
        options ??= new();
        var (timings, clock) = (new Timings(), new RunClock(options, problem.Output.CheckpointEvery));
        using var folder = StudyFolder.Open(options);
        using var checkpoint = RunRecorder.FindCheckpoint(folder, options);
        var prepared = PreparedCase.Create(problem, options.Ranks, timings, options.Progress);
        using var run = new Run(prepared, options.PetscOptions, timings);
        var recorder = folder is null ? null : new RunRecorder(folder, prepared, run, options.Ranks, timings);
        if (checkpoint is not null)
        {
            recorder!.Restore(checkpoint);
            checkpoint.Dispose();
            if (recorder.Finished(checkpoint.Milestone, options.Report) is { } finished)
                return finished;
        }
        run.Prepare();
        recorder?.Begin(resumed: checkpoint is not null);
        return new RunStudy(run, recorder, checkpoint?.Milestone, timings).Complete(clock, options);
    }

    private Summary Complete(RunClock clock, StudyOptions options)
    {
        try
        {
            var status = March(clock, options);
            options.Progress?.Report(new("writing results"));
            recorder?.Save(status, Seconds, Timing);
            var summary = Summarise(status);
            if (status == RunStatus.Finished && run.Resolved.Output.ErrorEstimate)
                summary = run.WithErrors(summary, options) with { Timing = Timing };
            return recorder?.Conclude(summary) ?? summary;
        }
        catch (Exception error) when (error is SimulationException or InputException)
        {
            loop.Stop();
            recorder?.Salvage(Summarise(RunStatus.Failed) with { Error = error.Message });
            throw;
        }
    }

    private RunStatus March(RunClock clock, StudyOptions options)
    {
        clock.Start(options.WallTime is null ? 0 : run.State().Fields.Sum(field => field.Total * field.Width * sizeof(double)));
        loop.Start();
        while (!run.IsDone && clock.Next() is var due and not Due.Stop)
        {
            if (due == Due.Checkpoint)
            {
                recorder?.Save(null, Seconds, Timing);
                recorder?.Update(Summarise(RunStatus.Interrupted));
                clock.Saved();
            }
            run.Advance();
            recorder?.AfterStep(options.Report);
            options.Progress?.Report(run.Progress);
        }
        loop.Stop();
        return run.IsDone ? RunStatus.Finished : RunStatus.Interrupted;
    }

    private Summary Summarise(RunStatus status)
    {
        var summary = run.Summarise();
        return summary with { Status = status, Seconds = Seconds, Timing = Timing, Warnings = [.. summary.Warnings, .. recorder?.Warnings ?? []] };
    }
}
