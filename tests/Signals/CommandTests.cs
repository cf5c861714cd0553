using System.Text.Json;
using ParFsi.Reports;
using ParFsi.Tests.Analysis;

namespace ParFsi.Tests.Signals;

public sealed class CommandTests : IDisposable
{
    private static readonly string[] Fit = ["fit", "shake.csv", "--diameter", "0.03", "--length", "0.3", "--density", "1000"];

    private readonly Scratch scratch = new();

    public CommandTests() =>
        File.WriteAllLines(scratch["shake.csv"],
            ["Time (s);Displacement (mm);Force (N)", .. Rig.Rows(new Rig { Hum = 0.3 }.Record(), "{0};{1};{2}", motion: 1e3)]);

    public void Dispose() => scratch.Dispose();

    private Outcome Parfsi(params string[] arguments) => Command.Parfsi(1, scratch.Folder, arguments);

    private static JsonElement[] Coefficients(string json) =>
        [.. JsonElement.Parse(json).GetProperty("coefficients").EnumerateArray()];

    [Fact]
    public void Fit_prints_and_saves_the_same_result_and_never_overwrites_unasked()
    {
        var printed = Parfsi([.. Fit, "--json", "--delay", "-1e-12", "-o", "out"]).Expect(0).Output;
        Near.Relative(Rig.Mass, Coefficients(printed).Single().GetProperty("mass").GetDouble(), 1e-5);
        Near.Relative(0.049, Coefficients(printed).Single().GetProperty("damping").GetDouble(), 1e-4);
        Assert.Contains("--overwrite", Parfsi([.. Fit, "--reverse-force", "-o", "out"]).Expect(2).Error);
        Assert.Equal(printed, File.ReadAllText(scratch["out/fit.json"]));
        Assert.Matches(@"tone +50 +3\.00% +29\.98%", Parfsi([.. Fit, "-o", "out", "--overwrite"]).Expect(0).Output);
    }

    [Fact]
    public void Fit_says_which_columns_and_units_it_used()
    {
        string[] arguments = [.. Fit, "--force-unit", "newton"];
        Assert.Matches(
            @"displacement +2 +Displacement \(mm\) +mm\n +force +3 +Force \(N\) +N \(as given\)",
            Parfsi(arguments).Expect(0).Output);
        Assert.Equal(
            """{"quantity":"displacement","number":2,"name":"Displacement (mm)","unit":"mm","factor":0.001,"""
                + "\"unit_source\":\"file\"}",
            JsonElement.Parse(Parfsi([.. arguments, "--json"]).Expect(0).Output).GetProperty("columns")[1].GetRawText());
    }

    // Release 0.1.0 wrote it, with no list of columns.
    [Fact]
    public void A_fit_of_the_first_release_still_opens()
    {
        var point = Measurements.Read(Path.Combine(Command.Repository, "tests", "Signals", "fit-version-1.json")).Single();
        Near.Relative(Rig.Mass, point.Mass, 1e-6);
        Near.Relative(0.049, point.Damping, 1e-5);
    }

    [Fact]
    public void Fit_takes_the_motion_from_its_options()
    {
        var force = Rig.FluidMass * Rig.Mass * 0.003 * Math.Pow(Math.Tau * 20, 2);
        File.WriteAllLines(scratch["shake.csv"],
            Enumerable.Range(0, 200).Select(i => $"{i / 800.0},{force * double.SinPi(i / 20.0 - 0.25)}"));
        var printed = Parfsi([.. Fit, "--amplitude", "0.003", "--frequency", "20", "--phase", "-0.7853982", "--json"]).Expect(0);
        Near.Relative(Rig.Mass, Coefficients(printed.Output).Single().GetProperty("mass").GetDouble(), 1e-6);
    }

    [Theory]
    [InlineData("--diameter 0.03 --density 1000", "--length")]
    [InlineData("--length 0.3 --density 1000", "--diameter")]
    [InlineData("--diameter 0,03 --length 0.3 --density 1000", "decimal point")]
    [InlineData("--diameter 0.03 --length NaN --density 1000", "--length must be a positive")]
    public void Fit_refuses_a_missing_or_senseless_size(string options, string advice) =>
        Assert.Contains(advice, Parfsi(["fit", "shake.csv", .. options.Split(' ')]).Expect(2).Error);

    [Fact]
    public void Theory_names_each_model_and_says_why_none_applies()
    {
        scratch.Write("case.toml", """
            fluid = { density = 1000, kinematic_viscosity = 1e-6 }
            geometry = { shape = "coaxial", inner_diameter = 0.01, outer_diameter = 0.02 }
            boundary.inner = { type = "oscillating", direction = [1, 0], amplitude = 1e-4, frequency = 100 }
            """);
        var own = Coefficients(Parfsi("theory", "case.toml", "--json").Expect(0).Output)
            .Where(entry => entry.GetProperty("on").ValueEquals("inner") && entry.GetProperty("force").ValueEquals("x")).ToList();
        Assert.Equal(["exact", "asymptotic", "potential"], own.Select(entry => entry.GetProperty("model").GetString()));
        Near.Relative(0.0460356807, own[0].GetProperty("damping").GetDouble(), 1e-8);
        Assert.Contains("closed vessel",
            Parfsi("theory", "case.toml", "--set", "boundary.outer.type=stress-free").Expect(0).Output);
    }
}
