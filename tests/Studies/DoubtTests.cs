using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.Tests.Solver;
using static ParFsi.Tests.Studies.SmallCases;

namespace ParFsi.Tests.Studies;

/// <summary>
/// A coefficient says when it is doubtful. One tube in a vessel is no coaxial case to the solver, so it gets no help from the
/// closed form that checks it here.
/// </summary>
public class DoubtTests
{
    [Fact]
    public void A_damping_that_is_lost_in_the_force_on_a_far_wall_is_found_by_tighter_solves_or_else_marked()
    {
        static Case Shaking(params string[] settings) =>
            InVessel(100, ["fluid.kinematic_viscosity=4e-9", "mesh.refinement=0.7", .. settings])
                .With(("inner", Shaken with { Amplitude = 2e-6 }));

        // PETSc's factors leave more noise within the tolerance than the frontal ones do.
        string[] noisy = ["-pc_type", "cholesky"];
        var (brief, whole, exact) = (Shaking("time.periods=6").Run(noisy), Shaking().Run(noisy), Concentric.Exact(2, 100, 1e6));
        var quiet = Shaking("time.periods=6").Run().Coefficients.On("vessel");
        Assert.Equal(exact.Imaginary, quiet.Damping, quiet.Uncertainty!.Value);
        AssertDoubtful(Doubt.Small, brief, brief.Coefficients.On("vessel"), entry => entry.Damping, exact.Imaginary);
        Assert.Null(brief.Coefficients.On("inner").Doubt);
        Expect.Close(-exact.Imaginary, brief.Coefficients.On("inner").Damping, 0.01);
        Assert.Null(whole.Coefficients.On("vessel").Doubt);
        Expect.Close(exact.Imaginary, whole.Coefficients.On("vessel").Damping, 0.01);
    }

    [Fact]
    public void A_mass_that_is_lost_in_a_viscous_film_is_marked_and_printed_to_its_digits()
    {
        using var scratch = new Scratch();
        string[] film = ["fluid.kinematic_viscosity=0.4", "geometry.outer_diameter=0.0204", "boundary.inner.amplitude=2e-6"];
        var output = Command.Parfsi(
            2, scratch.Folder, ["run", scratch.Write("film.toml", CoaxialText),
                .. film.SelectMany(key => new[] { "--set", key })]).Expect(0).Output;
        var summary = IO.Results.SummaryFiles.Read(scratch["film"]);
        AssertDoubtful(
            Doubt.Small, summary, summary.Coefficients.On("inner"), entry => entry.Mass, Concentric.Exact(2, 1.02, 0.01).Real);
        Assert.Matches(@"inner x +inner x +6\d +[\d.e]+ +60\.81\d* .* small\n", output);
        Assert.EndsWith(",small", File.ReadAllLines(scratch["film/coefficients.csv"])[1]);
        Assert.Contains("doubtful: small", File.ReadAllText(scratch["film/report.html"]));
    }

    [Theory]
    [InlineData(30, 1e-6)]
    [InlineData(30, 5e-5)]
    [InlineData(29.5, 5e-5)]
    public void A_frequency_that_is_anothers_harmonic_is_marked(double frequency, double amplitude)
    {
        var summary = InVessel(2, "mesh.refinement=0.4", "time.steps_per_period=48", "time.periods=4")
            .With(("inner", Shaken with { Amplitude = 2e-3 }), ("vessel", new Oscillating(Vec3.Axis(0), amplitude, frequency)))
                .Run();
        var (found, exact) = (summary.Coefficients.Between("vessel", "vessel"), Concentric.Exact(2, 2, 10 * frequency) + 5);
        AssertDoubtful(Doubt.SharedFrequency, summary, found, entry => entry.Mass, exact.Real);
        Assert.Contains(summary.Warnings, warning => warning.Contains("harmonic 3 of inner"));

        // The faster motion acts back on the slower, but not if it is this small.
        Assert.True(amplitude > 1e-6 || summary.Coefficients.Between("inner", "inner").Doubt is null);
    }

    [Theory]
    [InlineData("sin(20 * pi * t)", true)]
    [InlineData("sin(20 * pi * t) + sin(80 * pi * t)", true)]
    [InlineData("sin(80 * pi * t)", false)]
    public void A_formula_with_a_tone_at_the_same_frequency_is_marked(string tones, bool isShared)
    {
        var formula = new Moving([Formula.Parse($"2e-5 * ({tones})"), Formula.Constant(0)]);
        var summary = InVessel(2, "mesh.refinement=0.4", "time.steps_per_period=48", "time.periods=4")
            .With(("inner", Shaken), ("vessel", formula)).Run();
        Assert.Equal(isShared, summary.Coefficients.On("inner").Doubt == Doubt.SharedFrequency);
        Assert.Equal(isShared, summary.Warnings.Any(warning => warning.Contains("the motion of vessel")));
    }

    [Fact]
    public void Opposed_bodies_have_no_total_since_it_would_cancel()
    {
        var summary = Coaxial("mesh.refinement=0.4", "time.periods=3")
            .With(("inner", Shaken), ("outer", Shaken with { Direction = -1 * Vec3.Axis(0) })).Run();
        Assert.DoesNotContain(summary.Coefficients.Concat(summary.Theory), entry => entry.On == "inner+outer");
        Assert.Equal("inner", ParFsi.Analysis.Coefficients.Principal(summary.Coefficients)!.On);
    }

