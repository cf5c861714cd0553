using System.Numerics;
using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;
using ParFsi.Tests.Solver;
using static ParFsi.Tests.Studies.SmallCases;

namespace ParFsi.Tests.Studies;

public class RunTests
{
    [Theory, InlineData(Discretization.TaylorHood, 0.005), InlineData(Discretization.Fve, 0.02)]
    public void Coefficients_and_both_parts_of_the_force_agree_with_theory(Discretization method, double tolerance)
    {
        using var scratch = new Scratch();
        var problem = Coaxial().With(method);
        var summary = RunStudy.Run(problem, new() { Output = scratch["out"], Report = false });
        Assert.Empty(summary.Warnings);
        foreach (var wall in (string[])["inner", "outer"])
            Expect.Close(summary.Theory.On(wall), summary.Coefficients.On(wall), tolerance / 10, tolerance);

        // The pressure on the inner wall goes as cos θ, so that its value at θ = 0 gives its force.
        var series = SeriesCsv.Read(scratch["out/forces.csv"]);
        var (exact, omega) = (summary.Theory.On("inner"), Math.Tau * 10);
        var unit = 800 * summary.Scales!.Volume * omega * omega * Shaken.Amplitude;
        for (var row = series.Rows * 3 / 4; row < series.Rows; row++)
        {
            var (time, offset) = (series.Row(row)[0], new Vec3(series.Column("inner.x")[row], 0));
            var field = ConcentricPressure.At(problem, time)!;
            var pressure = -Math.PI * 0.01 * (field(new(0.01, 0)) - field(new(-0.01, 0))) / 2;
            var total = unit * (exact.Mass * Math.Sin(omega * time) - exact.Damping * Math.Cos(omega * time));
            Assert.Equal(Shaken.Amplitude * Math.Sin(omega * time), offset.X, 1e-15);
            Assert.Equal(pressure, series.Column("inner.fx_pressure")[row], tolerance * unit);
            Assert.Equal(total - pressure, series.Column("inner.fx_viscous")[row], tolerance * unit);
        }
    }

    /// <summary>Seen from the outer cylinder the flows are the same, but for the pressure that accelerates that frame.</summary>
    [Theory, MemberData(nameof(Setups.Methods), MemberType = typeof(Setups))]
    public void Moving_either_cylinder_differs_only_by_the_fluids_inertia(Discretization method)
    {
        var problem = Coaxial("mesh.refinement=0.5", "time.periods=3", "time.steps_per_period=32").With(method);
        var large = Shaken with { Amplitude = 2e-3 };
        var inner = problem.With(("inner", large)).Run().Coefficients;
        var outer = problem.With(("outer", large with { Amplitude = 2e-3, Direction = new(-1, 0) })).Run().Coefficients;
        foreach (var (wall, displaced) in (ReadOnlySpan<(string, double)>)[("inner", -1), ("outer", 4)])
        {
            var tolerance = method == Discretization.Fve ? 5e-3 : 1e-4;
            Assert.Equal(displaced - inner.On(wall).Mass, outer.On(wall).Mass, 4 * tolerance);
            Assert.Equal(-inner.On(wall).Damping, outer.On(wall).Damping, tolerance);
        }
    }

    [Theory, MemberData(nameof(Setups.Methods), MemberType = typeof(Setups))]
    public void Results_do_not_depend_on_the_units(Discretization method)
    {
        IReadOnlyList<Coefficient> In(double length, double time) => (Coaxial("mesh.refinement=0.5", "time.periods=2") with
        {
            Fluid = new(length, 4e-5 * length * length / time),
            Geometry = new Coaxial(0.02 * length, 0.04 * length),
        }).With(method).With(("inner", new Oscillating(Vec3.Axis(0), 1e-3 * length, 10 / time))).Run().Coefficients;
        var expected = In(1, 1);
        Expect.Same(expected, In(1000, 1e4), 1e-5, 1e-4);
        Expect.Same(expected, In(1e-4, 1e-5), 1e-5, 1e-4);
    }

    [Fact]
    public void An_oblique_motion_has_its_force_along_it()
    {
        var summary = Coaxial("boundary.inner.direction=[-3, 4]").Run();
        var (along, exact) = (summary.Coefficients.On("inner"), summary.Theory.On("inner"));
        Assert.Equal("along", along.Motion);
        Expect.Close(exact, along, 1e-3, 5e-3);
        Expect.Close(-0.6 * exact.Mass, summary.Coefficients.Single(entry => entry is { On: "inner", Force: "x" }).Mass, 1e-3);
        var across = summary.Coefficients.Single(entry => entry is { On: "inner", Force: "y" });
        Expect.Close(0.8 * exact.Damping, across.Damping, 5e-3);
    }

