using System.Text.RegularExpressions;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;
using ParFsi.Studies.Runs;
using ParFsi.Tests.Analysis;
using ParFsi.Tests.Restart;

namespace ParFsi.Tests.Reports;

public sealed class SpectraTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_runs_file_follows_its_summary_when_it_is_resumed()
    {
        var options = new StudyOptions { Output = scratch["out"], Resume = true, Report = false };
        Summary Run(params string[] settings) => RunStudy.Run(CaseFile.Parse(RestartCases.Spring, settings), options);
        foreach (var steps in (int[])[20, 24])
        {
            var summary = Run($"time.steps={steps}", "time.step=0.01", "time.average_from=0.035");
            var table = SeriesCsv.Read(scratch["out/spectra.csv"]);
            Assert.Equal("frequency inner.fx inner.fy inner.x inner.y outer.fx outer.fy", string.Join(' ', table.Columns));
            Assert.Equal(0.035, summary.AverageFrom);
            var variance = PowerDensityTests.Integral(table.Column(0), table.Column("outer.fy"));
            Near.Relative(Math.Pow(summary.Forces["outer"].Rms[1], 2), variance, 1e-12);
        }
        Run("time.steps=24", "time.step=0.01", "time.average_from=0.2");
        Assert.False(File.Exists(scratch["out/spectra.csv"]));
    }

    [Fact]
    public void The_table_has_a_beams_coordinates_and_nothing_of_a_steady_run()
    {
        string[] others = ["a.b.fx_modal", "a.b.mz", "a.b.support_1.fx", "shaken.x", "probe_1.vx"];
        var series = new TimeSeries(["time", "a.b.fx", "a.b.x1", "a.b.y12", .. others]);
        for (var row = 0; row < 16; row++)
            series.Add([.. series.Columns.Select(_ => (double)row)]);
        var summary = Samples.Springs(["a.b"]);
        var table = RunSpectra.Of(summary with { AverageFrom = 0 }, series)!;
        Assert.Equal(["frequency", "a.b.fx", "a.b.x1", "a.b.y12"], table.Columns);
        Assert.Null(RunSpectra.Of(summary, series));
    }

    // The samples vibrate at 5 Hz, with D = 0.03 m and U = 1 m/s.
    [Theory, InlineData(null, "2"), InlineData(1.0, "1")]
    public void A_report_names_the_peaks_of_a_few_bodies_with_no_file_of_spectra(double? from, string start)
    {
        var summary = Samples.Springs(Samples.Names) with { Time = 4, AverageFrom = from };
        var page = Stored.Report(scratch.Folder, summary, Samples.Series(Samples.Names, 1200));
        var text = ReportTests.TextOf(page);
        Assert.Equal(4, Regex.Count(text, "Spectrum of the"));
        Assert.Contains("Spectrum of the displacement of <b>", text);
        Assert.Matches(@"<b>\.fy (5|5\.00\d|4\.99\d) 0\.15 (100|99\.\d) %", text);
        Assert.Contains($"densities from t = {start} s on", text);
        Assert.DoesNotContain("spectra.csv", text);
        Assert.DoesNotContain("<b>", File.ReadAllText(page));
    }
}
