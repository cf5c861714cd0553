using ParFsi.Cases;
using ParFsi.IO.Reports.Plots;

namespace ParFsi.IO.Reports.Sweeps;

/// <summary>The closed forms of a point's case with one key set to another value; none if it cannot take that value.</summary>
public delegate IReadOnlyList<Coefficient> TheoryAt(SweepPoint point, string key, double value);

/// <summary>A sweep's coefficients along one abscissa, with theory and measurements.</summary>
internal sealed class CoefficientCharts(Page page, SweepGrid grid, Abscissa along, IReadOnlyList<MeasuredPoint> measured, TheoryAt? theoryAt)
{
    private const int TheoryPoints = 24;

    private static readonly Stroke[] Strokes = [Stroke.Dashed, Stroke.DashDotted, Stroke.Dotted];

    private readonly Dictionary<Trace, List<TheoryPoint>> theory = [];

    public void Add(bool inFull)
    {
        if (grid.Samples.Select(sample => sample.Self).OfType<Coefficient>().ToList() is not [var first, ..] selves)
            return;
        var body = selves.TrueForAll(self => Comparison.HaveSameLabels(self, first)) ? Comparison.Motion(first) : "the moving body";
        Quantity[] parts = selves.Exists(self => self.Frequency is not null) ? [Quantity.Mass, Quantity.Damping] : [Quantity.Mass];
        foreach (var quantity in parts)
            AddValues($"{quantity.Name} of {body}", quantity, sample => sample.Self, measured);
        if (!inFull)
            return;
        foreach (var quantity in parts)
            AddDeviation(quantity);
        if (parts.Length > 1)
        {
            foreach (var quantity in new[] { Quantity.Amplitude, Quantity.Phase })
                AddValues($"{quantity.Name} on {body}", quantity, sample => sample.Self, measured);
        }

        // The strongest coupling of the first point is followed through all of them.
        var cross = grid.Samples.Find(sample => sample.Self is not null)!.Coefficients
            .Where(entry => entry.Moving == first.Moving && entry.Motion == first.Motion && entry.On != first.On).MaxBy(entry => Math.Abs(entry.Mass));
        foreach (var quantity in cross is null ? [] : parts)
        {
            AddValues(
                $"{quantity.Name} on {Comparison.Force(cross!)}, moving {Comparison.Motion(cross!)}", quantity,
                sample => sample.Coefficients.FirstOrDefault(entry => Comparison.HaveSameLabels(entry, cross!)), []);
        }
    }

    private void AddValues(string name, Quantity quantity, Func<Sample, Coefficient?> pick, IReadOnlyList<MeasuredPoint> points)
    {
        var (curves, models) = (new List<Curve>(), new List<string>());
        foreach (var (colour, trace) in along.Traces.Index())
        {
            curves.Add(new(trace.Label is "" ? "computed" : trace.Label, trace.X, trace.Values(sample => pick(sample) is { } entry ? quantity.Of(entry) : null))
            {
                Colour = colour,
                Errors = trace.Values(sample => pick(sample) is { } entry ? quantity.ErrorOf(entry) : null),
            });
            var closed = from point in TheoryAlong(trace)
                         let entry = pick(point.Nearest)
                         from model in point.Theory
                         where entry is not null && Comparison.HaveSameLabels(model, entry) && quantity.Of(model) != 0
                         group (point.X, Y: quantity.Of(model)) by model.Model ?? "theory";
            foreach (var model in closed)
            {
                if (!models.Contains(model.Key))
                    models.Add(model.Key);
                var stroke = Strokes[models.IndexOf(model.Key) % Strokes.Length];
                curves.Add(new(null, [.. model.Select(point => point.X)], [.. model.Select(point => point.Y)]) { Colour = colour, Stroke = stroke, Markers = false });
            }
        }
        curves.AddRange(models.Select((model, i) => new Curve(model, [], []) { Colour = Curve.Neutral, Stroke = Strokes[i % Strokes.Length] }));
        if (along.OfFrequency is { } place && points.Count > 0)
        {
            var entries = points.Select(point => point.ToCoefficient()).ToList();
            curves.Add(new("measured", [.. points.Select(point => place(point.Frequency))], [.. entries.Select(quantity.Of)])
            {
                Colour = Curve.Neutral,
                Stroke = Stroke.None,
                Errors = [.. entries.Select(entry => quantity.ErrorOf(entry) ?? double.NaN)],
            });
        }

        var title = quantity.Title;
        if (quantity == Quantity.Damping && curves.TrueForAll(curve => !Array.Exists(curve.Y, value => value > 0)))
            (title, curves) = ("−" + title, curves.ConvertAll(curve => curve with { Y = Array.ConvertAll(curve.Y, value => -value) }));
        var chart = new LineChart(along.Axis, ChartAxis.Fitting(title, curves.SelectMany(curve => curve.Y)));
        chart.Curves.AddRange(curves);
        page.Chart(name, chart, along.Note);
    }

