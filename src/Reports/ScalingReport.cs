using ParFsi.IO.Results;

namespace ParFsi.Reports;

/// <summary>The report of a scaling study. Each plot is also a file of its own, for an application for hours.</summary>
internal sealed class ScalingReport(ScalingSummary study, Page page, string folder)
{
    private static readonly ChartAxis Ranks = new("ranks") { Logarithmic = true, Counts = true };

    /// <summary>Gives the path of the page.</summary>
    public static string Write(ScalingSummary study, Sources sources)
    {
        var page = new Page("scaling", sources.Title, $"{study.Status.Key()} · {Number.Count(study.Points.Count, "point")}");
        var report = new ScalingReport(study, page, sources.Folder);
        report.Measured();
        report.Phases();
        report.Counts();
        report.Projection();
        return page.Save(sources.Folder);
    }

    private static ChartAxis FromZero(string title) => new(title) { Minimum = 0 };

    private static Curve Line<T>(string name, IEnumerable<T> points, Func<T, double> x, Func<T, double?> y) =>
        new(name, [.. points.Select(x)], [.. points.Select(point => y(point) ?? double.NaN)]);

    private static Cell Count(long? count) => Cell.Of(count is { } number ? Number.Count(number) : "");

    private static Cell Percent(double? fraction) => Cell.Of(Number.With(100 * fraction, "%", 3));

    private void Measured()
    {
        page.Section("Measured");
        foreach (var point in study.Points.Where(point => point.Error is not null).DistinctBy(point => point.Folder))
            page.Error($"{point.Folder} failed: {point.Error}");
        foreach (var warning in study.Warnings)
            page.Warning(warning);
        var table = new HtmlTable(
            "Speed-up is in cells × steps per second, over a series' first timed point. Counts only: more ranks than cores.",
            "series", "ranks", "cells", "s a step", "speed-up", "efficiency", "iterations", "imbalance", "halo faces",
            "neighbours", "");
        foreach (var point in study.Points)
        {
            var (run, parts) = (point.Summary, point.Summary?.Partition);
            table.Add(
                new(point.Series.Key()) { Folder = run is null ? null : point.Folder }, Count(point.Ranks), Count(run?.Cells),
                point.SecondsPerStep, point.SpeedUp, Percent(point.Efficiency), run?.IterationsPerStep, parts?.Imbalance,
                Count(parts?.MaxHalo), Count(parts?.MaxNeighbours),
                run is null ? point.Status.Key() : point.CountsOnly ? "counts only" : "");
        }
        page.Table(table);

        var timed = study.Points.Where(point => point.SpeedUp is not null).ToList();
        var ideal = Line(
            "ideal", timed.DistinctBy(point => point.Ranks), point => point.Ranks, point => point.SpeedUp / point.Efficiency);
        Plot(
            "speed-up", "Speed-up", new("speed-up") { Logarithmic = true },
            [.. Series(point => point.SpeedUp), ideal with { Stroke = Stroke.Dotted, Colour = Curve.Neutral, Markers = false }]);
        Plot("efficiency", "Efficiency", FromZero("efficiency (%)"), Series(point => 100 * point.Efficiency));
    }

    private void Phases()
    {
        page.Section("Time by phase");
        foreach (var series in study.Points.Where(point => point.Timing.Count > 0).GroupBy(point => point.Series.Key()))
        {
            var longest = series.SelectMany(point => point.Timing).GroupBy(time => time.Phase, time => time.Seconds)
                .OrderByDescending(Enumerable.Max).Take(LineChart.MaxCurves).Select(phase => phase.Key);
            Plot(
                $"phases-{series.Key}", $"The longest phases of the {series.Key} series",
                new("wall time (s)") { Logarithmic = true },
                longest.Select(phase => Line(
                    phase, series, point => point.Ranks,
                    point => point.Timing.FirstOrDefault(time => time.Phase == phase)?.Seconds)));
        }
    }

    private void Counts()
    {
        page.Section("Counts");
        Plot("iterations", "Iterations", FromZero("iterations a step"), Series(point => point.Summary?.IterationsPerStep));
        Plot("balance", "Balance", new("most cells over the mean"), Series(point => point.Summary?.Partition?.Imbalance));
        Plot("halo", "Largest halo", FromZero("shared faces"), Series(point => point.Summary?.Partition?.MaxHalo));
    }

    private void Projection()
    {
        var (projection, points) = (study.Projection, study.Projection.Points);
        if (points.Count == 0)
            return;
        page.Section("Projection");
        page.Warning(
            $"A projection, not a measurement. {string.Join(' ', projection.Explain())} A real machine will probably do worse.");
        var table = new HtmlTable(
            "Strong scaling. Serial: the share of the factors between parts, which one rank solves while others wait.",
            "parts", "cells", "imbalance", "halo faces", "neighbours",
            "projected s a step", "in messages", "serial", "projected speed-up", "projected efficiency");
        foreach (var point in points)
        {
            table.Add(
                Count(point.Parts), Count(point.MaxCells), point.Imbalance, Count(point.MaxHalo), Count(point.MaxNeighbours),
                point.ProjectedSecondsPerStep, Percent(point.ProjectedCommunication), Percent(point.ProjectedSerial),
                point.ProjectedSpeedUp, Percent(point.ProjectedEfficiency));
        }
        page.Table(table);

        Curve Of(string name, Func<ProjectedPoint, double?> y) => Line(name, points, point => point.Parts, y);

        // Measurements of a smaller mesh would say nothing of the projection.
        var strong = study.Points.Where(point => point.Series == ScalingSeries.Strong && projection.Splits is null or 0);
        Plot(
            "projection", "Projected efficiency", FromZero("efficiency (%)"),
            [
                Of("projection, not measured", point => 100 * point.ProjectedEfficiency) with { Stroke = Stroke.Dashed },
                Line("measured", strong, point => point.Ranks, point => 100 * point.Efficiency) with { Stroke = Stroke.None },
            ]);
        Plot(
            "partitions", "METIS partitions", new("largest count on a part") { Logarithmic = true },
            [
                Of("cells", point => point.MaxCells), Of("halo faces", point => point.MaxHalo),
                Of("neighbours", point => point.MaxNeighbours),
            ]);
    }

    private IEnumerable<Curve> Series(Func<ScalingPoint, double?> y) =>
        study.Points.GroupBy(point => point.Series.Key()).Select(series => Line(series.Key, series, point => point.Ranks, y));

    private void Plot(string file, string name, ChartAxis y, IEnumerable<Curve> curves)
    {
        var chart = new LineChart(Ranks, y, curves);
        page.Chart(name, chart);
        if (!chart.IsEmpty)
            AtomicFile.Write(Path.Combine(folder, $"scaling-{file}.svg"), chart.ToSvg());
    }
}
