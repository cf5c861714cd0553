using ParFsi.Cases;
using ParFsi.Solver;
using ParFsi.Solver.Transient;
using ParFsi.Studies.Problems;

namespace ParFsi.Tests.Solver;

/// <summary>
/// A solution of the Navier–Stokes equations with no forcing, carried along by a uniform stream: the Taylor–Green vortex in
/// the plane, and a Beltrami flow in space. It is computed in a box that sways and shears, so that every cell changes shape.
/// </summary>
/// <param name="Strength">Of the vortices. With none, the stream is left.</param>
internal sealed record ExactFlow(int Dimension, double Viscosity, double Strength = 1)
{
    public const double End = 0.2;

    private const double K = 3;

    private Vec3 Stream => new(1, 0.5, Dimension == 3 ? -0.3 : 0);

    public Vec3 Velocity(Vec3 point, double time)
    {
        var (x, y, z) = K * (point - time * Stream);
        return Stream + Decay(time) * (Dimension == 2
            ? new Vec3(Math.Sin(x) * Math.Cos(y), -Math.Cos(x) * Math.Sin(y))
            : new Vec3(Math.Sin(z) + Math.Cos(y), Math.Sin(x) + Math.Cos(z), Math.Sin(y) + Math.Cos(x)));
    }

    public double Pressure(Vec3 point, double time)
    {
        var (x, y, _) = K * (point - time * Stream);
        return Dimension == 2
            ? Math.Pow(Decay(time), 2) * (Math.Cos(2 * x) + Math.Cos(2 * y)) / 4
            : -Math.Pow((Velocity(point, time) - Stream).Length, 2) / 2;
    }

    /// <summary>The computed flow at <see cref="End"/>.</summary>
    /// <param name="uneven">Whether every other step is half as long as its neighbours.</param>
    public List<Sample> Solve(Method method, int cells, int steps, bool uneven = false)
    {
        var sway = new Moving(
            Setups.Formulas(Dimension, "0.1 * sin(6 * t) * sin(3 * y + z)", "0.1 * sin(5 * t)", "0.05 * sin(7 * t)"));
        var setup = Setups.Case(method.Discretization, Viscosity, ("*", sway)) with
        {
            Method = method,
            Time = new() { End = End, Step = End / steps },
        };
        var problem = setup.On(SimpleMeshes.Box(Dimension, cells, method.Discretization));
        var schedule = Scheduler.Of(setup, problem.Conditions, problem.Scales, problem.Flow);
        var swaying = problem.InTime(schedule);
        Patch Permeable(Patch wall) =>
            wall with { Velocity = (rest, time) => Velocity(rest + wall.FreeForm!.Value.Displacement(rest, time), time) };
        using var simulation = new Simulation(
            swaying with { Patches = [.. swaying.Patches.Select(Permeable)] }, schedule, problem.Options("-ksp_rtol 1e-9"),
            new());
        simulation.Prepare();
        var solver = (TransientSolver)simulation.Solver;
        solver.Past[0].Fluid.Clear();
        simulation.Flow.Space.AddVelocity(solver.Past[0].Fluid, point => Velocity(point, 0));
        for (var step = 1; step <= steps; step++)
            solver.Step(End * (step - (uneven ? step % 2 / 3.0 : 0)) / steps);
        return simulation.Samples();
    }

    private double Decay(double time) => Strength * Math.Exp(-(Dimension == 2 ? 2 : 1) * Viscosity * K * K * time);
}
