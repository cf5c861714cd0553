namespace ParFsi.Reports;

/// <summary>The report of a run in time.</summary>
internal static class RunReport
{
    private const int MaxRows = 150;

    // A lift that is this share of the drag is one that symmetry forbids.
    private const double RoundOff = 1e-7;

    /// <summary>Gives the path of the report.</summary>
    public static string Write(Summary summary, Sources sources)
    {
        var series = sources.ReadSeries();
        var isShaken = summary.Supports.Count > 0 && sources.Case?.Base.Acceleration is not null;
        var peaks = new PeakTables(summary, isShaken);

        // The amplitude and the frequency of an earthquake's response say little.
        var page = CommonSections.Open(summary, sources, isShaken ? peaks.Headline()
            : peaks.Headline().Concat(Headline(summary)).Take(summary.Supports.Count > 0 ? 5 : 4));
        var history = series is { Rows: > 1 } ? new HistoryCharts(page, summary, series) : null;
        var response = series is { Rows: > 1 } ? new ResponseHistory(page, summary, series, isShaken) : null;
        Comparison.AddTables(page, summary, sources.Measured);
        if (summary.Coefficients.Count > 0
            && series?.Columns.Any(column => column.EndsWith(".fx_modal", StringComparison.Ordinal)) == true)
        {
            page.Paragraph("These coefficients are modal: each force is weighted by the bending shape, and V by its mean square. "
                + "The forces below are not weighted.");
        }
        AddFlowNumbers(page, summary);
        AddProbes(page, summary);

        page.Section("Totals of groups");
        new GroupTotals(page, summary).Add();
        if (summary.Supports.Count > 0)
        {
            page.Section("Response");
            response?.AddBase(sources);
            response?.AddMotion();
            response?.AddSupports();
            peaks.Add(page);
        }
        page.Section("Forces");
        history?.AddForces();
        AddForceTable(page, summary);
        page.Section("Motion");
        if (summary.Supports.Count == 0)
            response?.AddMotion();
        AddMotionTable(page, summary);
        page.Section("Spectra");
        if (series is not null && !summary.IsSteady)
            new SpectrumCharts(page, summary, series, sources).Add();
        page.Section("Period by period");
        AddPeriods(page, summary);
        return CommonSections.Close(page, summary, sources);
    }

    internal static string ForceUnit(Summary summary) => summary.Dimension == 2 ? "N/m" : "N";

    /// <summary>The walls by interest: bodies that move, groups, those with a drag, the most shaken, and members last.</summary>
    internal static List<string> Walls(Summary summary)
    {
        var moving = summary.Coefficients.Select(entry => entry.Moving).Distinct()
            .SelectMany(name => name.Split('+').Prepend(name));
        var walls = summary.Forces.Keys.Order(StringComparer.Ordinal).OrderByDescending(wall => summary.Forces[wall].Rms.Sum());
        var dragged = walls.Where(wall => summary.Forces[wall].Drag is not null);
        var all = Springs(summary).Union(moving).Union(summary.Groups.Keys).Union(dragged).Union(walls);
        var grouping = new Grouping(summary);
        return [.. all.Where(summary.Forces.ContainsKey).OrderBy(wall => grouping.GroupOf(wall) is not null)];
    }

    /// <summary>The bodies on springs, from the largest amplitude down.</summary>
    internal static List<string> Springs(Summary summary)
    {
        double Size(string body) => summary.Motion[body].Amplitude[Strongest(summary.Motion[body].Amplitude)];
        return [.. summary.Motion.Keys.OrderByDescending(Size)];
    }

    private static IEnumerable<Fact> Headline(Summary summary)
    {
        foreach (var fact in Comparison.Headline(summary))
            yield return fact;
        if (Springs(summary) is [var body, ..])
        {
            var (motion, axis) = (summary.Motion[body], Strongest(summary.Motion[body].Amplitude));
            var name = $"{body}, {motion.Label(axis)}";
            if (summary.Supports.Count == 0)
            {
                yield return new($"Amplitude of {name}", Number.With(motion.Amplitude[axis], "m"),
                    Number.With(motion.Amplitude[axis] / summary.Scales?.Diameter, "D", 3));
            }
            yield return new($"Frequency of {name}", Number.With(motion.Frequency[axis], "Hz"));
            yield return motion.WhyNoRatio(axis) is { } reason
                ? new($"Damping ratio of {name}", "none", reason)
                : new($"Damping ratio of {name}", Number.Text(motion.DampingRatio[axis], 3),
                    motion.DampingRatio[axis] < 0 ? "the motion grows" : "");
        }
        if (Walls(summary).Find(wall => summary.Forces[wall].Drag is not null) is { } wall)
        {
            var force = summary.Forces[wall];
            static string Range(ForceNumber? number) =>
                number is null || Number.Text(number.Min) == Number.Text(number.Max)
                    ? ""
                    : $"{Number.Text(number.Min)} to {Number.Text(number.Max)}";
            yield return new($"Mean drag coefficient of {wall}", Number.Text(force.Drag!.Mean, 5), Range(force.Drag));
            var lift = force.Lift is { } own && Math.Max(own.Max, -own.Min) < RoundOff * Math.Abs(force.Drag.Mean)
                ? new(0, 0, 0, 0)
                : force.Lift;
            yield return new($"Mean lift coefficient of {wall}", Number.Text(lift?.Mean), Range(lift));
            yield return new("Strouhal number", force.Strouhal is > 0 ? Number.Text(force.Strouhal) : "");
        }
    }

