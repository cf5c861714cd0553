using System.Diagnostics;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;
using ParFsi.Tests.Studies;

namespace ParFsi.Tests.Cli;

/// <summary>A sweep's folder, against other commands and against kills.</summary>
public sealed class SweepFolderTests : IDisposable
{
    private const string Quick = """

        [time]
        periods = 2
        steps_per_period = 12
        [mesh]
        refinement = 0.4
        [sweep]
        "fluid.kinematic_viscosity" = [1e-3, 3e-4]
        """;

    private const string First = "out/point-1e-3", Second = "out/point-3e-4";

    private readonly Scratch scratch = new();

    public SweepFolderTests() => scratch.Write("c.toml", SmallCases.CoaxialText + Quick);

    private StudyOptions Fresh => new() { Output = scratch["out"], Report = false };

    private StudyOptions Resuming => Fresh with { Resume = true };

    private StudyOptions Replacing => Fresh with { Overwrite = true };

    public void Dispose() => scratch.Dispose();

    [Theory, InlineData(1), InlineData(2)]
    public void Nothing_else_may_write_where_a_sweep_is_under_way(int ranks)
    {
        const string Endless = "time.periods=5000";
        using (var sweep = Command.Start(1, scratch.Folder, Command.Program, "sweep", "c.toml", "-o", "out", "--set", Endless))
        {
            try
            {
                AwaitPoint(sweep);
                var error = Command.Parfsi(ranks, scratch.Folder, "run", "c.toml", "-o", "out", "--overwrite").Expect(2).Error;
                Assert.Contains("A sweep is under way in out", error);
                Action[] others =
                [
                    () => RunStudy.Run(Case(), Fresh), () => RunStudy.Run(Case(), Resuming),
                    () => MatrixStudy.Run(Case(), Replacing), () => MeshStudy.Run(Case(), scratch["out"]),
                    () => ScalingStudy.Run(Case(), new(Command.Program), Replacing),
                    () => SweepStudy.Run(Points(Endless), Resuming),
                    () => SweepStudy.Run(Points(Endless), Replacing, new() { Part = new(2, 2) }),
                ];
                Assert.All(others, other => Assert.Matches("sweep is under way(?!.*overwrite)", Refusal(other)));
                Assert.Empty(Directory.GetFiles(scratch["out"]));
            }
            finally
            {
                sweep.Kill();
                sweep.WaitForExit();
            }
        }

        // The kill ends the lock, and leaves the points.
        Assert.Contains("holds the results of a sweep", Refusal(() => RunStudy.Run(Case(), Fresh)));
        Assert.Contains("holds the results of a sweep", Refusal(() => MatrixStudy.Run(Case(), Resuming)));
        Assert.Contains("--gather", Refusal(() => ReportStudy.Run(scratch["out"])));
        Assert.Equal(RunStatus.Finished, SweepStudy.Run(Points(), Replacing).Status);
        Assert.Empty(SweepLayout.Jobs(scratch["out"]));
    }

    [Theory, InlineData(""), InlineData("\n[matrix]\nerror_estimate = false")]
    public void Finished_points_do_not_answer_for_an_edited_mesh_file(string table)
    {
        void Mesh(double outer) => MeshStudy.Run(
            SmallCases.Coaxial("mesh.refinement=0.4", $"geometry.outer_diameter={outer}"), scratch["mesh"], overwrite: true);
        scratch.Write("c.toml", """
            fluid = { density = 800, kinematic_viscosity = 1e-3 }
            geometry = { shape = "file", path = "mesh/mesh.msh" }
            boundary.inner = { type = "oscillating", direction = [1, 0], amplitude = 1e-4, frequency = 10 }
            time.steps = 2
            sweep = { "fluid.density" = [800, 900] }
            """ + table);
        string[] sweep = ["sweep", "c.toml", "-o", "out", "--resume", "--no-report"];
        Mesh(0.04);
        Command.Parfsi(1, scratch.Folder, sweep).Expect(0);
        Command.Parfsi(1, scratch.Folder, sweep).Expect(0);
        Mesh(0.05);
        Assert.Contains("the mesh file has changed", Command.Parfsi(1, scratch.Folder, sweep).Expect(2).Error);
    }

    [Fact]
    public void Only_the_other_parts_of_the_same_sweep_may_join_it()
    {
        using var job = new ParFsi.Studies.Sweeps.SweepFolder(scratch["out"], Points(), Study.Run).Admit(new(1, 2));
        var second = new SweepOptions { Part = new(2, 2) };
        Assert.Contains("Another sweep", Refusal(() => SweepStudy.Run(Points("fluid.density=1"), Fresh, second)));
        Assert.Contains("Another sweep", Refusal(() => SweepStudy.Run(Points(), Fresh, second with { Matrix = true })));
        Assert.Equal(RunStatus.Finished, SweepStudy.Run(Points(), Fresh, second).Status);
    }

