using System.Diagnostics;
using ParFsi.Cases;
using ParFsi.IO.Results;
using Xunit.Abstractions;

namespace ParFsi.Tests.Cluster;

[Trait("Category", "Validation")]
public sealed class SlurmTests(LocalSlurm slurm, ITestOutputHelper output) : IClassFixture<LocalSlurm>, IDisposable
{
    // It would do something if a shell or SLURM took it for more than a name.
    private const string Results = "it's $(touch hit) \"%j\" *";

    private static readonly string Jobs = Path.Combine(Command.Repository, "jobs");
    private static readonly string Submit = Path.Combine(Jobs, "submit");
    private readonly Scratch scratch = new();

    public void Dispose()
    {
        Do("scancel", "--partition", "local");
        AwaitEmptyQueue();
        scratch.Dispose();
    }

    [Theory]
    [InlineData("srun")]
    [InlineData("mpiexec")]
    public void A_warned_run_requeues_itself_and_ends_as_an_unbroken_one(string launcher)
    {
        scratch.Write("site", launcher == "srun" ? "" : "launcher=(mpiexec --bind-to none)");
        string[] run = ["run", Example.Case, "--set", "time.periods=60", "--set", "output.checkpoint_every=0.2"];
        var job = Do(Submit, ["--ntasks=2", .. run, "-o", Results, "--overwrite"]);
        Await(() => File.Exists(scratch[$"{Results}/checkpoint.h5"]));
        Do("scancel", "--batch", "--signal=USR1", job);
        Await(() => Log(job).Contains("requeueing", StringComparison.Ordinal));
        var stopped = SummaryFiles.Read(scratch[Results]);
        var firstStretch = new DirectoryInfo(scratch[$"{Results}/stretches"]).GetFiles().MinBy(file => file.LastWriteTimeUtc)!;
        AwaitEmptyQueue();

        Assert.Equal(RunStatus.Interrupted, stopped.Status);
        Assert.Equal(firstStretch.LastWriteTimeUtc, File.GetLastWriteTimeUtc(firstStretch.FullName));
        AssertEnded(job, "JobState=COMPLETED", "Restarts=1");
        Assert.DoesNotContain('\e', Log(job));
        Assert.False(File.Exists(scratch["hit"]));

        Command.Parfsi(1, scratch.Folder, [.. run, "-o", "unbroken"]).Expect(0);
        var (resumed, unbroken) = (Example.OwnCoefficients(scratch[Results]), Example.OwnCoefficients(scratch["unbroken"]));
        var whole = SummaryFiles.Read(scratch[Results]);
        Assert.Equal(2, whole.Ranks);
        Assert.Equal(1, resumed.Mass / unbroken.Mass, 1e-5);
        Assert.Equal(1, resumed.Damping / unbroken.Damping, 1e-4);
        Assert.Equal(Times("unbroken"), Times(Results));
        output.WriteLine($"{launcher}: requeued at step {stopped.Steps} of {whole.Steps}");
        output.WriteLine(
            $"m = {resumed.Mass:F7} (unbroken {unbroken.Mass:F7}), c = {resumed.Damping:F7} (unbroken {unbroken.Damping:F7})");

        IEnumerable<string> Times(string folder) =>
            File.ReadLines(scratch[$"{folder}/forces.csv"]).Select(row => row.Split(',')[0]);
    }

    [Fact]
    public void A_warned_matrix_requeues_itself_and_keeps_its_solves()
    {
        string[] matrix = ["matrix", Example.Case, "--set", $"matrix.frequencies=[{string.Join(',', Enumerable.Range(1, 10))}]"];
        var job = Do(Submit, ["--ntasks=2", .. matrix, "-o", Results, "--overwrite"]);
        Await(() => File.Exists(scratch[$"{Results}/{StoredSolve.FileOf(2)}"]));
        Do("scancel", "--batch", "--signal=USR1", job);
        Await(() => Log(job).Contains("requeueing", StringComparison.Ordinal));
        var stopped = SummaryFiles.Read(scratch[Results]);
        AwaitEmptyQueue();

        AssertEnded(job, "JobState=COMPLETED", "Restarts=1");
        var whole = SummaryFiles.Read(scratch[Results]);
        Assert.Equal((RunStatus.Interrupted, RunStatus.Finished, 40), (stopped.Status, whole.Status, whole.Coefficients.Count));
        Assert.NotEmpty(stopped.Coefficients);
        Assert.Equal(stopped.Coefficients, whole.Coefficients.Take(stopped.Coefficients.Count));
    }

    [Fact]
    public void A_warned_stability_requeues_itself_and_finds_the_onset_of_an_unbroken_one()
    {
        string[] stability = ["stability", Path.Combine(Command.Repository, "examples", "fluid-elastic", "case.toml")];
        var job = Do(Submit, ["--ntasks=2", .. stability, "-o", Results, "--overwrite"]);
        Await(() => File.Exists(scratch[$"{Results}/{StoredSolve.FileOf(2)}"]));
        Do("scancel", "--batch", "--signal=USR1", job);
        Await(() => Log(job).Contains("requeueing", StringComparison.Ordinal));
        Assert.Matches("Critical speed +not known", Log(job));
        AwaitEmptyQueue();

        AssertEnded(job, "JobState=COMPLETED", "Restarts=1");
        Command.Parfsi(1, scratch.Folder, [.. stability, "-o", "unbroken"]).Expect(0);
        var (resumed, unbroken) = (SummaryFiles.Read(scratch[Results]), SummaryFiles.Read(scratch["unbroken"]));
        Assert.Equal(1, resumed.Critical!.Velocity / unbroken.Critical!.Velocity, 1e-4);
    }

