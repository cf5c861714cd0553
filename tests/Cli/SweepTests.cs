using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Tests.CaseFiles;

namespace ParFsi.Tests.Cli;

public sealed class SweepTests : IDisposable
{
    private const string Quick = """
        [time]
        periods = 2
        steps_per_period = 12
        [mesh]
        refinement = 0.6
        [sweep]
        "fluid.kinematic_viscosity" = [1e-3, 3e-4, 1e-4]
        """;

    private readonly Scratch scratch = new();

    public SweepTests() => scratch.Write("c.toml", Samples.Coaxial + Quick);

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Points_are_the_same_however_they_are_shared_and_stopped()
    {
        Sweep(2, "-o", "ranks").Expect(0);
        var expected = Masses("ranks");
        Assert.Equal(expected.OrderDescending().Distinct(), expected);
        Assert.StartsWith("fluid.kinematic_viscosity,frequency,", File.ReadAllText(scratch["ranks/coefficients.csv"]));
        Sweep(1, "-o", "ranks").Expect(2);
        Sweep(1, "-o", "ranks", "--resume", "--set", "time.periods=1").Expect(2);
        Assert.Equal(expected, Masses("ranks"));

        // Two tasks of a job array at once, then a sweep that is stopped, and resumed with more ranks than points.
        var tasks = Enumerable.Range(4, 2).Select(task => Command.Start(
            1, scratch.Folder, "env", $"SLURM_ARRAY_TASK_ID={task}", "SLURM_ARRAY_TASK_MIN=4", "SLURM_ARRAY_TASK_COUNT=2",
            Command.Program, "sweep", "c.toml", "--no-report", "-o", "array")).ToList();
        tasks.ForEach(task => Command.Finish(task).Expect(0));
        Sweep(1, "-o", "stopped", "--part", "1/3").Expect(0);
        Sweep(1, "-o", "stopped", "--resume", "--wall-time", "0").Expect(75);
        Sweep(3, "-o", "stopped", "--resume").Expect(0);
        Assert.All(expected.Zip(Masses("array"), Masses("stopped")), masses =>
        {
            Assert.Equal(masses.First, masses.Second, 1e-5);
            Assert.Equal(masses.First, masses.Third, 1e-5);
        });
        Assert.Equal([1, 1, 2], Read("stopped").Points.Select(point => point.Summary!.Ranks).Order());
    }

    [Fact]
    public void A_failed_point_costs_no_other_and_resuming_does_only_what_is_left()
    {
        // The formula passes every check, and is not a number from t = 0.05 on.
        const string Fails = "sweep={'boundary.outer.displacement' = [[0, 0], ['1e-9 * t * sqrt(0.05 - t)', 0]]}";
        var error = Sweep(2, "--set", "boundary.outer.type=moving", "--set", Fails).Expect(1).Error;
        Assert.Contains("1 of 2 points failed", error);
        var points = Read("c").Points;
        Assert.Equal([RunStatus.Finished, RunStatus.Failed], points.Select(point => point.Status));
        Assert.Contains(points[1].Summary!.Error!, error);

        var kept = scratch[$"c/{points[0].Folder}/summary.json"];
        var written = File.GetLastWriteTimeUtc(kept);
        string[] mended = ["--resume", "--set", "boundary.outer.type=moving", "--set", Fails.Replace("0.05", "5")];
        Assert.Contains("fluid.density", Sweep(1, [.. mended, "--set", "fluid.density=1"]).Expect(2).Error);
        Sweep(1, mended).Expect(0);
        Assert.Equal(written, File.GetLastWriteTimeUtc(kept));
        Assert.Equal(RunStatus.Finished, Read("c").Status);
    }

    [Fact]
    public void A_matrix_table_makes_each_point_a_matrix()
    {
        string[] matrix = ["--set", "matrix.error_estimate=false"];
        Sweep(2, matrix).Expect(0);
        Assert.Equal("matrix", Read("c").Command);
        Assert.All(Read("c").Points, point => Assert.Contains(point.Summary!.Coefficients, entry => entry.Motion == "y"));
        var written = File.GetLastWriteTimeUtc(scratch["c/point-1e-3/summary.json"]);
        Sweep(1, [.. matrix, "--resume"]).Expect(0);
        Assert.Equal(written, File.GetLastWriteTimeUtc(scratch["c/point-1e-3/summary.json"]));
    }

    private Outcome Sweep(int ranks, params string[] arguments) =>
        Command.Parfsi(ranks, scratch.Folder, ["sweep", "c.toml", "--no-report", .. arguments]);

    private SweepSummary Read(string folder) => SweepFiles.Read(scratch[folder]);

    private List<double> Masses(string folder) =>
        [.. Read(folder).Points.Select(
            point => point.Summary!.Coefficients.Single(entry => entry is { On: "inner", Force: "x" }).Mass)];
}
