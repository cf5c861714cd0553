using ParFsi.IO.Results;

namespace ParFsi.Reports;

/// <summary>
/// The spectra of a run's forces and motions, for the few bodies of most interest. They come from the series, so that results
/// with no <c>spectra.csv</c> have them too.
/// </summary>
internal sealed class SpectrumCharts(Page page, Summary summary, TimeSeries series, Sources sources)
{
    private const int MaxBodies = 2, MaxPeaks = 3;

    // Of the highest density. Below it lies the solver's noise.
    private const double Floor = 1e-10;

    private readonly double[] times = series.Column(0);
    private readonly HtmlTable table = new("Peaks", "signal", "frequency (Hz)", "Strouhal", "share of the variance");

    // Results of version 0.1.0 do not tell it.
    private readonly double start = summary.AverageFrom
        ?? (sources.Case?.Time.AverageFrom is { } given && given < summary.Time ? given
            : summary.Scales?.Velocity is null ? 0 : summary.Time / 2);

    public void Add()
    {
        var (walls, bodies) = (RunReport.Walls(summary), RunReport.Springs(summary));
        var force = summary.Dimension == 2 ? "(N/m)²" : "N²";
        var charts = walls.Take(MaxBodies).Count(wall => Add($"force on {wall}", force, axis => $"f{Vec3.AxisName(axis)}", wall))
            + bodies.Take(MaxBodies).Count(body => Add($"displacement of {body}", "m²", summary.Motion[body].Label, body));
        if (charts == 0)
            return;
        page.Table(table);
        var duration = times[^1] - Math.Max(start, times[0]);
        page.Paragraph(
            $"Power spectral densities from t = {Number.With(start, "s")} on, under a Hann window. Peaks that are under "
            + $"{Number.With(4 / duration, "Hz", 2)} apart merge."
            + (File.Exists(Path.Combine(sources.Folder, ResultFolder.SpectraFile))
                ? $" Those of all walls and free bodies are in {ResultFolder.SpectraFile}." : ""));
    }

    /// <summary>False if nothing varies, or too few rows do.</summary>
    /// <param name="partOf">For each axis, what follows the body's name in its column.</param>
    private bool Add(string quantity, string unit, Func<int, string> partOf, string body)
    {
        var parts = (
            from axis in Enumerable.Range(0, 3)
            let values = series.Find($"{body}.{partOf(axis)}")
            let density = values is null ? null : PowerDensity.Of(times, values, start)
            where density is not null
            select (Axis: axis, Density: density, Size: Math.Abs(values[^1]) + Math.Sqrt(density.Variance))).ToList();
        var noise = Peaks.Noise * parts.Select(part => part.Size).DefaultIfEmpty().Max();
        parts.RemoveAll(part => !(Math.Sqrt(part.Density.Variance) > noise));
        if (parts.Count == 0)
            return false;

        var top = parts.Max(part => part.Density.Values.Max());
        var bottom = Math.Max(Floor * top, parts.Min(part => part.Density.Values.Skip(1).Min()));
        var chart = new LineChart(
            new("frequency (Hz)") { Logarithmic = true },
            new($"density ({unit}/Hz)") { Logarithmic = true, Minimum = bottom, Maximum = 10 * top });
        foreach (var (axis, density, _) in parts)
        {
            var peaks = density.Peaks(MaxPeaks);
            var name = $"{partOf(axis)}{(peaks is [var first, ..] ? $": {Describe(first.Frequency)}" : "")}";
            chart.Curves.Add(new(name, density.Frequencies, density.Values) { Colour = axis, Markers = false });
            chart.Marks.AddRange(peaks.Take(1).Select(peak => new ChartMark(peak.Frequency, "", axis)));
            foreach (var (frequency, share) in peaks)
                table.Add($"{body}.{partOf(axis)}", frequency, Cell.Of(Strouhal(frequency), 3), Cell.Percent(share));
        }
        page.Chart($"Spectrum of the {quantity}", chart);
        return true;
    }

    private string Describe(double frequency) =>
        Number.With(frequency, "Hz") + (Strouhal(frequency) is { } number ? $", St = {Number.Text(number, 3)}" : "");

    private double? Strouhal(double frequency) => frequency * summary.Scales?.Diameter / summary.Scales?.Velocity;
}
