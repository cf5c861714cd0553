using System.Globalization;
using System.Text.RegularExpressions;
using ParFsi.IO.Previews;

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

    [Fact]
    public void A_matrix_on_a_mesh_file_magnifies_the_true_wall_and_sets_a_saved_fit_beside_its_own_entry()
    {
        using var scratch = new Scratch();
        scratch.Write("rod.geo", Restart.RestartCases.Ellipse);
        scratch.Write("rod.toml", """
            fluid = { density = 1000, kinematic_viscosity = 1e-6 }
            geometry = { shape = "file", path = "rod.geo" }
            boundary.inner = { type = "oscillating", direction = [0, 1], amplitude = 1e-5, frequency = 10 }
            time = { periods = 3, steps_per_period = 16 }
            matrix.error_estimate = false
            """);
        Command.Parfsi(1, scratch.Folder, "run", "rod.toml", "-o", "run", "--no-report").Expect(0);
        Command.Parfsi(1, scratch.Folder, "fit", "run/forces.csv", "--diameter", "0.0245", "--density", "1000", "-o", "fit")
            .Expect(0);
        Command.Parfsi(2, scratch.Folder, "matrix", "rod.toml", "-o", "matrix").Expect(0);
        Command.Parfsi(1, scratch.Folder, "report", "matrix", "--measured", "fit/fit.json").Expect(0);

        // The source, the frequency, the mass with its interval, and then the computed one. Along x that is under half.
        var row = Regex.Match(ReportTests.TextOf(scratch["matrix/report.html"]), @"fit/fit.json 10 (\S+) \S+ (\S+) ").Groups;
        double Value(int group) => double.Parse(row[group].Value, CultureInfo.InvariantCulture);
        Assert.Equal(1, Value(2) / Value(1), 0.01);

        // The wall is at y = 0.01, where a round rod of the same area would reach 0.0122.
        var view = Preview.Read(scratch["matrix"])!.Pictures.Single(picture => picture.Title.Contains("at the wall")).Region;
        Assert.InRange(0.01, view.Top - view.Height, view.Top - view.Height / 2);
    }

    [Fact]
    public void A_run_in_space_names_its_cuts_and_says_that_a_bending_tube_has_modal_coefficients()
    {
        using var scratch = new Scratch();
        scratch.Write("rod.toml", Samples.Coaxial);
        string[] settings =
        [
            "geometry.length=0.03", "boundary.inner.shape=sin(pi*z/0.03)", "method.discretization=fve", "mesh.refinement=0.2",
            "fluid.kinematic_viscosity=1e-2", "time.periods=2", "time.steps_per_period=12",
        ];
        Command.Parfsi(1, scratch.Folder, ["run", "rod.toml", .. settings.SelectMany(setting => new[] { "--set", setting })])
            .Expect(0);
        var text = ReportTests.TextOf(scratch["rod/report.html"]);
        Assert.All(["are modal", "Cut at z = 0.015 m", "Pressure, lengthwise"], phrase => Assert.Contains(phrase, text));
    }
}
