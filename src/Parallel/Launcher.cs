namespace ParFsi.Parallel;

/// <summary>The launcher started several processes, and MPI did not join them. Each of them throws it.</summary>
public sealed class LauncherException(string message) : Exception(message);

/// <summary>What mpiexec or srun told this process, which is known without starting MPI.</summary>
/// <param name="Size">How many processes were started, or the least that there can be where the launcher does not say.</param>
/// <param name="Variable">The one that gave the rank.</param>
public sealed record Launcher(int Rank, int Size, string Variable)
{
    private const string SlurmRank = "SLURM_PROCID", SlurmSize = "SLURM_STEP_NUM_TASKS";

    // SLURM comes last, since an mpiexec in a job starts its daemons with srun, and its ranks inherit their variables.
    private static readonly (string Rank, string Size)[] Variables =
    [
        ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
        ("PMI_RANK", "PMI_SIZE"),
        ("PALS_RANKID", "PALS_LOCAL_SIZE"),
        ("PMIX_RANK", SlurmSize),
        (SlurmRank, SlurmSize),
    ];

    /// <summary>Null when run alone.</summary>
    public static Launcher? Current { get; } = From(Environment.GetEnvironmentVariable);

    internal static Launcher? From(Func<string, string?> environment)
    {
        int? Number(string name) => int.TryParse(environment(name), out var number) && number >= 0 ? number : null;
        foreach (var (name, sizeName) in Variables)
        {
            if (Number(name) is not { } rank)
                continue;
            var size = Math.Max(Number(sizeName) ?? 0, rank + 1);

            // A batch script has SLURM's rank 0 too, and so has the shell of `srun --pty`. What they start is alone.
            var isAlone = name == SlurmRank && rank == 0 && (size == 1 || environment("SLURM_PTY_PORT") is not null);
            return isAlone ? null : new(rank, size, name);
        }
        return null;
    }

    /// <summary>Null if MPI has found all the processes. Otherwise each would do the whole work, into the same files.</summary>
    internal LauncherException? Mismatch(int found, string mpi) => found >= Size ? null : new(
        $"the launcher started {Size} or more processes (this one has {Variable}={Rank}), but {mpi} joined only {found}. "
        + "Use the mpiexec of the MPI that ParFsi was built with, or give srun its PMI: see srun --mpi=list.");
}
