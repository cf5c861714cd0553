using System.Text.RegularExpressions;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;
using ParFsi.Tests.Solver;

namespace ParFsi.Tests.Restart;

public sealed class MatrixResumeTests : IDisposable
{
    private const string Text = """
        fluid = { density = 1000, kinematic_viscosity = 4e-5 }
        geometry = { shape = "coaxial", inner_diameter = 0.02, outer_diameter = 0.04 }
        mesh.refinement = 0.4
        matrix = { frequencies = [1, 7], error_estimate = false }

        """;

    private readonly Scratch scratch = new();

    private StudyOptions Resuming => new() { Output = scratch["out"], Resume = true };

    private StudyOptions OneSolve => Resuming with { WallTime = TimeSpan.Zero };

    public void Dispose() => scratch.Dispose();

    [Fact, Trait("Category", "Validation")]
    public void Jobs_of_one_solve_each_on_any_ranks_end_as_an_unbroken_one()
    {
        const string Spring = """boundary.inner = { type = "spring", mass = 2, natural_frequency = 12 }""";
        scratch.Write("c.toml", Text.Replace("error_estimate = false", "fields = true") + Spring);
        var unbroken = MatrixStudy.Run(CaseFile.Load(scratch["c.toml"]), new() { Output = scratch["unbroken"] });

        // Two meshes at each of two frequencies, and then those of the wet modes.
        var solves = unbroken.Steps / 2;
        Assert.InRange(solves, 6, 7);
        for (var job = 1; job <= solves; job++)
        {
            var ranks = job < 5 ? 1 + job % 3 : 1;
            Command.Parfsi(ranks, scratch.Folder, "matrix", "c.toml", "-o", "out", "--resume", "--wall-time", "0")
                .Expect(job < solves ? 75 : 0);
            Assert.Equal(4 * Math.Min(2, job / 2), Read().Coefficients.Count);
        }
        AssertSame(unbroken, Read());
        Assert.Equal(Files("unbroken"), Files("out"));
        Assert.DoesNotContain("solves", Files("out"));
        Assert.Equal(4, Frames("out").Length);
        Assert.Equal(Frames("unbroken"), Frames("out"));

        string[] Files(string folder) =>
        [
            .. Directory.GetFileSystemEntries(scratch[folder], "*", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(scratch[folder], path)).Order(),
        ];
        string[] Frames(string folder) =>
            [.. Regex.Matches(File.ReadAllText(scratch[$"{folder}/results.xdmf"]), "<Time [^>]*>").Select(match => match.Value)];
    }

    [Fact]
    public void A_matrix_survives_every_kind_of_break()
    {
        var frequencies = $"matrix.frequencies=[{string.Join(',', Enumerable.Range(1, 16))}]";
        string[] matrix = ["matrix", scratch.Write("c.toml", Text), "-o", "out", "--resume", "--set", frequencies];
        foreach (var (signal, ranks, status) in new[] { ("KILL", 1, 137), ("USR1", 2, 75), ("TERM", 1, 75), ("INT", 1, 75) })
        {
            var kept = Solves();
            using var process = Command.Start(ranks, scratch.Folder, Command.Program, matrix);
            while (!File.Exists(scratch[$"out/matrices/damping_si-{kept.Count + 1}Hz.mtx"]))
            {
                if (process.WaitForExit(2))
                    Assert.Fail($"it ended by itself: {Command.Finish(process)}");
            }
            Command.Run(1, scratch.Folder, "sh", "-c", $"kill -s {signal} {process.Id}").Expect(0);
            Command.Finish(process).Expect(status);
            Assert.Equal(RunStatus.Interrupted, Read().Status);
            Assert.Equal(kept, Solves().Take(kept.Count));
            Assert.InRange(Solves().Count, kept.Count + 1, 15);
        }
        Command.Parfsi(1, scratch.Folder, matrix).Expect(0);
        AssertSame(MatrixStudy.Run(CaseFile.Parse(Text, frequencies)), Read());

        List<DateTime> Solves() =>
        [
            .. Enumerable.Range(1, 16).Select(number => scratch[$"out/{StoredSolve.FileOf(number)}"])
                .TakeWhile(File.Exists).Select(File.GetLastWriteTimeUtc),
        ];
    }

    [Theory]
    [InlineData("fluid.density=900", "fluid.density: was 1000"), InlineData("mesh.refinement=0.5", "mesh.refinement: was 0.4")]
    [InlineData("matrix.frequencies=[1, 8]", "matrix.frequencies: was")]
    public void A_changed_case_is_refused_and_nothing_is_lost(string setting, string message)
    {
        var (problem, changed) = (CaseFile.Parse(Text), CaseFile.Parse(Text, setting));
        MatrixStudy.Run(problem, OneSolve);
        Assert.Contains(message, Refusal(changed));
        Assert.Equal(4, Read().Coefficients.Count);

        // Another solver changes no result, and may be what a failed study needs.
        var mended = CaseFile.Parse(Text, "method.linear_solver=direct");
        Assert.Equal(RunStatus.Finished, MatrixStudy.Run(mended, OneSolve).Status);
        Assert.Contains(message, Refusal(changed));
    }

