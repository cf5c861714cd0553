namespace ParFsi.Reports.Sweeps;

/// <summary>A sweep's motions, wet modes and forces along one abscissa.</summary>
internal sealed class ResponseCharts(Page page, SweepGrid grid, Abscissa along)
{
    private const int MaxBands = 4;
    private const string DampingAxis = "damping ratio (dimensionless)";

    private bool IsLinearised => grid.Samples.Exists(sample => sample.Summary.HoldsFlowMatrices);

    public static List<Onset?> Onsets(Abscissa along) =>
        along.Traces.ConvertAll(trace =>
            along.Axis.Categories is null ? Onset.Find(trace.X, trace.Values(LeastRatio)) : null);

    public static bool IsLaminar(SweepGrid grid) => grid.Samples.TrueForAll(sample => sample.Summary.YPlus is null);

    public static bool HasFlow(SweepGrid grid) =>
        grid.Samples.Exists(sample => sample.Summary.Forces.Values.Any(force => force.Drag is not null));

    public void AddMotion()
    {
        var freedoms = grid.Samples
            .SelectMany(sample => sample.Summary.Motion.SelectMany(body => Enumerable.Range(0, body.Value.Amplitude.Count)
                .Where(axis => body.Value.Vibrates(axis)).Select(axis => (Body: body.Key, Axis: axis))))
            .Distinct().ToList();
        if (freedoms.Count == 0)
            return;
        IEnumerable<Measure> Each(Func<Sample, MotionStatistics, int, double?> of) => freedoms.Select(freedom => new Measure(
            $"{freedom.Body}, {Vec3.AxisName(freedom.Axis)}",
            sample => sample.Summary.Motion.GetValueOrDefault(freedom.Body) is { } motion && motion.Vibrates(freedom.Axis)
                ? of(sample, motion, freedom.Axis)
                : null));

        // A shaken body has no damping ratio, and its stability is not in question.
        if (HasFlow(grid) || !grid.Samples.TrueForAll(sample => IsShaken(sample.Summary)))
            AddStability(freedoms.Count);
        if (freedoms.Count > 1)
        {
            Add("Damping ratio of each motion", DampingAxis, Each((_, motion, axis) => motion.DampingRatio[axis]),
                zeroLine: true);
        }
        var hasBeams = grid.Samples.Exists(sample => sample.Summary.Beams.Count > 0);
        Add(hasBeams ? "Amplitude of the coordinate that moves most" : "Amplitude", "amplitude / D",
            Each((sample, motion, axis) => sample.IsFinished ? motion.Amplitude[axis] / sample.Summary.Scales?.Diameter : null));
        Add("Frequency of the motion", "frequency (Hz)", Each((_, motion, axis) => motion.Frequency[axis]));
    }

    public void AddPeaks()
    {
        static Measure[] Finished(string name, Func<Summary, double?> of) =>
            [new(name, sample => sample.IsFinished ? of(sample.Summary) : null)];
        if (grid.Samples.Find(sample => sample.Summary.Supports.Count > 0)?.Summary is not { } first)
            return;
        Add("Peak displacement", "displacement (m)",
            Finished("of any body", summary => Peaks.Displacements(summary).FirstOrDefault()?.Value));
        Add("Peak support force", $"force ({RunReport.ForceUnit(first)})",
            Finished("on any support", summary => Peaks.Supports(summary).FirstOrDefault()?.Value));
        Add("Smallest gap", "gap (m)", Finished("between any walls", summary => summary.Gap?.Width));
    }

    public void AddModes()
    {
        IEnumerable<Measure> Ends(Func<WetMode, double?> of) =>
        [
            new("lowest", sample => sample.Summary.Modes.Min(of)),
            new("highest", sample => sample.Summary.Modes.Max(of)),
        ];
        var bands = grid.Samples.SelectMany(sample => sample.Summary.Bands).Select(band => band.DryMode).Distinct().Order();
        foreach (var number in bands.Take(MaxBands))
            AddBand(number);
        if (grid.Samples.Exists(sample => sample.Summary.Modes.Any(mode => mode.DryMode is null)))
            Add("Wet frequencies", "frequency (Hz)", Ends(mode => mode.Frequency));
        if (IsLinearised)
            AddGrowth();
        else
            Add("Damping of the wet modes", DampingAxis, Ends(mode => mode.DampingRatio));
        Add("Added mass of the wet modes, at their own frequencies", Ordinate.Mass.Title, Ends(mode => mode.AddedMass));
        Add("Added damping of the wet modes, likewise", Ordinate.Damping.Title, Ends(mode => mode.AddedDamping));
    }

