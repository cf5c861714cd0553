using ParFsi.Analysis;
using ParFsi.Reports;
using static ParFsi.Cli.Output.Format;

namespace ParFsi.Cli.Output;

/// <summary>A study's coefficients: the totals of groups first, and the bodies' own in SI units too.</summary>
internal static class CoefficientView
{
    private const int MaxInSi = 8;

    public static void Print(Summary summary)
    {
        var (grouping, units) = (new Grouping(summary), new SiUnits(summary));
        var entries = grouping.WithoutShares();
        var own = entries.Where(Coefficients.IsSelf).ToLookup(grouping.IsTotal);

        var totals = Table.Short("Hz", "group", "members", "mass", "in SI units", "damping", "in SI units", "doubtful");
        foreach (var entry in own[true].Select(entry => entry.Rounded()))
        {
            var (mass, damping) = units.Of(entry);
            totals.Add(
                CoefficientTable.Frequency(entry), CoefficientTable.Moving(entry), Count(summary.Groups[entry.On].Count),
                Number(entry.Mass, 6), WithUnit(mass), Number(entry.Damping), WithUnit(damping), entry.Doubt?.Label());
        }
        totals.Print("Totals of groups; coefficients.csv has the share of each member");
        CoefficientTable.Print(
            entries, summary.Theory, summary.Coefficients.Count, brief: summary.Bands.Count > 0,
            flow: summary.HoldsFlowMatrices ? summary.Scales : null);

        var bodies = own[false].ToList();
        var many = bodies.Count > MaxInSi;
        var table = new Table("Hz", "moving", "added mass", "added damping", "doubtful");
        foreach (var entry in many ? [bodies.MinBy(entry => entry.Mass)!, bodies.MaxBy(entry => entry.Mass)!] : bodies)
        {
            var (mass, damping) = units.Of(entry.Rounded());
            table.Add(
                CoefficientTable.Frequency(entry), CoefficientTable.Moving(entry), WithUnit(mass), WithUnit(damping),
                entry.Doubt?.Label());
        }
        table.Print($"In SI units, each body on itself{(many ? ": the least and the most mass" : "")}");
    }
}
