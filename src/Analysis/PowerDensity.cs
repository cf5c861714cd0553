namespace ParFsi.Analysis;

/// <param name="Share">Of the signal's variance.</param>
public sealed record SpectralPeak(double Frequency, double Share);

/// <summary>The one-sided power spectral density of a signal. By the trapezoidal rule, its integral is the variance.</summary>
public sealed class PowerDensity
{
    private const int LeastSamples = 16;

    // A band of lines is at most its frequency over this wide. So the low lines stay apart, and a long run has few rows.
    private const int Resolution = 256;

    // The half width of a peak: that of the window's main lobe, in cycles over the record, or else a share of its frequency.
    private const double Lobe = 2, Breadth = 0.05;

    private const double LeastShare = 1e-3;

    private readonly Spectrum spectrum;
    private readonly double duration, total;

    private PowerDensity(double[] times, double[] values, double variance)
    {
        (spectrum, duration, Variance) = (Transform(times, values), times[^1] - times[0], variance);
        total = spectrum.Power.Sum();
        var bands = Bands(spectrum.Power.Length).ToArray();
        Frequencies = Array.ConvertAll(bands, band => (band.First + (band.Count - 1) / 2.0) * spectrum.Spacing);
        double Width(int i) => (Frequencies[Math.Min(i + 1, bands.Length - 1)] - Frequencies[Math.Max(i - 1, 0)]) / 2;
        Values = [.. bands.Select((band, i) => variance * Share(new(spectrum.Power, band.First, band.Count)) / Width(i))];
    }

    /// <summary>In Hz, from 0. They follow from the times alone.</summary>
    public double[] Frequencies { get; }

    /// <summary>In the signal's unit squared, per Hz.</summary>
    public double[] Values { get; }

    /// <summary>The square of the RMS of <see cref="SeriesStatistics"/>.</summary>
    public double Variance { get; }

    /// <summary>Of a signal from a time on. Null if that leaves too few samples, or they are not numbers in order.</summary>
    /// <param name="times">They need not be evenly spaced.</param>
    public static PowerDensity? Of(double[] times, double[] values, double from)
    {
        var first = times.Length < LeastSamples ? 0 : SeriesStatistics.FirstFrom(times, from);
        var (when, signal) = (times[first..], values[first..]);
        var isSound = when.Concat(signal).All(double.IsFinite) && when.Zip(when.Skip(1)).All(step => step.First < step.Second);
        return isSound && when.Length >= LeastSamples
            ? new(when, signal, Math.Pow(SeriesStatistics.Of(times, values, from).Rms, 2))
            : null;
    }

    /// <summary>From the highest down. A drift, and the ripples on the flank of a peak, are none.</summary>
    public List<SpectralPeak> Peaks(int most)
    {
        var (power, lobe) = (spectrum.Power, Lobe / duration / spectrum.Spacing);
        ArraySegment<double> Around(int line, double reaches)
        {
            var reach = (int)Math.Ceiling(reaches * Math.Max(lobe, Breadth * line));
            return new ArraySegment<double>(power)[Math.Max(0, line - reach)..Math.Min(power.Length, line + reach + 1)];
        }
        var peaks =
            from line in Enumerable.Range(1, power.Length - 1)
            where line > lobe && power[line] > power[line - 1] && Around(line, 2).All(other => other <= power[line])
            orderby power[line] descending
            select new SpectralPeak(spectrum.Summit(line), Share(Around(line, 1)));
        return [.. peaks.Where(peak => peak.Share >= LeastShare).Take(most)];
    }

    private double Share(ArraySegment<double> lines) => total > 0 ? lines.Sum() / total : 0;

    /// <summary>By a spline, since straight lines between uneven samples would damp the high frequencies.</summary>
    private static Spectrum Transform(double[] times, double[] values)
    {
        var (signal, last) = (new Interpolant(times, values), times.Length - 1);
        double[] even = [.. times.Select((_, i) => double.Lerp(times[0], times[^1], (double)i / last))];
        var samples = Array.ConvertAll(even, time => signal.Cubic(time) - values[^1]);

        // Any other mean than that under the window would leak into the lowest lines.
        var mean = samples.Select((value, i) => value * Spectrum.Taper(i, samples.Length)).Sum() / (last / 2.0);
        return new(even, Array.ConvertAll(samples, value => value - mean), padding: 1);
    }

    private static IEnumerable<(int First, int Count)> Bands(int lines)
    {
        for (int first = 0, count; first < lines; first += count)
            yield return (first, count = Math.Clamp(first / Resolution, 1, lines - first));
    }
}
