using System.Diagnostics;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Studies;
using ParFsi.Tests.Solver;
using static ParFsi.Tests.Studies.SmallCases;

namespace ParFsi.Tests.Studies;

public class FailureTests
{
    private const string WhenAndWhere = @"at t = [\d.E-]+ s, near \([-\d.E]+, [-\d.E]+\), ";

    private static Case Coarse => Coaxial("mesh.refinement=0.4", "time.end=0.2");

    [Fact]
    public void A_solver_that_does_not_converge_ends_every_rank_with_status_1_and_one_message()
    {
        using var scratch = new Scratch();
        scratch.Write("case.toml", CoaxialText);
        var outcome = Command.Parfsi(
            2, scratch.Folder, "run", "case.toml", "-o", "out", "--set", "mesh.refinement=0.4",
            "--", "-ksp_max_it", "1", "-ksp_rtol", "1e-14").Expect(1);
        Assert.Matches(WhenAndWhere + "GMRES did not converge",
            Assert.Single(outcome.Error.Split('\n'), line => line.Contains("converge")));
        Assert.Equal(RunStatus.Failed, SummaryFiles.Read(scratch["out"]).Status);
    }

    [Fact]
    public void A_failure_in_one_place_reaches_every_rank_and_keeps_the_results()
    {
        using var scratch = new Scratch();
        OnRanks.Run(3, Failures, scratch.Folder);
    }

    [Theory]
    [InlineData("-ksp_type", "nonsense"), InlineData("-pc_type", "nonsense"), InlineData("-ksp_rtol", "small")]
    [InlineData("-ksp_rtol", "2"), InlineData("ksp_rtol", "1e-9")]
    public void A_bad_PETSc_option_is_named(string option, string value)
    {
        Assert.Contains($"{option} {value}", Assert.Throws<InputException>(() => Coarse.Run(option, value)).Message);
        Assert.Contains($"{option} {value}", Assert.Throws<InputException>(() => Coarse.Matrix(option, value)).Message);
    }

    [Fact]
    public void A_matrix_that_does_not_converge_names_its_column()
    {
        var problem = Coaxial("mesh.refinement=0.4", "method.linear_solver=multigrid");
        Assert.Contains("inner along x", Assert.Throws<SimulationException>(() => problem.Matrix("-ksp_max_it", "1")).Message);
    }

    [Theory, InlineData("sin(60 * t)"), InlineData("exp(-((t - 0.07) / 0.003)^2)")]
    public void A_motion_that_changes_a_closed_volume_is_refused(string swelling)
    {
        var problem = Coarse.With(("inner", new Moving(Setups.Formulas(2, $"0.01 * x * {swelling}", $"0.01 * y * {swelling}"))));
        Assert.Matches("boundary.inner.*changes the volume", Assert.Throws<InputException>(() => problem.Run()).Message);
    }

    [Fact]
    public void A_shape_that_changes_a_closed_volume_is_refused()
    {
        var problem = Coarse.With(("inner", Shaken with { Shape = Formula.Parse("100 * x") }));
        Assert.Contains("changes the volume", Assert.Throws<InputException>(() => problem.Run()).Message);
        Assert.Contains("changes the volume", Assert.Throws<InputException>(() => problem.Matrix()).Message);
    }

    [Fact]
    public void A_case_in_which_nothing_ever_happens_is_refused()
    {
        var walls = new TubeSet([new("tube", default, 0.02)]) { Box = new(new(-0.03, -0.03), new(0.03, 0.03)) };
        var box = Coarse with { Geometry = walls };
        foreach (var problem in (Case[])
        [
            box.With(("left", new Inflow(Setups.Formulas(2, "0"))), ("right", new Outflow())) with { Time = new() },
            box.With(("tube", new Moving(Setups.Formulas(2, "1e-3")))) with { Time = new() { Steps = 3 } },
        ])
        {
            Assert.Contains("nothing moves", Assert.Throws<InputException>(() => problem.Run()).Message);
        }
    }

    [Theory]
    [InlineData("mesh.splits=9", "memory"), InlineData("mesh.splits=14", "32-bit"), InlineData("mesh.refinement=1e4", "32-bit")]
    public void A_case_that_is_too_large_is_refused_at_once(string setting, string reason)
    {
        var (problem, clock) = (Coaxial(setting), Stopwatch.StartNew());
        Assert.Contains(reason, Assert.Throws<InputException>(() => problem.Matrix()).Message);
        Assert.Contains(reason, Assert.Throws<InputException>(() => problem.Run()).Message);
        Assert.InRange(clock.Elapsed.TotalSeconds, 0, 30);
    }

    private static void Failures(Ranks world, string[] folder)
    {
        var count = 0;
        void Fails(Case problem, string pattern)
        {
            var output = Path.Combine(folder[0], $"{count++}");
            var message = Assert.Throws<SimulationException>(
                () => RunStudy.Run(problem, new() { Output = output, Report = false })).Message;
            Assert.Matches(pattern, message);
            Assert.Equal(message, world.Broadcast(message));
            var summary = SummaryFiles.Read(output);
            Assert.Equal((RunStatus.Failed, message), (summary.Status, summary.Error));
            Assert.InRange(summary.Steps, 2, 1000);
            Assert.Equal(summary.Steps, SeriesCsv.Read(Path.Combine(output, "forces.csv")).Rows);
            Assert.True(File.Exists(Path.Combine(output, "results.h5")));
        }

        var problem = Coarse with { Time = new() { End = 0.2, Step = 0.004 } };
        var walls = new TubeSet([new("tube", default, 0.02)]) { Box = new(new(-0.03, -0.02), new(0.02, 0.02)) };
        var box = problem with { Geometry = walls };
        Fails(box.With(("left", new Inflow(Setups.Formulas(2, "0.1 * sqrt(0.05 - t)"))), ("right", new Outflow())),
            WhenAndWhere + ".*left.*not a number");
        Fails(problem.With(("inner", new Moving(Setups.Formulas(2, "1e-3 * t * sqrt(0.05 - t)")))),
            WhenAndWhere + ".*inner.*not a number");
        var bending = new Moving(Setups.Formulas(2, "1e-3 * t * sqrt(x + 0.05 - t)"));
        Fails(problem.With(("inner", bending), ("outer", new StressFree())), WhenAndWhere + ".*inner.*not a number");

        // A turning cylinder winds the mesh up.
        var turning = new Moving(
            Setups.Formulas(2, "x * cos(20 * t) - y * sin(20 * t) - x", "x * sin(20 * t) + y * cos(20 * t) - y"));
        Fails(problem.With(("inner", turning)), WhenAndWhere + "a cell is inverted");

        // A spring so soft that the stream carries the tube to the end of the box.
        Fails(
            box.With(("left", new Inflow(Setups.Formulas(2, "0.1"))), ("right", new Outflow()), ("tube", new Spring(0.3, 0.01))),
            "tube and right come into contact: at t = ");
    }
}
