using System.Formats.Tar;
using System.IO.Compression;
using System.Text.Json;
using ParFsi.Cases;
using ParFsi.IO.Previews;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Reports;
using ParFsi.Studies;
using ParFsi.Tests.Restart;

namespace ParFsi.Tests.Compatibility;

/// <summary>What version 0.1.0 really wrote for the cases beside this file, as <c>pin.sh</c> stored it.</summary>
public sealed class ReleaseTests : IDisposable
{
    private static readonly string Here = Path.Combine(Command.Repository, "tests", "Compatibility");

    // Each run, with the duration that its stored extension had.
    private static readonly (string Name, string Longer)[] Runs =
    [
        ("oscillating", "time.steps=40"), ("multigrid", "time.steps=24"), ("fve", "time.steps=40"),
        ("fve-multigrid", "time.steps=24"), ("spring", "time.steps=30"), ("formula", "time.end=0.06"),
        ("inflow", "time.steps=26"), ("fve-inflow", "time.steps=26"), ("steady", "time.steady=true"),
        ("slow-ramp", "time.steps=12"), ("one-column", "time.steps=18"), ("bending", "time.steps=11"),
        ("spheres", "time.steps=11"), ("mesh-file", "time.steps=20"), ("script", "time.steps=20"),
    ];

    // That version sized these for too slow a flow.
    private static readonly string[] Resized = ["slow-ramp", "one-column"];

    // Two solves within 1e-5 of the converged forces may differ by more, so these are repeated with that version's
    // preconditioners. Today's are held to the converged forces.
    private static readonly Dictionary<string, string[]> Preconditioners =
        new() { ["multigrid"] = ["-velocity_pc_type", "asm"], ["bending"] = ["-pc_type", "cholesky"] };

    private readonly Scratch scratch = new();

    public ReleaseTests()
    {
        using var archive = new GZipStream(File.OpenRead(Path.Combine(Here, "0.1.0.tar.gz")), CompressionMode.Decompress);
        TarFile.ExtractToDirectory(archive, scratch.Folder, overwriteFiles: false);
    }

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Fresh_runs_give_its_forces_in_as_many_iterations() => OnRanks.Run(2, RunAfresh, scratch.Folder);

    [SkippableTheory, InlineData(1), InlineData(3)]
    public void Its_runs_resume_and_extend_as_they_did(int ranks)
    {
        OnRanks.Run(ranks, Extend, scratch.Folder);
        Results.Readers.Check(["finished", .. Runs.Select(run => scratch[run.Name])]);
    }

    [Fact]
    public void Its_sweep_takes_more_points_and_its_matrix_stands() => OnRanks.Run(2, SweepAndMatrix, scratch.Folder);

    [Fact]
    public void Its_folders_are_read_whole_and_reported()
    {
        foreach (var name in Runs.Select(run => run.Name).Append("matrix"))
        {
            SummaryFiles.WriteJson(scratch.Folder, SummaryFiles.Read(scratch[name]));
            AssertKept(scratch[$"{name}/summary.json"], scratch["summary.json"]);
            Assert.NotEmpty(Preview.Read(scratch[name])!.Pictures);
            Assert.Contains("<svg", File.ReadAllText(ReportStudy.Run(scratch[name], scratch["fit"])));
        }
        SweepFiles.Write(scratch.Folder, SweepFiles.Read(scratch["sweep"]));
        AssertKept(scratch["sweep/summary.json"], scratch["summary.json"]);
        Assert.All(["sweep", "scaling"], name => Assert.Contains("<svg", File.ReadAllText(ReportStudy.Run(scratch[name]))));
        Assert.Equal(RunStatus.Finished, Assert.Single(ScalingFiles.Read(scratch["scaling"]).Points).Status);
        Assert.Equal(10, Measurements.Read(scratch["fit"])[0].Frequency!.Value, 1e-3);
    }

    [Fact]
    public void Its_mesh_is_read_and_its_mesh_report_keeps_every_field()
    {
        Assert.Equal(152, CheckStudy.Run(RestartCases.OnFile(scratch["mesh/mesh.msh"])).Cells);
        Command.Parfsi(1, scratch.Folder, "mesh", PathOf("oscillating"), "-o", "again").Expect(0);
        AssertKept(scratch["mesh/mesh.json"], scratch["again/mesh.json"], "memory_bytes");
    }

    private static string PathOf(string name) => Path.Combine(Here, "cases", $"{name}.toml");

    private static void RunAfresh(Ranks world, string[] folder)
    {
        using var alone = world.Split(world.Rank);
        foreach (var (index, (name, _)) in Runs.Where(run => !Resized.Contains(run.Name)).Index())
        {
            var (stored, fresh) = (Path.Combine(folder[0], name), Path.Combine(folder[0], $"{name}-fresh"));
            var before = SummaryFiles.Read(stored);
            if (before.Ranks == 1 && index % world.Size != world.Rank)
                continue;
            var options = new StudyOptions { Ranks = before.Ranks == 1 ? alone : world, Output = fresh, Report = false };

            var problem = CaseFile.Load(PathOf(name));
            var now = RunStudy.Run(problem, options);
            if (Preconditioners.TryGetValue(name, out var former))
            {
                var own = options.Ranks.Together(() => RestartCases.Read(fresh));
                RunStudy.Run(problem, options with { PetscOptions = ["-ksp_rtol", "1e-9"], Overwrite = true });
                var error = RestartCases.Distance(options.Ranks.Together(() => RestartCases.Read(fresh)), own);
                Assert.InRange(error.Share, 0, 1e-5);
                if (before.Dimension == 2)
                    Solver.Expect.Close(before.IterationsPerStep, now.IterationsPerStep, 0.05, $"own iterations of {name}");

                // That version cut every prism into tetrahedra. PrismTests compares the two.
                problem = problem with { Sizing = Sizing.CheckpointVersion1 };
                now = RunStudy.Run(problem, options with { PetscOptions = former, Overwrite = true });
            }
            if (problem.Time.Steady)
            {
                // That version's iterations were Picard's, so only the ends compare. Both are held to the converged flow.
                var ends = options.Ranks.Together(() => new[] { End(stored), End(fresh) });
                RunStudy.Run(problem, options with { PetscOptions = ["-ksp_rtol", "1e-9"], Overwrite = true });
                var converged = options.Ranks.Together(() => End(fresh));
                Assert.All(ends, end => Assert.InRange(RestartCases.Distance(converged, end).Share, 0, 1e-5));
                Assert.InRange(now.Steps, 1, before.Steps);
                continue;
            }
            RestartCases.AssertSameSeries(stored, fresh);
            Solver.Expect.Close(before.IterationsPerStep, now.IterationsPerStep, 0.05, $"iterations of {name}");
        }
    }

