namespace ParFsi.Studies;

/// <summary>What a scaling study measures, and where.</summary>
/// <param name="Program">The path of <c>parfsi</c>, which every point runs.</param>
internal sealed record ScalingOptions(string Program)
{
    /// <summary>By default the powers of two up to the cores, and the cores.</summary>
    public IReadOnlyList<int>? Ranks { get; init; }

    public IReadOnlyList<ScalingSeries> Series { get; init; } = [ScalingSeries.Strong, ScalingSeries.Weak];

    /// <summary>Of each point. By default the case's <c>time.steps</c>, or else 20.</summary>
    public int? Steps { get; init; }

    /// <summary>Points with more ranks give counts only. By default those of the SLURM job, or else of this machine.</summary>
    public int? Cores { get; init; }

    /// <summary>The words that start a point here, before <c>-n RANKS</c>.</summary>
    public IReadOnlyList<string> Launcher { get; init; } = ["mpiexec"];

    /// <summary>Whether the points are queued with SLURM, with a last job that gathers them.</summary>
    public bool Submit { get; init; }

    public ScalingProjection Projection { get; init; } = new();
}
