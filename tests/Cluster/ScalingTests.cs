using System.Text.Json;
using System.Xml.Linq;
using ParFsi.IO.Results;

namespace ParFsi.Tests.Cluster;

public sealed class ScalingTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Both_series_are_measured_tabled_plotted_and_resumed()
    {
        const string Folder = "a <b> 100%j $(x)";
        string[] study = ["-o", Folder, "--steps", "3", "--cores", "2"];
        var printed = Scaling([.. study, "--ranks", "1,2"]).Expect(0).Output;
        Assert.Contains("Projection, not measured", printed);
        Assert.Contains("too short to time", printed);

        var points = Points(Folder);
        Assert.Equal(
            ["strong-1", "strong-2", "strong-1", "weak-2"], points.Select(point => point.GetProperty("folder").GetString()));
        var (one, two, weak) = (Run("strong-1"), Run("strong-2"), Run("weak-2"));
        Assert.Equal((3, 2, one.Cells), (two.Steps, two.Ranks, two.Cells));
        Assert.InRange((double)weak.Cells / one.Cells, 1.6, 2.5);
        Assert.Equal(one.Seconds / two.Seconds, points[1].GetProperty("speed_up").GetDouble(), 1e-9);
        Assert.Equal(
            weak.Cells / weak.Seconds / 2 / (one.Cells / one.Seconds), points[3].GetProperty("efficiency").GetDouble(), 1e-9);

        // The projection's two parts are those that the two ranks had.
        var parts = ScalingFiles.Read(scratch[Folder]).Projection.Points;
        Assert.Equal((2, two.Partition!.MaxHalo, 1), (parts[1].Parts, parts[1].MaxHalo, parts[1].MaxNeighbours));
        Assert.Equal(1, parts[0].ProjectedEfficiency!.Value, 1e-12);
        foreach (var plot in (string[])["speed-up", "efficiency", "phases-strong", "iterations", "balance", "halo", "projection"])
            Assert.Equal("svg", XDocument.Load(scratch[$"{Folder}/scaling-{plot}.svg"]).Root!.Name.LocalName);

        Assert.Contains("--overwrite", Scaling([.. study, "--ranks", "1"]).Expect(2).Error);
        Assert.Contains("another case", Scaling([.. study, "--resume", "--set", "fluid.density=900"]).Expect(2).Error);
        Assert.Contains(
            "counts only", Scaling([.. study, "--resume", "--series", "strong", "--ranks", "1,2,3"]).Expect(0).Output);
        Assert.Equal(two.Seconds, Run("strong-2").Seconds);
        var crowded = Points(Folder)[2];
        Assert.True(crowded.GetProperty("counts_only").GetBoolean() && crowded.GetProperty("max_halo").GetInt32() > 0);
        Assert.False(crowded.TryGetProperty("seconds_per_step", out _) || crowded.TryGetProperty("efficiency", out _));
        Assert.StartsWith("strong,3,true,finished,", File.ReadAllLines(scratch[$"{Folder}/scaling.csv"])[3]);

        File.Delete(scratch[$"{Folder}/report.html"]);
        Command.Parfsi(1, scratch.Folder, "report", Folder).Expect(0);
        Assert.Contains("a &lt;b&gt; 100%j", File.ReadAllText(scratch[$"{Folder}/report.html"]));

        ParFsi.Cases.Summary Run(string point) => SummaryFiles.Read(scratch[$"{Folder}/{point}"]);
    }

    [Fact]
    public void A_projection_of_a_larger_mesh_says_so_and_is_gathered_alike()
    {
        var printed = Scaling("--series", "strong", "--ranks", "1", "--steps", "2", "--project", "16").Expect(0).Output;
        var projection = ScalingFiles.Read(scratch["case"]).Projection;
        var table = File.ReadAllText(scratch["case/projection.csv"]);
        var sentence = $"the timed mesh, split {projection.Splits} times. It is solved by factors.";
        Assert.Contains(sentence, printed);
        Assert.Contains(sentence, File.ReadAllText(scratch["case/report.html"]));
        Assert.True(projection.Points[^1] is { MaxCells: >= 5000, SerialEntries: > 0, ProjectedSerial: > 0 and < 1 });
        Scaling("--gather").Expect(0);
        Assert.Equal(table, File.ReadAllText(scratch["case/projection.csv"]));
    }

    [Fact]
    public void A_failed_point_costs_no_other()
    {
        scratch.Write("launch", "[ $2 = 1 ] && exit 9; shift 2; exec \"$@\"");
        var error = Scaling("--series", "strong", "--ranks", "1,2", "--steps", "2", "--launcher", $"sh {scratch["launch"]}")
            .Expect(1).Error;
        Assert.Contains("strong-1 failed: sh ended with status 9", error);
        Assert.Equal(["failed", "finished"], Points("case").Select(point => point.GetProperty("status").GetString()));
    }

    [Fact]
    public void A_study_that_runs_out_of_time_can_be_resumed()
    {
        Assert.Contains("--resume", Scaling("--ranks", "1", "--wall-time", "0").Expect(75).Output);
        Scaling("--gather").Expect(75);
    }

    [Theory]
    [InlineData("--ranks", "1,two")]
    [InlineData("--series", "stronk")]
    [InlineData("--steps", "0")]
    [InlineData("--latency", "NaN")]
    [InlineData("--memory-bandwidth", "0")]
    [InlineData("--project-splits", "9")]
    [InlineData("--submit")]
    public void A_bad_option_is_named_before_anything_is_written(params string[] option)
    {
        Assert.Contains(option[0], Scaling(option).Expect(2).Error);
        Assert.Empty(Directory.GetFileSystemEntries(scratch.Folder));
    }

    [Fact]
    public void It_refuses_to_start_ranks_from_within_ranks() =>
        Assert.Contains("without mpiexec", Command.Parfsi(2, scratch.Folder, "scaling", Example.Case).Expect(2).Error);

    private Outcome Scaling(params string[] options) => Command.Parfsi(1, scratch.Folder, ["scaling", Example.Case, .. options]);

    private List<JsonElement> Points(string folder) =>
        [.. JsonElement.Parse(File.ReadAllText(scratch[$"{folder}/summary.json"])).GetProperty("points").EnumerateArray()];
}
