namespace ParFsi.Reports.Sweeps;

/// <summary>A sweep's coefficients along one abscissa, with theory and measurements.</summary>
internal sealed class CoefficientCharts(Page page, SweepGrid grid, Abscissa along, Sources sources)
{
    private const int TheoryPoints = 24;

    private readonly Dictionary<Trace, List<TheoryPoint>> theory = [];

    public void Add(bool inFull)
    {
        if (grid.Samples.Select(sample => sample.Self).OfType<Coefficient>().ToList() is not [var first, ..] selves)
            return;
        var body = selves.TrueForAll(self => self.HasLabelsOf(first))
            ? Comparison.Motion(first)
            : "the moving body";
        var parts = Ordinate.Parts(viscous: selves.Exists(self => self.Frequency is not null));
        foreach (var quantity in parts)
            AddValues($"{quantity.Name} of {body}", quantity, sample => sample.Self, sources.Measured);
        if (!inFull)
            return;
        foreach (var quantity in parts)
            AddDeviation(quantity);
        if (parts.Length > 1)
        {
            foreach (var quantity in new[] { Ordinate.Amplitude, Ordinate.Phase })
                AddValues($"{quantity.Name} on {body}", quantity, sample => sample.Self, sources.Measured);
        }

        // The strongest coupling of the first point is followed through all of them.
        var cross = grid.Samples.Find(sample => sample.Self is not null)!.Coefficients
            .Where(entry => entry.Moving == first.Moving && entry.Motion == first.Motion && entry.On != first.On)
            .MaxBy(entry => Math.Abs(entry.Mass));
        foreach (var quantity in cross is null ? [] : parts)
        {
            AddValues(
                $"{quantity.Name} on {Comparison.Force(cross!)}, moving {Comparison.Motion(cross!)}", quantity,
                sample => sample.Coefficients.FirstOrDefault(entry => entry.HasLabelsOf(cross!)), []);
        }
    }

    private void AddValues(string name, Ordinate quantity, Func<Sample, Coefficient?> pick, IReadOnlyList<Coefficient> points)
    {
        var (curves, models) = (new List<Curve>(), new List<string>());
        foreach (var (colour, trace) in along.Traces.Index())
        {
            var closed = TheoryCurves(trace, quantity, pick);
            var entries = Array.ConvertAll(trace.Samples, sample => pick(sample));
            // Points stand alone on the exact curve, where chords between them would look like errors.
            var alone = closed.Exists(curve => curve.Stroke == Stroke.Solid) && trace.X.Length <= LineChart.MaxMarkers;
            var computed = quantity.Curve(trace.Label is "" ? "computed" : trace.Label, trace.X, entries);
            curves.AddRange(closed.Select(curve => curve with { Name = null, Colour = colour }));
            curves.Add(computed with { Colour = colour, Stroke = alone ? Stroke.None : Stroke.Solid });
            models.AddRange(closed.Select(curve => curve.Name!));
        }
        var keyColour = along.Traces.Count == 1 ? 0 : Curve.Neutral;
        curves.AddRange(models.Distinct().Select(model => new Curve(model, [], [])
        {
            Colour = keyColour,
            Stroke = StrokeOf(model),
        }));
        if (along.PerHertz is { } factor && points.Count > 0)
        {
            var found = quantity.Curve("measured", [.. points.Select(point => factor * point.Frequency!.Value)], [.. points]);
            curves.Add(found with { Colour = Curve.Neutral, Stroke = Stroke.None });
        }

        // A cross damping is negative over decades, which only its opposite can show on a logarithmic axis.
        var negate = quantity == Ordinate.Damping && curves.TrueForAll(curve => !Array.Exists(curve.Y, value => value > 0));
        if (negate)
            curves = curves.ConvertAll(curve => curve with { Y = Array.ConvertAll(curve.Y, value => -value) });
        page.Chart(name, LineChart.Fitting(along.Axis, (negate ? "−" : "") + quantity.Title, curves), along.Note);
    }

