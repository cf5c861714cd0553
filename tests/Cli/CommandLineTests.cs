using System.Text.Json;
using ParFsi.Cli;
using ParFsi.Cli.Output;
using ParFsi.Tests.CaseFiles;

namespace ParFsi.Tests.Cli;

public sealed class CommandLineTests : IDisposable
{
    private readonly Scratch scratch = new();

    public CommandLineTests() => scratch.Write("a case.toml", Samples.Coaxial);

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(1, "Did you mean run?", "rnu", "a case.toml")]
    [InlineData(1, "Did you mean --overwrite?", "run", "--overwrit", "a case.toml")]
    [InlineData(1, "PETSc go after --", "run", "a case.toml", "-ksp_view")]
    [InlineData(1, "write [[HH:]MM:]SS", "run", "a case.toml", "--wall-time", "1h")]
    [InlineData(1, "nothing moves", "sweep", "a case.toml", "--set", "boundary=", "--set", "sweep.fluid.density=[1,2]")]
    [InlineData(1, "time.end", "check", "a case.toml", "--set", "boundary.outer={type='moving',displacement=[0,0]}")]
    [InlineData(2, "run needs CASE", "run")]
    [InlineData(2, "no such file", "run", "none.toml")]
    [InlineData(3, "Did you mean density?", "run", "a case.toml", "--set", "fluid.densty=1")]
    [InlineData(2, "would touch", "check", "a case.toml", "--set", "boundary.inner.amplitude=1")]
    public void Bad_input_gets_status_2_and_one_plain_message(int ranks, string words, params string[] arguments)
    {
        var outcome = Parfsi(ranks, arguments).Expect(2);
        Assert.Contains(
            words, Assert.Single(outcome.Error.Split('\n'), line => line.StartsWith("error:", StringComparison.Ordinal)));
        Assert.DoesNotContain("   at ", outcome.Error);
        Assert.DoesNotContain('\e', outcome.Output + outcome.Error);
        Assert.Empty(Directory.GetDirectories(scratch.Folder));
    }

    [Theory]
    [InlineData("90", 90.0)]
    [InlineData("0.5", 0.5)]
    [InlineData("2:30", 150.0)]
    [InlineData("48:00:01", 172_801.0)]
    [InlineData("1-01:00:00", 90_000.0)]
    [InlineData("-5", null)]
    [InlineData("1:2:3:4", null)]
    [InlineData("1:", null)]
    [InlineData("Infinity", null)]
    public void Wall_times_are_read(string text, double? seconds)
    {
        if (seconds is null)
            Samples.Refuses(() => Options.ParseWallTime(text), "--wall-time");
        else
            Assert.Equal(seconds, Options.ParseWallTime(text).TotalSeconds);
    }

    [Fact]
    public void Help_is_printed_once_and_plain_under_mpiexec()
    {
        var help = Parfsi(2, "--help").Expect(0).Output;
        Assert.Equal(2, help.Split("Usage:").Length);
        Assert.DoesNotContain('\e', help);
    }

    [Fact]
    public void Init_replaces_nothing_unasked()
    {
        Parfsi(1, "init", "a case").Expect(2);
        Assert.Equal(Samples.Coaxial, File.ReadAllText(scratch["a case.toml"]));
        Parfsi(2, "init", "a case.toml", "--template", "spring", "--overwrite").Expect(0);
        Assert.Contains("natural_frequency", File.ReadAllText(scratch["a case.toml"]));
    }

    [Fact]
    public void Check_tells_the_numbers_and_the_boundaries_of_what_mesh_writes()
    {
        Parfsi(2, "mesh", "a case.toml", "-o", "out").Expect(0);
        Parfsi(1, "mesh", "a case.toml", "-o", "out").Expect(2);
        using var report = JsonDocument.Parse(File.ReadAllText(scratch["out/mesh.json"]));
        var cells = report.RootElement.GetProperty("cells").GetInt32();
        var parts = report.RootElement.GetProperty("parts").EnumerateArray().Select(part => part.GetProperty("cells").GetInt32())
            .ToList();
        Assert.Equal((2, cells), (parts.Count, parts.Sum()));

        using var check = JsonDocument.Parse(
            Parfsi(2, "check", "a case.toml", "--json", "--set", "geometry.shape=file", "--set", "geometry.path=out/mesh.msh")
                .Expect(0).Output);
        var root = check.RootElement;
        Assert.Equal(cells, root.GetProperty("cells").GetInt32());
        Assert.Equal(9000, root.GetProperty("stokes").GetDouble(), 5.0);
        Assert.Equal(0.01, root.GetProperty("keulegan_carpenter").GetDouble(), 1e-5);
        var outer = root.GetProperty("boundaries").EnumerateArray()
            .Single(boundary => boundary.GetProperty("name").GetString() == "outer");
        Assert.Equal(Math.PI * 0.06, outer.GetProperty("size").GetDouble(), 1e-4);
    }

    [Fact]
    public void A_run_prints_its_answer_once_beside_the_exact_one()
    {
        var log = Parfsi(2, "run", "a case.toml", "--set", "fluid.kinematic_viscosity=1e-4", "--no-report").Expect(0).Output;
        Assert.Single(log.Split('\n'), line => line.Contains("mass") && line.Contains("exact"));
        Assert.Contains("unknowns x steps per second per core", log);
        Assert.DoesNotContain('\e', log);
        Assert.True(File.Exists(scratch["a case/summary.json"]));
    }

    [Fact]
    public void Doctor_proves_the_libraries_and_names_one_that_is_missing()
    {
        var log = Parfsi(2, "doctor").Expect(0).Output;
        Assert.All([".NET", "MPI", "PETSc", "METIS", "HDF5", "Gmsh"], name => Assert.Matches($@"{name} +.*\d+\.\d+", log));
        Assert.Matches("SLEPc +found", log);
        Assert.All(
            ["cholesky/petsc", "lu/petsc", "cholesky/mumps", "lu/mumps", "hypre", "bjacobi/ilu", "bjacobi/icc"],
            kind => Assert.Matches($" ok .*{kind}", log));
        Assert.All(["in 3D +direct", "in 3D +multigrid", "prisms +direct"], kind =>
            Assert.Matches($"taylor-hood, {kind} +ok", log));
        Assert.Contains(
            "Gmsh",
            Command.Run(1, scratch.Folder, "env", "PARFSI_GMSH=/nowhere/gmsh", Command.Program, "doctor").Expect(1).Error);
    }

    [Fact]
    public void A_long_table_keeps_its_ends_and_drops_empty_columns()
    {
        var table = new Table("name", "none", "value") { MaxRows = 4, Rest = "a.csv" };
        for (var i = 1; i <= 100; i++)
            table.Add($"t{i}", null, Format.Number(i));
        Assert.Equal(
            "  name  value\n  t1        1\n  t2        2\n  ... 96 more, in a.csv\n  t99      99\n  t100    100",
            table.ToString());
    }

    private Outcome Parfsi(int ranks, params string[] arguments) => Command.Parfsi(ranks, scratch.Folder, arguments);
}
