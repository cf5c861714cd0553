using ParFsi.Cases;
using ParFsi.Solver;
using ParFsi.Solver.Spaces;
using ParFsi.Solver.Transient;
using ParFsi.Solver.Turbulence;
using ParFsi.Studies.Problems;
using ParFsi.Tests.Solver;

namespace ParFsi.Tests.Turbulence;

/// <summary>
/// A made-up turbulent flow over a floor that rises and falls between slip walls, with the sources that make it exact. Those are
/// differences of the equations as they are written on paper. The eddy viscosity is up to ten times the fluid's own.
/// </summary>
internal static class ManufacturedFlow
{
    private const double Viscosity = 0.005, End = 0.2, Interval = 1e-4;

    private static readonly SpalartAllmaras Model = new(Viscosity);

    /// <summary>The root mean squares of the errors at the end.</summary>
    public static (double Velocity, double Eddies) Errors(int dimension, int cells, int steps)
    {
        var setup = Setups.Case(
            Discretization.TaylorHood, Viscosity, ("*", new Slip()), ("top", new Inflow(Setups.Formulas(dimension, "0", "1"))),
            ("bottom", new Moving(Setups.Formulas(dimension, "0", "0.1 * sin(5 * t)")))) with
        {
            Method = new() { Turbulence = TurbulenceModel.SpalartAllmaras },
            Time = new() { End = End, Step = End / steps },
        };
        var problem = setup.On(SimpleMeshes.Box(dimension, cells, Discretization.TaylorHood));
        var schedule = Scheduler.Of(setup, problem.Conditions, problem.Scales, problem.Flow);
        var flow = problem.InTime(schedule);
        Patch Exact(Patch patch) => patch.Name == "top" ? patch with { Velocity = Velocity, Eddies = Eddies } : patch;
        using var simulation = new Simulation(
            flow with { Patches = [.. flow.Patches.Select(Exact)], Sources = Sources }, schedule, problem.Options(), new());
        simulation.Prepare();
        var (solver, space) = ((TransientSolver)simulation.Solver, (TurbulentSpace)simulation.Flow.Space);
        space.Interpolate(solver.Past[0].Fluid, simulation.Points, point => (Velocity(point, 0), Eddies(point, 0)));
        for (var step = 1; step <= steps; step++)
            solver.Step(End * step / steps);

        var (samples, rule) = (simulation.Samples(), Quadrature.Degree5(dimension));
        var squares = samples.Select((sample, i) => sample.Volume
            * Math.Pow(space.Eddies(solver.Past[0].Fluid, i / rule.Count, rule.Point(i % rule.Count))
                - Eddies(sample.Point, End), 2));
        return (samples.VelocityError(point => Velocity(point, End)), Math.Sqrt(squares.Sum()));
    }

    private static double Height(Vec3 point, double time) => point.Y - 0.1 * Math.Sin(5 * time);

    private static Vec3 Velocity(Vec3 point, double time)
    {
        var (height, strength) = (Height(point, time), 0.4 * (1 + time));
        var (sine, cosine) = Math.SinCos(Math.PI * point.X);
        return new(strength * sine * Math.Sin(2 * height),
            0.5 * Math.Cos(5 * time) - strength * Math.PI * cosine * Math.Pow(Math.Sin(height), 2));
    }

    private static double Eddies(Vec3 point, double time) =>
        0.04 * Math.Sin(1.5 * Height(point, time)) * (1 + 0.3 * Math.Cos(Math.PI * point.X)) * (1 + 0.5 * Math.Sin(3 * time));

    private static Vec3 Gradient(Func<Vec3, double> field, Vec3 at) => new Vec3(
        field(at + new Vec3(Interval, 0)) - field(at - new Vec3(Interval, 0)),
        field(at + new Vec3(0, Interval)) - field(at - new Vec3(0, Interval))) / (2 * Interval);

    private static double Divergence(Func<Vec3, Vec3> field, Vec3 at) =>
        Gradient(point => field(point).X, at).X + Gradient(point => field(point).Y, at).Y;

    /// <summary>For a pressure of x y. On the floor itself, ν̃ over the distance is taken just above it.</summary>
    private static (Vec3 Force, double Eddies) Sources(Vec3 at, double time)
    {
        at += new Vec3(0, Math.Max(0, 3 * Interval - Height(at, time)));
        double Rate(Func<Vec3, double, double> field) =>
            (field(at, time + Interval) - field(at, time - Interval)) / (2 * Interval)
            + Velocity(at, time).Dot(Gradient(point => field(point, time), at));
        Vec3 Slope(int axis, Vec3 point) => Gradient(other => Velocity(other, time)[axis], point);
        double Force(int axis) => Rate((point, now) => Velocity(point, now)[axis]) + at[1 - axis] - Divergence(
            point => (Viscosity + Model.EddyViscosity(Eddies(point, time)))
                * (Slope(axis, point) + new Vec3(Slope(0, point)[axis], Slope(1, point)[axis])), at);

        Vec3 Rise(Vec3 point) => Gradient(other => Eddies(other, time), point);
        var growth = Model.Growth(Eddies(at, time), Math.Abs(Slope(1, at).X - Slope(0, at).Y), Height(at, time));
        var spreading = Divergence(point => (Viscosity + Eddies(point, time)) * Rise(point), at) + 0.622 * Rise(at).Dot(Rise(at));
        return (new(Force(0), Force(1)), Rate(Eddies) - growth * Eddies(at, time) - 1.5 * spreading);
    }
}