    /// <summary>The last row of a result, without its time.</summary>
    private static Data.TimeSeries End(string folder)
    {
        var series = RestartCases.Read(folder);
        var end = new Data.TimeSeries(series.Columns);
        end.Add([0, .. series.Row(series.Rows - 1)[1..]]);
        return end;
    }

    /// <summary>
    /// Each run is resumed as it is, then for one step more, and then from the checkpoint that this has written.
    /// </summary>
    private static void Extend(Ranks ranks, string[] folder)
    {
        foreach (var (name, longer) in Runs)
        {
            var options =
                new StudyOptions { Ranks = ranks, Output = Path.Combine(folder[0], name), Resume = true, Report = false };
            var (before, problem) =
                (ranks.Together(() => SummaryFiles.Read(options.Output)), CaseFile.Load(PathOf(name), longer));
            if (before.Status == RunStatus.Finished)
                Assert.Equal(before.Steps, RunStudy.Run(CaseFile.Load(PathOf(name)), options).Steps);
            options = options with { PetscOptions = ["-ksp_rtol", "1e-9"] };
            var further = RunStudy.Run(problem, options with { WallTime = TimeSpan.Zero });
            Assert.Equal((before.Cells, before.Steps + (problem.Time.Steady ? 0 : 1)), (further.Cells, further.Steps));
            Assert.Equal(RunStatus.Finished, RunStudy.Run(problem, options).Status);
            RestartCases.AssertSameSeries(SeriesCsv.Read($"{options.Output}-extended.csv"), options.Output);
        }
    }

    private static void SweepAndMatrix(Ranks ranks, string[] folder)
    {
        StudyOptions In(string name) => new() { Ranks = ranks, Output = Path.Combine(folder[0], name), Resume = true };
        var before = ranks.Together(() => SweepFiles.Read(In("sweep").Output!));
        var path = Path.Combine(folder[0], "sweep.toml");
        ranks.OnRoot(() => File.WriteAllText(path, File.ReadAllText(PathOf("sweep")).Replace("[5, 10]", "[5, 10, 20]")));
        var more = SweepStudy.Run(Sweep.Load(path), In("sweep"));
        var longer = SweepStudy.Run(Sweep.Load(path, "time.periods=3"), In("sweep"));
        if (ranks.IsRoot)
        {
            Assert.All(before.Points, (point, i) => Assert.Equal(point.Summary!.Seconds, more.Points[i].Summary!.Seconds));
            Assert.Equal([36, 36, 36], longer.Points.Select(point => point.Summary!.Steps));
        }

        var (problem, stored) = (CaseFile.Load(PathOf("matrix")), SummaryFiles.Read(In("matrix").Output!));
        Assert.Equal(stored.Seconds, MatrixStudy.Run(problem, In("matrix")).Seconds);

        // That version reported the case's own mesh. With its estimate, a matrix is now on a finer one.
        var own = MatrixStudy.Run(
            problem with { Matrix = problem.Matrix with { ErrorEstimate = false } }, new() { Ranks = ranks });
        Solver.Expect.Same(stored.Coefficients, own.Coefficients, 1e-5, 1e-5);
        var fresh = MatrixStudy.Run(problem, new() { Ranks = ranks });
        Solver.Expect.Same(stored.Coefficients, fresh.Coefficients, 0.01, 0.03);
        Solver.Expect.Close(stored.Modes[0].DampingRatio, fresh.Modes[0].DampingRatio, 1e-4);
    }

    /// <summary>Every field of the first file is in the second, with its value.</summary>
    private static void AssertKept(string stored, string written, params string[] but)
    {
        using var before = JsonDocument.Parse(File.ReadAllText(stored));
        using var now = JsonDocument.Parse(File.ReadAllText(written));
        var fields = Fields("", now.RootElement).ToDictionary();
        Assert.All(
            Fields("", before.RootElement).Where(field => !but.Append("parfsi_version").Contains(field.Path[1..])),
            field => Assert.Equal(field, (field.Path, fields.GetValueOrDefault(field.Path, "missing"))));
    }

    private static IEnumerable<(string Path, string Value)> Fields(string path, JsonElement json) => json.ValueKind switch
    {
        JsonValueKind.Object => json.EnumerateObject().SelectMany(field => Fields($"{path}/{field.Name}", field.Value)),
        JsonValueKind.Array => json.EnumerateArray().SelectMany((item, index) => Fields($"{path}/{index}", item)),
        JsonValueKind.Number => [(path, $"{json.GetDouble():G12}")],
        _ => [(path, json.GetRawText())],
    };
}
