using System.Globalization;
using System.Text.RegularExpressions;

namespace ParFsi.Tests.Reports;

public class RealReportTests
{
    [Fact]
    public void A_run_shows_its_forces_and_a_pressure_close_to_the_exact_one_and_can_be_redrawn()
    {
        using var scratch = new Scratch();
        scratch.Write("annulus.toml", Samples.Coaxial);
        string[] settings = ["--set", "boundary.inner.frequency=0.1", "--set", "time.periods=3"];
        Command.Parfsi(2, scratch.Folder, ["run", "annulus.toml", .. settings]).Expect(0);
        var (path, written) = (scratch["annulus/report.html"], File.ReadAllText(scratch["annulus/report.html"]));
        var text = ReportTests.TextOf(path);

        Assert.Contains("total pressure viscous", text);
        Assert.Contains("Period by period", text);
        Assert.Contains("after 2.75 periods", text);
        var difference = Regex.Match(text, @"differ by at most (\S+) % of its peak").Groups[1].Value;
        Assert.InRange(double.Parse(difference, CultureInfo.InvariantCulture), 0, 2);

        File.Delete(path);
        Command.Parfsi(1, scratch.Folder, "report", "annulus").Expect(0);
        Assert.Equal(written, File.ReadAllText(path));
    }
}