    public void AddForces()
    {
        if (grid.Samples.Find(sample => sample.IsFinished && sample.Summary.Forces.Count > 0)?.Summary is not { } first)
            return;
        var walls = RunReport.Walls(first).Take(Math.Clamp(LineChart.MaxCurves / along.Traces.Count, 1, 3)).ToList();
        IEnumerable<Measure> Each(Func<ForceStatistics, double?> of) =>
            from wall in walls
            select new Measure(wall, sample =>
                sample.IsFinished && sample.Summary.Forces.GetValueOrDefault(wall) is { } force ? of(force) : null);
        static double Size(IReadOnlyList<double> vector) => Math.Sqrt(vector.Sum(component => component * component));

        Add("Pressure loss", "pressure loss (Pa)",
            [new("of the bundle", sample => sample.IsFinished ? sample.Summary.PressureLoss?.Pressure : null)]);
        if (IsLinearised)
        {
            Add("Steady drag", "drag coefficient (dimensionless)", Each(force => force.Drag?.Mean));
            AddStiffness(first);
            return;
        }
        if (HasFlow(grid))
        {
            Add("Mean drag", "drag coefficient (dimensionless)", Each(force => force.Drag?.Mean));
            Add("Fluctuating lift", "RMS lift coefficient (dimensionless)", Each(force => force.Lift?.Rms));
            Add("Strouhal number", "f D / U (dimensionless)", Each(force => force.Strouhal is > 0 ? force.Strouhal : null));
        }
        if (HasFlow(grid) || first.Coefficients.Count == 0)
            Add("Mean force", $"size of the mean force ({RunReport.ForceUnit(first)})", Each(force => Size(force.Mean)));
        Add("Fluctuating force", $"RMS force ({RunReport.ForceUnit(first)})", Each(force => Size(force.Rms)));
    }

    private static bool IsShaken(Summary summary) => summary.Supports.Count > 0
        && summary.Motion.Values.SelectMany(motion => motion.Kind).All(kind => kind is MotionKind.Forced or MotionKind.Still);

    private static double? LeastRatio(Sample sample) => Stability.DampingRatio(sample.Summary);

    private static string Finding(Onset? onset, double[] ratios)
    {
        var known = Array.FindAll(ratios, double.IsFinite);
        return onset is not null
            ? $"It turns {(onset.TurnsNegative ? "negative" : "positive")} at about {Number.Text(onset.At, 3)}, "
                + $"between the points at {Number.Text(onset.From)} and {Number.Text(onset.To)}."
            : known.Length == 0 ? "No point has one."
            : Array.TrueForAll(known, ratio => ratio >= 0)
                ? known.Length == ratios.Length ? "It is nowhere negative." : "It is not negative where it is known."
            : Array.Exists(known, ratio => ratio >= 0) ? "It is negative at some points."
            : known.Length == ratios.Length ? "It is negative at every point." : "It is negative wherever it is known.";
    }

    private void AddBand(int number)
    {
        ModeBand? Of(Sample sample) => sample.Summary.Bands.FirstOrDefault(band => band.DryMode == number);
        var name = grid.Samples.TrueForAll(sample => sample.Summary.Beams.Count <= 1) ? "dry" : "lowest dry";
        Measure dry = new(name, sample => sample.Summary.Beams.Min(beam => beam.Modes.ElementAtOrDefault(number - 1)?.Frequency));
        Measure[] wet = grid.Samples.Exists(sample => Of(sample) is { } band && band.Highest > 1.001 * band.Lowest)
            ? [new("lowest wet", sample => Of(sample)?.Lowest), new("highest wet", sample => Of(sample)?.Highest)]
            : [new("wet", sample => Of(sample)?.Lowest)];
        Add($"Wet frequencies of dry mode {number}", "frequency (Hz)", [.. wet, dry]);
    }