    [Fact]
    public void Bodies_of_one_frequency_are_one_joint_motion()
    {
        var exact = Concentric.Exact(2, 2, 100);
        var opposed = Shaken with { Direction = new(-1, 0), Amplitude = 5e-5 };
        var coefficients = Coaxial().With(("inner", Shaken), ("outer", opposed)).Run().Coefficients;
        Assert.All(coefficients, entry => Assert.Equal("inner+outer", entry.Moving));
        Close(exact - 0.5 * (-exact - 1), coefficients.On("inner"));
    }

    [Fact]
    public void Two_frequencies_are_told_apart()
    {
        var problem = Coaxial("mesh.refinement=0.7").With(("inner", Shaken), ("outer", Shaken with { Frequency = 15 }));
        var summary = problem.Run();
        Assert.Empty(summary.Warnings);
        Close(Concentric.Exact(2, 2, 100), summary.Coefficients.Between("inner", "inner"));
        Close(-Concentric.Exact(2, 2, 150) - 1, summary.Coefficients.Between("outer", "inner"));
    }

    [Fact]
    public void The_estimated_errors_cover_the_true_ones()
    {
        var summary = Coaxial(
            "mesh.refinement=0.4", "method.time_scheme=bdf2", "time.steps_per_period=40", "output.error_estimate=true").Run();
        var (found, exact) = (summary.Coefficients.On("inner"), summary.Theory.On("inner"));
        Assert.InRange(Math.Abs(found.Mass - exact.Mass), found.MassError!.Value / 10, found.MassError.Value);
        Assert.InRange(Math.Abs(found.Damping - exact.Damping), found.DampingError!.Value / 10, found.DampingError.Value);
        Assert.Contains(summary.Warnings, warning => warning.Contains("time step is likely to account"));
    }

    [Theory]
    [InlineData("too short", false, "time.periods=1.9")]
    [InlineData("One period", true, "time.periods=2")]
    [InlineData("have not settled", true, "time.periods=2", "time.ramp_periods=0", "fluid.kinematic_viscosity=4e-6")]
    public void A_short_run_finishes_with_a_warning(string warning, bool hasCoefficients, params string[] settings)
    {
        var summary = Coaxial(["mesh.refinement=0.5", .. settings]).Run();
        Assert.Equal((RunStatus.Finished, hasCoefficients), (summary.Status, summary.Coefficients.Count > 0));
        Assert.Contains(summary.Warnings, text => text.Contains(warning));
    }

    [Fact]
    public void A_light_body_on_a_spring_swings_as_its_wet_mode_does()
    {
        var spring = new Spring(0.05 * 800 * Math.PI * 1e-4, 60)
        {
            Directions = [1],
            InitialDisplacement = new(0, 1e-4),
            DampingRatio = 0.02,
        };
        var problem = Coaxial("fluid.kinematic_viscosity=1e-6", "mesh.refinement=0.7").With(("inner", spring));
        var (motion, mode) = (problem.Run().Motion["inner"], problem.Matrix().Modes.Single());
        Expect.Close(mode.Frequency, motion.Frequency[1], 2e-3, "frequency");
        Expect.Close(mode.DampingRatio, motion.DampingRatio[1], 0.02, "damping ratio");
        Assert.Equal(0, motion.Amplitude[0]);
    }

    [Fact]
    public void PETSc_options_take_effect()
    {
        var problem = Coaxial("mesh.refinement=0.4", "time.periods=2");
        var plain = problem.Run();
        var tight = problem.Run("-ksp_rtol", "1e-12");
        var other = problem.Run("-pc_type", "ilu", "-pc_factor_levels", "4", "-ksp_rtl", "1");
        Assert.InRange(tight.IterationsPerStep, plain.IterationsPerStep + 1, 100);
        Assert.InRange(other.IterationsPerStep, plain.IterationsPerStep + 1, 1000);
        Expect.Same(tight.Coefficients, plain.Coefficients, 1e-5, 1e-4);
        Expect.Same(tight.Coefficients, other.Coefficients, 1e-4, 1e-3);
        Assert.Contains("-ksp_rtl", Assert.Single(other.Warnings, warning => warning.Contains("PETSc")));

        // None of them is left over for the next study.
        Assert.Equal(plain.IterationsPerStep, problem.Run().IterationsPerStep);
    }

    private static void Close(Complex exact, Coefficient found) =>
        Expect.Close(found with { Mass = exact.Real, Damping = -exact.Imaginary }, found, 2e-3, 1e-2);
}
