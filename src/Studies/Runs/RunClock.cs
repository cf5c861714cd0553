using System.Diagnostics;
using ParFsi.Parallel;

namespace ParFsi.Studies.Runs;

/// <summary>In rising order of urgency.</summary>
internal enum Due { Step, Checkpoint, Stop }

/// <summary>Tells a run when to checkpoint and when to stop. Its time starts when it is made.</summary>
internal sealed class RunClock(StudyOptions options, double checkpointEvery)
{
    // A slow disk's rate in bytes a second, until a checkpoint has been timed.
    private const double DiskRate = 1e8;

    private readonly Ranks ranks = options.Ranks;
    private readonly long started = Stopwatch.GetTimestamp();
    private double? asked;
    private double saved, saving, stepping;

    private double Now => Stopwatch.GetElapsedTime(started).TotalSeconds;

    // Less a margin for the summary, the report and the end of the process.
    private double? Limit => options.WallTime?.TotalSeconds is { } limit ? limit - Math.Min(limit / 20, 30) : null;

    /// <summary>For work that writes no checkpoint: cancelled when the run is told to stop, or its time is up.</summary>
    public CancellationTokenSource Deadline()
    {
        var source = CancellationTokenSource.CreateLinkedTokenSource(options.Stop);
        if (Limit - Now is { } left)
            source.CancelAfter(TimeSpan.FromSeconds(Math.Clamp(left, 0, 30 * 86_400)));
        return source;
    }

    /// <summary>Starts the count to the first checkpoint, which will have about this size.</summary>
    public void Start(long bytes) => (saved, saving) = (Now, bytes / DiskRate);

    /// <summary>
    /// To be asked before each step. Collective, in one reduction, so that all ranks act at the same step whichever of them
    /// saw a signal. The wall time never stops the first step, so that a chain of short jobs still advances.
    /// </summary>
    public Due Next()
    {
        var (now, isFirst) = (Now, asked is null);

        // A slow step, such as one that factorises anew, is remembered for a while.
        stepping = Math.Max(now - (asked ?? now), 0.9 * stepping);
        asked = now;
        var due = options.Stop.IsCancellationRequested ? Due.Stop
            : isFirst ? Due.Step
            : now + stepping + 2 * saving >= Limit ? Due.Stop
            : now - saved >= checkpointEvery ? Due.Checkpoint
            : Due.Step;
        return (Due)ranks.Max((long)due);
    }

    /// <summary>To be told after a checkpoint that <see cref="Next"/> asked for.</summary>
    public void Saved() => (saving, saved, asked) = (Math.Max(saving, Now - asked!.Value), Now, Now);
}
