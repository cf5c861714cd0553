namespace ParFsi.Reports.Flows;

/// <summary>The modes of the bodies and of the wake against the speed, with the onsets.</summary>
internal sealed class SpeedCharts(Page page, Summary summary)
{
    private const int MaxColoured = 6, MaxBranches = 600;
    private const int CriticalColour = 1, WakeColour = 0;

    // The scan's mesh gives a mode's frequency well within this share of the settled one.
    private const double SameFrequency = 0.1;

    private readonly List<StabilityPoint> points = [.. summary.Speeds.Where(point => point.Modes.Count > 0)];

    /// <summary>That which begins to grow nearest to the critical speed, or else the least stable at the last speed.</summary>
    private int? LeadingBranch => summary.Critical is not { } critical
        ? points.LastOrDefault()?.Modes.MaxBy(mode => mode.GrowthRate)?.Branch
        : (from k in Enumerable.Range(0, points.Count)
           from mode in points[k].Modes
           where mode.GrowthRate > 0 && Math.Abs(mode.Frequency - critical.Frequency) <= SameFrequency * critical.Frequency
           where k == 0 || !points[k - 1].Modes.Any(before => before.Branch == mode.Branch && before.GrowthRate > 0)
           orderby Math.Abs(Math.Log(points[k].Factor / critical.Factor)), mode.GrowthRate descending
           select (int?)mode.Branch).FirstOrDefault();

    public void AddBodies()
    {
        var modes = points.SelectMany(point => point.Modes).ToList();
        var creeps = modes.Exists(mode => mode.Frequency == 0);
        var damping = Chart(
            new("damping ratio (dimensionless)"), mode => mode.Frequency > 0 ? mode.DampingRatio : double.NaN, zeroLine: true);
        page.Chart("Damping ratio of each mode", damping, "A mode grows where its ratio is negative."
            + (creeps ? " One that does not vibrate is left out." : "") + Notes());
        page.Chart("Frequency of each mode", Chart(
            ChartAxis.Fitting("frequency (Hz)", modes.Select(mode => mode.Frequency)), mode => mode.Frequency, zeroLine: false));
        if (creeps)
        {
            page.Chart("Growth rate of each mode", Chart(new("growth rate (1/s)"), mode => mode.GrowthRate, zeroLine: true),
                "A mode that grows without vibrating is a divergence.");
        }
    }

    public void AddWake()
    {
        var solved = summary.Speeds.Where(point => point.Wake is not null).ToList();
        double[] speeds = [.. solved.Select(point => point.Velocity)];
        var wakes = solved.ConvertAll(point => point.Wake!);
        Curve Kind(string name, bool oscillates, int colour) =>
            new(name, speeds, [.. wakes.Select(wake => wake.Frequency > 0 == oscillates ? wake.GrowthRate : double.NaN)])
            {
                Colour = colour,
                Stroke = Stroke.None,
            };
        Curve[] kinds = [Kind("oscillating", true, WakeColour), Kind("not oscillating", false, 2)];
        Curve line = new(null, speeds, [.. wakes.Select(wake => wake.GrowthRate)]) { Colour = Curve.Crowd, Markers = false };
        page.Chart(
            "Growth rate of the wake's least stable mode",
            Marked(speeds, new("growth rate (1/s)"), [line, .. kinds.Where(kind => kind.Y.Any(double.IsFinite))], zeroLine: true),
            "With the bodies held fixed. The least stable mode may be another at each speed.");
    }

    private string Notes() =>
        (points.SelectMany(point => point.Modes).DistinctBy(mode => mode.Branch).Count() is > MaxBranches and var count
            ? $" The {MaxBranches} least stable of {Number.Count(count)} branches are drawn."
            : "")
        + (summary.Critical is { VelocityError: not null }
            ? " The curves are from a coarser mesh than the onsets, so they cross zero slightly beside them."
            : "");

    private LineChart Chart(ChartAxis axis, Func<FollowedMode, double> of, bool zeroLine)
    {
        var leading = LeadingBranch;
        var branches = (from point in points
                        from mode in point.Modes
                        group (point.Velocity, Mode: mode) by mode.Branch into branch
                        orderby branch.Key == leading descending, branch.Max(at => at.Mode.GrowthRate) descending
                        select branch).Take(MaxBranches)
            .OrderBy(branch => branch.Key == leading).ThenBy(branch => branch.Key).ToList();
        var role = summary.Critical is null ? "least stable" : "critical";
        var curves = branches.Select((branch, i) =>
        {
            double[] speeds = [.. branch.Select(at => at.Velocity)];
            Curve curve = new($"branch {branch.Key}", speeds, [.. branch.Select(at => of(at.Mode))]);
            return branch.Key == leading ? curve with { Name = $"{curve.Name}, {role}", Colour = CriticalColour, Thickness = 2.6 }
                : branches.Count <= MaxColoured ? curve with { Colour = i + 2 }
                : curve with { Name = i == 0 ? "other branches" : null, Colour = Curve.Crowd, Thickness = 0.8, Markers = false };
        });
        return Marked([.. points.Select(point => point.Velocity)], axis, curves, zeroLine);
    }

    /// <summary>A mark that lies far from the speeds is left out, since it would crowd them.</summary>
    private LineChart Marked(double[] speeds, ChartAxis axis, IEnumerable<Curve> curves, bool zeroLine)
    {
        ChartMark[] all =
        [
            new(summary.Critical is { BelowRange: false } critical ? critical.Velocity : double.NaN, "critical", CriticalColour),
            new(summary.Shedding is { BelowRange: false } shedding ? shedding.Velocity : double.NaN,
                summary.Shedding?.Frequency == 0 ? "swerving" : "shedding", WakeColour, Height: 0.72),
            new(summary.ConnorsInflow() ?? double.NaN, "Connors", Curve.Neutral, Height: 0.4),
        ];
        var marks = Array.FindAll(all, mark => speeds is [var least, .., var most] && mark.X > least / 2 && mark.X < 2 * most);
        var chart = new LineChart(ChartAxis.Fitting("mean inflow (m/s)", speeds), axis, curves) { ZeroLine = zeroLine };
        chart.Marks.AddRange(marks);
        return chart;
    }
}
