using ParFsi.Reports.Flows;
using static ParFsi.Cli.Output.Format;

namespace ParFsi.Cli.Output;

/// <summary>What a search for onsets found: the speeds that it solved, Connors' rule, and the verdict.</summary>
internal static class StabilityView
{
    private const int MaxRows = 24;

    public static void Print(Summary summary)
    {
        Speeds(summary);
        ConnorsView.Print(summary.Connors, summary.StillFluid);
        var verdict = new Verdict(summary, plusMinus: "+/-");
        var onsets = verdict.Headline().ToList();
        FactView.Print("Onsets, as speeds of the mean inflow", [onsets[0], .. verdict.Details(), .. onsets.Skip(1)]);
    }

    private static void Speeds(Summary summary)
    {
        var table = new Table(
            "factor", "inflow (m/s)", "branch", "Hz", "damping ratio", "growth (1/s)", "wake Hz", "growth (1/s)")
        {
            MaxRows = MaxRows,
            Rest = "speeds.csv",
        };
        foreach (var point in summary.Speeds)
        {
            var mode = point.Modes.MaxBy(mode => mode.GrowthRate);
            table.Add(
                Number(point.Factor, 4), Number(point.Velocity, 4), Number(mode?.Branch), Number(mode?.Frequency, 4),
                Number(mode?.DampingRatio, 3), Number(mode?.GrowthRate, 3), Number(point.Wake?.Frequency, 4),
                Number(point.Wake?.GrowthRate, 3));
        }
        table.Print("The least stable mode at each speed; speeds.csv has all");
    }
}
