using ParFsi.Cases;
using Xunit.Abstractions;
using static ParFsi.Cases.Discretization;

namespace ParFsi.Tests.Solver;

/// <summary>Orders of convergence, with convection, on a moving mesh.</summary>
public class OrderTests(ITestOutputHelper output)
{
    [Theory]
    [InlineData(TaylorHood, 2, 0.05, 6, 12, 80, 2.7, 1.8)]
    [InlineData(TaylorHood, 2, 0.001, 6, 12, 80, 2.5, 1.8)]
    [InlineData(TaylorHood, 3, 0.05, 3, 5, 24, 2.7, 1.8)]
    [InlineData(Fve, 2, 0.05, 12, 24, 40, 1.8, 1.3)]
    [InlineData(Fve, 3, 0.05, 4, 7, 12, 1.8, 1.3)]
    public void In_space(
        Discretization method, int dimension, double viscosity, int coarse, int fine, int steps, double velocity, double pressure)
    {
        var orders = Orders(new(dimension, viscosity), new() { Discretization = method }, coarse, fine, steps);
        Assert.InRange(orders.Velocity, velocity, 4.5);
        Assert.InRange(orders.Pressure, pressure, 4.5);
    }

    // With so little viscosity, upwinding without the slopes is of first order.
    [Theory, InlineData(Limiter.VanLeer), InlineData(Limiter.Minmod), InlineData(Limiter.VanAlbada)]
    public void Of_each_limiter(Limiter limiter) =>
        Assert.InRange(Orders(new(2, 0.002), new() { Discretization = Fve, Limiter = limiter }, 12, 24, 40).Velocity, 1.8, 2.5);

    /// <summary>The mesh stays, so its error drops out of the differences between three runs.</summary>
    [Theory]
    [InlineData(TaylorHood, 2, TimeScheme.Euler, false), InlineData(Fve, 2, TimeScheme.Euler, false)]
    [InlineData(TaylorHood, 2, TimeScheme.Bdf2, false), InlineData(Fve, 2, TimeScheme.Bdf2, false)]
    [InlineData(TaylorHood, 2, TimeScheme.Bdf2, true), InlineData(Fve, 2, TimeScheme.Bdf2, true)]
    [InlineData(TaylorHood, 3, TimeScheme.Bdf2, false), InlineData(Fve, 3, TimeScheme.Bdf2, false)]
    public void In_time(Discretization method, int dimension, TimeScheme scheme, bool uneven)
    {
        var (flow, settings) = (new ExactFlow(dimension, 0.2), new Method { Discretization = method, TimeScheme = scheme });
        var runs = Array.ConvertAll(dimension == 2 ? (int[])[48, 96, 192] : [12, 24, 48], steps =>
            flow.Solve(settings, dimension == 2 ? 6 : method == Fve ? 4 : 2, steps, uneven));
        double Change(int run) =>
            Math.Sqrt(runs[run].Zip(runs[run + 1], (a, b) => a.Volume * Math.Pow((a.Velocity - b.Velocity).Length, 2)).Sum());
        output.WriteLine($"changes {Change(0):G3}, {Change(1):G3}: order {Math.Log2(Change(0) / Change(1)):F2}");

        // fve's limiters lag by a term of third order, which still shows at these steps.
        var excess = Math.Log2(Change(0) / Change(1)) - (scheme == TimeScheme.Euler ? 1 : 2);
        Assert.InRange(excess, -0.1, method == Fve ? 0.4 : 0.2);
    }

    [Theory, MemberData(nameof(Setups.MethodsAndDimensions), MemberType = typeof(Setups))]
    public void A_uniform_flow_stays_uniform_on_a_moving_mesh(Discretization method, int dimension)
    {
        var flow = new ExactFlow(dimension, 0.001, Strength: 0);
        foreach (var scheme in (TimeScheme[])[TimeScheme.Euler, TimeScheme.Bdf2])
        {
            var samples = flow.Solve(new() { Discretization = method, TimeScheme = scheme }, 3, 4, uneven: true);
            Assert.InRange(samples.VelocityError(point => flow.Velocity(point, 0)), 0, 1e-9);
            Assert.InRange(samples.PressureError(_ => 0, anyLevel: false), 0, 1e-8);
        }
    }

    private (double Velocity, double Pressure) Orders(ExactFlow flow, Method method, int coarse, int fine, int steps)
    {
        var errors = Array.ConvertAll([coarse, fine], cells => flow.Solve(method, cells, steps)).Select(samples => (
            Velocity: samples.VelocityError(point => flow.Velocity(point, ExactFlow.End)),
            Pressure: samples.PressureError(point => flow.Pressure(point, ExactFlow.End), anyLevel: true))).ToArray();
        var ratio = (double)fine / coarse;
        var orders = (Math.Log(errors[0].Velocity / errors[1].Velocity, ratio),
            Math.Log(errors[0].Pressure / errors[1].Pressure, ratio));
        output.WriteLine($"errors of velocity and pressure {errors[0]}, {errors[1]}: orders {orders}");
        return orders;
    }
}
