using System.Globalization;
using System.Reflection;
using ParFsi.Cases;
using ParFsi.Cases.Checks;
using ParFsi.Studies;
using static ParFsi.Tests.CaseFiles.Samples;

namespace ParFsi.Tests.CaseFiles;

public class LimitTests
{
    private const string Flowing = "time.steady=;", Endless = "mesh.growth=1;mesh.wall_size=1e-9";

    public static TheoryData<string, string> LongTexts => new()
    {
        { "probes", "case:16: probes: the list has more than the limit of 20,000 items" },
        { "frequencies", "case:16: matrix.frequencies: 10,000 frequencies are more than the limit of 1,000" },
        { "lists", "case:15: tables and lists are nested more than the limit of 50 deep" },
        { "tables", "case:15: tables and lists are nested" },
        { "dots", "case:16: tables and lists are nested" },
        { "lines", "limit of 500,000 words and signs" },
        { "boundaries", "10,002 tables are more than the limit of 10,000" },
        { "keys", "limit of 100 keys" },
        { "points", "limit of 100,000 points" },
    };

    [Theory]
    [MemberData(nameof(LongTexts))]
    public void A_long_or_deep_text_is_refused_for_its_cause_in_little_memory(string kind, string message)
    {
        var text = Samples.Coaxial + kind switch
        {
            "probes" => $"[output]\nprobes = [{Many(100_000, i => $"[0.02, {i}e-9], ")}]",
            "frequencies" => $"[matrix]\nfrequencies = [{Many(10_000, i => $"{i}, ")}]",
            "lists" => $"shape = {new string('[', 100_000)}",
            "tables" => $"shape = {Many(10_000, _ => "{ a = ")}",
            "dots" => $"[sweep]\n{Many(10_000, _ => "a.")}a = [1]",
            "lines" => new string('\n', 1_000_000),
            "boundaries" => Many(10_001, i => $"[boundary.tube_{i}]\n"),
            "keys" => $"[sweep]\n{Many(1000, i => $"'boundary.tube_{i}.mass' = [1]\n")}",
            _ => $"[sweep]\n'fluid.density' = [{Many(400, i => $"{i}, ")}]\n'mesh.size' = [{Many(400, i => $"{i}, ")}]",
        };
        var before = GC.GetAllocatedBytesForCurrentThread();
        Refuses(() => CaseFile.Parse(text), message);
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 100e6);
    }

    [Theory]
    [InlineData("", "time.periods=1e12", "time.periods: 1E+11 s", "limit of 100,000,000")]
    [InlineData("", "time.periods=1e7", "time.periods", "3.2E+08 steps")]
    [InlineData("", "time.steps=2000000000", "time.steps", "2,000,000,000 steps")]
    [InlineData("", "time.end=1;time.step=1e-12", "time.end and time.step", "1E+12 steps")]
    [InlineData("", "time.end=1;time.max_step=1e-12", "time.max_step", "1E+12 steps")]
    [InlineData("", "time.step=1e-12", "time.step", "steps")]
    [InlineData("", "time.cfl=1e-12", "time.cfl", "steps")]
    [InlineData("", "time.ramp_periods=1e12", "time.ramp_periods", "steps")]
    [InlineData("", "time.average_from=1e12", "time.average_from", "steps")]
    [InlineData("spring", "time.steps_per_period=1000000000", "time.steps_per_period", "1E+09 steps")]
    [InlineData("spring", "time.end=1e12", "time.end", "steps")]
    [InlineData("cross-flow", Flowing + "time.end=1e12", "time.end", "steps")]
    [InlineData("cross-flow", Flowing + "time.step=1e-12", "time.step", "steps")]
    [InlineData("", Endless, "mesh.growth: with growth = 1 and wall_size = 1E-09", "on inner are more than the limit of 10,000")]
    [InlineData("bundle", Endless, "mesh.growth", "layers of cells on tube_")]
    [InlineData("spheres", Endless, "mesh.growth", "layers of cells between the spheres")]
    [InlineData("", "geometry.length=1000;mesh.size=0.01", "mesh.size", "layers of cells along z")]
    [InlineData("", "geometry.length=1e6", "geometry.length", "a factor of 100,000")]
    [InlineData("", "geometry.length=1e-12", "geometry.length", "a factor of 100,000")]
    [InlineData("spheres", "geometry.outer_diameter=1e12", "geometry.outer_diameter", "a factor of 100,000")]
    [InlineData("bundle", "geometry.margin=1e6", "geometry.margin", "a factor of 100,000")]
    [InlineData("tubes", "geometry.tubes.probe.diameter=1e-12", "geometry.vessel_diameter", "a diameter of 1E-12 m")]
    [InlineData("bundle", "geometry.columns=1000;geometry.rows=1000", "geometry.columns", "1,000,000 tubes")]
    public void Check_names_the_key_and_the_limit(string template, string settings, string key, string limit) =>
        Refuses(() => CheckStudy.Run(Load(template, settings)), key, limit);

