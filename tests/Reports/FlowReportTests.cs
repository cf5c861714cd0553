using ParFsi.Cases;
using ParFsi.Reports.Flows;
using ParFsi.Reports.Modes;
using static ParFsi.Tests.Reports.FlowSamples;
using static ParFsi.Tests.Reports.ReportTests;

namespace ParFsi.Tests.Reports;

public sealed class FlowReportTests : IDisposable
{
    private static readonly string[] Three = ["a", "b", "c"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_matrix_in_a_flow_leads_with_what_grows_and_presumes_no_symmetry()
    {
        var text = Text(Matrix(Three));
        Assert.Contains("2 of 3 unstable mode 2 grows fastest, by flutter: 2 Hz, growth rate 0.5 1/s", text);
        Assert.Contains(
            "sheds vortices its least stable mode: 1.5 Hz, growth rate 0.25 1/s Reduced velocity V/(fD) 1.5 to 15", text);
        Assert.Contains("Mode 1: growth rate 0.1 1/s (divergence)", text);

        // The forces on a and on c are equal, so one stands for both.
        Assert.Matches("Amplitude of the force, moving b, x .*? on b, x on a, x Phase", text);

        // K = k ρV (U/D)² = 50 k.
        Assert.Contains("b, x c, x 1 0.01 50 kg/s²/m", text);
        Assert.Contains("a 0 0.7 7", text);
        Assert.DoesNotMatch("symmetr|definite", text);
    }

    [Theory, InlineData(2, 1), InlineData(3, 4)]
    public void The_unsteady_force_is_over_the_dynamic_pressure_in_the_gaps_and_for_each_metre(int dimension, double length)
    {
        var plane = Matrix(["a"]);
        var summary = plane with
        {
            Dimension = dimension,
            Scales = plane.Scales! with { FrontalArea = 0.02 * length },
            Coordinates = [plane.Coordinates[0] with { Volume = 2e-3 * length }],
        };

        // At 1 Hz a unit displacement makes ρV Ω² |m − ic| = 2 · 4π² · 5 N on a metre, and ½ρV² is 45 Pa.
        Assert.Equal(40 * Math.PI * Math.PI / 45, FlowCoefficients.Force(summary, summary.Coefficients[0]), 12);
    }

    [Fact]
    public void A_stability_leads_with_its_onsets()
    {
        var text = Text(Stability(Three));
        Assert.Contains("Critical speed 0.15 ± 0.002 m/s flutter at 1.02 Hz Onset of shedding 0.3 m/s vortices at 2.5 Hz", text);
        Assert.Contains("Speed in the gaps 0.45 m/s Reduced velocity V/(fD) 22.5 Reynolds number in the gaps 90", text);
        Assert.Contains(
            "Moving most a x, b x (60%) Inflow that Connors' rule allows 0.2 m/s the critical speed is 0.75 times", text);
        Assert.Contains("branch 1 branch 2, critical", text);
        Assert.Matches("Critical mode Mode 2: 1.02 Hz.*The orbits", text);
    }

    [Fact]
    public void Only_a_finished_search_that_found_modes_calls_them_stable()
    {
        var none = Stability(Three) with { Critical = null, Shedding = null };
        static string Say(Summary summary) => string.Join("; ", new Verdict(summary).Headline().Select(fact => fact.Value));
        Summary Without(Func<StabilityPoint, StabilityPoint> change) => none with { Speeds = [.. none.Speeds.Select(change)] };
        Assert.Equal("none up to 0.2 m/s; none up to 0.4 m/s", Say(none));
        Assert.Equal("none up to 0.2 m/s; not known", Say(Without(point => point with { Wake = null })));
        Assert.Equal("none up to 0.4 m/s", Say(Without(point => point with { Modes = [] })));
        foreach (var status in (RunStatus[])[RunStatus.Interrupted, RunStatus.Failed])
        {
            Assert.Equal("not known; not known", Say(none with { Status = status }));
            Assert.Contains("not known the search did not finish", Text(none with { Status = status, Speeds = [] }));
        }
    }

    [Fact]
    public void Divergence_swerving_and_an_onset_below_the_range_are_named()
    {
        var text = Text(Stability(Three) with
        {
            Critical = new(0.5, 0.05, 0) { Kind = InstabilityKind.Divergence, BelowRange = true },
            Shedding = new(3, 0.3, 0),
        });
        Assert.Matches(
            "Critical speed below 0.05 m/s divergence: .* Onset of swerving 0.3 m/s .* Speed in the gaps below 0.15", text);
        Assert.DoesNotContain("shedding", text);
    }

    [Fact]
    public void The_critical_branch_stands_out_of_hundreds_and_is_not_one_that_grew_before()
    {
        var summary = Stability(Three, branches: 400);
        FollowedMode ofWake = new(401, 5, -0.1, 3);
        summary = summary with { Speeds = [.. summary.Speeds.Take(3).Select(at => at with { Modes = [.. at.Modes, ofWake] })] };
        var path = Stored.Report(scratch.Folder, summary);
        Assert.Contains("other branches branch 400, critical", TextOf(path));
        Assert.InRange(new FileInfo(path).Length, 0, 300_000);
    }

    [Fact]
    public void An_orbit_is_the_ellipse_of_a_complex_mode_in_the_sense_of_time()
    {
        // x = cos θ and y = Re(−2i exp(iθ)) = 2 sin θ, at the middle of a beam.
        WetMode mode = new(1, 0, [new("a", "x1", 1, 0), new("a", "y1", 0, -2)]);
        var orbit = Deflection.Of(StructureSamples.Beams(["a"]), mode)!.OrbitOf("a");
        var path = orbit.Path().ToList();
        Assert.Equal(2, orbit.Amplitude, 12);
        Assert.All(path, at => Assert.Equal(1, at.X * at.X + at.Y * at.Y / 4, 12));
        Assert.Equal(1, path[^1].X, 12);
        Assert.True(path[0].Y > 0 && path[^2].Y < 0);
        Assert.Equal(5, new Orbit(new(3, 0), new(4, 0)).Amplitude, 12);
    }

    [Fact]
    public void A_sweep_maps_its_onsets_and_shows_bounds_as_such()
    {
        var text = TextOf(Stored.Report(scratch.Folder, OnsetSweep()));
        Assert.Contains("Critical speed 0.15 m/s 1 point stable over the whole range · 1 point unstable from its start", text);
        Assert.Matches("against mass-damping .* computed stable up to here unstable already here Connors, K = 3", text);
        Assert.Contains("p1 1 finished below 0.05 flutter 1 below 7.5 25", text);

        // 0.6 m/s in the gaps, over 1 Hz times 0.02 m.
        Assert.Contains("p3 3 finished none up to 0.2 above 30 400", text);
        Assert.DoesNotMatch("p4 4 failed.*none up to", text);

        var plain = TextOf(Stored.Report(scratch.Folder, Sweep("geometry.pitch", Stability(Three) with { StillFluid = null })));
        Assert.Contains("Onsets against pitch Critical speed", plain);
        Assert.DoesNotContain("Stability map", plain);
    }

    [Fact]
    public void A_sweep_of_matrices_in_a_flow_has_a_curve_for_each_point_whatever_its_frequencies()
    {
        var first = Matrix(Three);
        var faster = first.Coefficients.Select(entry => entry with { Frequency = 2 * entry.Frequency });
        var second = first with { Coefficients = [.. faster] };
        var text = TextOf(Stored.Report(scratch.Folder, Sweep("geometry.pitch", first, second)));
        Assert.Matches("Amplitude of the force, a, x on itself .*? pitch = 1 pitch = 2 Phase", text);
        Assert.Contains("Points with a growing mode 2", text);
        Assert.Contains("Static stiffness of a body on itself", text);
        Assert.DoesNotMatch("Fluctuating|against frequency", text);
    }

    private string Text(Summary summary) => TextOf(Stored.Report(scratch.Folder, summary));
}
