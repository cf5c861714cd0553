namespace ParFsi.Reports.Modes;

/// <summary>The frequencies of the wet modes beside those in vacuum: band by band, and mode by mode.</summary>
internal sealed class WetFrequencies(Page page, Summary summary, List<Band> bands)
{
    private const int MaxBands = 100, MaxModes = 200, MaxHeadlines = 3, LeastForSpectrum = 7;

    public static IEnumerable<Fact> Headline(List<Band> bands) =>
        from band in bands.OrderBy(band => band.Lowest.Frequency).Take(MaxHeadlines)
        let dry = band.Dry.Count > 0 ? $"dry {Range(band.Dry)} Hz · " : ""
        select new Fact(
            band.DryMode is null ? "Wet frequencies on springs" : $"Wet frequencies of dry mode {band.Name}",
            $"{Range(band.Values(mode => mode.Frequency))} Hz",
            $"{dry}damping ratio {Range(band.Values(mode => mode.DampingRatio), 3)}");

    public void AddBands()
    {
        var table = new HtmlTable(
            "In the fluid, and in vacuum", "dry mode", "dry (Hz)", "wet (Hz)", "wet / dry", "modes", "damping ratio",
            "added mass", "m");
        foreach (var band in bands.Take(MaxBands))
        {
            table.Add(
                band.Name, Cell.Of(Range(band.Dry, 5)), Cell.Of(Range(band.Values(mode => mode.Frequency), 5)),
                Cell.Of(band.Dry.Distinct().ToList() is [var dry] ? Range(band.Values(mode => mode.Frequency / dry), 3) : ""),
                band.Modes.Count, Cell.Of(Range(band.Values(mode => mode.DampingRatio), 3)),
                Cell.Of(band.AddedMass(summary, mass => Number.Text(mass))), Cell.Of(Range(band.Values(mode => mode.AddedMass))));
        }
        page.Table(table, bands.Count);
        if (summary.Beams.Count > 0)
        {
            page.Paragraph("Each wet mode is counted with the dry mode that holds most of its strain energy."
                + (summary.Beams is [var beam]
                    ? $" Each beam has EI = {Number.With(beam.BendingStiffness, "N m²")} and {Number.With(beam.Mass, "kg/m")}, "
                        + "with its contents."
                    : ""));
            AddBandChart([.. bands.Take(MaxBands)]);
        }
        if (summary.Modes.Count >= LeastForSpectrum)
            AddSpectrum();
    }

    public void AddModes()
    {
        var units = new SiUnits(summary);
        var table = new HtmlTable(
            "Free vibrations in the fluid", "mode", "dry mode", "frequency (Hz)", "damping ratio", "growth rate (1/s)",
            "grows by", "m", "c", "added mass", "added damping", "moves most");
        var modes = summary.Modes.Any(mode => mode.GrowthRate is not null) ? Growth.Ranked(summary) : Growth.Numbered(summary);
        foreach (var (number, mode) in modes.Take(MaxModes))
        {
            var (largest, (mass, damping)) = (mode.Shape.MaxBy(part => double.Hypot(part.Real, part.Imaginary)), units.Of(mode));
            table.Add(
                number, mode.DryMode, Cell.Of(mode.Frequency, 5), mode.DampingRatio, mode.GrowthRate, mode.Fate(),
                Cell.Of(mode.AddedMass, 5), mode.AddedDamping, Cell.Of(mass), Cell.Of(damping),
                largest is null ? "" : $"{largest.Body}, {largest.Direction}");
        }
        page.Table(table, summary.Modes.Count);
        if (summary.Modes.Any(mode => mode.AddedMass is not null))
        {
            page.Paragraph("A mode's m and c are those of the matrices at its own frequency, projected on its shape. "
                + "In SI units they are those of one whole body.");
        }
    }

    private static string Range(IEnumerable<double> values, int digits = 4) =>
        Band.Range(values, value => Number.Text(value, digits));

    private void AddBandChart(List<Band> shown)
    {
        var wet = shown.Select((band, i) => new Curve(null, [i, i], [band.Lowest.Frequency, band.Highest.Frequency]))
            .Select((bar, i) => bar with { Name = i == 0 ? "wet" : null, Colour = 0, Thickness = 6.6 });
        var dry = shown.SelectMany((band, i) => band.Dry.Select(frequency => (Place: (double)i, Frequency: frequency))).ToList();
        Curve inVacuum = new("dry", [.. dry.Select(point => point.Place)], [.. dry.Select(point => point.Frequency)])
        {
            Colour = Curve.Neutral,
            Stroke = Stroke.None,
        };
        page.Chart("Wet and dry frequencies", new(
            new("dry mode") { Categories = shown.ConvertAll(band => band.Name) }, new("frequency (Hz)") { Minimum = 0 },
            [.. wet, inVacuum]));
    }

    private void AddSpectrum()
    {
        var shown = bands.Take(LineChart.MaxCurves).ToList();
        var note = shown.Count < bands.Count ? $"The first {shown.Count} of {bands.Count} bands." : "";
        IEnumerable<Curve> Each(Func<(int Number, WetMode Mode), double> x, Func<WetMode, double?> y) =>
            from band in shown
            let name = bands.Count == 1 ? null : band.DryMode is null ? "on springs" : $"dry mode {band.Name}"
            select new Curve(name, [.. band.Modes.Select(x)], [.. band.Values(y)]) { Stroke = Stroke.None };
        if (summary.Beams.Count == 0)
        {
            var chart = new LineChart(
                new("mode") { Counts = true }, new("frequency (Hz)"), Each(mode => mode.Number, mode => mode.Frequency));
            if (bands is [{ Dry: var all }] && all.Distinct().ToList() is [var dry])
                chart.Curves.Add(new Curve("dry", [1, summary.Modes.Count], [dry, dry]).AsReference(Curve.Neutral));
            page.Chart("Frequencies", chart);
        }

        // The ratio of a mode that does not vibrate is ±1, and would flatten the others.
        var damping = Each(
            mode => mode.Mode.Frequency, mode => mode is { GrowthRate: not null, Frequency: 0 } ? double.NaN : mode.DampingRatio);
        LineChart ratios = new(new("frequency (Hz)"), new("damping ratio (dimensionless)"), damping)
        {
            ZeroLine = summary.HoldsFlowMatrices,
        };
        page.Chart("Damping ratios", ratios, note);
    }
}
