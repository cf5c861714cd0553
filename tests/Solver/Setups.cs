using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Parallel;
using ParFsi.Partition;
using ParFsi.Petsc;
using ParFsi.Solver;
using ParFsi.Solver.Spaces;
using ParFsi.Studies.Problems;
using ParFsi.Studies.Runs;

namespace ParFsi.Tests.Solver;

/// <summary>Puts the solver on a test's own mesh, with a density of 1 and no check of the case.</summary>
internal static class Setups
{
    public static TheoryData<Discretization> Methods => [Discretization.TaylorHood, Discretization.Fve];

    public static TheoryData<Discretization, int> MethodsAndDimensions =>
        new() { { Discretization.TaylorHood, 2 }, { Discretization.TaylorHood, 3 }, { Discretization.Fve, 2 },
            { Discretization.Fve, 3 } };

    public static Case Case(Discretization method, double viscosity, params (string Name, Condition Condition)[] rules) =>
        new(new(1, viscosity), new MeshFile("unused"))
        {
            Method = new() { Discretization = method },
            Boundaries = [.. rules.Select(rule => new BoundaryRule(rule.Name, rule.Condition))],
        };

    public static Formula[] Formulas(int dimension, params string[] components) =>
        [.. components.Concat(["0", "0"]).Take(dimension).Select(Formula.Parse)];

    /// <summary>Collective. Every rank gives the mesh.</summary>
    public static Problem On(this Case setup, Mesh mesh, Ranks? ranks = null, int[]? parts = null)
    {
        ranks ??= MpiRuntime.World;
        var domain = Distribution.Distribute(ranks, ranks.IsRoot ? mesh : null, parts ?? Partitioner.Parts(mesh, ranks.Size));
        return new(setup, domain, new(1, 1, Math.PI / 4), setup.MeshRequest().FlowOn(mesh), []);
    }

    /// <param name="options">For PETSc, as on a command line.</param>
    public static PetscOptions Options(this Problem problem, string options = "") =>
        new(problem.Domain.Ranks, options.Split(' ', StringSplitOptions.RemoveEmptyEntries));

    public static Simulation Start(this Problem problem, string options = "") =>
        problem.Simulate(problem.Options(options), new Timings());

    /// <summary>Runs to the end that the case gives, or to its steady flow.</summary>
    public static Simulation Finish(this Problem problem, string options = "")
    {
        var simulation = problem.Start(options);
        var duration = new Duration(problem, simulation, new Settling(problem, simulation));
        for (; !duration.IsOver; duration.Update())
            simulation.Advance();
        return simulation;
    }

    /// <summary>Those of the last whole period.</summary>
    public static IReadOnlyList<Coefficient> Coefficients(this Problem problem, string options = "")
    {
        using var simulation = problem.Finish(options);
        var settling = new Settling(problem, simulation);
        settling.Update();
        return settling.Coefficients(new(problem.Case, problem.Scales));
    }

    public static double Last(this Simulation simulation, string column) => simulation.Series.Column(column)[^1];

    /// <summary>
    /// The newest flow at the quadrature points of the cells as they now stand, each with its share of the volume.
    /// </summary>
    public static List<Sample> Samples(this Simulation simulation)
    {
        var (space, points, state) = (simulation.Flow.Space, simulation.Points, simulation.Solver.Past[0].Values);
        var (rule, samples) = (Quadrature.Degree5(space.Dimension), new List<Sample>());
        for (var cell = 0; cell < space.Domain.CellCount; cell++)
        {
            for (var q = 0; q < rule.Count; q++)
            {
                var lambda = rule.Point(q);
                samples.Add(new(
                    CellFrame.Position(space.Domain, points, cell, lambda),
                        rule.Weight(q) * new CellFrame(space.Domain, points, cell, lambda).Volume,
                    space.Velocity(state, cell, lambda), space.Pressure(state, cell, lambda)));
            }
        }
        return samples;
    }

    public static double Mean(this List<Sample> samples, Func<Sample, double> value) =>
        samples.Sum(sample => sample.Volume * value(sample)) / samples.Sum(sample => sample.Volume);

    /// <summary>The root mean square.</summary>
    public static double VelocityError(this List<Sample> samples, Func<Vec3, Vec3> exact) =>
        Math.Sqrt(samples.Mean(sample => Math.Pow((sample.Velocity - exact(sample.Point)).Length, 2)));

    /// <param name="anyLevel">Whether the pressure is known only up to a constant.</param>
    public static double PressureError(this List<Sample> samples, Func<Vec3, double> exact, bool anyLevel)
    {
        var level = anyLevel ? samples.Mean(sample => sample.Pressure - exact(sample.Point)) : 0;
        return Math.Sqrt(samples.Mean(sample => Math.Pow(sample.Pressure - exact(sample.Point) - level, 2)));
    }
}

internal sealed record Sample(Vec3 Point, double Volume, Vec3 Velocity, double Pressure);
