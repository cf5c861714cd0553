using ParFsi.Reports.Modes;

namespace ParFsi.Reports.Sweeps;

/// <summary>The onsets of a sweep's points. One that lies outside its range is drawn as a bound.</summary>
internal sealed class OnsetCharts(Page page, SweepGrid grid)
{
    private const string SpeedAxis = "mean inflow (m/s)";

    public static IEnumerable<Fact> Headline(SweepGrid grid)
    {
        Fact Range(string name, Func<Summary, OnsetFinding?> of)
        {
            var findings = grid.Samples.Where(sample => sample.IsFinished).Select(sample => of(sample.Summary))
                .OfType<OnsetFinding>().ToLookup(finding => finding.State, finding => finding.Velocity ?? double.NaN);
            var others = from state in new[] { OnsetState.Stable, OnsetState.BelowRange, OnsetState.Unknown }
                         where findings.Contains(state)
                         select $"{Number.Count(findings[state].Count(), "point")} {Words(state)}";
            var range = Band.Range(findings[OnsetState.Found], speed => Number.Text(speed, 3));
            var value = range.Length > 0 ? $"{range} m/s" : findings.Count > 0 ? "none found" : "";
            return new(name, value, string.Join(" · ", others));
        }
        return [Range("Critical speed", OnsetFinding.OfBodies), Range("Onset of shedding", OnsetFinding.OfWake)];
    }

    /// <summary>Every point, in the colour of its curve along an abscissa.</summary>
    public void AddMap(Abscissa along)
    {
        static double? MassDamping(Sample sample) => sample.Summary.StillFluid?.MassDamping;
        var all = grid.Samples.ToArray();
        var traces = (along.AllTraces.Count <= LineChart.MaxCurves ? along.AllTraces : [new("", all, [])])
            .ConvertAll(trace => trace with { X = trace.Values(MassDamping) });
        var curves = Curves(traces, OnsetFinding.OfBodies, (summary, finding) => summary.ReducedVelocity(finding), joined: false);
        if (!curves.Exists(curve => curve.X.Length > 0))
            return;
        double[] ends = [all.Min(MassDamping)!.Value / 1.2, all.Max(MassDamping)!.Value * 1.2];
        var constants = all.Select(sample => sample.Summary.Connors?.Constant).OfType<double>().Distinct();
        curves.AddRange(
            from k in constants.Take(LineChart.MaxCurves)
            let line = new Curve($"Connors, K = {Number.Text(k)}", ends, Array.ConvertAll(ends, end => k * Math.Sqrt(end)))
            select line.AsReference(Curve.Neutral));
        page.Chart(
            "Critical reduced velocity against mass-damping",
            new(new("mass-damping m δ/(ρD²)") { Logarithmic = true }, new("V/(fD)") { Logarithmic = true }, curves),
            "V is the speed in the gaps; f, m and δ are estimates for still fluid. Connors' line is an empirical design rule.");
    }

    public void Add(Abscissa along)
    {
        void Chart(string name, string title, Func<Summary, OnsetFinding?> of, Func<Summary, OnsetFinding, double?> value) =>
            page.Chart(name, LineChart.Fitting(along.Axis, title, Curves(along.Traces, of, value, joined: true)), along.Note);
        Chart("Critical speed", SpeedAxis, OnsetFinding.OfBodies, (_, finding) => finding.Velocity);
        Chart("Frequency at the critical speed", "frequency (Hz)", OnsetFinding.OfBodies,
            (_, finding) => finding.State == OnsetState.Found ? finding.Onset!.Frequency : null);
        if (grid.Samples.Exists(sample => sample.Summary.Shedding is not null || OnsetFinding.OfBodies(sample.Summary) is null))
            Chart("Onset of shedding", SpeedAxis, OnsetFinding.OfWake, (_, finding) => finding.Velocity);
    }

    private static string Words(OnsetState state) => state switch
    {
        OnsetState.Stable => "stable over the whole range",
        OnsetState.BelowRange => "unstable from its start",
        _ => "not known",
    };

    /// <param name="joined">Whether lines join the onsets of a trace, as long as none of its points lacks one.</param>
    private static List<Curve> Curves(
        List<Trace> traces, Func<Summary, OnsetFinding?> of, Func<Summary, OnsetFinding, double?> value, bool joined)
    {
        List<Curve> curves = [];
        foreach (var (colour, trace) in traces.Index())
        {
            var points = (from point in trace.Samples.Zip(trace.X)
                          let finding = of(point.First.Summary)
                          let y = finding is null ? null : value(point.First.Summary, finding)
                          where y is not null && double.IsFinite(point.Second)
                          select (finding.State, X: point.Second, Y: y.Value)).ToLookup(point => point.State);
            var isLine = joined && points[OnsetState.Found].Count() == trace.X.Length;
            Curve Of(OnsetState state, Bound bound) =>
                new(null, [.. points[state].Select(point => point.X)], [.. points[state].Select(point => point.Y)])
                {
                    Colour = colour,
                    Stroke = isLine ? Stroke.Solid : Stroke.None,
                    Bound = bound,
                };
            curves.AddRange(
                Of(OnsetState.Found, Bound.None) with { Name = trace.Label is "" ? "computed" : trace.Label },
                Of(OnsetState.Stable, Bound.Above), Of(OnsetState.BelowRange, Bound.Below));
        }
        var keys = from bound in new[] { Bound.Above, Bound.Below }
                   where curves.Exists(curve => curve.Bound == bound && curve.X.Length > 0)
                   select new Curve(bound == Bound.Above ? "stable up to here" : "unstable already here", [], [])
                   {
                       Colour = traces.Count == 1 ? 0 : Curve.Neutral,
                       Bound = bound,
                   };
        return [.. curves, .. keys];
    }
}
