namespace ParFsi.IO.Results;

/// <summary>
/// The folder of a scaling study. Its <c>summary.json</c> is also the plan by which queued points are gathered.
/// </summary>
public static class ScalingFiles
{
    public const string TableFile = "scaling.csv", ProjectionFile = "projection.csv", GatherLog = "points/gather.log";

    private static readonly Column<ScalingPoint>[] PointColumns =
    [
        new("series", point => point.Series.Key()),
        new("ranks", point => point.Ranks),
        new("counts_only", point => point.CountsOnly),
        new("status", point => point.Status.Key()),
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

    /// <summary>The study's own files, for <see cref="ResultFolder.Open"/>.</summary>
    public static string[] Patterns =>
    [
        TableFile, ProjectionFile, "scaling-*.svg", GatherLog,
        "points/strong-*.toml", "points/strong-*.log", "points/weak-*.toml", "points/weak-*.log",
    ];

    /// <summary>From the study's folder.</summary>
    public static string CaseOf(ScalingPoint point) => $"points/{point.Folder}.toml";

    /// <inheritdoc cref="CaseOf"/>
    public static string LogOf(ScalingPoint point) => $"points/{point.Folder}.log";

    public static bool IsScaling(string folder) => SummaryFiles.Holds(folder, StoredFormat.Scaling);

    /// <summary>The study as it was last gathered. Its points come without their own summaries.</summary>
    public static ScalingSummary Read(string folder) =>
        JsonInput.Read<ScalingSummary>(SummaryFiles.PathIn(folder), StoredFormat.Scaling);

    /// <summary>The study in a folder, with its points as they now stand.</summary>
    public static ScalingSummary Current(string folder) => Updated(folder, Read(folder));

    public static ScalingSummary Updated(string folder, ScalingSummary study) => study with
    {
        Points = [.. study.Points.Select(point => WithOutcome(folder, point)).GroupBy(point => point.Series)
            .SelectMany(Compared)],
    };

    /// <summary>The point as its own folder and its log now show it.</summary>
    public static ScalingPoint WithOutcome(string folder, ScalingPoint point)
    {
        var (results, log) = (Path.Combine(folder, point.Folder), Path.Combine(folder, LogOf(point)));
        var summary = File.Exists(SummaryFiles.PathIn(results)) ? SummaryFiles.Read(results) : null;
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
        var counts = RecordShape.Of(typeof(ProjectedPoint)).Fields.Select(
            field => new Column<ProjectedPoint>(field.Name.Value, field.Get));
        Table(Path.Combine(folder, ProjectionFile), [.. counts], study.Projection.Points);

        Column<ScalingPoint>[] fields = [.. PointColumns, new("timing", point => point.Timing)];
        var points = study.Points.Select(point => fields.ToDictionary(field => field.Name, field => field.Of(point)));
        var leading = new { Command = "scaling", study.Status, Points = points };
        SummaryFiles.WriteJson(folder, JsonOutput.Merge(StoredFormat.Scaling.Header, leading, study));
    }

    // Meshes cannot be made to an exact size, so the weak series is compared by the cells that it really has.
    private static IEnumerable<ScalingPoint> Compared(IEnumerable<ScalingPoint> series)
    {
        static double? Rate(ScalingPoint? point) => point?.Summary?.Cells / point?.SecondsPerStep;
        var first = series.FirstOrDefault(point => point.SecondsPerStep > 0);
        return from point in series
               let speedUp = Rate(point) / Rate(first)
               select point with { SpeedUp = speedUp, Efficiency = speedUp * first?.Ranks / point.Ranks };
    }

    // A killed run leaves no error in its summary. Launchers also report status 75 as an error, though the point will go on.
    private static string? FirstError(string log) =>
        File.ReadLines(log).Where(line => !line.EndsWith(" 75", StringComparison.Ordinal))
        .Select(line => line.Split("error: ", 2)).FirstOrDefault(parts => parts.Length == 2)?[1];

    private static void Table<T>(string path, Column<T>[] columns, IEnumerable<T> items) => CsvWriter.Write(
        path, columns.Select(column => column.Name), items.Select(item => Array.ConvertAll(columns, column => column.Of(item))));

    /// <summary>A column of a table, which is a field in the JSON too.</summary>
    private sealed record Column<T>(string Name, Func<T, object?> Of);
}
