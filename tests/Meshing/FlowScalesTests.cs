using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Studies.Problems;

namespace ParFsi.Tests.Meshing;

public class FlowScalesTests
{
    private static readonly Case Annulus = new(new(1000, 1e-6), new Coaxial(0.03, 0.06));

    [Theory]
    [InlineData(0.2)]
    [InlineData(25.6)]
    public void A_formula_gives_the_scales_of_the_sine_that_it_is(double end)
    {
        var wall = new Moving([Formula.Parse("0.002 * sin(2 * pi * 10 * t)"), Formula.Constant(0)]);
        var problem = Annulus with { Boundaries = [new("inner", wall)], Time = new() { End = end } };
        var motion = FlowScales.Of(problem).Motion["inner"];
        Assert.Equal(0.002, motion.Amplitude, 2e-5);
        Assert.Equal(0.002 * Math.Tau * 10, motion.Speed, 2e-3);
        Assert.Equal(10, motion.Frequency, 0.5);
    }

    [Theory]
    [InlineData(0.05, 1.649)]
    [InlineData(8, 9.074)]
    public void A_spring_gets_a_close_upper_bound_of_its_wet_frequency(double massRatio, double wet)
    {
        var spring = new Spring(massRatio * 1000 * Math.PI * 0.03 * 0.03 / 4, 10);
        Assert.InRange(FlowScales.Of(Annulus with { Boundaries = [new("inner", spring)] }).Frequency, wet, 1.4 * wet);
    }

    [Theory]
    [InlineData("sin(pi * t / 20)", true)]
    [InlineData("t / 20", true)]
    [InlineData("1 - exp(-t)", false)]
    [InlineData("min(t, 1)", false)]
    [InlineData("1 + 0.1 * sin(2 * t)", false)]
    public void An_inflow_is_transient_unless_it_settles_or_repeats(string velocity, bool expected)
    {
        var (problem, inlet) = (ShapeCases.InFlow(10), new Inflow([Formula.Parse(velocity), Formula.Constant(0)]));
        problem = problem with { Boundaries = [.. problem.Boundaries, new("left", inlet)], Time = new() { End = 20 } };
        Assert.Equal(expected, FlowScales.Of(problem).Inflow!.IsTransient);
    }

    [Fact]
    public void An_inflow_gives_its_peak_and_direction_from_the_shape_or_from_its_mesh()
    {
        var inlet = new Inflow([Formula.Parse("2 * (1 - y^2 / 36)"), Formula.Constant(0)]);
        var problem = ShapeCases.InFlow(10);
        problem = problem with { Boundaries = [.. problem.Boundaries, new("left", inlet)] };
        Assert.Equal(new(2, new(1, 0), 0), FlowScales.Of(problem).Inflow);
        Assert.Equal(2, problem.MeshRequest().FlowOn(problem.Meshed()).Speed, 0.05);
    }
}
