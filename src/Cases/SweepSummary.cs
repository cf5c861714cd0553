namespace ParFsi.Cases;

/// <summary>What a sweep found: the content of its gathered <c>summary.json</c>.</summary>
/// <param name="Keys">The swept keys, such as <c>boundary.inner.frequency</c>, in the order of the case file.</param>
/// <param name="Points">Every point, run or not. The last key varies fastest.</param>
public sealed record SweepSummary(IReadOnlyList<string> Keys, IReadOnlyList<SweepPoint> Points)
{
    /// <summary>What each point runs: <c>run</c>, <c>matrix</c> or <c>stability</c>.</summary>
    public string Command { get; init; } = "run";

    /// <summary>The keys, grouped by those that vary together. Each group is one axis of the sweep.</summary>
    public IReadOnlyList<IReadOnlyList<string>> Axes { get; init; } = [];

    /// <summary>Interrupted while a point is left to do; then failed if any point did.</summary>
    public RunStatus Status =>
        Points.Any(point => point.Status == RunStatus.Interrupted) ? RunStatus.Interrupted
        : Points.Any(point => point.Status == RunStatus.Failed) ? RunStatus.Failed
        : RunStatus.Finished;

    internal bool HoldsOnsets => Command == "stability";
}

/// <param name="Values">
/// One for each swept key: a number in the invariant culture, a bare string, or a list such as <c>[1, 0]</c>.
/// </param>
/// <param name="Folder">The name of its result folder, within the sweep's.</param>
/// <param name="Status">A point that has not started counts as interrupted.</param>
/// <param name="Summary">Null if it has not started. That of a failed point holds the error.</param>
public sealed record SweepPoint(IReadOnlyList<string> Values, string Folder, RunStatus Status, Summary? Summary);