    [Fact]
    public void SLURM_itself_warns_before_the_time_limit_and_requeues_are_limited()
    {
        scratch.Write("site", "warning_seconds=590 max_requeues=0");
        var job = Do(Submit, "--time=10", "run", Example.Case, "--set", "time.periods=1e5", "-o", Results);
        AwaitEmptyQueue();
        AssertEnded(job, "ExitCode=75:0", "Restarts=0");
        Assert.Contains("Submit it again", Log(job));
        Assert.Equal(RunStatus.Interrupted, SummaryFiles.Read(scratch[Results]).Status);
    }

    [Fact]
    public void A_cancelled_run_keeps_a_checkpoint_and_stays_cancelled()
    {
        var job = Do(Submit, "--ntasks=2", "run", Example.Case, "--set", "time.periods=1e5", "-o", Results);
        Await(() => File.Exists(scratch[$"{Results}/summary.json"]));
        Do("scancel", job);
        AwaitEmptyQueue();
        AssertEnded(job, "JobState=CANCELLED", "Restarts=0");
        Assert.True(File.Exists(scratch[$"{Results}/checkpoint.h5"]), Log(job));
    }

    [Fact]
    public void Bad_input_given_straight_to_sbatch_fails_once()
    {
        var job = Do(
            "sbatch", "--parsable", "--ntasks=2", Path.Combine(Jobs, "run.sbatch"), Example.Case, "--set", "fluid.density=-1");
        AwaitEmptyQueue();
        AssertEnded(job, "ExitCode=2:0", "Restarts=0");
        Assert.Contains("fluid.density", Log(job));
    }

    [Fact]
    public void A_sweep_array_gathers_every_point_though_its_last_task_is_requeued()
    {
        var sweep = scratch.Write("sweep.toml", $"""
            {File.ReadAllText(Example.Case)}
            [time]
            periods = 20
            [sweep]
            "boundary.inner.frequency" = [5, 10, 20]
            """);
        var job = Do(Submit, "--array=1-2", "sweep", sweep, "-o", Results);
        Await(() => Log($"{job}_2").Contains("A sweep of", StringComparison.Ordinal));
        Do("scancel", "--batch", "--signal=USR1", $"{job}_2");
        AwaitEmptyQueue();

        AssertEnded($"{job}_1", "JobState=COMPLETED", "Restarts=0");
        Assert.Contains("requeueing", Log($"{job}_2"));
        var gathered = SweepFiles.Read(scratch[Results]);
        Assert.Equal((3, RunStatus.Finished), (gathered.Points.Count, gathered.Status));
        Assert.All(gathered.Points, point => Example.AssertAgreesWithTheory(scratch[$"{Results}/{point.Folder}"]));
    }

    [Theory, InlineData, InlineData("--case", "2d")]
    public void The_bundles_scaling_series_are_queued_and_gathered(params string[] choice)
    {
        Do(Path.Combine(Jobs, "bundle-scaling"), [.. choice, "both", "1,2", "--steps", "5", "-o", Results]);
        AwaitEmptyQueue();
        var study = ScalingFiles.Read(scratch[Results]);
        Assert.Equal(RunStatus.Finished, study.Status);
        Assert.Equal([1, 2, 1, 2], study.Points.Select(point => SummaryFiles.Read(scratch[$"{Results}/{point.Folder}"]).Ranks));
        Assert.Equal(4096, study.Projection.Points[^1].Parts);
        output.WriteLine(File.ReadAllText(scratch[$"{Results}/{ScalingFiles.GatherLog}"]));
    }

    private string Do(string program, params string[] arguments)
    {
        File.AppendAllText(scratch["site"], "");
        string[] variables =
            [$"SLURM_CONF={slurm.Configuration}", $"PARFSI_PROGRAM={Command.Program}", $"PARFSI_SITE={scratch["site"]}"];
        return Command.Run(1, scratch.Folder, "env", [.. variables, program, .. arguments]).Expect(0).Output.Trim();
    }

    private string Log(string job) =>
        File.Exists(scratch[$"parfsi-{job}.log"]) ? File.ReadAllText(scratch[$"parfsi-{job}.log"]) : "";

    private void AssertEnded(string job, params string[] facts)
    {
        var record = Do("scontrol", "show", "job", job);
        Assert.True(facts.All(record.Contains), $"expected {string.Join(' ', facts)}\n{record}\n{Log(job)}");
    }

    private void AwaitEmptyQueue() => Await(() => Do("squeue", "--noheader").Length == 0);

    private void Await(Func<bool> condition)
    {
        for (var clock = Stopwatch.StartNew(); !condition(); Thread.Sleep(250))
        {
            if (clock.Elapsed > TimeSpan.FromMinutes(10))
                Assert.Fail(string.Concat(
                    Directory.GetFiles(scratch.Folder, "*.log", SearchOption.AllDirectories).Select(File.ReadAllText)));
        }
    }
}
