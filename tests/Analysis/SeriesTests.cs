using System.Numerics;
using ParFsi.Analysis;
using ParFsi.Cases;

namespace ParFsi.Tests.Analysis;

public class SeriesTests
{
    /// <summary>Times over some periods of 1 s, whose steps vary by the share <paramref name="unevenness"/> either way.</summary>
    private static double[] Times(Random random, double periods, int perPeriod, double unevenness)
    {
        var times = new List<double> { 0 };
        while (times[^1] < periods - 1e-9)
            times.Add(times[^1] + (1 + unevenness * (2 * random.NextDouble() - 1)) / perPeriod);
        return [.. times];
    }

    private static double[] Sample(double[] times, Func<double, double> signal) => [.. times.Select(signal)];

    private static double Wave(double cycles, double phase = 0) => Math.Sin(Math.Tau * cycles + phase);

    [Fact]
    public void The_Fourier_product_is_exact_on_uneven_steps_and_for_several_frequencies()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 50; trial++)
        {
            var (times, from) = (Times(random, 4, 24, 0.6), random.NextDouble());
            var values = Sample(times, t => 7 + Wave(t) + 0.003 * Wave(t, Math.PI / 2) - 2 * Wave(1.7 * t));
            var product = new FourierProduct(times, from, from + 2, 1, 1.7);
            var found = product.Of(values);
            Assert.True(product.IsResolved);
            Assert.Equal(1, found[0].Sine, 1e-12);
            Assert.Equal(0.003, found[0].Cosine, 1e-12);
            Assert.Equal(-2, found[1].Sine, 1e-12);
        }
    }

    [Fact]
    public void The_Fourier_product_ignores_harmonics_on_even_steps_wherever_the_window_ends()
    {
        var times = Times(new Random(0), 3, 24, 0);
        var found = new FourierProduct(times, 0.31, 1.31, 1).Of(Sample(times, t => Wave(t) + Wave(2 * t, 1) + Wave(3 * t, 2)))[0];
        Assert.Equal(1, found.Sine, 1e-12);
        Assert.Equal(0, found.Cosine, 1e-12);
    }

    [Fact]
    public void The_Fourier_product_says_when_it_cannot_tell_frequencies_apart()
    {
        var times = Times(new Random(0), 3, 24, 0);
        Assert.False(new FourierProduct(times, 0, 2, 1, 1.01).IsResolved);
        Assert.False(new FourierProduct(times, 0, 2, 12).IsResolved);
        Assert.False(new FourierProduct(times, 5, 6, 1).IsResolved);
    }

    [Fact]
    public void A_periodic_force_gives_its_peaks_and_frequency_from_four_periods()
    {
        var random = new Random(2);
        for (var trial = 0; trial < 40; trial++)
        {
            var (times, phase) = (Times(random, 5 + random.NextDouble(), 50, 0.3), Math.Tau * random.NextDouble());
            double Lift(double t) => 0.1 + Wave(t, phase) + 0.3 * Wave(2 * t) + 0.1 * Wave(3 * t, 1);
            var force = SeriesStatistics.Force(
                times, [Sample(times, t => 3 + 0.02 * Wave(2 * t) + 0.004 * Wave(t, phase)), Sample(times, Lift)], 1);
            var fine = Sample(Times(random, 1, 5000, 0), Lift);
            Near.Relative(2, force.Frequency[0], 2e-5);
            Near.Relative(1, force.Frequency[1], 2e-5);
            Near.Relative(fine.Max(), force.Max[1], 5e-4);
            Near.Relative(fine.Min(), force.Min[1], 5e-4);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1.5)]
    [InlineData(2)]
    public void A_sinusoid_gives_its_frequency_from_one_period(double periods)
    {
        var times = Times(new Random(0), periods, 24, 0);
        for (var phase = 0.0; phase < Math.PI; phase += 0.1)
            Near.Relative(
                1, SeriesStatistics.Force(times, [Sample(times, t => 2 + Wave(t, phase))], 0).Frequency[0], 1e-6, $"{phase}");
    }

    [Fact]
    public void The_mean_and_RMS_are_weighted_by_time()
    {
        var times = Sample(Times(new Random(0), 1, 2000, 0), t => 3 * t * t);
        var found = SeriesStatistics.Of(times, Sample(times, t => 5 + 2 * Wave(t)), 1);
        Assert.Equal(5, found.Mean, 1e-5);
        Assert.Equal(Math.Sqrt(2), found.Rms, 1e-5);
    }

    [Fact]
    public void What_does_not_oscillate_has_no_frequency_and_no_overshoot()
    {
        var random = new Random(3);
        var times = Times(random, 1, 300, 0.2);
        Func<double, double>[] signals =
            [_ => 4, _ => 1e-9 * random.NextDouble(), t => t, t => Math.Exp(-t), t => Math.Exp(-8 * t), t => Math.Exp(-50 * t),
                t => Wave(t / 2), t => 1 / Math.Sqrt(t + 0.003)];
        Assert.All(SeriesStatistics.Force(times, [.. signals.Select(signal => Sample(times, signal))], 0).Frequency,
            f => Assert.Equal(0, f));
        Assert.Equal(1, SeriesStatistics.Of(times, Sample(times, t => t > 0.5 ? 1 : 0), 0).Max);
        Assert.Equal(2, SeriesStatistics.Force([0.5], [[2]], 0).Mean[0]);
    }

    [Theory]
    [InlineData(0.0026)]
    [InlineData(0.034)]
    [InlineData(0.2)]
    [InlineData(-0.02)]
    public void A_free_decay_gives_its_root_through_a_shifted_mean_and_a_history_tail(double ratio)
    {
        var random = new Random(4);
        var root = Math.Tau * new Complex(-ratio / Math.Sqrt(1 - ratio * ratio), 1);
        for (var periods = 3.0; periods <= 8; periods += 0.25)
        {
            var times = Times(random, periods, 40, 0.2);
            // The wall layer's memory decays as t^(−3/2), and is as strong as the damping.
            var values = Sample(times, t => 0.3 + Complex.Exp(root * t).Real + ratio * Math.Pow(1 + Math.Tau * t, -1.5));
            var motion = SeriesStatistics.Motion(times, [values], 0);
            Near.Relative(1, motion.Frequency[0], Math.Abs(ratio) / 100, $"{periods} periods");
            Near.Relative(ratio, motion.DampingRatio[0], Math.Max(3e-3, ratio / 10), $"{periods} periods");
        }
    }

    [Fact]
    public void Limit_cycles_and_beats_give_their_strongest_motion_and_only_a_free_one_a_damping_ratio()
    {
        var times = Times(new Random(5), 12, 40, 0.2);
        var motion = SeriesStatistics.Motion(times,
        [
            Sample(times, t => Math.Tanh(2 * Wave(t))),
            Sample(times, t => Math.Exp(-0.02 * Math.Tau * t) * (Wave(t) + 0.6 * Wave(1.08 * t))),
            Sample(times, t => Wave(t) / Math.Sqrt(1 + 400 * Math.Exp(-t))),
        ], 0);
        Assert.All(motion.Frequency, frequency => Assert.Equal(1, frequency, 2e-3));
        Assert.Equal([MotionKind.Sustained, MotionKind.Free, MotionKind.Irregular], motion.Kind);
        Assert.Equal(0.02, motion.DampingRatio[1], 1e-4);
        Assert.Equal((double.NaN, double.NaN), (motion.DampingRatio[0], motion.DampingRatio[2]));
    }

    [Fact]
    public void What_creeps_or_is_driven_has_no_damping_ratio()
    {
        var times = Times(new Random(6), 8, 40, 0.2);
        var motion = SeriesStatistics.Motion(times,
            [Sample(times, t => Math.Exp(-t)), Sample(times, t => Math.Exp(t / 8) * Wave(2 * t)),
                Sample(times, t => t * Wave(t))], 0, 2);
        Assert.Equal([MotionKind.Brief, MotionKind.Forced, MotionKind.Irregular], motion.Kind);
        Assert.All(motion.DampingRatio, ratio => Assert.Equal(double.NaN, ratio));
    }

    /// <summary>A spring that a wake buffets: a narrow band of tones with random phases.</summary>
    [Fact]
    public void A_buffeted_motion_seldom_passes_for_a_free_one()
    {
        var (random, free) = (new Random(7), 0);
        for (var trial = 0; trial < 100; trial++)
        {
            var times = Times(random, 3 + 17 * random.NextDouble(), 24, 0.1);
            var tones = Enumerable.Range(0, 30).Select(_ => (Hz: 0.7 + 0.6 * random.NextDouble(), Phase: 7 * random.NextDouble()))
                .ToList();
            var values = Sample(times, t => tones.Sum(tone => Wave(tone.Hz * t, tone.Phase) / double.Hypot(0.1, tone.Hz - 1)));
            free += SeriesStatistics.Motion(times, [values], 0).Kind[0] == MotionKind.Free ? 1 : 0;
        }
        Assert.InRange(free, 0, 3);
    }
}
