using ParFsi.Reports;
using ParFsi.Reports.Flows;
using ParFsi.Reports.Modes;
using static ParFsi.Cli.Output.Format;

namespace ParFsi.Cli.Output;

/// <summary>The wet modes of a matrix: those of beams by their bands, and others one by one.</summary>
internal static class ModeView
{
    public static void Print(Summary summary)
    {
        var (table, title) = summary.HoldsFlowMatrices ? (InFlow(summary), "Modes in the flow, the least stable first")
            : summary.Beams.Count > 0 ? (Bands(summary), "Wet frequencies, by the dry mode that each is nearest to")
            : (Modes(summary), "Wet modes, each with the added mass and damping at its own frequency");
        table.Print($"{title}\nThe coefficients below hold {CoefficientTable.Where(summary.Coefficients)}.");
    }

    private static Table Bands(Summary summary)
    {
        static string Range(IEnumerable<double> values, int digits) => Band.Range(values, value => Number(value, digits));
        var table = Table.Short("dry mode", "dry Hz", "wet Hz", "modes", "damping ratio", "added mass", "in SI units");
        foreach (var band in Band.Of(summary))
        {
            table.Add(
                band.Name, Range(band.Dry, 5), Range(band.Values(mode => mode.Frequency), 5), Count(band.Modes.Count),
                Range(band.Values(mode => mode.DampingRatio), 3), Range(band.Values(mode => mode.AddedMass), 4),
                band.AddedMass(summary, mass => Number(mass, 4)));
        }
        return table;
    }

    private static Table InFlow(Summary summary)
    {
        var table = Table.Short("mode", "dry mode", "Hz", "damping ratio", "growth (1/s)", "grows by", "moves most");
        foreach (var (number, mode) in Growth.Ranked(summary))
        {
            table.Add(
                Count(number), Number(mode.DryMode), Number(mode.Frequency), Number(mode.DampingRatio, 4),
                Number(mode.GrowthRate, 4), mode.Fate(), MovesMost(mode));
        }
        return table;
    }

    private static string MovesMost(WetMode mode) =>
        mode.Shape.MaxBy(part => double.Hypot(part.Real, part.Imaginary)) is { } most ? $"{most.Body} {most.Direction}" : "";

    private static Table Modes(Summary summary)
    {
        var units = new SiUnits(summary);
        var table = Table.Short("mode", "Hz", "damping ratio", "added mass", "added damping", "in SI units", "", "moves most");
        foreach (var (index, mode) in summary.Modes.Index())
        {
            var (mass, damping) = units.Of(mode);
            table.Add(
                Count(index + 1), Number(mode.Frequency), Number(mode.DampingRatio, 4), Number(mode.AddedMass, 6),
                Number(mode.AddedDamping), WithUnit(mass), WithUnit(damping), MovesMost(mode));
        }
        return table;
    }
}