    [Theory]
    [InlineData("", "time.steps=50000000")]
    [InlineData("", "time.periods=1e5;time.steps_per_period=500")]
    [InlineData("", "time.end=100;time.step=1e-6")]
    [InlineData("", "geometry.length=300;geometry.outer_diameter=300;mesh.size=100")]
    [InlineData("", "mesh.growth=1;mesh.wall_size=2e-6")]
    [InlineData("", "mesh.refinement=120;mesh.growth=1.005")]
    [InlineData("bundle", "geometry.columns=150;geometry.rows=150")]
    public void Large_real_cases_pass(string template, string settings) =>
        Assert.Null(Record.Exception(() => Load(template, settings)));

    [Fact]
    public void Thousands_of_listed_tubes_and_probes_pass_and_brackets_in_text_do_not_count()
    {
        var tubes = Many(5000, i => $"{{ name = \"[{{{i}\", centre = [{i % 70}, {i / 70}], diameter = 0.5 }}, # [[ it's\n");
        var problem = CaseFile.Parse(
            "fluid = { density = 1, kinematic_viscosity = 1 }\n"
            + $"[geometry]\nshape = '''tubes'''\nbox = [[-1, -1], [80, 80]]\ntubes = [{tubes}]\n"
            + $"[output]\nprobes = [{Many(Limits.Probes, i => $"[0.5, {i}e-3], ")}]");
        Assert.Equal((5000, Limits.Probes), (problem.Geometry.Bodies().Count, problem.Output.Probes.Count));
        Refuses(() => CaseFile.Checked(problem with { Output = new() { Probes = new Vec3[100_000] } }), "100,000 probes");
    }

    [Theory]
    [InlineData("run", 1), InlineData("matrix", 2), InlineData("sweep", 1)]
    public void Each_command_refuses_with_status_2_before_any_result(string command, int ranks)
    {
        using var scratch = new Scratch();
        scratch.Write("a.toml", Samples.Coaxial + "[mesh]\ngrowth = 1\nwall_size = 1e-9\n[sweep]\n'mesh.growth' = [1.5, 1]");
        Assert.Contains("= 1E-09, the layers", Command.Parfsi(ranks, scratch.Folder, command, "a.toml").Expect(2).Error);
        Assert.False(File.Exists(scratch["a/summary.json"]));

        using (var file = File.OpenWrite(scratch["a.toml"]))
            file.SetLength(500_000_000);
        Assert.Contains(
            "500 MB, more than the limit of 4 MB", Command.Parfsi(1, scratch.Folder, command, "a.toml").Expect(2).Error);
    }

    [Fact]
    public void The_index_misses_no_tube_that_is_near()
    {
        var random = new Random(3);
        Vec3 Anywhere(double height) => new(random.NextDouble(), height * random.NextDouble());
        for (var trial = 0; trial < 200; trial++)
        {
            var (height, distance) = (2 * random.NextDouble(), 0.2 * random.NextDouble());
            var tubes = Enumerable.Range(0, 50).Select(_ => new Tube("", Anywhere(height), 0.1 * random.NextDouble())).ToList();
            var point = Anywhere(height);
            bool IsNear(int i) => (tubes[i].Centre - point).Length - tubes[i].Diameter / 2 <= distance;
            Assert.Equal(Enumerable.Range(0, 50).Where(IsNear), new TubeIndex(tubes).Near(point, distance).Where(IsNear));
        }
    }

    [Fact]
    public void The_manual_states_every_limit_in_order()
    {
        var page = File.ReadAllText(Path.Combine(Command.Repository, "docs", "case.md"));
        var stated = page[page.IndexOf("## Limits", StringComparison.Ordinal)..].Split('\n')
            .Where(line => line.StartsWith("| ", StringComparison.Ordinal)).Skip(1)
            .Select(row => int.Parse(row.Split('|')[2].Trim().Split(' ')[0], NumberStyles.Number, CultureInfo.InvariantCulture));
        var limits = typeof(Limits).GetFields(BindingFlags.Public | BindingFlags.Static);
        Assert.Equal(limits.Select(limit => (int)limit.GetRawConstantValue()!), stated);
    }

    private static string Many(int count, Func<int, string> item) => string.Concat(Enumerable.Range(1, count).Select(item));
}
