using ParFsi.Cases;
using ParFsi.Studies;
using ParFsi.Tests.Solver;
using ParFsi.Tests.Studies;

namespace ParFsi.Tests.Flows;

/// <summary>What a result says of a steady flow as a whole.</summary>
public sealed class SteadyFactTests
{
    private const string Bundle = """
        fluid = { density = 1000.0, kinematic_viscosity = 1e-4 }
        geometry = { shape = "bundle", diameter = 0.02, pitch = 0.03, columns = 1, rows = 3, half_tubes = true }
        mesh.refinement = 0.3
        time.steady = true
        boundary.bottom = { type = "inflow", velocity = [0, 0.01] }
        boundary.top.type = "outflow"
        """;

    /// <summary>The mode at Re = 100 is 2.57 + 17.40i, by an independent Taylor–Hood code.</summary>
    [Fact]
    public void A_steady_run_says_that_its_flow_would_shed_vortices()
    {
        string[] settings = ["time.steady=true"];
        var fast = Streams.Channel([.. settings, "boundary.left.velocity=[\"6 * y * (0.41 - y) / 0.41^2\", 0]"]).Run();
        Streams.Near(new(2.57, 17.40), new(fast.Wake!.GrowthRate, Math.Tau * fast.Wake.Frequency), 0.1);
        Assert.Contains(fast.Warnings, warning => warning.Contains("sheds vortices", StringComparison.Ordinal));
        Assert.DoesNotContain(Streams.Channel(settings).Run().Warnings, warning =>
            warning.Contains("vortices", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData(0.03)]
    [InlineData(0.03, "boundary.bottom.velocity=[0.01, 0.01]")]
    [InlineData(0.01, "geometry.margin=0")]
    public void The_speed_in_the_gaps_follows_from_the_flow_across_the_rows(double speed, params string[] settings)
    {
        var problem = CaseFile.Parse(Bundle, settings);
        Expect.Close(speed, CheckStudy.Run(problem).Scales.GapVelocity!.Value, 1e-9);
        var sprung = (problem with { Time = new() }).And("tube_1_2", new Spring(1, 10));
        Expect.Close(speed, TheoryStudy.Run(sprung).Connors!.PitchVelocity, 1e-9);
    }

    [Fact]
    public void A_loss_of_pressure_is_along_the_flow_and_needs_room_for_the_wakes()
    {
        var up = CaseFile.Parse(Bundle).Run().PressureLoss!;
        var down = CaseFile.Parse(Bundle, ["boundary.bottom.type=outflow", "boundary.top.type=inflow",
            "boundary.top.velocity=[0, -0.01]"]).Run().PressureLoss!;
        Assert.True(up.Pressure > 0);
        Expect.Close(up.Pressure, down.Pressure, 0.01);
        Assert.Null(CaseFile.Parse(Bundle, ["geometry.margin=0"]).Run().PressureLoss);
    }
}
