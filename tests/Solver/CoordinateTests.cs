using ParFsi.Cases;
using ParFsi.Parallel;
using ParFsi.Solver;
using ParFsi.Solver.Linearised;
using ParFsi.Structures;
using ParFsi.Studies.Problems;

namespace ParFsi.Tests.Solver;

/// <summary>The solver takes any displacement field as a coordinate, though cases so far give it only translations.</summary>
public class CoordinateTests
{
    /// <summary>A round body on like springs in x and y is the same body in any other pair of axes.</summary>
    [Theory, InlineData(1), InlineData(2)]
    public void Oblique_coordinates_of_any_length_move_a_body_as_its_axes_do(int ranks) => OnRanks.Run(ranks, Oblique);

    /// <summary>Couette flow between radii a and b resists a turning cylinder with the torque 4πν a²b²/(b² − a²).</summary>
    [Fact]
    public void A_rotation_has_its_torque_as_generalised_force()
    {
        const double Viscosity = 100, Frequency = 0.01;
        var problem = Setups.Case(Discretization.TaylorHood, Viscosity).On(SimpleMeshes.Ring(4, Discretization.TaylorHood));
        var rotation = new Coordinate("inner", "rz", [new("inner", default, rest => Vec3.Axis(2).Cross(rest))]);
        var turning = problem.AtRest();
        turning = turning with { Patches = [.. turning.Patches.Select(wall => wall with { BendsOrTurns = true })] };
        using var flow = LinearisedFlow.At(Frequency, turning, [rotation], problem.Options(), new());
        var damping = flow.Solve(withFields: false).Single().Damping[0];
        Expect.Close(4 * Math.PI * Viscosity * 0.25 / 0.75, damping * Math.Tau * Frequency, 1e-3);
    }

    private static void Oblique(Ranks ranks)
    {
        foreach (var solver in (LinearSolver[])[LinearSolver.Direct, LinearSolver.Multigrid])
        {
            var start = new Vec3(0.02, 0.01);
            var setup =
                Setups.Case(Discretization.TaylorHood, 0.01, ("inner", new Spring(0.05, 4) { InitialDisplacement = start }));
            setup = setup with { Method = new() { LinearSolver = solver }, Time = new() { Steps = 8, Step = 0.03 } };
            var problem = setup.On(SimpleMeshes.Ring(3, Discretization.TaylorHood), ranks);
            var schedule = Scheduler.Of(setup, problem.Conditions, problem.Scales, problem.Flow);
            (double[] Path, long Iterations) Run(FlowProblem flow)
            {
                using var simulation = new Simulation(flow, schedule, problem.Options("-ksp_rtol 1e-10"), new());
                while (simulation.Steps < 8)
                    simulation.Advance();
                return ([.. simulation.Series.Column("inner.x"), .. simulation.Series.Column("inner.y")], simulation.Iterations);
            }

            // They are not at right angles, so M and K are full.
            Vec3[] d = [new(3, 4), new(-0.4, 0.1)];
            var entries = from i in Enumerable.Range(0, 2)
                          from j in Enumerable.Range(0, 2)
                          select StructureEntry.OfMode(i, 0.05 * d[i].Dot(d[j]), 4, 0) with { Column = j };
            var structure = new Structure(
                [.. d.Select(along => new Coordinate("inner", $"{along}", [WallField.Along("inner", along)]))], [.. entries],
                [start.Cross(d[1]).Z / d[0].Cross(d[1]).Z, d[0].Cross(start).Z / d[0].Cross(d[1]).Z]);
            var axes = Run(problem.InTime(schedule));
            var oblique = Run(problem.InTime(schedule) with { Structure = structure });
            Assert.Equal(axes.Path, oblique.Path, (a, b) => Math.Abs(a - b) < 1e-9);
            Assert.InRange(oblique.Iterations, 1, 1.1 * axes.Iterations);
        }
    }
}