    [Fact]
    public void A_sweep_is_refused_where_a_run_is_under_way()
    {
        using var run = ResultFolder.Open(scratch["out"], overwrite: false, resume: false);
        Assert.Contains("Another run", Refusal(() => SweepStudy.Run(Points(), Replacing)));
        Assert.Empty(Directory.GetDirectories(scratch["out"]));
    }

    [Fact]
    public void Advice_to_overwrite_says_that_it_deletes_the_points()
    {
        const string Warning = "--overwrite, which deletes its 2 points";
        SweepStudy.Run(Points(), Fresh);
        Assert.Contains(Warning, Refusal(() => SweepStudy.Run(Points(), Fresh)));
        Assert.Contains(Warning, Refusal(() => SweepStudy.Run(Points("fluid.density=1"), Resuming)));
        RunStudy.Run(Case(), Replacing);
        Assert.Contains(Warning, Refusal(() => SweepStudy.Run(Points(), Resuming)));
        Assert.Contains(Warning, Refusal(() => SweepStudy.Gather(Points(), Fresh)));

        // The other advice keeps them.
        var written = File.GetLastWriteTimeUtc(scratch[$"{First}/summary.json"]);
        Array.ForEach(Directory.GetFiles(scratch["out"]), File.Delete);
        Assert.Equal(RunStatus.Finished, SweepStudy.Run(Points(), Resuming).Status);
        Assert.Equal(written, File.GetLastWriteTimeUtc(scratch[$"{First}/summary.json"]));
    }

    [Fact]
    public void Another_case_in_the_folder_of_a_point_does_not_pass_for_it()
    {
        SweepStudy.Run(Points(), Fresh);
        RunStudy.Run(Case(), Replacing with { Output = scratch[First] });
        Assert.Equal([true, false], SweepStudy.Gather(Points(), Fresh).Points.Select(point => point.Summary is null));
        Assert.Contains("fluid.kinematic_viscosity", Refusal(() => SweepStudy.Run(Points(), Resuming)));
    }

    [Theory, InlineData(1, false), InlineData(2, false), InlineData(1, true), InlineData(2, true)]
    public void A_point_that_was_killed_at_its_very_end_is_made_whole(int ranks, bool matrix)
    {
        string[] settings = matrix ? ["matrix.error_estimate=false"] : [];
        var before = SweepStudy.Run(Points(settings), Fresh with { Report = true });

        // What a kill leaves: in one point just after its summary, and in the other just after its report.
        File.Delete(scratch[$"{First}/report.html"]);
        if (!matrix)
            File.Delete(scratch[$"{First}/preview.bin"]);
        scratch.Write($"{First}/.parfsi.lock", "");
        scratch.Write($"{Second}/.parfsi.lock", "");

        string[] resume = ["sweep", "c.toml", "-o", "out", "--resume", .. settings.SelectMany(text => new[] { "--set", text })];
        Command.Parfsi(ranks, scratch.Folder, resume).Expect(0);
        Assert.Empty(Directory.GetFileSystemEntries(scratch["out"], ".*", SearchOption.AllDirectories));
        Assert.Contains("data:image/png", File.ReadAllText(scratch[$"{First}/report.html"]));
        Assert.Contains("href='point-1e-3/report.html'", File.ReadAllText(scratch["out/report.html"]));
        Assert.Equal(
            before.Points.SelectMany(point => point.Summary!.Coefficients),
            SweepFiles.Read(scratch["out"]).Points.SelectMany(point => point.Summary!.Coefficients));
    }

    [Fact]
    public void A_finished_point_stays_finished_if_its_pictures_cannot_be_drawn()
    {
        SweepStudy.Run(Points(), Fresh);
        scratch.Write($"{First}/checkpoint.h5", "damaged");
        File.Delete(scratch[$"{Second}/checkpoint.h5"]);
        Assert.Equal(RunStatus.Finished, SweepStudy.Run(Points(), Resuming with { Report = true }).Status);
        Assert.All([First, Second], point => Assert.True(File.Exists(scratch[$"{point}/report.html"])));
    }

    private static string Refusal(Action work) => Assert.Throws<InputException>(work).Message;

    private Case Case() => CaseFile.Load(scratch["c.toml"]);

    private Sweep Points(params string[] settings) => Sweep.Load(scratch["c.toml"], settings);

    private void AwaitPoint(Process sweep)
    {
        while (!Directory.Exists(scratch["out"]) || SweepLayout.CountPoints(scratch["out"]) == 0)
            Assert.False(sweep.WaitForExit(20), "the sweep has ended");
    }
}
