namespace ParFsi.Reports;

/// <summary>A run's forces and torques in time, for the few walls of most interest.</summary>
internal sealed class HistoryCharts(Page page, Summary summary, TimeSeries series)
{
    private const int MaxWalls = 5, PeriodsInDetail = 2;

    // A steady solve stays at time 0, and its series counts iterations.
    private readonly ChartAxis abscissa = summary.IsSteady ? new("iteration") { Counts = true } : new("time (s)");
    private readonly double[] times = series.Column(0);

    public void AddForces()
    {
        var walls = RunReport.Walls(summary);
        // A run that failed early has forces, but no statistics of them.
        if (walls.Count == 0)
            walls.AddRange(series.Columns.Where(column => column is [.., '.', 'f', 'x']).Select(column => column[..^3]));
        foreach (var wall in walls.Take(MaxWalls))
        {
            var curves = series.Components(times, axis => $"{wall}.f{axis}");
            var (axis, note) = Ordinate($"force ({RunReport.ForceUnit(summary)})", curves);
            page.Chart($"Force on {wall}", new(abscissa, axis, curves), note);
            if (wall == walls[0] && summary.Forces.TryGetValue(wall, out var statistics))
                AddParts(wall, statistics);
            AddTorque(wall);
        }
        if (walls.Count > MaxWalls)
            page.Paragraph($"The forces on all {Number.Count(walls.Count)} walls are in forces.csv.");
    }

    private void AddTorque(string wall)
    {
        var curves = series.Components(times, axis => $"{wall}.m{axis}", "about");
        var (axis, note) = Ordinate($"torque ({(summary.Dimension == 2 ? "N m/m" : "N m")})", curves);
        page.Chart($"Torque on {wall}, about its centroid", new(abscissa, axis, curves), note);
    }

    private void AddParts(string wall, ForceStatistics statistics)
    {
        var axis = RunReport.Strongest(summary.IsSteady ? [.. statistics.Last.Select(Math.Abs)] : statistics.Rms);
        var from = statistics.Frequency[axis] > 0 ? times[^1] - PeriodsInDetail / statistics.Frequency[axis] : times[^1] / 2;
        var start = Math.Max(0, Array.FindIndex(times, time => time >= from));
        var column = $"{wall}.f{Vec3.AxisName(axis)}";
        var curves = from part in (string[])["total", "pressure", "viscous"]
                     let values = series.Find(part == "total" ? column : $"{column}_{part}")
                     where values is not null
                     let stroke = part == "total" ? Stroke.Solid : Stroke.Dashed
                     select new Curve(part, times[start..], values[start..]) { Markers = false, Stroke = stroke };
        page.Chart($"Force on {wall} along {Vec3.AxisName(axis)}, at the end",
            new(abscissa, new($"force ({RunReport.ForceUnit(summary)})"), curves));
    }

    /// <summary>An axis that leaves out the impulse of a sudden start, where that would flatten all the rest.</summary>
    private (ChartAxis Axis, string Note) Ordinate(string title, List<Curve> curves)
    {
        const int Impulse = 5;
        var early = curves.SelectMany(curve => curve.Y.Take(Impulse)).Select(Math.Abs).Aggregate(0.0, double.MaxNumber);
        var later = curves.SelectMany(curve => curve.Y.Skip(Impulse));
        var (low, high) = (later.Aggregate(0.0, double.MinNumber), later.Aggregate(0.0, double.MaxNumber));
        var span = high - low;
        return times.Length > 4 * Impulse && span > 0 && early > 3 * span
            ? (new(title) { Minimum = low - span / 10, Maximum = high + span / 10 },
                $"The first steps are off the scale: they reach {Number.Text(early, 3)} in size.")
            : (new(title), "");
    }
}
