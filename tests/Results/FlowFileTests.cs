using System.Globalization;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Studies;
using ParFsi.Tests.Reports;

namespace ParFsi.Tests.Results;

public sealed class FlowFileTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void The_static_stiffness_is_stored_once_in_true_units_and_cleared()
    {
        var plain = FlowSamples.Matrix(["a", "b"]);
        var summary = plain with { Coordinates = [plain.Coordinates[0], plain.Coordinates[1] with { Lever = 0.01 }] };
        using (var store = new ResultStore(MpiRuntime.World, scratch.Folder))
        {
            store.WriteMatrices(summary);
            store.Publish(Samples.Provenance, summary);
        }

        // K = k ρV (U/D)² = 50 k, times the levers. Row 0 of column 1 has k = 1.
        double[] expected = [250, 0.5, 0.25, 0.025];
        var stored = Command.Run(1, scratch.Folder, Readers.Python, "-c",
            "import h5py; print(*h5py.File('results.h5')['matrices/static/stiffness_si'][:].flat)").Expect(0).Output.Split();
        var (table, market) = (Rows("matrices/stiffness_si.csv"), File.ReadAllLines(scratch["matrices/stiffness_si.mtx"])[^4..]);
        for (var i = 0; i < 4; i++)
        {
            string[] found = [stored[i], table[1 + i / 2][1 + i % 2], market[i % 2 * 2 + i / 2]];
            Assert.All(found, value => Assert.Equal(expected[i], Parse(value), 1e-12));
        }
        Assert.Equal(["a.x", "5", "1"], Rows("matrices/stiffness.csv")[1]);
        Assert.Equal(0.5, Parse(Rows("matrices/stiffness_error_si.csv")[1][1]), 1e-12);
        var units = File.ReadAllText(scratch["matrices/units.csv"]);
        Assert.Matches(@"mass_si,.*\n(.*\n)*stiffness_si,""kg/s\^2/m between translations", units);
        Assert.Equal(("growth_rate", "0.1"), (Rows("matrices/modes.csv")[0][^1], Rows("matrices/modes.csv")[1][^1]));

        var own = scratch.Write("matrices/stiffness-of-the-rig.csv", "");
        using var folder = ResultFolder.Open(scratch.Folder, overwrite: true, resume: false);
        folder.Clear();
        Assert.Equal([own], Directory.GetFiles(scratch["matrices"]));
    }

    [Fact]
    public void A_failed_search_keeps_its_speeds()
    {
        StabilityPoint point = new(2, 0.2, [new(7, 1, 0.25, -1.5)]) { Wake = new(4 / Math.Tau, 3) };
        SummaryFiles.Write(scratch.Folder, new() { Command = "stability", Status = RunStatus.Failed, Speeds = [point] });
        var rows = Rows("speeds.csv");
        Assert.Equal(["factor", "velocity", "branch", "frequency", "damping_ratio", "growth_rate"], rows[0]);
        Assert.Equal(["2", "0.2", "7", "1", "0.25", "-1.5"], rows[1]);

        // s = 3 + 4i.
        Assert.Equal("wake", rows[2][2]);
        Assert.Equal(-0.6, Parse(rows[2][4]), 1e-15);
        using var folder = ResultFolder.Open(scratch.Folder, overwrite: true, resume: false);
        folder.Clear();
        Assert.False(File.Exists(scratch["speeds.csv"]));
    }

    [Fact]
    public void A_sweep_tells_its_onsets_from_their_bounds()
    {
        SweepFiles.Write(scratch.Folder, FlowSamples.OnsetSweep());
        var lines = File.ReadAllLines(scratch["sweep-onsets.csv"]);
        Assert.Equal(
            [
                "1,critical,below_range,0.5,0.05,,1,flutter,,7.5,25,0.2",
                "2,critical,found,1.5,0.15,0.002,1.02,flutter,,22.5,100,0.2",
                "3,critical,stable,,,,,,0.2,,400,0.2",
            ],
            lines.Where(line => line.Contains(",critical,")));
        Assert.Equal((7, "3,shedding,found,3,0.3,,2.5,,,,,"), (lines.Length, lines[^1]));

        SweepFiles.Write(scratch.Folder, FlowSamples.Sweep("k", FlowSamples.Matrix(["=a"])));
        Assert.Equal(["1", "'=a", "x", "'=a", "x", "5", "0.01"], Rows("sweep-stiffness.csv")[1]);
    }

    [Theory]
    [InlineData("\"mode\": 2", "\"mode\": 3", "critical mode")]
    [InlineData("\"factor\": 1.5", "\"factor\": null", "An onset needs")]
    [InlineData("\"factor\": 0.5", "\"factor\": 5", "do not rise")]
    [InlineData("\"velocity\": 0.05", "\"velocity\": 0", "A speed needs")]
    [InlineData("\"branch\":2", "\"branch\":1", "one branch")]
    [InlineData("\"velocity\": 0.1,", "", "static stiffness")]
    public void Damaged_fields_are_refused(string sound, string damaged, string reason)
    {
        SummaryFiles.WriteJson(
            scratch.Folder, reason == "static stiffness" ? FlowSamples.Matrix(["a"]) : FlowSamples.Stability(["a"]));
        scratch.Write("summary.json", File.ReadAllText(scratch["summary.json"]).Replace(sound, damaged));
        Assert.Contains(reason, Assert.Throws<InputException>(() => SummaryFiles.Read(scratch.Folder)).Message);
    }

    [Fact]
    public void An_export_is_the_whole_force_with_no_stiffness_and_needs_matrices()
    {
        var summary = FlowSamples.Matrix(["a", "b"]);
        string Deck(Summary source)
        {
            ExportStudy.Write(
                source, scratch["fluid.inp"], ExportFormat.Abaqus, new() { Frequency = 1, Length = 1, Overwrite = true });
            return File.ReadAllText(scratch["fluid.inp"]);
        }
        var deck = Deck(summary);
        Assert.Equal(Deck(summary with { Stiffness = [] }), deck);
        Assert.Matches(@"add no\W+stiffness", deck);

        // The force on node 1 from node 2: ρV m = 2 · 0.6, and ρV Ω c = 2 · 2π · −0.8.
        var entries = deck.Split('\n').Where(line => line.Replace(" ", "").StartsWith("1,1,2,1,", StringComparison.Ordinal));
        Assert.Equal([1.2, Math.Round(-3.2 * Math.PI, 10)], entries.Select(line => Math.Round(Parse(line.Split(',')[^1]), 10)));
        Assert.Contains(
            "'parfsi stability', which are no whole matrices",
            Assert.Throws<InputException>(() => Deck(FlowSamples.Stability(["a"]))).Message);
    }

    private static double Parse(string number) => double.Parse(number, CultureInfo.InvariantCulture);

    private string[][] Rows(string file) => [.. File.ReadLines(scratch[file]).Select(line => line.Split(','))];
}
