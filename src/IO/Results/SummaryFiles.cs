namespace ParFsi.IO.Results;

/// <summary>A summary in its folder: <c>summary.json</c>, and the tables that repeat it. Not collective.</summary>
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
        CsvWriter.Write(table, CoefficientColumns, Rows(summary));
        if (summary.HoldsOnsets)
            CsvWriter.Write(Path.Combine(folder, ResultFolder.SpeedsFile), OnsetTables.SpeedColumns, OnsetTables.Speeds(summary));
        WriteJson(folder, summary);
    }

    public static void WriteJson(string folder, Summary summary) =>
        WriteJson(folder, JsonOutput.Merge(StoredFormat.Summary.Header, summary));

    /// <summary>A file that is missing, damaged or of a later version is an input error.</summary>
    public static Summary Read(string folder) => JsonInput.Read<Summary>(PathIn(folder), StoredFormat.Summary);

    internal static void WriteJson(string folder, OrderedDictionary<string, object?> fields) =>
        AtomicFile.Write(PathIn(folder), stream => JsonOutput.Write(stream, fields));

    /// <summary>Whether the folder has a summary of this format.</summary>
    internal static bool Holds(string folder, StoredFormat format) =>
        File.Exists(PathIn(folder)) && JsonInput.FormatOf(PathIn(folder)) == format.Name;

    internal static string PathIn(string folder) => Path.Combine(folder, ResultFolder.SummaryFile);

    internal static IEnumerable<object?[]> Rows(Summary summary) => summary.Coefficients.Select(c => (object?[])
    [
        c.Frequency, c.Moving, c.Motion, c.On, c.Force, c.Mass, c.Damping, c.MassError, c.DampingError, c.Amplitude, c.Phase,
        c.Uncertainty, c.Doubt?.Key(),
    ]);
}
