using System.Diagnostics;

namespace ParFsi.Data;

/// <summary>Wall time by phase. A phase entered within another is not counted in the outer one.</summary>
public sealed class Timings
{
    private readonly OrderedDictionary<string, long> ticks = [];
    private string current = "other";
    private long since = Stopwatch.GetTimestamp();

    public IReadOnlyList<PhaseTime> Phases
    {
        get
        {
            Switch(current);
            return [.. ticks.Select(phase => new PhaseTime(phase.Key, (double)phase.Value / Stopwatch.Frequency))];
        }
    }

    /// <summary>With those of the earlier parts of a resumed study.</summary>
    public IReadOnlyList<PhaseTime> After(IReadOnlyList<PhaseTime> earlier) => earlier.Count == 0 ? Phases :
    [
        .. earlier.Concat(Phases)
            .GroupBy(time => time.Phase, (phase, times) => new PhaseTime(phase, times.Sum(time => time.Seconds))),
    ];

    /// <summary>Counts the time until the result is disposed. Allocates only for a new phase.</summary>
    public Scope Enter(string phase) => new(this, Switch(phase));

    private string Switch(string phase)
    {
        var (now, left) = (Stopwatch.GetTimestamp(), current);
        ticks[left] = ticks.GetValueOrDefault(left) + now - since;
        (current, since) = (phase, now);
        return left;
    }

    public readonly struct Scope(Timings timings, string outer) : IDisposable
    {
        public void Dispose() => timings.Switch(outer);
    }
}