    /// <summary>The axis or, of a beam, the coordinate that its statistics belong to.</summary>
    internal static string Label(this MotionStatistics motion, int axis) =>
        motion.Coordinate.ElementAtOrDefault(axis) is { Length: > 0 } coordinate ? coordinate : Vec3.AxisName(axis);

    /// <summary>The axis of the largest component.</summary>
    internal static int Strongest(IReadOnlyList<double> vector) => vector.Index().MaxBy(part => Math.Abs(part.Item)).Index;

    private static void AddFlowNumbers(Page page, Summary summary)
    {
        var table = new HtmlTable(
            "Drag and lift coefficients", "wall", "mean drag", "peak drag", "mean lift", "peak lift", "RMS lift", "Strouhal");
        var walls = summary.Forces.Keys.Where(wall => summary.Forces[wall].Drag is not null)
            .OrderBy(wall => !summary.Groups.ContainsKey(wall)).ToList();
        foreach (var wall in walls.Take(MaxRows))
        {
            var force = summary.Forces[wall];
            table.Add(wall, force.Drag!.Mean, force.Drag.Max, force.Lift?.Mean, force.Lift?.Max, force.Lift?.Rms, force.Strouhal);
        }
        page.Table(table, walls.Count);
    }

    private static void AddProbes(Page page, Summary summary)
    {
        static Cell Vector(IReadOnlyList<double> values) =>
            Cell.Of(string.Join(", ", values.Select(value => Number.Text(value))));
        var table = new HtmlTable("Probes, at the last step", "point (m)", "pressure (Pa)", "velocity (m/s)");
        foreach (var probe in summary.Probes.Take(MaxRows))
            table.Add(Vector(probe.Point), Cell.Of(probe.Pressure, 6), Vector(probe.Velocity));
        page.Table(table, summary.Probes.Count);
    }

    private static void AddForceTable(Page page, Summary summary)
    {
        var table = new HtmlTable($"The fluid's force on each wall ({ForceUnit(summary)})", "wall", "along",
            "last", "mean", "min", "max", "RMS", "f (Hz)");
        foreach (var wall in Walls(summary).Take(MaxRows / 3))
        {
            var force = summary.Forces[wall];
            var size = Math.Max(force.Max[Strongest(force.Max)], -force.Min[Strongest(force.Min)]);
            IReadOnlyList<double>[] columns = [force.Last, force.Mean, force.Min, force.Max, force.Rms];
            for (var axis = 0; axis < force.Last.Count; axis++)
            {
                var values = Array.ConvertAll(columns, column => (Cell)Number.Clean(column[axis], size));
                table.Add([wall, Vec3.AxisName(axis), .. values, force.Frequency[axis]]);
            }
        }
        page.Table(table, summary.Forces.Count * summary.Dimension);
    }

    private static void AddMotionTable(Page page, Summary summary)
    {
        var table = new HtmlTable(
            summary.Beams.Count > 0 ? "The coordinate that moves most along each axis" : "Bodies on springs",
            "body", "along", "amplitude (m)", "amplitude / D", "frequency (Hz)", "damping ratio", "no damping ratio, since");
        var moving = summary.Motion.SelectMany(
            body => body.Value.Amplitude.Index().Where(part => part.Item != 0), (body, part) => (body, part)).ToList();
        foreach (var ((body, motion), (axis, amplitude)) in moving.Take(MaxRows))
        {
            table.Add(body, motion.Label(axis), amplitude, amplitude / summary.Scales?.Diameter,
                motion.Frequency[axis], motion.DampingRatio[axis], motion.WhyNoRatio(axis));
        }
        page.Table(table, moving.Count);
    }

    private static void AddPeriods(Page page, Summary summary)
    {
        var entries = summary.Periods.SelectMany(period => period.Coefficients.Take(64))
            .Where(entry => entry.Force == entry.Motion)
            .DistinctBy(entry => Comparison.Motion(entry) + Comparison.Force(entry)).Take(4).ToList();
        double[] ends = [.. summary.Periods.Select(period => period.End)];
        foreach (var quantity in Ordinate.Parts())
        {
            var chart = new LineChart(new("end of the period (s)"), new(quantity.Title));
            foreach (var (colour, entry) in entries.Index())
            {
                var found = summary.Periods.Select(period => period.Coefficients.FirstOrDefault(entry.HasLabelsOf));
                chart.Curves.Add(quantity.Curve(Comparison.Force(entry), ends, [.. found]) with { Colour = colour });
                if (entry.ClosedForms(summary.Theory).FirstOrDefault() is { } model)
                    chart.Curves.Add(quantity.Curve(model.Model, [0, ends[^1]], [model, model]).AsReference(colour));
            }
            page.Chart(quantity.Name, chart);
        }
    }
}
