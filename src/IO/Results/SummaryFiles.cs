using ParFsi.Cases;

namespace ParFsi.IO.Results;

/// <summary>A summary in its folder: <c>summary.json</c> and <c>coefficients.csv</c>. Not collective.</summary>
public static class SummaryFiles
{
    internal static readonly string[] CoefficientColumns =
    [
        "frequency", "moving", "motion", "on", "force", "mass", "damping", "mass_error", "damping_error", "amplitude", "phase",
        "uncertainty", "doubt",
    ];

    /// <summary>The summary comes last, since its status vouches for the other files.</summary>
    public static void Write(string folder, Summary summary)
    {
        var table = Path.Combine(folder, ResultFolder.CoefficientsFile);
        CsvWriter.Write(table, CoefficientColumns, summary.Coefficients.Select(Cells));
        WriteJson(folder, summary);
    }

    public static void WriteJson(string folder, Summary summary) =>
        AtomicFile.Write(Path.Combine(folder, ResultFolder.SummaryFile), stream => SummaryJson.Write(stream, summary));

    /// <inheritdoc cref="SummaryJson.Read"/>
    public static Summary Read(string folder) => SummaryJson.Read(Path.Combine(folder, ResultFolder.SummaryFile));

    internal static object?[] Cells(Coefficient c) =>
    [
        c.Frequency, c.Moving, c.Motion, c.On, c.Force, c.Mass, c.Damping, c.MassError, c.DampingError, c.Amplitude, c.Phase,
        c.Uncertainty, c.Doubt?.Key(),
    ];
}
