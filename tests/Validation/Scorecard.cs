using ParFsi.Cases;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>A Markdown table of values against their references. Every row is printed before any miss fails the test.</summary>
/// <param name="headings">By default those of <c>Compare</c> and <see cref="Require"/>.</param>
internal sealed class Scorecard(
    ITestOutputHelper output, string title, string headings = "quantity | ParFsi | reference | error | allowed")
{
    private const string Miss = " MISSED";

    private readonly List<string> rows = [];

    /// <summary>A cell with a relative error, which fails the test if it is beyond the tolerance.</summary>
    public static string Error(double error, double tolerance) =>
        Checked($"{Math.Round(100 * error, 3) + 0.0:+0.000;-0.000;0.000}%", Math.Abs(error) <= tolerance);

    /// <summary>A cell that fails the test unless a condition holds.</summary>
    public static string Checked(string text, bool holds) => holds ? text : text + Miss;

    /// <param name="cells">Parted by bars, as the headings are.</param>
    public void Row(string cells) => rows.Add($"| {cells} |");

    /// <param name="tolerance">Relative to the reference.</param>
    public void Compare(string quantity, double value, double reference, double tolerance) =>
        Row($"{quantity} | {value:G6} | {reference:G6} | {Error(value / reference - 1, tolerance)} | {100 * tolerance:0.###'%'}");

    /// <summary>A value for which a benchmark allows an interval.</summary>
    public void Compare(string quantity, double value, double reference, (double Least, double Most) allowed)
    {
        var error = Checked(Error(value / reference - 1, double.MaxValue), value >= allowed.Least && value <= allowed.Most);
        Row($"{quantity} | {value:G6} | {reference:G6} | {error} | {allowed.Least} to {allowed.Most}");
    }

    /// <summary>A value that has bounds instead of a reference.</summary>
    public void Require(
        string quantity, double value, double least = double.NegativeInfinity, double most = double.PositiveInfinity)
    {
        var bounds = double.IsInfinity(least) ? $"≤ {most:G3}"
            : double.IsInfinity(most) ? $"≥ {least:G3}" : $"{least:G3} to {most:G3}";
        Row($"{quantity} | {Checked($"{value:G4}", value >= least && value <= most)} | | | {bounds}");
    }

    /// <summary>Prints the table and what its runs cost, and fails the test if a row is out of tolerance.</summary>
    public void Finish(params IEnumerable<Summary> runs)
    {
        var rule = string.Concat(Enumerable.Repeat("|---", headings.Split('|').Length));
        output.WriteLine($"{title}\n\n| {headings} |\n{rule}|\n{string.Join('\n', rows)}\n");
        foreach (var run in runs)
        {
            output.WriteLine(
                $"{run.Cells} cells, {run.Steps} steps, {run.IterationsPerStep:F1} iterations a step, {run.Seconds:F1} s");
        }
        var misses = rows.FindAll(row => row.Contains(Miss, StringComparison.Ordinal));
        Assert.True(rows.Count > 0 && misses.Count == 0, $"{title}: out of tolerance\n{string.Join('\n', misses)}");
    }
}
