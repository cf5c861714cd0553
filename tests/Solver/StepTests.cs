using ParFsi.Cases;
using Xunit.Abstractions;
using static ParFsi.Cases.Discretization;

namespace ParFsi.Tests.Solver;

/// <summary>How long steps are, and what they cost. Counts are stable where times are not.</summary>
public class StepTests(ITestOutputHelper output)
{
    private static readonly Oscillating Shaken = new(Vec3.Axis(0), 0.01, 1);

    [Theory]
    [InlineData(TaylorHood, LinearSolver.Direct, "oscillating", 3), InlineData(Fve, LinearSolver.Direct, "oscillating", 3)]
    [InlineData(TaylorHood, LinearSolver.Direct, "spring", 3), InlineData(Fve, LinearSolver.Direct, "formula", 3)]
    [InlineData(TaylorHood, LinearSolver.Multigrid, "oscillating", 12),
        InlineData(Fve, LinearSolver.Multigrid, "oscillating", 12)]
    [InlineData(TaylorHood, LinearSolver.Multigrid, "formula", 12), InlineData(Fve, LinearSolver.Multigrid, "spring", 12)]
    public void A_step_allocates_nothing_and_takes_few_iterations(
        Discretization method, LinearSolver solver, string motion, double most)
    {
        (Condition Inner, Condition Outer) walls = motion switch
        {
            "spring" => (new Spring(0.05, 3) { InitialDisplacement = new(0.01, 0.005) }, new Slip()),
            "formula" => (new Moving(Setups.Formulas(2, "0.01 * (1 + x) * sin(3 * t)^2")), new StressFree()),
            _ => (Shaken, new Wall()),
        };
        var setup = Setups.Case(method, 0.01, ("inner", walls.Inner), ("outer", walls.Outer)) with
        {
            Method = new() { Discretization = method, LinearSolver = solver },
            Time = new() { End = 10, Step = 1.0 / 40 },
            Output = new() { Probes = [new(0.7, 0.1)] },
        };
        using var flow = setup.On(SimpleMeshes.Ring(method == Fve ? 8 : 4, method)).Start();

        // The first steps build the preconditioner, and the runtime allocates now and then while it compiles.
        var allocated = Enumerable.Range(0, 3).Min(_ =>
        {
            var before = GC.GetAllocatedBytesForCurrentThread();
            for (var step = 0; step < 20; step++)
                flow.Advance();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        });
        output.WriteLine($"{(double)flow.Iterations / flow.Steps} iterations a step");
        Assert.InRange((double)flow.Iterations / flow.Steps, 0.1, most);
        Assert.Equal(0, allocated);
    }

    [Fact]
    public void Fve_follows_a_flow_that_swings_through_several_cells_in_a_step_better_than_frozen_factors_do()
    {
        (double Iterations, long Allocated, double Force) Run(LinearSolver solver)
        {
            var setup = Setups.Case(Fve, 1e-3, ("inner", Shaken with { Amplitude = 0.1 })) with
            {
                Method = new() { Discretization = Fve, LinearSolver = solver },
                Time = new() { End = 10, Step = 1.0 / 12 },
            };
            using var flow = setup.On(SimpleMeshes.Ring(20, Fve)).Start();
            var allocated = Enumerable.Range(0, 21).Min(_ =>
            {
                var before = GC.GetAllocatedBytesForCurrentThread();
                flow.Advance();
                return GC.GetAllocatedBytesForCurrentThread() - before;
            });
            return ((double)flow.Iterations / flow.Steps, allocated, flow.Last("inner.fx"));
        }
        var (automatic, frozen) = (Run(LinearSolver.Automatic), Run(LinearSolver.Direct));
        output.WriteLine($"{automatic}, {frozen}");
        Assert.InRange(automatic.Iterations, 1, 0.8 * frozen.Iterations);
        Assert.Equal(0, automatic.Allocated);
        Expect.Close(frozen.Force, automatic.Force, 1e-3);
    }

    /// <summary>Δt = cfl · min(Δx / max|v|, max_step), in a plug flow that speeds up.</summary>
    [Fact]
    public void Steps_follow_the_papers_rule()
    {
        var mesh = SimpleMeshes.Box(2, 4, Fve);
        var shortest = Enumerable.Range(0, 3 * mesh.CellCount)
            .Min(i => (mesh.Point(mesh.Cells[i]) - mesh.Point(mesh.Cells[i - i % 3 + (i + 1) % 3])).Length);
        var setup = Setups.Case(
            Fve, 0.01, ("*", new Slip()), ("right", new Outflow()), ("left", new Inflow(Setups.Formulas(2, "4 * t")))) with
        {
            Time = new() { End = 1, Cfl = 0.5, MaxStep = 0.1 },
        };
        using var flow = setup.On(mesh).Finish("-ksp_rtol 1e-10");
        double[] times = [0, .. flow.Series.Column("time")];
        Assert.Equal(1, times[^1]);

        // The last two steps share what is left.
        for (var step = 0; step < times.Length - 3; step++)
            Expect.Close(0.5 * Math.Min(shortest / (4 * times[step]), 0.1), times[step + 1] - times[step], 1e-6, $"step {step}");
        Assert.InRange(times[^3] - times[^4], 0, 0.025);
    }

    /// <summary>A fluid at rest sets no limit, and a user may well give a max_step that is meant as none.</summary>
    [Fact]
    public void The_papers_rule_does_not_step_over_an_oscillation()
    {
        var setup = Setups.Case(TaylorHood, 0.01, ("inner", Shaken)) with
        {
            Time = new() { Periods = 3, Cfl = 1, MaxStep = 100 },
        };
        var mesh = SimpleMeshes.Ring(3, TaylorHood);
        Expect.Same((setup with { Time = new() { Periods = 3 } }).On(mesh).Coefficients(), setup.On(mesh).Coefficients(), 1e-3,
            1e-2);
    }

    [Theory, MemberData(nameof(Setups.Methods), MemberType = typeof(Setups))]
    public void A_formula_moves_a_wall_as_an_oscillation_does(Discretization method)
    {
        double[] Force(Condition inner)
        {
            var setup = Setups.Case(method, 0.01, ("inner", inner)) with
            {
                Method = new() { Discretization = method, TimeScheme = TimeScheme.Bdf2 },
                Time = new() { End = 0.8, Step = 0.02, RampPeriods = 0 },
            };
            using var flow = setup.On(SimpleMeshes.Ring(3, method)).Finish("-ksp_rtol 1e-9");
            return flow.Series.Column("inner.fx");
        }

        // A formula in space is solved for in each step, and not once. Its sampled speed moves the stabilisation a little.
        var expected = Force(Shaken with { Amplitude = 0.1 });
        foreach (var formula in (string[])["0.1 * sin(2 * pi * t)", "0.1 * sin(2 * pi * t) + 1e-30 * x"])
        {
            var actual = Force(new Moving(Setups.Formulas(2, formula)));
            Assert.Equal(expected, actual, (a, b) => Math.Abs(a - b) < 1e-6 * expected.Max());
        }
    }
}
