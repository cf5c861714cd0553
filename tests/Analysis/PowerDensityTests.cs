using CsCheck;
using ParFsi.Analysis;

namespace ParFsi.Tests.Analysis;

/// <summary>A tone of amplitude a has the variance a²/2.</summary>
public class PowerDensityTests
{
    /// <summary>By the trapezoidal rule.</summary>
    internal static double Integral(double[] frequencies, double[] values, double least = 0, double most = double.MaxValue) =>
        Enumerable.Range(1, values.Length - 1).Where(i => frequencies[i] > least && frequencies[i] <= most)
            .Sum(i => (frequencies[i] - frequencies[i - 1]) * (values[i] + values[i - 1]) / 2);

    private static PowerDensity? Of(double[] times, Func<double, double> signal, double from = 0) =>
        PowerDensity.Of(times, [.. times.Select(signal)], from);

    private static double[] Even(int count, double step) => [.. Enumerable.Range(1, count).Select(i => i * step)];

    [Fact]
    public void Two_tones_keep_their_frequencies_and_their_power_on_uneven_steps() =>
        Gen.Select(Gen.Double[2, 4], Gen.Double[0.1, 0.8], Gen.Int).Hold(20, sample =>
        {
            // The steps swell by a factor of 3 and jitter, down to 8 in a period of the higher tone.
            var (frequency, amplitude, random, now) = (sample.Item1, sample.Item2, new Random(sample.Item3), 0.0);
            double[] times = [.. Even(4000, 1).Select(i => now += 0.002 * (1 + i / 2000) * (0.7 + 0.6 * random.NextDouble()))];
            var density = Of(times, t => 100 + Math.Sin(Math.Tau * frequency * t) + amplitude * Math.Cos(Math.Tau * 16 * t))!;
            Near.Relative(0.5, Integral(density.Frequencies, density.Values, most: 10), 0.01);
            Near.Relative(amplitude * amplitude / 2, Integral(density.Frequencies, density.Values, least: 10), 0.01);
            var peaks = density.Peaks(3);
            Assert.Equal([frequency, 16], peaks.Select(peak => peak.Frequency), (a, b) => Math.Abs(a - b) < 0.002);
            Near.Relative(1 / (1 + amplitude * amplitude), peaks[0].Share, 0.005);
        });

    [Fact]
    public void The_integral_is_the_variance_of_any_signal() => Gen.Double[-1, 1].Array[16, 3000].Hold(20, values =>
    {
        double Mean(IEnumerable<double> all) => all.Zip(all.Skip(1), (a, b) => (a + b) / 2).Average();
        var density = PowerDensity.Of(Even(values.Length, 0.3), values, 0)!;
        var variance = Mean(values.Select(value => value * value)) - Math.Pow(Mean(values), 2);
        Near.Relative(variance, Integral(density.Frequencies, density.Values), 1e-9);
    });

    [Fact]
    public void A_long_record_has_few_rows_and_white_noise_stays_level()
    {
        // Its variance of 1/12 is spread up to 500 Hz.
        var random = new Random(1);
        var density = Of(Even(100_000, 1e-3), t => random.NextDouble() + 0.3 * Math.Sin(Math.Tau * 1.234 * t))!;
        Assert.InRange(density.Values.Length, 1000, 2000);
        Assert.Equal(500, density.Frequencies[^1], 2.0);
        foreach (var least in (double[])[10, 200, 390])
            Near.Relative(100 / 12.0 / 500, Integral(density.Frequencies, density.Values, least, least + 100), 0.06);
        Assert.Equal(1.234, density.Peaks(1).Single().Frequency, 5e-4);
    }

    [Fact]
    public void What_comes_before_the_window_is_left_out()
    {
        var density = Of(Even(1000, 0.01), t => t < 4.9 ? 50 * Math.Sin(Math.Tau * 7 * t) : Math.Sin(Math.Tau * 3 * t), 5)!;
        Near.Relative(0.5, Integral(density.Frequencies, density.Values), 1e-9);
        Assert.Equal(3, density.Peaks(3).Single().Frequency, 0.005);
    }

    [Fact]
    public void A_constant_and_a_drift_have_no_peak_and_a_broken_record_has_no_spectrum()
    {
        var times = Even(100, 0.1);
        Assert.All(Of(times, _ => 0.1)!.Values, value => Assert.Equal(0, value));
        Assert.Empty(Of(times, _ => 0.1)!.Peaks(3));
        Assert.Empty(Of(times, t => Math.Exp(-t / 3))!.Peaks(3));
        Assert.Empty(Of(Even(24, 0.04), t => Math.Exp(-20 * t) + Math.Cos(5 * t))!.Peaks(3));
        Assert.Null(Of([], Math.Sin));
        Assert.Null(Of(times, Math.Sin, from: 8.55));
        Assert.Null(Of(times, t => Math.Sqrt(9 - t)));
        Assert.Null(Of([.. times, times[^1]], Math.Sin));
    }
}
