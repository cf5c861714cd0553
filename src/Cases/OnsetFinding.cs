namespace ParFsi.Cases;

internal enum OnsetState
{
    /// <summary>The search stopped short, or could not find the modes.</summary>
    Unknown,
    Stable,
    BelowRange,
    Found,
}

/// <summary>What a summary says of one onset. That it has none does not by itself mean that nothing grows.</summary>
/// <param name="Highest">Where it is stable: the highest speed that shows so.</param>
internal sealed record OnsetFinding(OnsetState State, Instability? Onset = null, StabilityPoint? Highest = null)
{
    /// <summary>The mean inflow of the onset, or that which bounds it.</summary>
    public double? Velocity => Onset?.Velocity ?? Highest?.Velocity;

    public double? Factor => Onset?.Factor ?? Highest?.Factor;

    /// <summary>Null where no body is free.</summary>
    public static OnsetFinding? OfBodies(Summary summary)
    {
        var finding = Of(summary, summary.Critical, point => point.Modes.Count > 0);
        return summary.Status == RunStatus.Finished && finding.State == OnsetState.Unknown ? null : finding;
    }

    public static OnsetFinding OfWake(Summary summary) => Of(summary, summary.Shedding, point => point.Wake is not null);

    private static OnsetFinding Of(Summary summary, Instability? onset, Func<StabilityPoint, bool> isSolved) =>
        summary.Status != RunStatus.Finished ? new(OnsetState.Unknown)
        : onset is not null ? new(onset.BelowRange ? OnsetState.BelowRange : OnsetState.Found, onset)
        : summary.Speeds.LastOrDefault(isSolved) is { } highest ? new(OnsetState.Stable, Highest: highest)
        : new(OnsetState.Unknown);
}
