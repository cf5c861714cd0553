using ParFsi.Reports;
using ParFsi.Reports.Flows;
using static ParFsi.Cli.Output.Format;

namespace ParFsi.Cli.Output;

/// <summary>The static stiffness of a flow. Of a large matrix it shows the diagonal.</summary>
internal static class StiffnessView
{
    public static void Print(Summary summary)
    {
        var (units, all) = (new SiUnits(summary), summary.Stiffness);
        var (isWhole, size) = (all.Count <= Table.ShortRows, all.Select(entry => Math.Abs(entry.Stiffness)).Append(0).Max());
        var table = Table.Short("moving", "force on", "stiffness", "+/-", "in SI units");
        foreach (var entry in isWhole ? all.AsEnumerable() : all.Where(SteadyTables.IsSelf).OrderBy(entry => entry.Stiffness))
        {
            var known = entry with { Stiffness = Tidy(entry.Stiffness, size) };
            table.Add(
                $"{entry.Moving} {entry.Motion}", $"{entry.On} {entry.Force}", Number(known.Stiffness),
                Number(entry.StiffnessError, 2), WithUnit(units.Of(known)));
        }
        table.Print("Static stiffness: F = -rho V (U/D)^2 stiffness X. The mass and damping include it already."
            + (isWhole ? "" : "\nEach body on itself, the least first; matrices/stiffness.csv has the whole matrix."));
    }
}
