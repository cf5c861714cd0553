using ParFsi.Parallel;

namespace ParFsi.Studies;

/// <summary>How a study is carried out. The defaults compute on all ranks, and write no file.</summary>
public sealed record StudyOptions
{
    private readonly Ranks? ranks;

    /// <summary>The result folder; null for no files.</summary>
    public string? Output { get; init; }

    /// <summary>Whether earlier results in <see cref="Output"/> are replaced.</summary>
    public bool Overwrite { get; init; }

    /// <summary>Whether the study goes on from what <see cref="Output"/> holds.</summary>
    public bool Resume { get; init; }

    /// <summary>How long the study may take, from its call, before it stops with a checkpoint.</summary>
    public TimeSpan? WallTime { get; init; }

    /// <summary>Cancelling it on any rank stops the study with a checkpoint. The study then returns; it does not throw.</summary>
    public CancellationToken Stop { get; init; }

    /// <summary>May be called at every step, and on every rank that gives one.</summary>
    public IProgress<Progress>? Progress { get; init; }

    /// <summary>As on PETSc's command line, such as <c>-ksp_monitor</c>.</summary>
    public IReadOnlyList<string> PetscOptions { get; init; } = [];

    /// <summary>Whether <c>report.html</c> is written with the other files.</summary>
    public bool Report { get; init; } = true;

    /// <summary>Whether this is the first rank, or the only one: the one that should print. Starts MPI.</summary>
    public static bool IsRoot => MpiRuntime.World.IsRoot;

    /// <summary>The ranks that work together. By default all, for which MPI is started on first use.</summary>
    internal Ranks Ranks
    {
        get => ranks ?? MpiRuntime.World;
        init => ranks = value;
    }
}