    private static Stroke StrokeOf(string model) =>
        model switch { "exact" => Stroke.Solid, "potential" => Stroke.Dotted, _ => Stroke.Dashed };

    /// <summary>One for each model that has something to say: potential flow has no damping.</summary>
    private List<Curve> TheoryCurves(Trace trace, Ordinate quantity, Func<Sample, Coefficient?> pick) =>
    [
        .. from point in TheoryAlong(trace)
           let entry = pick(point.Nearest)
           from model in point.Theory
           where entry is not null && model.HasLabelsOf(entry) && quantity.Of(model) != 0
           group (point.X, Y: quantity.Of(model)) by model.Model ?? "theory" into line
           select new Curve(line.Key, [.. line.Select(point => point.X)], [.. line.Select(point => point.Y)])
           {
               Stroke = StrokeOf(line.Key),
               Markers = false,
           },
    ];

    private void AddDeviation(Ordinate quantity)
    {
        var curves = along.Traces.ConvertAll(
            trace => new Curve(trace.Label, trace.X, trace.Values(sample => 100 * sample.Deviation(quantity))));
        var models = grid.Samples.Select(sample => sample.Model?.Model).OfType<string>().Distinct();
        page.Chart(
            $"{quantity.Name}: deviation from theory ({string.Join(", ", models)})",
            LineChart.Fitting(along.Axis, $"ι of {quantity.Symbol} (%)", curves), along.Note);
    }

    /// <summary>The closed forms at the points of a curve and, where they can be found, between them.</summary>
    private List<TheoryPoint> TheoryAlong(Trace trace)
    {
        if (theory.TryGetValue(trace, out var points))
            return points;
        points = theory[trace] = [];
        var samples = trace.Samples;
        for (var i = 0; i < samples.Length; i++)
        {
            if (samples[i].Self is not { } self)
                continue;
            points.Add(
                new(trace.X[i], samples[i], [.. samples[i].Summary.Theory.Where(model => model.Frequency == self.Frequency)]));
            if (i + 1 < samples.Length && 2 * samples.Length <= TheoryPoints)
            {
                points.AddRange(
                    Between(samples[i], samples[i + 1], trace.X[i], trace.X[i + 1], TheoryPoints / (samples.Length - 1)));
            }
        }
        return points;
    }

    private IEnumerable<TheoryPoint> Between(Sample from, Sample to, double fromX, double toX, int steps)
    {
        if (along.Key is not { } key || from.Summary.Theory.Count == 0 || to.Self is null)
            yield break;
        var (first, last) = (Number.Parse(from.Values[key]) ?? 0, Number.Parse(to.Values[key]) ?? 0);
        if (!(first > 0 && last > 0 && fromX > 0 && toX > 0))
            yield break;
        // Setting the key must lead from one point's theory to the next one's, or something else varies with it.
        var (arrival, expected) = (sources.TheoryAt(from.Point, grid.Keys[key], last), to.Summary.Theory);
        static bool Agree(Coefficient a, Coefficient b) => Math.Abs(a.Amplitude - b.Amplitude) <= 1e-6 * b.Amplitude;
        if (arrival.Count != expected.Count || arrival.Zip(expected, Agree).Contains(false))
            yield break;
        var isSingle = from.Summary.Theory.All(model => model.Frequency == from.Self!.Frequency);
        for (var step = 1; step < steps; step++)
        {
            var share = (double)step / steps;
            var models = sources.TheoryAt(from.Point, grid.Keys[key], first * Math.Pow(last / first, share));
            yield return new(fromX * Math.Pow(toX / fromX, share), from,
                [.. models.Where(model => isSingle || model.Frequency == from.Self!.Frequency)]);
        }
    }

    /// <param name="Nearest">The sample whose labels apply.</param>
    private sealed record TheoryPoint(double X, Sample Nearest, IReadOnlyList<Coefficient> Theory);
}
