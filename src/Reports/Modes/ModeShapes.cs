using ParFsi.IO.Previews;

namespace ParFsi.Reports.Modes;

/// <summary>Draws wet modes along the span and over the bundle. The ends of a band are what a design must avoid.</summary>
internal sealed class ModeShapes(Page page, Summary summary, List<Band> bands)
{
    private const int MaxAlong = 6, MaxAcross = 3, LowestOnSprings = 4, HighestOnSprings = 2;

    private readonly CrossSectionView view = new(summary);

    public void AddAlong()
    {
        foreach (var band in bands.Where(band => band.DryMode is not null).Take(MaxAlong))
        {
            if (Deflection.Of(summary, band.Lowest) is not { } lowest
                || summary.Beams.FirstOrDefault(beam => beam.Bodies.Contains(lowest.Body)) is not { } beam
                || Deflection.Sample(beam, beam.Modes.ElementAtOrDefault(band.DryMode!.Value - 1), lowest.Z) is not { } dry)
                continue;
            var chart = new LineChart(new("z (m)"), new("displacement (relative)")) { ZeroLine = true };
            void Add(WetMode mode, Deflection shape)
            {
                var values = shape.Along();
                var sign = values.Zip(dry, (a, b) => a * b).Sum() < 0 ? -1 : 1;
                var name = $"{Number.With(mode.Frequency, "Hz")}: {shape.Body}";
                chart.Curves.Add(new(name, shape.Z, Array.ConvertAll(values, value => sign * value)) { Markers = false });
            }
            Add(band.Lowest, lowest);
            if (band.Highest.Frequency > 1.001 * band.Lowest.Frequency && Deflection.Of(summary, band.Highest) is { } highest
                && beam.Bodies.Contains(highest.Body))
                Add(band.Highest, highest);
            var peak = dry.Max(Math.Abs);
            chart.Curves.Add(new Curve("dry", lowest.Z, Array.ConvertAll(dry, value => value / peak)).AsReference(Curve.Neutral));
            chart.Curves.AddRange(beam.Supports.GroupBy(support => support.Type).Select(Marks));
            page.Chart($"Dry mode {band.Name} along the span", chart,
                beam.Bodies.Count == 1 ? ""
                : (band.Modes.Count > 1 ? "At each end of the band: the" : "The")
                    + " beam that moves most, in the direction that it does.");
        }
    }

    public void AddAcross()
    {
        // The section of a lone beam shows nothing that its span does not.
        if (summary.Beams is [{ Bodies.Count: 1 }] && bands.TrueForAll(band => band.DryMode is not null))
            return;
        var chosen = bands is [{ DryMode: null, Modes: var all }]
            ? all.Take(LowestOnSprings).Concat(all.TakeLast(HighestOnSprings))
            : bands.Take(MaxAcross).SelectMany(band => new[] { band.Modes[0], band.Modes[^1] });
        foreach (var (number, mode) in chosen.DistinctBy(mode => mode.Number))
            AddAcross(number, mode);
    }

    public void AddAcross(int number, WetMode mode)
    {
        var title = $"Mode {number}: " + (mode is { GrowthRate: not null, Frequency: 0 }
            ? $"growth rate {Number.With(mode.GrowthRate, "1/s", 3)}"
            : $"{Number.With(mode.Frequency, "Hz")}, damping ratio {Number.Text(mode.DampingRatio, 3)}");
        if (mode.Fate() is { } fate && summary.HoldsMatrices)
            title += $" ({fate})";
        if (Deflection.Of(summary, mode) is not { } shape || !TryDraw(title, mode, shape))
            AddComponents(title, mode);
    }

    private static Curve Marks(IGrouping<SupportType, BeamSupport> supports) =>
        new($"{supports.Key.Key()} support", [.. supports.Select(support => support.Z)], new double[supports.Count()])
        {
            Colour = supports.Key == SupportType.Clamped ? Curve.Neutral : 2,
            Stroke = Stroke.None,
        };

    private bool TryDraw(string title, WetMode mode, Deflection shape)
    {
        var orbits = (from body in shape.Across().Keys
                      from wall in summary.Groups.GetValueOrDefault(body) ?? [body]
                      select (wall, shape.OrbitOf(body))).DistinctBy(orbit => orbit.wall).ToDictionary();
        var moves = orbits.ToDictionary(orbit => orbit.Key, orbit => orbit.Value.Real);
        var known = view.Known(moves.Keys);
        if (known.Count < Math.Max(1, moves.Count) || moves.Values.Any(move => Math.Abs(move.Z) > 0.1))
            return false;
        var shown = view.Around(known.MaxBy(body => moves[body.Name].Length)!);
        var sizes = moves.ToDictionary(move => move.Key, move => move.Value.Length);
        var place = summary.Beams.Count > 0 ? $" at z = {Number.With(shape.Peak, "m", 3)}, where it is largest" : "";
        var scale = ColourScale.UpTo(1) with { IsPale = true };

        // In a flow the bodies move out of phase, which is what feeds a flutter.
        var (drawing, what) = mode is { GrowthRate: not null, Frequency: > 0 }
            ? (view.Draw(shown, scale, "amplitude (relative)", orbits),
                $"The orbits of the bodies{place}. Each runs towards its dot, and all dots are at one instant.")
            : (view.Draw(shown, scale, "displacement (relative)", sizes, moves), $"The real part of the shape{place}.");
        page.Figure(title, drawing, (mode.DryMode is { } dry ? $"Dry mode {dry}. " : "") + what + view.Omission(shown));
        return true;
    }

    /// <summary>For bodies whose places are not known, or that move along z.</summary>
    private void AddComponents(string title, WetMode mode)
    {
        var labels = new ChartAxis("body, direction")
        {
            Categories = [.. mode.Shape.Select(part => $"{part.Body}, {part.Direction}")],
        };
        var chart = new LineChart(labels, new("displacement (relative)")) { ZeroLine = true };
        double[] places = [.. Enumerable.Range(0, mode.Shape.Count).Select(place => (double)place)];
        chart.Curves.Add(new("real part", places, [.. mode.Shape.Select(part => part.Real)]) { Stroke = Stroke.None });
        chart.Curves.Add(new("imaginary part", places, [.. mode.Shape.Select(part => part.Imaginary)]) { Stroke = Stroke.None });
        page.Chart(title, chart);
    }
}
