namespace ParFsi.Data;

public enum ScalingSeries
{
    /// <summary>One mesh on more and more ranks.</summary>
    Strong,

    /// <summary>A mesh that grows with the ranks.</summary>
    Weak,
}

/// <summary>What a scaling study found: the content of its <c>summary.json</c>.</summary>
public sealed record ScalingSummary(IReadOnlyList<ScalingPoint> Points, ScalingProjection Projection)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    public RunStatus Status => Points.Max(point => point.Status);
}

/// <summary>One run of a series.</summary>
/// <param name="Folder">Of its results, within the study's. Two series share their first run.</param>
public sealed record ScalingPoint(ScalingSeries Series, int Ranks, string Folder)
{
    /// <summary>Whether it had more ranks than cores, so that its times mean nothing.</summary>
    public bool CountsOnly { get; init; }

    /// <summary>A point that has not run yet counts as interrupted.</summary>
    public RunStatus Status { get; init; } = RunStatus.Interrupted;

    public string? Error { get; init; }

    /// <summary>Null until it has finished.</summary>
    public Summary? Summary { get; init; }

    public double? SecondsPerStep => CountsOnly ? null : Summary?.Seconds / Summary?.Steps;

    /// <summary>Wall time by phase, if it means anything.</summary>
    public IReadOnlyList<PhaseTime> Timing => CountsOnly ? [] : Summary?.Timing ?? [];

    /// <summary>Cells × steps per second, over those of the series' first timed point.</summary>
    public double? SpeedUp { get; init; }

    /// <summary>The speed-up over the growth in ranks.</summary>
    public double? Efficiency { get; init; }
}
