using ParFsi.Cases;
using ParFsi.Data;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Petsc;
using ParFsi.Solver.Turbulence;
using ParFsi.Studies;
using ParFsi.Studies.Problems;
using ParFsi.Tests.Flows;
using ParFsi.Tests.Solver;
using ParFsi.Tests.Studies;

namespace ParFsi.Tests.Turbulence;

/// <summary>Turbulent flows as a user asks for them, on coarse meshes.</summary>
public sealed class TurbulentStudyTests
{
    private static Case Column { get; } =
        TurbulentCases.Bundle(BundlePattern.Square, 1.5, 1e4, 1, 2, halfTubes: false) with { Mesh = new() { Refinement = 0.25 } };

    [Fact]
    public void A_plate_has_its_friction_and_says_how_high_its_cells_are()
    {
        using var scratch = new Scratch();
        var plate = TurbulentCases.Plate(scratch, "mesh.refinement=0.5").Run();
        Expect.Close(0.002706, plate.Friction(), 0.03);
        Assert.InRange(plate.YPlus!.Mean, 5, plate.YPlus.Max);
        Assert.Contains(plate.Warnings, warning => warning.Contains("y+ is", StringComparison.Ordinal));
        Assert.DoesNotContain(plate.Warnings, warning => warning.Contains("laminar", StringComparison.Ordinal));
    }

    /// <summary>Far behind the tubes, where the wakes have mixed, the pressure has dropped by the loss.</summary>
    [Fact]
    public void A_bundle_gives_its_pressure_loss_alike_in_a_run_and_in_a_matrix()
    {
        var problem = Column with
        {
            Geometry = (Bundle)Column.Geometry with { Margin = 0.4 },
            Output = new() { Probes = [new(0, -0.4), new(0, 0.41)] },
        };
        var run = problem.Run();
        Expect.Close(run.Probes[0].Pressure - run.Probes[1].Pressure, run.PressureLoss!.Pressure, 0.01);
        Expect.Close(run.PressureLoss.Pressure / 2 / (500 * 0.5 * 0.5), run.PressureLoss.PerRow, 1e-9);
        var matrix = (problem with { Time = new(), Matrix = new() { Frequencies = [1], Bodies = ["tube_1_2"] } }).Matrix();
        Expect.Close(run.PressureLoss.Pressure, matrix.PressureLoss!.Pressure, 0.01);
        Expect.Close(run.YPlus!.Mean, matrix.YPlus!.Mean, 0.05);
    }

    [Fact, Trait("Category", "Validation")]
    public void A_tube_between_slip_ends_has_the_loss_of_its_section()
    {
        var plane = Column with { Mesh = new() { Refinement = 0.5 } };
        var solid = plane.Extruded(0.02).Run();
        Assert.Equal(3, solid.Dimension);
        Expect.Close(plane.Run().PressureLoss!.Pressure, solid.PressureLoss!.Pressure, 0.03);
    }

    [Fact]
    public void A_tube_on_springs_moves_alike_in_one_job_and_in_two_on_other_ranks()
    {
        using var scratch = new Scratch();
        var whole = RunStudy.Run(Sprung(steps: 12), new() { Output = scratch["whole"] });
        Assert.Contains("eddy_viscosity", File.ReadAllText(scratch["whole/results.xdmf"]));
        OnRanks.Run(2, GoOn, scratch["parts"], "6");
        OnRanks.Run(3, GoOn, scratch["parts"], "12");
        var parts = SummaryFiles.Read(scratch["parts"]);
        Assert.Equal(12, parts.Steps);
        Expect.Close(whole.Forces["tube_1_2"].Last[1], parts.Forces["tube_1_2"].Last[1], 1e-3);
        Expect.Close(whole.YPlus!.Mean, parts.YPlus!.Mean, 1e-3);
    }

    [Fact]
    public void A_job_that_is_stopped_within_the_first_steady_flow_goes_on_from_there()
    {
        using var scratch = new Scratch();
        var options = new StudyOptions { Output = scratch["parts"], Resume = true, Report = false };
        for (var job = 0; job < 3; job++)
        {
            var stopped = RunStudy.Run(Sprung(steps: 2), options with { WallTime = TimeSpan.FromMilliseconds(1) });
            Assert.Equal((RunStatus.Interrupted, 0), (stopped.Status, stopped.Steps));
        }
        var (ofWhole, ofRest) = (new Iterations(), new Iterations());
        var whole = RunStudy.Run(Sprung(steps: 2), new() { Progress = ofWhole });
        var parts = RunStudy.Run(Sprung(steps: 2), options with { Progress = ofRest });
        Assert.InRange(ofRest.Count, 1, ofWhole.Count - 2);
        Assert.Equal(whole.Time, parts.Time, 1e-4 * whole.Time);
        Expect.Close(whole.Forces["tube_1_2"].Last[1], parts.Forces["tube_1_2"].Last[1], 1e-3);
    }

