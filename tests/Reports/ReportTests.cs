using System.Net;
using System.Text.RegularExpressions;
using System.Xml.Linq;
using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Reports;
using ParFsi.Reports.Plots;
using ParFsi.Studies;

namespace ParFsi.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_run_leads_with_its_coefficients_and_their_deviation_from_the_exact_ones()
    {
        var text = TextOf(Stored.Report(scratch.Folder, Samples.Oscillating(CaseFile.Parse(Samples.Coaxial))));
        Assert.Matches(@"Added mass m of inner, x 1\.7159 exact 1\.7142 · ι = 0\.1 %", text);
        Assert.Matches(@"Added damping c of inner, x 0\.04955 exact 0\.04858 · ι = 2 %", text);
    }

    [Fact]
    public void The_command_draws_the_same_report_from_the_files()
    {
        var (summary, series) = (Samples.Springs(Samples.Names), Samples.Series(Samples.Names, 50));
        var direct = File.ReadAllText(Stored.Report(scratch.Folder, summary, series));
        File.Delete(scratch["report.html"]);
        Command.Parfsi(1, scratch.Folder, "report", ".").Expect(0);
        Assert.Equal(direct, File.ReadAllText(scratch["report.html"]));
    }

    [Fact]
    public void A_sweep_shows_theory_between_its_points_with_measurements_failures_and_links()
    {
        var sweep = Samples.CoaxialSweep(scratch.Folder);
        SweepFiles.Write(scratch.Folder, sweep);
        Stored.Report(scratch["point #1"], sweep.Points[0].Summary!);
        var measured = scratch.Write(
            "rig.json", """{"coefficients": [{"frequency": 1.003, "mass": 1.33, "damping": 0.049, "mass_error": 0.1}]}""");
        var path = ReportStudy.Run(scratch.Folder, measured);
        var (html, text) = (File.ReadAllText(path), TextOf(path));

        Assert.Contains("11 of 12", text);
        Assert.Contains("ι ≤ 2 % from theory (exact)", text);
        Assert.Contains($"{Samples.Names[0]} touched {Samples.Names[3]}", text);
        Assert.Contains("Coefficients against Sk, varying frequency", text);
        Assert.Contains("exact asymptotic potential measured", text);
        Assert.Equal("point%20%231/report.html", Regex.Matches(html, "<a href='([^#].*?)'").Single().Groups[1].Value);
        Assert.Contains(Regex.Matches(html, "<polyline points='([^']*)'[^>]*dasharray"), curve =>
            curve.Groups[1].Value.Split(' ').Length > 20);
    }

    [Theory]
    [InlineData("[1, 2]")]
    [InlineData("time,force")]
    [InlineData("""{"coefficients": []}""")]
    [InlineData("""{"coefficients": [{"frequency": 1, "mass": "heavy"}]}""")]
    [InlineData("""{"coefficients": [{"mass": 1, "damping": 1}]}""")]
    public void A_file_that_is_no_measurement_is_refused_with_the_form_to_use(string content) =>
        Assert.Contains("parfsi fit --json",
            Assert.Throws<InputException>(() => Measurements.Read(scratch.Write("m.json", content))).Message);

    [Fact]
    public void A_folder_without_results_is_refused()
    {
        Assert.Contains("holds no summary.json", Command.Parfsi(1, scratch.Folder, "report", ".").Expect(2).Error);
        Assert.Empty(Directory.GetFiles(scratch.Folder));
    }

    [Fact]
    public void The_onset_of_instability_is_interpolated_and_labelled()
    {
        var text = TextOf(Stored.Report(scratch.Folder, Samples.SpeedSweep([4, 1, 2.2, 3])));
        Assert.Contains("It turns negative at about 2.5, between the points at 2.2 and 3.", text);
        Assert.Contains("2.5 laminar, not validated", text);
        Assert.Contains("It is nowhere negative.", TextOf(Stored.Report(scratch.Folder, Samples.SpeedSweep([1, 2]))));
        Assert.Equal(new Onset(2, 1, 5, false), Onset.Find([1, 3, 5], [-1, double.NaN, 3]));
        Assert.Equal(new Onset(2.5, 2, 3, true), Onset.Find([1, 2, 3, 4, 5], [-1, 1, -1, 1, -1]));
    }

    [Fact]
    public void The_onset_is_that_of_the_least_damped_body_however_little_it_moves()
    {
        var text = Onsets(speed => (0.01, 0.01 * (1.5 - speed)));
        Assert.Contains("Least damping ratio of any body", text);
        Assert.Contains("It turns negative at about 1.5, between the points at 1 and 2.", text);
        Assert.Contains("a small motion grows while the largest decays", text);
        Assert.DoesNotContain("has no damping ratio", text);
    }

    [Fact]
    public void Points_with_no_damping_ratio_are_named_and_never_pass_for_stable()
    {
        const double None = double.NaN;
        var text = Onsets(speed => speed == 2 ? (None, None) : (0.01 * (2.5 - speed), 1));
        Assert.Contains("It turns negative at about 2.5, between the points at 1 and 3.", text);
        Assert.Contains("At 1 of 3 points, a motion has no damping ratio, since it does not decay or grow freely: p1.", text);
        Assert.Contains("some ratios are missing", text);
        Assert.Contains("It is not negative where it is known.", Onsets(speed => speed == 3 ? (None, None) : (0.01, 0.01)));
        text = Onsets(_ => (None, None));
        Assert.Contains("leaves out 3 points", text);
        Assert.DoesNotContain("negative", text);
    }

    [Fact, Trait("Category", "Validation")]
    public void Reports_stay_small_for_many_steps_walls_bodies_and_points()
    {
        List<string> walls = [.. Enumerable.Range(0, 1000).Select(i => $"tube_{i}")];
        Func<string>[] reports =
        [
            () => Stored.Report(scratch.Folder, Samples.Springs(walls), Samples.Series(walls[..6], 100_000)),
            () => Stored.Report(scratch.Folder, Samples.Matrix(walls[..200], 10)),
            () => Stored.Report(scratch.Folder, Samples.Matrix(walls[..210], 10) with { Modes = [] }),
            () => Stored.Report(scratch.Folder, Samples.SpeedSweep(Enumerable.Range(1, 10_000).Select(i => i / 1000.0))),
        ];
        Assert.All(reports, report => Assert.InRange(new FileInfo(report()).Length, 10_000, 1_500_000));
    }

    [Fact]
    public void A_long_curve_keeps_a_peak_of_one_step()
    {
        var times = Enumerable.Range(0, 200_000).Select(i => (double)i).ToArray();
        var chart = new LineChart(new("t"), new("f"))
        {
            Curves = { new("spike", times, [.. times.Select(time => time == 123_457 ? 80.0 : 0)]) },
        };
        var svg = XDocument.Parse(chart.ToSvg());
        Assert.Contains(svg.Descendants(), element => element.Name.LocalName == "text" && element.Value == "80");
        Assert.InRange(chart.ToSvg().Length, 1000, 40_000);
    }

    [Fact]
    public void Any_values_give_a_well_formed_chart()
    {
        double[] awkward = [0, -0.0, 1, 1, -1, 1e-300, 1e-17, 1 + 1e-15, 1e99, -1e308, double.NaN, double.PositiveInfinity];
        var random = new Random(2);
        for (var trial = 0; trial < 300; trial++)
        {
            var count = random.Next(5);
            var (x, y) = (random.GetItems(awkward, count), random.GetItems(awkward, count));
            var (across, up) = (ChartAxis.Fitting(Samples.Names[trial % 5], x), ChartAxis.Fitting("y", y));
            var chart = new LineChart(across, up)
            {
                ZeroLine = !up.Logarithmic && trial % 3 == 0,
                Curves = { new(Samples.Names[3], x, y) },
            };
            var svg = XDocument.Parse(chart.ToSvg()).ToString();
            Assert.False(
                Regex.IsMatch(svg, "NaN|Infinity|xception"), $"x = {string.Join(' ', x)}; y = {string.Join(' ', y)}\n{svg}");
        }
    }

    [Theory]
    [InlineData(0.046, "0.046")]
    [InlineData(-1.23456e-5, "-1.235e-5")]
    [InlineData(18000, "18000")]
    [InlineData(2e6, "2e6")]
    [InlineData(double.NaN, "")]
    public void Numbers_are_short(double value, string text) => Assert.Equal(text, Number.Text(value));

    /// <summary>The report of two bodies at speeds of 1, 2 and 3, with given damping ratios.</summary>
    private string Onsets(Func<double, (double Large, double Small)> ratios)
    {
        var sweep = Samples.SpeedSweep([1, 2, 3]);
        var points = from point in sweep.Points
                     let ratio = ratios(point.Summary!.Scales!.Velocity!.Value)
                     let motion = new Dictionary<string, MotionStatistics>
                     {
                         ["large"] = new([0, 1e-3], [0, 5], [0, ratio.Large]),
                         ["small"] = new([1e-4, 0], [6, 0], [ratio.Small, 0]),
                     }
                     select point with { Summary = point.Summary! with { Motion = motion } };
        SweepFiles.Write(scratch.Folder, sweep with { Points = [.. points] });
        return TextOf(ReportStudy.Run(scratch.Folder));
    }

    /// <summary>What a reader sees, on one line.</summary>
    internal static string TextOf(string path) =>
        WebUtility.HtmlDecode(Regex.Replace(Regex.Replace(File.ReadAllText(path), "<[^>]*>", " "), @"\s+", " "));
}
