using System.Net;
using System.Text.Json;
using System.Text.RegularExpressions;
using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Parallel;
using ParFsi.Studies;
using ParFsi.Studies.Problems;

namespace ParFsi.Tests.Reports;

public class BrowserTests
{
    private static readonly string[] Reports = ["fields", "run", "matrix", "sweep", "speeds", "beams", "group", "stability"];

    // A report may run no script, so this page frames each one and inspects it from outside.
    private const string Inspector = """
        <script>
        // Copies of a frame's images hold back this page's load event, so that all is known by then.
        function copyImages(frame) {
          frame.copies = [...frame.contentDocument.querySelectorAll("image")].map(image =>
            document.body.appendChild(Object.assign(new Image(), { src: image.getAttribute("href") })));
        }
        function inspect(frame) {
          const page = frame.contentDocument, all = selector => [...page.querySelectorAll(selector)];
          const cut = text => {
            const box = text.getBoundingClientRect(), plot = text.closest("figure").querySelector("svg").getBoundingClientRect();
            return box.left < plot.left - 1 || box.right > plot.right + 1
              || box.top < plot.top - 1 || box.bottom > plot.bottom + 1;
          };
          return {
            Name: frame.getAttribute("src"),
            Text: page.body.textContent,
            Figures: all("figure").length,
            Strangers: all("b, script, link, img, iframe").length,
            Images: frame.copies.map(image => image.naturalWidth > 0),
            CutLabels: all("svg text").filter(cut).map(text => text.textContent),
            Overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
          };
        }
        onload = () => {
          const found = [...document.querySelectorAll("iframe")].map(inspect);
          document.body.innerHTML = "<output></output>";
          document.querySelector("output").textContent = JSON.stringify(found);
        };
        </script>
        """;

    [SkippableFact]
    public void Every_kind_of_report_shows_whole_in_a_wide_and_a_narrow_window_with_names_as_text()
    {
        var chromium = Environment.GetEnvironmentVariable("PATH")!.Split(':')
            .Select(folder => Path.Combine(folder, "chromium")).FirstOrDefault(File.Exists);
        Skip.If(chromium is null, "chromium is not on the PATH");
        using var scratch = new Scratch();
        OnRanks.Run(2, WriteReports, scratch.Folder);
        var frames = from report in Reports
                     from width in new[] { 360, 1280 }
                     select $"<iframe width={width} src='{report}/report.html' onload='copyImages(this)'></iframe>";
        var page = scratch.Write("inspect.html", Inspector + string.Concat(frames));

        string[] flags =
        [
            "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-background-networking",
            "--disable-component-update", "--disable-sync", $"--user-data-dir={scratch["profile"]}",
            "--allow-file-access-from-files", "--virtual-time-budget=20000", "--dump-dom", new Uri(page).AbsoluteUri,
        ];
        // Chromium will not start its sandbox as root.
        flags = Environment.IsPrivilegedProcess ? ["--no-sandbox", .. flags] : flags;
        var dom = Command.Run(1, scratch.Folder, chromium, flags).Expect(0).Output;
        var found = JsonSerializer.Deserialize<Finding[]>(
            WebUtility.HtmlDecode(Regex.Match(dom, "<body><output>(.*)</output>").Groups[1].Value))!;

        Assert.Equal(2 * Reports.Length, found.Length);
        foreach (var report in found)
        {
            Assert.Equal(
                (report.Name, 0, 0, ""), (report.Name, report.Strangers, report.Overflow, string.Join(" | ", report.CutLabels)));
            Assert.True(report.Figures >= (report.Name == "stability/report.html" ? 4 : 6), report.Name);
            Assert.DoesNotContain(false, report.Images);
            Assert.DoesNotContain("xception", report.Text);
        }
        Assert.Equal(6, found[0].Images.Length);
        Assert.Matches(@"differ by at most 0\.\d+ % of its peak", found[0].Text);
        Assert.All(Samples.Names, name => Assert.Contains($"Force on {name}", found[2].Text));
        Assert.All(Samples.Names, name => Assert.Contains($"{name}, x", found[4].Text));
    }

    private static void WriteReports(Ranks ranks, string[] arguments)
    {
        string Folder(string name) => Directory.CreateDirectory(Path.Combine(arguments[0], name)).FullName;
        var problem = CaseFile.Parse(Samples.Coaxial, "boundary.inner.amplitude=1e-6");
        var summary = Samples.Oscillating(problem);
        var fields = new ReportFields(problem, summary.Scales!);
        Vec3 Layer(Vec3 point) => new(0, 0, point.Y * Math.Exp((0.015 - point.Length) / 2e-4));
        var mesh = Mesher.Generate(problem.MeshRequest()).Mesh;
        fields.Keep(Snapshots.Of(mesh, ranks, ConcentricPressure.At(problem, 0.275)!, Layer), 0.275);
        fields.Write(Folder("fields"));
        if (!ranks.IsRoot)
            return;
        File.WriteAllText(Path.Combine(Folder("fields"), "case.toml"), CaseFile.ToToml(problem) + $"# {Samples.Names[3]}");
        Stored.Report(Folder("fields"), summary);
        Stored.Report(Folder("run"), Samples.Springs(Samples.Names), Samples.Series(Samples.Names, 600));
        Stored.Report(
            Folder("matrix"), Samples.Matrix([.. Samples.Names, .. Enumerable.Range(0, 4).Select(i => $"tube_{i}")], 5, 10, 20));
        var measured = Path.Combine(Folder("sweep"), "<b>.json");
        File.WriteAllText(measured, """
            {"coefficients": [{"frequency": 1, "mass": 2.1, "damping": 0.3, "mass_error": 0.2, "damping_error": 0.1}]}
            """);
        Stored.Report(Folder("sweep"), Samples.CoaxialSweep(Folder("sweep")), measured);
        Stored.Report(Folder("speeds"), Samples.SpeedSweep([1, 2, 3, 4]));
        Stored.Report(Folder("beams"), StructureSamples.Beams(Samples.Names));
        Stored.Report(Folder("group"), StructureSamples.Rack(Samples.Names));
        Stored.Report(Folder("stability"), FlowSamples.Stability(Samples.Names));
    }

    private sealed record Finding(
        string Name, string Text, int Figures, int Strangers, bool[] Images, string[] CutLabels, int Overflow);
}
