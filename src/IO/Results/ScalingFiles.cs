using System.Text.Json;
using ParFsi.Cases;

namespace ParFsi.IO.Results;

/// <summary>
/// The folder of a scaling study. Its <c>summary.json</c> is also the plan by which queued points are gathered.
/// </summary>
public static class ScalingFiles
{
    public const string TableFile = "scaling.csv", ProjectionFile = "projection.csv", GatherLog = "points/gather.log";

    private static readonly Column<ScalingPoint>[] PointColumns =
    [
        new("series", point => point.Series.Name()),
        new("ranks", point => point.Ranks),
        new("counts_only", point => point.CountsOnly),
        new("status", point => point.Status.Name()),
        new("cells", point => point.Summary?.Cells),
        new("unknowns", point => point.Summary?.Unknowns),
        new("steps", point => point.Summary?.Steps),
        new("seconds_per_step", point => point.SecondsPerStep),
        new("speed_up", point => point.SpeedUp),
        new("efficiency", point => point.Efficiency),
        new("iterations_per_step", point => point.Summary?.IterationsPerStep),
        new("imbalance", point => point.Summary?.Partition?.Imbalance),
        new("max_halo", point => point.Summary?.Partition?.MaxHalo),
        new("max_neighbours", point => point.Summary?.Partition?.MaxNeighbours),
        new("max_memory_bytes", point => point.Summary?.Partition?.MaxMemoryBytes),
        new("folder", point => point.Folder),
        new("error", point => point.Error),
    ];

    private static readonly Column<ProjectedPoint>[] ProjectionColumns =
    [
        new("parts", point => point.Parts),
        new("max_cells", point => point.MaxCells),
        new("imbalance", point => point.Imbalance),
        new("max_halo", point => point.MaxHalo),
        new("max_neighbours", point => point.MaxNeighbours),
        new("projected_seconds_per_step", point => point.ProjectedSecondsPerStep),
        new("projected_communication", point => point.ProjectedCommunication),
        new("projected_speed_up", point => point.ProjectedSpeedUp),
        new("projected_efficiency", point => point.ProjectedEfficiency),
    ];

    /// <summary>The study's own files, for <see cref="ResultFolder.Open"/>.</summary>
    public static string[] Patterns =>
    [
        TableFile, ProjectionFile, "scaling-*.svg", GatherLog,
        "points/strong-*.toml", "points/strong-*.log", "points/weak-*.toml", "points/weak-*.log",
    ];

    private static StoredFormat Format { get; } = new("parfsi-scaling", 1);

    public static string Name(this ScalingSeries series) => series == ScalingSeries.Strong ? "strong" : "weak";

    /// <summary>From the study's folder.</summary>
    public static string CaseOf(ScalingPoint point) => $"points/{point.Folder}.toml";

    /// <inheritdoc cref="CaseOf"/>
    public static string LogOf(ScalingPoint point) => $"points/{point.Folder}.log";

    public static bool IsScaling(string folder) =>
        File.Exists(SummaryIn(folder)) && JsonInput.FormatOf(SummaryIn(folder)) == Format.Name;

    /// <summary>The points come without their own summaries: see <see cref="WithOutcome"/>.</summary>
    public static ScalingSummary Read(string folder) => JsonInput.Read<ScalingSummary>(SummaryIn(folder), Format);

    /// <summary>The point as its own folder and its log now show it.</summary>
    public static ScalingPoint WithOutcome(string folder, ScalingPoint point)
    {
        var (results, log) = (Path.Combine(folder, point.Folder), Path.Combine(folder, LogOf(point)));
        var summary = File.Exists(SummaryIn(results)) ? SummaryFiles.Read(results) : null;
        if (summary is { Status: RunStatus.Finished })
            return point with { Status = RunStatus.Finished, Summary = summary, Error = null };
        var error = summary?.Error ?? (File.Exists(log) ? FirstError(log) : null);
        return point with { Status = error is null ? RunStatus.Interrupted : RunStatus.Failed, Summary = null, Error = error };
    }

    public static void Write(string folder, ScalingSummary study)
    {
        var phases = study.Points.SelectMany(point => point.Timing).Select(time => time.Phase).Distinct().Select(
            phase => new Column<ScalingPoint>(
                $"seconds.{phase}", point => point.Timing.FirstOrDefault(time => time.Phase == phase)?.Seconds));
        Table(Path.Combine(folder, TableFile), [.. PointColumns, .. phases], study.Points);
        Table(Path.Combine(folder, ProjectionFile), ProjectionColumns, study.Projection.Points);
        AtomicFile.Write(SummaryIn(folder), stream => JsonOutput.Write(stream, json =>
        {
            json.Format(Format);
            json.Text("command", "scaling");
            json.Text("status", study.Status.Name());
            json.Records("points", study.Points, static (json, point) =>
            {
                Fields(json, PointColumns, point);
                json.Rows("timing", point.Timing, SummaryJson.Fields);
            });
            json.Record("projection", study.Projection, static (json, projection) =>
            {
                json.Number("max_parts", projection.MaxParts);
                json.Number("latency", projection.Latency);
                json.Number("bandwidth", projection.Bandwidth);
                json.Rows("points", projection.Points, static (json, point) => Fields(json, ProjectionColumns, point));
            });
            json.Texts("warnings", study.Warnings);
        }));
    }

    // A killed run leaves no error in its summary. Launchers also report status 75 as an error, though the point will go on.
    private static string? FirstError(string log) =>
        File.ReadLines(log).Where(line => !line.EndsWith(" 75", StringComparison.Ordinal))
        .Select(line => line.Split("error: ", 2)).FirstOrDefault(parts => parts.Length == 2)?[1];

    private static string SummaryIn(string folder) => Path.Combine(folder, ResultFolder.SummaryFile);

    private static void Table<T>(string path, Column<T>[] columns, IEnumerable<T> items) => CsvWriter.Write(
        path, columns.Select(column => column.Name),
        items.Select(item => Array.ConvertAll(
            columns, column => column.Of(item) is bool flag ? flag ? "true" : "false" : column.Of(item))));

    private static void Fields<T>(Utf8JsonWriter json, Column<T>[] columns, T item)
    {
        foreach (var (name, of) in columns)
        {
            switch (of(item))
            {
                case string text: json.Text(name, text); break;
                case bool flag: json.WriteBoolean(name, flag); break;
                case IConvertible number: json.Number(name, number.ToDouble(null)); break;
            }
        }
    }

    /// <summary>A column of a table, which is a field in the JSON too.</summary>
    private sealed record Column<T>(string Name, Func<T, object?> Of);
}