    [Fact]
    public void A_flow_that_slows_down_keeps_the_y_plus_of_its_start()
    {
        var slowing = Streams.Channel(
            "method.turbulence=spalart-allmaras", "boundary.left.velocity=[\"0.3 * exp(-t)\", 0]", "time.step=0.1");
        double After(int steps) => (slowing with { Time = slowing.Time with { Steps = steps } }).Run().YPlus!.Mean;
        Expect.Close(After(1), After(10), 0.01);
    }

    [Fact, Trait("Category", "Validation")]
    public void Steps_that_are_far_too_long_fail_and_say_so() => Assert.Contains("Set a step in [time]", Assert
        .Throws<SimulationException>(() => BetweenWalls("mesh.refinement=0.25", "time.steps=30", "time.step=0.2").Run()).Message);

    /// <summary>With the state extrapolated, a change that alternates from step to step grew here without bound.</summary>
    [Fact, Trait("Category", "Validation")]
    public void A_run_between_walls_stays_at_its_steady_flow()
    {
        var force = BetweenWalls("mesh.refinement=0.7", "time.end=0.3").Run().Forces["b"];
        var steady = BetweenWalls("mesh.refinement=0.7", "time.steady=true").Run().Forces["b"];
        Expect.Close(steady.Last[0], force.Mean[0], 0.02);
        Assert.InRange(force.Rms[0], 0, 0.002 * force.Mean[0]);
    }

    [Fact]
    public void A_solve_that_runs_out_of_iterations_fails_and_names_run()
    {
        var timings = new Timings();
        var prepared = PreparedCase.Create(Column, MpiRuntime.World, timings, null);
        var options = new PetscOptions(MpiRuntime.World, []);
        using var simulation = prepared.Problem.Simulate(options, timings);
        var solver = new PseudoTimeSolver(simulation.Flow) { MostIterations = 3 };
        solver.Prepare();
        Assert.Contains("parfsi run", Assert.Throws<SimulationException>(() => solver.Towards(1).Count()).Message);
    }

    [Theory]
    [InlineData("method.discretization=fve", "fve does not have a turbulence model")]
    [InlineData("method.linear_solver=multigrid", "multigrid does not converge")]
    [InlineData("boundary.left.velocity=[0, 0]", "nothing flows in")]
    [InlineData("boundary.left.eddy_viscosity_ratio=0", "eddy_viscosity_ratio")]
    public void What_the_model_cannot_do_is_refused(string setting, string message) => Assert.Contains(
        message, Assert.Throws<InputException>(() => Streams.Channel("method.turbulence=spalart-allmaras", setting).Run())
            .Message);

    [Fact]
    public void An_eddy_viscosity_without_the_model_is_refused() => Assert.Contains(
        "only a turbulence model",
        Assert.Throws<InputException>(() => Streams.Channel("boundary.left.eddy_viscosity_ratio=5").Run()).Message);

    [Fact]
    public void A_flow_that_is_solved_in_the_wrong_regime_has_a_warning()
    {
        Assert.Contains(CheckStudy.Run(Column with { Method = new() }).Warnings, warning =>
            warning.Contains("spalart-allmaras", StringComparison.Ordinal));
        Assert.Contains(
            CheckStudy.Run(Streams.Channel("method.turbulence=spalart-allmaras")).Warnings,
            warning => warning.Contains("a real flow is laminar", StringComparison.Ordinal));
    }

    private static Case BetweenWalls(params string[] settings) => CaseFile.Parse("""
        fluid = { density = 1000.0, kinematic_viscosity = 1e-6 }
        method.turbulence = "spalart-allmaras"
        boundary.left = { type = "inflow", velocity = [0.4, 0] }
        boundary.right.type = "outflow"

        [geometry]
        shape = "tubes"
        box = [[-0.095, -0.015], [0.095, 0.015]]
        tubes = [{ name = "a", centre = [-0.015, 0.003], diameter = 0.02 }, { name = "b", centre = [0.015, 0], diameter = 0.02 }]
        """, settings);

    private static Case Sprung(int steps) =>
        (Column with { Time = new() { Steps = steps } })
            .And("tube_1_2", new Spring(1, 10) { InitialDisplacement = new(1e-3, 0) });

    private static void GoOn(Ranks ranks, string[] arguments) => RunStudy.Run(
        Sprung(int.Parse(arguments[1], System.Globalization.CultureInfo.InvariantCulture)),
        new() { Ranks = ranks, Output = arguments[0], Resume = true });

    private sealed class Iterations : IProgress<Progress>
    {
        public int Count { get; private set; }

        public void Report(Progress value) => Count += value.Stage.StartsWith("steady flow", StringComparison.Ordinal) ? 1 : 0;
    }
}