    private void AddGrowth()
    {
        // A divergence has the ratio −1 however slow it is, so only the rate shows how near it is.
        const string Title = "growth rate (1/s)";
        Add("Growth rate of the least stable mode", Title,
            [new("of the bodies", sample => sample.Summary.Modes.Max(mode => mode.GrowthRate))], zeroLine: true);
        Add("Growth rate of the wake", Title, [new("bodies fixed", sample => sample.Summary.Wake?.GrowthRate)], zeroLine: true);
    }

    private void AddStiffness(Summary first) => Add(
        "Static stiffness of a body on itself", Ordinate.Stiffness.Title,
        from entry in first.Stiffness.Where(SteadyTables.IsSelf).Take(first.Dimension)
        select new Measure($"{entry.On}, {entry.Force}", sample => sample.Summary.Stiffness
            .FirstOrDefault(own => own.IsSelf() && (own.On, own.Force) == (entry.On, entry.Force))?.Stiffness),
        zeroLine: true);

    private void AddStability(int freedoms)
    {
        var curves = along.Traces.Select(trace => new Curve(trace.Label, trace.X, trace.Values(LeastRatio)));
        var chart = new LineChart(along.Axis, new(DampingAxis), curves) { ZeroLine = true };
        var findings = new List<string>();
        foreach (var (index, onset) in Onsets(along).Index())
        {
            var (finding, label) = (Finding(onset, chart.Curves[index].Y), along.Traces[index].Label);
            if (onset is not null)
                chart.Marks.Add(new(onset.At, Number.Text(onset.At, 3), index));
            findings.Add(label is "" ? finding : $"{label}: {finding}");
        }
        if (HasFlow(grid))
        {
            page.Warning(
                $"{(IsLaminar(grid) ? "Laminar and not" : "Not")} validated: the onset of fluid-elastic instability has not been "
                + "compared with experiment.");
        }
        WarnOfMissingRatios();
        if (grid.Samples.Exists(sample => Stability.MayBeDriven(sample.Summary)))
        {
            page.Warning("At some points a small motion grows while the largest decays. If the largest drives it, that is no "
                + "instability: a longer run tells.");
        }
        page.Chart(freedoms > 1 ? "Least damping ratio of any body" : "Damping ratio", chart,
            string.Join(' ', findings.Append(along.Note)).Trim());
    }

    private void WarnOfMissingRatios()
    {
        var lacking = grid.Samples.FindAll(sample => Stability.LacksRatio(sample.Summary));
        if (lacking.Count == 0)
            return;
        var blank = lacking.Count(sample => LeastRatio(sample) is null);
        page.Warning(
            $"At {Number.Count(lacking.Count)} of {Number.Count(grid.Samples.Count, "point")}, a motion has no damping "
            + $"ratio, since it does not decay or grow freely: {Spelling.List(lacking.Select(sample => sample.Point.Folder))}. "
            + (blank > 0 ? $"The plot of the damping leaves out {Number.Count(blank, "point")} with none at all. " : "")
            + "An instability that has settled to a steady amplitude has no ratio either, so look at the amplitudes.");
    }

    private void Add(string name, string title, IEnumerable<Measure> measures, bool zeroLine = false)
    {
        var curves = (from measure in measures
                      from trace in along.Traces
                      select new Curve(
                          trace.Label is "" ? measure.Name : $"{measure.Name}, {trace.Label}", trace.X, trace.Values(measure.Of)))
            .Where(curve => Array.Exists(curve.Y, double.IsFinite)).Take(LineChart.MaxCurves + 1).ToList();
        var axis = zeroLine ? new(title) : ChartAxis.Fitting(title, curves.SelectMany(curve => curve.Y));
        page.Chart(name, new(along.Axis, axis, curves.Take(LineChart.MaxCurves)) { ZeroLine = zeroLine },
            curves.Count > LineChart.MaxCurves ? $"Only the first {LineChart.MaxCurves} curves are drawn." : along.Note);
    }

    private sealed record Measure(string Name, Func<Sample, double?> Of);
}
