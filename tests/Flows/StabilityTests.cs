using System.Text.Json;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Studies;
using ParFsi.Tests.Solver;
using ParFsi.Tests.Validation;
using static ParFsi.Tests.Flows.Streams;

namespace ParFsi.Tests.Flows;

/// <summary>Searches for onsets, on coarse meshes and over short ranges.</summary>
public sealed class StabilityTests
{
    private static Case OneFreeTube(params string[] settings) => CaseFile.Load(
        Example.Source("fluid-elastic/case.toml"), ["mesh.refinement=0.3", "stability.range=[1, 1.6]", .. settings]);

    /// <summary>Runs in time turn unstable at 0.0284 m/s.</summary>
    [Fact]
    public void A_search_that_is_stopped_and_goes_on_with_other_ranks_finds_the_flutter_of_the_runs()
    {
        using var scratch = new Scratch();
        var stopped = StabilityStudy.Run(OneFreeTube(), new() { Output = scratch["out"], Stop = new(canceled: true) });
        Assert.Equal((RunStatus.Interrupted, null), (stopped.Status, stopped.Critical));
        Assert.DoesNotContain("\"critical\"", File.ReadAllText(scratch["out/summary.json"]));
        var other = Assert.Throws<InputException>(() =>
            StabilityStudy.Run(OneFreeTube("stability.range=[1, 2]"), new() { Output = scratch["out"], Resume = true }));
        Assert.Contains("stability.range", other.Message);

        OnRanks.Run(2, GoOn, scratch["out"]);
        var summary = SummaryFiles.Read(scratch["out"]);
        var critical = summary.Critical!;
        Assert.Equal((InstabilityKind.Flutter, false), (critical.Kind, critical.BelowRange));
        Assert.Equal(0.0284, critical.Velocity, critical.VelocityError!.Value);
        Expect.Close(0.0284, critical.Velocity, 0.02);
        Expect.Close(0.02 * critical.Factor, critical.Velocity, 1e-9);
        Expect.Close(critical.Frequency, summary.Modes[critical.Mode!.Value - 1].Frequency, 0.005);
        Expect.Close(0.06, summary.Connors!.PitchVelocity, 1e-9);
        using var json = JsonDocument.Parse(File.ReadAllText(scratch["out/summary.json"]));
        Assert.Equal(JsonValueKind.Null, json.RootElement.GetProperty("shedding").ValueKind);
        Assert.False(Directory.Exists(scratch["out/solves"]));
    }

    [Fact]
    public void A_tube_that_grows_from_the_start_is_below_the_range()
    {
        var summary = StabilityStudy.Run(OneFreeTube("stability.range=[1.7, 1.8]", "stability.error_estimate=false"));
        Assert.Equal((1.7, true), (summary.Critical!.Factor, summary.Critical.BelowRange));
        Assert.Contains(summary.Warnings, warning => warning.Contains("below the range", StringComparison.Ordinal));
    }

    /// <summary>
    /// Such a tube has no vibration of its own, but its wake sheds early. Counting the roots by the winding of det T over 48 real
    /// frequencies puts the onset in the range; a run of the second case at 0.8 m/s keeps 0.044 diameters.
    /// </summary>
    [Theory]
    [InlineData(0.05, 0.05, 0.6, 0.7)]
    [InlineData(0.4, 0.07, 0.5, 0.6)]
    public void A_light_tube_flutters_with_a_wake_that_is_stable_behind_a_fixed_one(double mass, double hertz, double from,
        double to)
    {
        var summary = StabilityStudy.Run(LoneTube(mass, hertz, "[0.45, 0.8]"));
        Assert.Null(summary.Shedding);
        Assert.Equal(InstabilityKind.Flutter, summary.Critical!.Kind);
        Assert.InRange(summary.Critical.Velocity, from, to);
    }

    /// <summary>The steps of the wide range, from 0.85 to 1.2 m/s, pass over both onsets at once.</summary>
    [Fact]
    public void Flutter_just_below_the_onset_of_shedding_is_found_whatever_the_range()
    {
        var wide = StabilityStudy.Run(LoneTube(1.5, 0.03, "[0.6, 1.2]"));
        var narrow = StabilityStudy.Run(LoneTube(1.5, 0.03, "[0.8, 0.95]"));
        Assert.InRange(wide.Critical!.Velocity / narrow.Critical!.Velocity, 0.98, 1.02);
        Assert.True(wide.Critical.Velocity < wide.Shedding!.Velocity);
    }

    /// <summary>Between near walls, a tube off the middle is drawn further off once inertia outweighs viscosity.</summary>
    [Fact]
    public void A_soft_spring_diverges_where_the_static_stiffness_cancels_it()
    {
        const double Stiffness = 0.02;
        var spring = new Spring(20, Math.Sqrt(Stiffness / 20) / Math.Tau) { Directions = [1], DampingRatio = 0.3 };
        var problem = ThreeTubes("mesh.refinement=0.3", "stability.range=[0.05, 0.6]", "stability.error_estimate=false")
            .And("a", spring);
        var critical = StabilityStudy.Run(problem).Critical!;
        Assert.Equal((InstabilityKind.Divergence, 0), (critical.Kind, critical.Frequency));
        var there = ThreeTubes("mesh.refinement=0.3", "matrix.error_estimate=false",
            $"boundary.left.velocity=[{critical.Velocity}, 0]");
        Expect.Close(-Stiffness, MatrixStudy.Run(there.And("a", spring)).Static("y", "y"), 0.05);
    }

    [Theory]
    [InlineData("stability.range=[2, 1]", "the least comes first")]
    [InlineData("stability.range=[0, 1]", "stability.range")]
    [InlineData("stability.range=[1]", "give the least and the most")]
    [InlineData("boundary.bottom.velocity=[0, 0]", "nothing flows in")]
    [InlineData("method.discretization=fve", "fve cannot be linearised")]
    public void What_has_no_onset_to_find_is_refused(string setting, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => StabilityStudy.Run(OneFreeTube(setting))).Message);

    private static void GoOn(Ranks ranks, string[] folder) =>
        StabilityStudy.Run(OneFreeTube(), new() { Output = folder[0], Resume = true, Ranks = ranks, Report = false });

    private static Case LoneTube(double mass, double hertz, string range) => CaseFile.Parse($$"""
        fluid = { density = 1.0, kinematic_viscosity = 0.02 }
        geometry = { shape = "tubes", tubes = [{ name = "a", centre = [0, 0], diameter = 1 }], box = [[-6, -6], [16, 6]] }
        mesh.refinement = 0.4
        stability = { range = {{range}}, error_estimate = false }
        boundary.left = { type = "inflow", velocity = [1, 0] }
        boundary.right.type = "outflow"
        boundary.top.type = "slip"
        boundary.bottom.type = "slip"
        """).And("a", new Spring(mass, hertz) { Directions = [1] });
}
