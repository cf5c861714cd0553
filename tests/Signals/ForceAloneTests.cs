using System.Text;
using ParFsi.Cases;
using ParFsi.Studies;
using ParFsi.Tests.Analysis;

namespace ParFsi.Tests.Signals;

public sealed class ForceAloneTests : Records
{
    private const string Vectors =
        "# Force\n# CofR : (0 0 0)\n#\n# Time  \t(total_x total_y total_z)\t(pressure_x pressure_y pressure_z)";

    private static readonly FitSettings Given = Rig.Settings with { Amplitude = Rig.Amplitude, Frequency = 20 };

    /// <param name="row">A format for the time, the total, and three parts of it.</param>
    private string Write(string header, string row, Func<double, double>? force = null) => Scratch.Write("force.dat",
        header + "\n" + string.Concat(Times.Select(t => (t, f: (force ?? F)(t)))
            .Select(at => string.Format(null, row + "\n", at.t, at.f, 0.75 * at.f, 0.25 * at.f, 0.125 * at.f))));

    [Theory]
    [InlineData(Vectors, "{0}  \t({1} 0 0)\t({2} 0 0)", "total_x")]
    [InlineData("# Force\n# Time\ttotal_x total_y total_z\tpressure_x pressure_y pressure_z", "{0} 7 {1} 0 7 {2} 0", "total_y")]
    [InlineData("# Forces\n# CofR : (0 0 0)\n# Time  forces(pressure viscous)\tmoments(pressure viscous)",
        "{0}\t((0 0 {2}) (0 0 {3})) (({1} 0 0) (0 {1} 0))", "total_z")]
    [InlineData("# Time\tforces(pressure viscous porous) moment(pressure viscous porous)",
        "{0}\t(({2} 0 0) ({4} 0 0) ({4} 0 0)) ((0 0 0) (0 0 0) (0 0 {1}))", "total_x")]
    [InlineData("# Time\tforces(pressure, viscous) moment(pressure, viscous)",
        "{0}\t((({2},0,0),({3},0,0)),((0,0,0),(0,0,0)))", "total_x")]
    [InlineData("Time (s);Force (N)", "{0};{1}", "Force (N)")]
    [InlineData("", "{0} {1}", "")]
    public void Each_layout_gives_the_total_force_along_the_motion(string header, string row, string name)
    {
        var result = Fit(Write(header, row), Given);
        Assert.Equal((name, name.Contains('_') ? name[^1..] : "x"), (result.Columns[^1].Name, result.Coefficient.Force));
        Assert.Empty(result.Warnings);
        Assert.Contains("--amplitude", Refusal(Scratch["force.dat"]));
    }

    [Fact]
    public void Fluents_report_file_is_read() => Fit(
        Write("\"drag-rfile\"\n\"Time Step\" \"force-x\" \"flow-time\"\n(\"Time Step\" \"force-x\" \"flow-time\")",
            "1 {1} {0}"),
        Given);

    [Fact]
    public void A_direction_in_doubt_and_OpenFOAMs_other_files_are_refused()
    {
        var path = Write(Vectors, "{0} ({3} {1} 0) (0 0 0)");
        Assert.Contains("total_x, total_y", Refusal(path, Given));
        Assert.Equal("y", Fit(path, Given with { Format = new() { ForceColumn = "total_y" } }).Coefficient.Motion);
        Assert.Contains("'Moment'", Refusal(Write(Vectors.Replace("Force", "Moment"), "{0} ({1} 0 0) (0 0 0)"), Given));
        Assert.Contains("'Force coefficients'", Refusal(Write("# Force coefficients\n# Time Cd Cl", "{0} {1} 0"), Given));
        Assert.Contains("force.dat:5: 'nan'", Refusal(Write(Vectors + "\n-1 (nan 0 0) (0 0 0)", "{0} ({1} 0 0) (0 0 0)"), Given));
    }

    [Fact]
    public void Any_phase_holds_in_memory_and_on_a_clock_that_starts_late()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 20; trial++)
        {
            var (phase, start) = (Math.Tau * (random.NextDouble() - 0.5), 100 * random.NextDouble());
            double[] times = [.. Times.Select(t => t + start)];
            var record = new Measurement("force", times, [], [.. times.Select(t => F(t + phase / Omega))]);
            var found = FitStudy.Run(record, Given with { Phase = phase }).Coefficient;
            Near.Relative(Rig.Mass, found.Mass, 1e-7);
            Near.Relative(0.049, found.Damping, 1e-6);
        }
    }

    [Fact]
    public void An_impulsive_start_and_a_ramp_are_left_out()
    {
        var path = Write(Vectors, "{0} ({1} 0 0) (0 0 0)", t => t == 0 ? 1e4 : F(t) * Math.Min(1, t * 8));
        Assert.InRange(Fit(path, Given).From, 0.125, 0.25);
    }

    [Fact]
    public void A_wrong_frequency_never_passes_unnoticed_and_the_right_one_seldom_raises_a_doubt()
    {
        var path = Write("time,force", "{0},{1}");
        foreach (var frequency in new[] { 3.183, 10, 18, 19.5, 21, 40, 125.66 })
            Assert.Matches("strongest near (20|19.9)", Refusal(path, Given with { Frequency = frequency }));
        foreach (var frequency in new[] { 19.87, 20.002 })
            Assert.Contains(FitStudy.Run(path, Given with { Frequency = frequency }).Warnings, text => text.Contains("slips"));

        var rig = new Rig { Noise = 0.02, Hum = 0.3, Drift = 0.3, PerPeriod = 32 };
        var doubts = Enumerable.Range(0, 100).Count(seed => FitStudy
            .Run(rig.Record(seed) with { Motion = [] }, Given with { Frequency = rig.Frequency }).Warnings
            .Any(text => text.Contains("--frequency")));
        Assert.InRange(doubts, 0, 2);
    }

    [Fact]
    public void Options_that_do_not_go_together_are_refused()
    {
        var path = Write("time,force,position", "{0},{1},{1}");
        Assert.Contains("needs --frequency", Refusal(path, Given with { Frequency = null }));
        Assert.Contains("goes with --amplitude", Refusal(path, Rig.Settings with { Phase = 1 }));
        Assert.Contains("radians", Refusal(path, Given with { Phase = 90 }));
        Assert.Contains("positive", Refusal(path, Given with { Amplitude = 0 }));
        Assert.Contains("in metres", Refusal(path, Given with { Format = new() { MotionUnit = "mm" } }));
        Assert.Contains("was not used", Assert.Single(Fit(path, Given).Warnings));
        Assert.Throws<InputException>(() => FitStudy.Run(new Rig().Record(), Given));
    }

    [Fact]
    public void A_damaged_file_never_crashes()
    {
        var path = Write(
            "# Time forces(pressure viscous) moments(pressure viscous)", "{0} (({2:F3} 0 0) ({3:F3} 0 0)) ((0 0 0) (0 0 0))");
        Damage(Encoding.UTF8.GetBytes(File.ReadAllText(path)[..4000]), Given);
    }
}