    private void AddDeviation(Quantity quantity)
    {
        Coefficient? Best(Sample sample) => sample.Self is { } self ? Comparison.TheoryOf(self, sample.Summary.Theory).FirstOrDefault() : null;
        var curves = along.Traces.ConvertAll(trace => new Curve(trace.Label, trace.X, trace.Values(
            sample => Best(sample) is { } model ? 100 * Comparison.Deviation(quantity.Of(model), quantity.Of(sample.Self!)) : null)));
        var chart = new LineChart(along.Axis, ChartAxis.Fitting($"ι of {quantity.Title[0]} (%)", curves.SelectMany(curve => curve.Y)));
        chart.Curves.AddRange(curves);
        var models = along.Traces.SelectMany(trace => trace.Samples).Select(sample => Best(sample)?.Model).OfType<string>().Distinct();
        page.Chart($"{quantity.Name}: deviation from {string.Join(" or ", models)} theory", chart, along.Note);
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
            points.Add(new(trace.X[i], samples[i], [.. samples[i].Summary.Theory.Where(model => model.Frequency == self.Frequency)]));
            if (i + 1 < samples.Length && 2 * samples.Length <= TheoryPoints)
                points.AddRange(Between(samples[i], samples[i + 1], trace.X[i], trace.X[i + 1], TheoryPoints / (samples.Length - 1)));
        }
        return points;
    }

    private IEnumerable<TheoryPoint> Between(Sample from, Sample to, double fromX, double toX, int steps)
    {
        if (theoryAt is null || along.Key is not { } key || from.Summary.Theory.Count == 0 || to.Self is null || !(fromX > 0 && toX > 0)
            || Number.Parse(from.Values[key]) is not (> 0 and var first) || Number.Parse(to.Values[key]) is not (> 0 and var last))
        {
            yield break;
        }
        // Setting the key must lead from one point's theory to the next one's, or something else varies with it.
        var arrival = theoryAt(from.Point, grid.Keys[key], last);
        var expected = to.Summary.Theory;
        if (arrival.Count != expected.Count || arrival.Zip(expected).Any(pair => Math.Abs(pair.First.Amplitude - pair.Second.Amplitude) > 1e-6 * pair.Second.Amplitude))
            yield break;
        var isSingle = from.Summary.Theory.All(model => model.Frequency == from.Self!.Frequency);
        for (var step = 1; step < steps; step++)
        {
            var share = (double)step / steps;
            var models = theoryAt(from.Point, grid.Keys[key], first * Math.Pow(last / first, share));
            yield return new(fromX * Math.Pow(toX / fromX, share), from, [.. models.Where(model => isSingle || model.Frequency == from.Self!.Frequency)]);
        }
    }

    /// <param name="Nearest">The sample whose labels apply.</param>
    private sealed record TheoryPoint(double X, Sample Nearest, IReadOnlyList<Coefficient> Theory);
}