    [Fact]
    public void Overwriting_takes_no_solve_of_the_earlier_case()
    {
        MatrixStudy.Run(CaseFile.Parse(Text), OneSolve);
        var changed = CaseFile.Parse(Text, "fluid.kinematic_viscosity=1e-4");
        MatrixStudy.Run(changed, OneSolve with { Resume = false, Overwrite = true });
        AssertSame(MatrixStudy.Run(changed), MatrixStudy.Run(changed, OneSolve));
    }

    [Fact]
    public void An_edited_mesh_file_is_refused()
    {
        const string Ring = """
            SetFactory("OpenCASCADE");
            Disk(1) = {0, 0, 0, 1};
            Disk(2) = {0, 0, 0, 0.5};
            BooleanDifference{ Surface{1}; Delete; }{ Surface{2}; Delete; }
            Mesh.MeshSizeMax = 0.3;
            Physical Surface("fluid") = {1};
            Physical Curve("rod") = {Curve In BoundingBox{-0.7, -0.7, -1, 0.7, 0.7, 1}};
            """;
        var problem = new Case(new(1, 0.1), new MeshFile(scratch.Write("ring.geo", Ring)))
        {
            Matrix = new() { Frequencies = [1, 2], ErrorEstimate = false },
        };
        MatrixStudy.Run(problem, OneSolve);
        scratch.Write("ring.geo", Ring.Replace("0.5", "0.6"));
        Assert.Contains("the mesh file has changed", Refusal(problem));
        scratch.Write("ring.geo", Ring);
        Assert.Equal(RunStatus.Finished, MatrixStudy.Run(problem, OneSolve).Status);
        scratch.Write("ring.geo", Ring.Replace("0.5", "0.6"));
        Assert.Contains("the mesh file has changed", Refusal(problem));
    }

    [Fact]
    public void A_damaged_solve_is_refused_and_one_that_is_removed_is_solved_again()
    {
        var (problem, path) = (CaseFile.Parse(Text), scratch[$"out/{StoredSolve.FileOf(1)}"]);
        var mass = MatrixStudy.Run(problem, OneSolve).Coefficients[0].Mass;
        var bytes = File.ReadAllBytes(path);
        bytes[bytes.AsSpan().IndexOf(BitConverter.GetBytes(mass)) + 6] ^= 1;
        File.WriteAllBytes(path, bytes);
        Assert.Contains("/mass fails its checksum", Refusal(problem));
        File.Delete(path);
        AssertSame(MatrixStudy.Run(problem), MatrixStudy.Run(problem, Resuming));
    }

    [Fact]
    public void A_sweep_goes_on_within_a_point()
    {
        scratch.Write("c.toml", Text + """sweep = { "fluid.kinematic_viscosity" = [4e-5, 1e-4] }""");
        foreach (var (ranks, status) in new[] { (1, 75), (1, 75), (1, 75), (2, 0) })
            Command.Parfsi(ranks, scratch.Folder, "sweep", "c.toml", "-o", "out", "--resume", "--wall-time", "0").Expect(status);
        AssertSame(MatrixStudy.Run(CaseFile.Parse(Text)), SweepFiles.Read(scratch["out"]).Points[0].Summary!);
    }

    /// <summary>The file is the first solve of <see cref="Text"/>, as version 1 wrote it. Never write it again.</summary>
    [Fact]
    public void A_solve_of_version_1_is_taken_up()
    {
        Directory.CreateDirectory(scratch["out/solves"]);
        File.Copy(
            Path.Combine(Command.Repository, "tests", "Results", "Stored", "solve-version-1.h5"),
            scratch[$"out/{StoredSolve.FileOf(1)}"]);
        var summary = MatrixStudy.Run(CaseFile.Parse(Text), OneSolve);
        Assert.Equal((RunStatus.Finished, 8), (summary.Status, summary.Coefficients.Count));
        Assert.Equal((2.541750843143036, 2.8551177989569596), (summary.Coefficients[0].Mass, summary.Coefficients[0].Damping));
    }

    /// <summary>To the solver's tolerance, since the ranks differ.</summary>
    private static void AssertSame(Summary expected, Summary actual)
    {
        Assert.Equal(
            (RunStatus.Finished, expected.Steps, expected.Cells, expected.Unknowns, expected.Scales, expected.Checks.Count),
            (actual.Status, actual.Steps, actual.Cells, actual.Unknowns, actual.Scales, actual.Checks.Count));
        Assert.Equal(expected.Warnings, actual.Warnings);
        Expect.Same(expected.Coefficients, actual.Coefficients, 1e-6, 1e-6);
        Expect.Close(expected.Coefficients[^1].DampingError ?? 0, actual.Coefficients[^1].DampingError ?? 0, 1e-3);
        Assert.Equal(expected.Modes.Count, actual.Modes.Count);
        foreach (var (one, other) in expected.Modes.Zip(actual.Modes))
        {
            Expect.Close(one.Frequency, other.Frequency, 1e-6);
            Expect.Close(one.DampingRatio, other.DampingRatio, 1e-5);
        }
    }

    private Summary Read() => SummaryFiles.Read(scratch["out"]);

    private string Refusal(Case problem) => Assert.Throws<InputException>(() => MatrixStudy.Run(problem, Resuming)).Message;
}
