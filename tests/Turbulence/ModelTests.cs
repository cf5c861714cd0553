using CsCheck;
using ParFsi.Cases;
using ParFsi.Solver.Equations;
using ParFsi.Solver.Turbulence;
using ParFsi.Studies.Problems;
using ParFsi.Tests.Solver;
using Xunit.Abstractions;

namespace ParFsi.Tests.Turbulence;

/// <summary>The model and its discrete equations.</summary>
public sealed class ModelTests(ITestOutputHelper output)
{
    /// <summary>Its constants were chosen so that ν̃ = κ u_τ y solves it wherever the stress is that of the wall.</summary>
    [Fact]
    public void The_law_of_the_wall_solves_the_model() => Gen.Double[-1, 4].Hold(50, exponent =>
    {
        var (model, height) = (new SpalartAllmaras(1), Math.Pow(10, exponent));
        var eddies = 0.41 * height;
        Expect.Close(-1.622 * 1.5 * 0.41 * 0.41, eddies * model.Growth(eddies, 1 / (1 + model.EddyViscosity(eddies)), height),
            1e-9);
    });

    [Fact]
    public void A_negative_variable_gives_no_eddies_and_returns_to_zero() =>
        Gen.Select(Gen.Double[-1e3, -1e-3], Gen.Double[0, 1e3], Gen.Double[1e-3, 10]).Hold(50, draw =>
        {
            var (model, (eddies, vorticity, distance)) = (new SpalartAllmaras(1), draw);
            Assert.Equal(0, model.EddyViscosity(eddies));
            Assert.True(model.Growth(eddies, vorticity, distance) < 0 && model.Diffusivity(eddies) > 0);
        });

    [Fact]
    public void A_manufactured_flow_converges_at_second_order_on_a_moving_mesh() => Converges(2, 6, 12, steps: 20);

    [Fact, Trait("Category", "Validation")]
    public void So_it_does_in_space() => Converges(3, 3, 5, steps: 8);

    /// <summary>With ν̃ of both signs.</summary>
    [Theory]
    [InlineData(2)]
    [InlineData(3)]
    public void The_tangent_is_the_derivative_of_the_residual(int dimension)
    {
        var setup = Setups.Case(Discretization.TaylorHood, 1e-3, ("left", new Outflow()), ("right", new StressFree())) with
        {
            Method = new() { Turbulence = TurbulenceModel.SpalartAllmaras },
        };
        var equations =
            new FlowEquations(setup.On(SimpleMeshes.Box(dimension, 2, Discretization.TaylorHood)).AtRest() with { Speed = 1 });
        var (random, eddies) = (new Random(18), equations.Space.OwnedPart(2).Start.Value);
        double[] Noise() => [.. Enumerable.Range(0, equations.Space.Size)
            .Select(i => i < eddies ? random.NextDouble() - 0.5 : 0.02 * random.NextDouble() - 0.005)];
        var (slopes, product) = Flows.Tangents.Of(equations, Noise);
        foreach (var part in new[] { ..eddies, eddies.. })
            Assert.All(slopes[part].Zip(product[part]), pair =>
                Assert.Equal(pair.First, pair.Second, 1e-5 * slopes[part].Max(Math.Abs)));
    }

    private void Converges(int dimension, int coarse, int fine, int steps)
    {
        var (rough, smooth) =
            (ManufacturedFlow.Errors(dimension, coarse, steps), ManufacturedFlow.Errors(dimension, fine, steps * fine / coarse));
        var ratio = (double)fine / coarse;
        var orders = (Math.Log(rough.Velocity / smooth.Velocity, ratio), Math.Log(rough.Eddies / smooth.Eddies, ratio));
        output.WriteLine($"errors of the velocity and of ν̃: {rough}, {smooth}; orders {orders}");
        Assert.InRange(orders.Item1, 1.8, 3.5);
        Assert.InRange(orders.Item2, 1.8, 2.5);
    }
}
