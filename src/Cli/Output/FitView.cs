using static ParFsi.Cli.Output.Format;

namespace ParFsi.Cli.Output;

/// <summary>A fit's result, for a person.</summary>
internal static class FitView
{
    public static void Print(FitResult result, string? saved)
    {
        var found = result.Coefficient;
        Terminal.Line($"{result.Source}: {result.Periods:0.#} periods in {Count(result.Samples)} rows, "
            + $"from {result.From:G6} to {result.To:G6} s");
        Terminal.Line($"Amplitude {Number(result.Amplitude, 4)} m, KC = {Number(result.KeuleganCarpenter, 4)}"
            + (result.Stokes is null ? "" : $", Sk = {Number(result.Stokes, 4)}"));
        if (result.GivenPhase is { } phase)
        {
            Terminal.Line($"The motion was given: {Number(result.Amplitude, 6)} m "
                + $"sin(2 pi {Number(found.Frequency, 6)} Hz t + {Number(phase, 6)} rad)");
        }
        Print("Columns used", result.Columns);
        Print("Columns used in air", result.AirColumns);

        var answer = new Table("Hz", "moving", "force on", "mass", "+/-", "damping", "+/-");
        answer.Add(
            Number(found.Frequency, 6), CoefficientTable.Moving(found), CoefficientTable.On(found),
            Number(found.Mass, 6), Number(found.MassError, 2), Number(found.Damping), Number(found.DampingError, 2));
        answer.Print($"{CoefficientTable.Title}\nWith {100 * result.Confidence:0.###}% confidence intervals");

        var lines = new Table("what", "Hz", "motion", "force");
        foreach (var line in result.Harmonics.Concat(result.Tones))
        {
            var what = line.Order is null ? "tone" : $"harmonic {line.Order}";
            lines.Add(what, Number(line.Frequency), Share(line.Motion), Share(line.Force));
        }
        lines.Add("noise (RMS)", null, Share(result.MotionNoise), Share(result.ForceNoise));
        lines.Print("Also in the record, as shares of the fundamental");
        Terminal.Warnings(result.Warnings);
        if (saved is not null)
            Terminal.Line($"\nSaved {saved}.");
    }

    private static void Print(string title, IReadOnlyList<SignalColumn> columns)
    {
        var table = new Table("what", "sheet", "column", "name", "unit");
        foreach (var column in columns)
        {
            var source = column.UnitSource switch
            {
                UnitSource.Option => " (as given)",
                UnitSource.Assumed => " (assumed)",
                _ => "",
            };
            table.Add(column.Quantity, column.Sheet, $"{column.Number}", column.Name, column.Unit + source);
        }
        table.Print(title);
    }

    private static string Share(double share) => $"{100 * share:0.00}%";
}