    [Fact]
    public void A_damping_that_is_truly_zero_raises_no_alarm_and_bodies_that_move_as_one_have_a_total()
    {
        var together = new Oscillating(Vec3.Axis(0), 0.01, 1);
        var summary = Coaxial("mesh.refinement=0.4", "time.periods=3", "time.steps_per_period=100")
            .With(("inner", together), ("outer", together)).Run();
        Assert.Empty(summary.Warnings);

        // The fluid moves with its vessel, so the total is its own mass.
        var total = summary.Coefficients.On("inner+outer");
        Assert.Equal(3, total.Mass, 1e-3);
        Assert.Equal(3, summary.Theory.On("inner+outer").Mass, 1e-12);
        Assert.Equal(total, ParFsi.Analysis.Coefficients.Principal(summary.Coefficients));
    }

    [Fact]
    public void A_result_far_from_its_closed_form_is_marked_in_a_run_and_in_a_matrix()
    {
        var coarse = Coaxial("fluid.kinematic_viscosity=1e-7", "mesh.wall_size=2e-3", "mesh.refinement=0.5", "time.periods=4");
        foreach (var (summary, doubt) in new[] { (coarse.Run(), Doubt.CoarseWall), (coarse.Matrix(), Doubt.FarFromTheory) })
        {
            Assert.Equal(doubt, summary.Coefficients.Between("inner", "inner").Doubt);
            Assert.Contains(summary.Warnings, warning => warning.Contains("but the closed form gives"));
        }
    }

    /// <summary>A run resolves the layer on a fixed tube too, unless the user's sizes forbid it.</summary>
    [Fact]
    public void A_damping_on_a_distant_fixed_tube_is_right_or_marked_where_its_cells_are_coarse()
    {
        var box = new Box(new(-0.17, -0.22), new(0.14, 0.16));
        var problem = Coaxial("fluid.kinematic_viscosity=1.5e-6") with
        {
            Geometry = new TubeSet([new("inner", default, 0.02), new("far", new(0.08, -0.035), 0.04)]) { Box = box },
        };
        var (summary, matrix) = (problem.Run(), (problem with { Matrix = new() { Bodies = ["inner", "far"] } }).Matrix());
        var right = matrix.Coefficients.Between("inner", "far").Damping;
        Solver.Expect.Close(right, summary.Coefficients.On("far").Damping, 0.02);
        Assert.Empty(summary.Warnings);

        var coarse = (problem with { Mesh = new() { Refinement = 0.6 } }).Run();
        AssertDoubtful(Doubt.CoarseWall, coarse, coarse.Coefficients.On("far"), entry => entry.Damping, right);
        Assert.Null(coarse.Coefficients.On("inner").Doubt);
    }

    [Theory, InlineData(0.2, false), InlineData(0.2005, true), InlineData(0.25, false)]
    public void A_lift_that_is_within_the_meshs_error_of_the_drag_says_so(double height, bool isDoubtful)
    {
        var summary = ParFsi.Studies.CaseFile.Parse(
            Restart.RestartCases.Flow, "time.steady=true", "mesh.refinement=0.2", "geometry.box=[[0, 0], [0.5, 0.4]]",
            "boundary.left.velocity=[1, 0]", $"geometry.tubes=[{{ name = 'rod', centre = [0.2, {height}], diameter = 0.1 }}]")
                .Run();
        Assert.Equal(isDoubtful, summary.Warnings.Any(warning => warning.Contains("the lift on rod")));
    }

    [Fact]
    public void A_spring_that_another_wall_drives_has_no_damping_ratio()
    {
        var summary = Coaxial("mesh.refinement=0.4", "time.steps_per_period=32", "time.periods=6")
            .With(("inner", new Spring(0.5, 30)), ("outer", Shaken)).Run();
        Assert.Equal((MotionKind.Forced, double.NaN), (summary.Motion["inner"].Kind[0], summary.Motion["inner"].DampingRatio[0]));
    }

    [Fact]
    public void An_inflow_through_a_body_gives_a_result()
    {
        var source = new Inflow([Formula.Parse("x"), Formula.Parse("y")]);
        var summary = Coaxial("mesh.refinement=0.4", "time.steps=4").With(("inner", source), ("outer", new Outflow())).Run();
        Assert.Equal((RunStatus.Finished, 4, 0), (summary.Status, summary.Steps, summary.Forces.Count));
    }

    private static Case InVessel(double ratio, params string[] settings) =>
        Coaxial(settings) with { Geometry = new TubeSet([new("inner", default, 0.02)]) { VesselDiameter = 0.02 * ratio } };

    /// <summary>It is marked and named in a warning, and its uncertainty holds the right value.</summary>
    private static void AssertDoubtful(
        Doubt doubt, Summary summary, Coefficient entry, Func<Coefficient, double> part, double right)
    {
        Assert.Equal(doubt, entry.Doubt);
        Assert.Equal(right, part(entry), entry.Uncertainty!.Value);
        Assert.Contains(summary.Warnings, warning => warning.StartsWith("Doubtful", StringComparison.Ordinal));
    }
}
