using ParFsi.Parallel;

namespace ParFsi.Tests.Parallel;

public class LauncherTests
{
    [Theory]
    [InlineData("OMPI_COMM_WORLD_RANK=2 OMPI_COMM_WORLD_SIZE=4 PMIX_RANK=2 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=9", 2, 4)]
    [InlineData("PMI_RANK=0 PMI_SIZE=3 SLURM_PROCID=7 SLURM_STEP_NUM_TASKS=9", 0, 3)]
    [InlineData("PALS_RANKID=0 PALS_LOCAL_SIZE=8", 0, 8)]
    [InlineData("PALS_RANKID=11 PALS_LOCAL_SIZE=8", 11, 12)]
    [InlineData("PMIX_RANK=1 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=5", 1, 5)]
    [InlineData("SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2", 0, 2)]
    [InlineData("SLURM_PROCID=3", 3, 4)]
    public void The_innermost_launcher_gives_the_rank_and_the_size(string variables, int rank, int size)
    {
        var launcher = From(variables)!;
        Assert.Equal((rank, size), (launcher.Rank, launcher.Size));
        Assert.Null(launcher.Mismatch(size, "MPI"));
        Assert.NotNull(launcher.Mismatch(1, "MPI"));
    }

    [Theory]
    [InlineData("PMI_RANK=first")]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=64")]
    [InlineData("SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=1")]
    [InlineData("SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4 SLURM_PTY_PORT=4000")]
    public void A_batch_script_or_a_shell_is_no_launcher(string variables) => Assert.Null(From(variables));

    private static Launcher? From(string variables) => Launcher.From(
        variables.Split(' ').Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]).GetValueOrDefault);
}
