using System.Text.Json.Nodes;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;

namespace ParFsi.Tests.Reports;

/// <summary>Whatever has happened to a stored JSON file, <c>report</c> draws it or refuses it as bad input.</summary>
public sealed class DamagedFileTests : IDisposable
{
    private const int Trials = 100;

    private static readonly string[] Replacements =
    [
        "null", "[]", "{}", "[null]", "[[]]", "[{}]", "[1]", "[1, 2, 3, 4]", "\"\"", "\"x\"", "\"matrix\"", "\"failed\"",
        "\"../\\u0000\"", "\"[,]\"", "true", "0", "-1", "7", "0.5", "2147483647", "1e308", "-1e308", "1e-320", "1e999",
    ];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("oscillating"), InlineData("springs"), InlineData("matrix"), InlineData("sweep"), InlineData("speeds")]
    [InlineData("matrices"), InlineData("scaling"), InlineData("scaling point"), InlineData("measured")]
    [InlineData("beams"), InlineData("group"), InlineData("shaken")]
    [InlineData("flow"), InlineData("stability"), InlineData("onsets")]
    public void No_damage_ends_in_an_exception_other_than_bad_input(string kind)
    {
        var file = Store(kind);
        string[] measured = kind == "measured" ? [file] : [];
        var (sound, random, refused) = (File.ReadAllText(file), new Random(kind.Length), 0);
        var crashes = new Dictionary<string, string>();
        ReportStudy.Run(scratch.Folder, measured);
        for (var trial = 0; trial < Trials; trial++)
        {
            var (text, damage) = Damage(sound, random);
            File.WriteAllText(file, text);
            var error = Record.Exception(() => ReportStudy.Run(scratch.Folder, measured));
            if (error is InputException)
                refused++;
            else if (error is not null)
                crashes.TryAdd(error.StackTrace!, $"{damage}: {error}");
        }
        Assert.True(crashes.Count == 0, string.Join("\n\n", crashes.Values));
        Assert.InRange(refused, 1, Trials - 1);
    }

    [Theory]
    [InlineData("speeds", "\"status\": \"finished\",", "")]
    [InlineData("speeds", "\"p0\"", "\"../p0\"")]
    [InlineData("matrix", "\"mass\":", "\"mess\":")]
    [InlineData("measured", "\"frequency\": 1", "\"frequency\": -1")]
    public void Damage_that_would_give_a_wrong_report_is_refused(string kind, string sound, string damaged)
    {
        var file = Store(kind);
        File.WriteAllText(file, File.ReadAllText(file).Replace(sound, damaged));
        var error = Assert.Throws<InputException>(() => ReportStudy.Run(scratch.Folder, kind == "measured" ? [file] : []));
        Assert.StartsWith(file, error.Message);
    }

    [Theory, InlineData(1), InlineData(2)]
    public void A_sweep_with_no_keys_is_bad_input(int ranks)
    {
        var file = Store("speeds");
        var summary = JsonNode.Parse(File.ReadAllText(file))!;
        summary["keys"] = new JsonArray();
        File.WriteAllText(file, summary.ToJsonString());
        Assert.Contains("names no swept key", Command.Parfsi(ranks, scratch.Folder, "report", ".").Expect(2).Error);
    }

    /// <summary>Cuts the text short, or else removes, repeats or replaces one value.</summary>
    private static (string Text, string Damage) Damage(string sound, Random random)
    {
        if (random.Next(50) == 0)
            return (sound[..random.Next(sound.Length)], "cut short");

        // A field is chosen first, and then one of its values, so that long lists do not take all the damage.
        var root = JsonNode.Parse(sound)!;
        var fields = Within(root).GroupBy(node => string.Concat(node.GetPath().Where(letter => !char.IsDigit(letter)))).ToArray();
        var victim = random.GetItems([.. random.GetItems(fields, 1)[0]], 1)[0];
        var (path, action) = (victim.GetPath(), random.GetItems(["removed", "repeated", "number", "any", "any"], 1)[0]);
        if (action == "removed" && victim.Parent is JsonObject record)
            record.Remove(victim.GetPropertyName());
        else if (action == "removed")
            victim.Parent!.AsArray().Remove(victim);
        else if (action == "repeated" && victim.Parent is JsonArray list)
            list.Add(victim.DeepClone());
        else
            victim.ReplaceWith(JsonNode.Parse(action = random.GetItems(Replacements[(action == "number" ? ^9 : 0)..], 1)[0]));
        return (root.ToJsonString(), $"{path} {action}");
    }

    private static IEnumerable<JsonNode> Within(JsonNode node) =>
        ((node as JsonObject)?.Select(field => field.Value) ?? node as JsonArray ?? []).OfType<JsonNode>()
            .SelectMany(child => Within(child).Prepend(child));

    /// <summary>Writes a result folder, and gives the file to damage.</summary>
    private string Store(string kind)
    {
        var (folder, names) = (scratch.Folder, Samples.Names[..2]);
        var (run, matrix) = (Samples.Oscillating(CaseFile.Parse(Samples.Coaxial)), Samples.Matrix(names, 1, 10));
        switch (kind)
        {
            case "oscillating" or "matrix":
                SummaryFiles.Write(folder, kind == "matrix" ? matrix : run);
                break;
            case "springs":
                SummaryFiles.Write(folder, Samples.Springs(names));
                SeriesCsv.Write(scratch["forces.csv"], Samples.Series(names, 8));
                break;
            case "sweep" or "measured":
                var sweep = Samples.CoaxialSweep(folder);
                SweepFiles.Write(folder, sweep with { Points = [.. sweep.Points.Skip(2).Take(3)] });
                break;
            case "beams" or "group":
                SummaryFiles.Write(folder, kind == "beams" ? StructureSamples.Beams(names) : StructureSamples.Rack(names));
                break;
            case "shaken":
                SummaryFiles.Write(folder, StructureSamples.Shaken(names[0]));
                SeriesCsv.Write(scratch["forces.csv"], StructureSamples.Response(names[0], 8));
                break;
            case "flow" or "stability":
                SummaryFiles.Write(folder, kind == "flow" ? FlowSamples.Matrix(names) : FlowSamples.Stability(names));
                break;
            case "onsets":
                SweepFiles.Write(folder, FlowSamples.OnsetSweep());
                break;
            case "speeds":
                SweepFiles.Write(folder, Samples.SpeedSweep([2, 3]));
                break;
            case "matrices":
                SweepPoint[] points = [new(["1", "a"], "p1", default, matrix), new(["2", "b"], "p2", default, matrix)];
                SweepFiles.Write(folder, new(["k", "l"], points) { Command = "matrix", Axes = [["k", "l"]] });
                break;
            default:
                SummaryFiles.Write(scratch["strong-1"], run with { Steps = 2, Seconds = 1 });
                ProjectedPoint[] parts = [new(1, 64, 1, 0, 0), new(2, 32, 1, 8, 1) { ProjectedEfficiency = 0.9 }];
                ScalingFiles.Write(folder, new(
                    [new(ScalingSeries.Strong, 1, "strong-1"), new(ScalingSeries.Weak, 2, "weak-2")], new() { Points = parts }));
                break;
        }
        return kind != "measured" ? scratch[kind == "scaling point" ? "strong-1/summary.json" : "summary.json"]
            : scratch.Write("m.json", """
                {"coefficients": [{"frequency": 1, "on": "inner", "mass": 1.3, "damping": 0.05, "mass_error": 0.1}]}
                """);
    }
}
