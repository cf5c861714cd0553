using ParFsi.Cases;
using ParFsi.Studies;
using ParFsi.Tests.Analysis;
using Xunit.Abstractions;

namespace ParFsi.Tests.Signals;

public class FitTests(ITestOutputHelper output)
{
    private static FitResult Fit(Measurement record) => FitStudy.Run(record, Rig.Settings);

    private static void AssertFound(Rig rig, FitResult result, double mass = 1e-5, double damping = 1e-4)
    {
        Near.Relative(Rig.Mass, result.Coefficient.Mass, mass, "mass");
        Near.Relative(rig.Damping, result.Coefficient.Damping, damping, "damping");
        Near.Relative(rig.Frequency, result.Coefficient.Frequency!.Value, 1e-3, "frequency");
    }

    [Theory]
    [InlineData(1.05, 50)]
    [InlineData(1.7, 20)]
    [InlineData(3.3, 9)]
    [InlineData(20.4, 100)]
    [InlineData(700, 3)]
    public void A_clean_record_gives_its_coefficients_however_short_or_sparse(double periods, int perPeriod)
    {
        var rig = new Rig { Periods = periods, PerPeriod = perPeriod, Jitter = 0.3 };
        for (var seed = 0; seed < 20; seed++)
            AssertFound(rig, Fit(rig.Record(seed)));
    }

    [Theory]
    [InlineData(5.1)]
    [InlineData(10)]
    [InlineData(10.04)]
    [InlineData(19.87)]
    [InlineData(24.8)]
    public void Twenty_periods_with_noise_drift_and_mains_give_mass_to_a_thousandth_and_damping_to_a_fiftieth(double frequency)
    {
        var rig = new Rig { Frequency = frequency, PerPeriod = 500, Noise = 0.01, Drift = 0.5, Hum = 0.3, Jitter = 0.9 };
        for (var seed = 0; seed < 5; seed++)
        {
            var result = Fit(rig.Record(seed));
            AssertFound(rig, result, 1e-3, 0.02);
            var hum = Assert.Single(result.Tones.Concat(result.Harmonics), line => line.Force > 0.01);
            Assert.Equal(50, hum.Frequency, 0.01);
            Assert.Equal(0.3, hum.Force, 0.003);
            Assert.Equal(0.01, result.ForceNoise, 0.001);
        }
    }

    [Theory]
    [InlineData(20.4, 0, 0.01, 0.3, 0)]
    [InlineData(20.4, 0.9, 0.01, 0.3, 0)]
    [InlineData(20.4, 0.995, 0.05, 0, 0)]
    [InlineData(20.4, 0, 0.2, 0.3, 0.9)]
    [InlineData(5.5, 0, 0.01, 0.3, 0)]
    [InlineData(100, 0.9, 0.03, 0.3, 0)]
    public void The_intervals_hold_the_truth_as_often_as_they_claim(
        double periods, double colour, double noise, double hum, double jitter)
    {
        const int Trials = 400;
        var rig = new Rig { Periods = periods, PerPeriod = 32, Noise = noise, Colour = colour, Hum = hum, Jitter = jitter };
        rig = rig with { Drift = 0.3 };
        var found = Enumerable.Range(0, Trials).Select(seed => Fit(rig.Record(seed)).Coefficient).ToList();
        var mass = found.Count(c => Math.Abs(c.Mass - Rig.Mass) <= c.MassError) / (double)Trials;
        var damping = found.Count(c => Math.Abs(c.Damping - rig.Damping) <= c.DampingError) / (double)Trials;
        output.WriteLine($"{periods} periods, colour {colour}, noise {noise}: {mass:P1} and {damping:P1}");
        // Three standard deviations of so many trials.
        Assert.InRange(mass, 0.917, 0.983);
        Assert.InRange(damping, 0.917, 0.983);
    }

    [Fact]
    public void The_intervals_are_no_wider_than_white_noise_makes_them()
    {
        var rig = new Rig { PerPeriod = 32, Noise = 0.01, Drift = 0.3, Hum = 0.3 };
        var width = Enumerable.Range(0, 200).Average(seed => Fit(rig.Record(seed)).Coefficient.DampingError!.Value);
        // Student's t and the taper add 5% and 2% to the bound of Cramér and Rao.
        Assert.InRange(width / (1.96 * 2 * rig.Noise * Rig.Mass / Math.Sqrt(rig.Periods * rig.PerPeriod)), 1, 1.09);
    }

    [Fact]
    public void Harmonics_and_tones_are_told_apart_and_noise_is_neither()
    {
        var rig = new Rig { Noise = 0.002, Hum = 0.1, HumFrequency = 23.1 };
        var record = rig.Record();
        double Extra(double t) => rig.ForceAmplitude * (0.05 * Math.Sin(3 * rig.Omega * t) + 0.02 * Math.Sin(Math.Tau * 150 * t));
        var result = Fit(record with { Force = [.. record.Force.Zip(record.Times, (force, t) => force + Extra(t))] });
        AssertFound(rig, result, 5e-4, 0.01);
        Assert.Equal([23.1, 150], result.Tones.Select(tone => Math.Round(tone.Frequency, 1)));
        Assert.Equal(0.05, result.Harmonics.Single(line => line.Order == 3).Force, 5e-4);
        Assert.InRange(Enumerable.Range(0, 100)
            .Count(seed => Fit(new Rig { Noise = 0.1, Colour = 0.9 }.Record(seed)).Tones.Count > 0), 0, 3);
    }

    [Fact]
    public void A_slow_sway_of_any_frequency_does_no_harm()
    {
        for (var sway = 0.3; sway < 18; sway *= 1.15)
        {
            var rig = new Rig { Noise = 1e-3, Hum = 0.5, HumFrequency = sway };
            for (var seed = 0; seed < 3; seed++)
                Near.Relative(rig.Damping, Fit(rig.Record(seed)).Coefficient.Damping, 0.01, $"{sway} Hz");
        }
    }

    [Fact]
    public void The_start_and_stop_of_the_shaker_are_left_out()
    {
        static double Ramp(double part) => (1 - double.CosPi(Math.Clamp(part, 0, 1))) / 2;
        var rig = new Rig { Periods = 70, Noise = 1e-4, Envelope = t => Ramp((t - 30) / 6) * Ramp((66 - t) / 3) };
        var result = Fit(rig.Record());
        AssertFound(rig, result, 1e-4, 1e-3);
        Assert.InRange(result.Periods, 24, 28);
        Assert.Contains("only the steady part", Assert.Single(result.Warnings));
    }

    [Fact]
    public void An_amplitude_that_creeps_is_not_taken_for_damping()
    {
        var rig = new Rig { Envelope = t => Math.Exp(0.002 * t) };
        AssertFound(rig, Fit(rig.Record()), 1e-4, 1e-3);
    }

    [Fact]
    public void Gaps_spikes_a_late_clock_and_a_dead_last_period_do_no_harm()
    {
        var rig = new Rig { Noise = 1e-4, Drift = 0.2, Hum = 0.3 };
        var record = rig.Record();
        (record.Force[500], record.Motion[1500]) = (-9999, 1);
        Array.Clear(record.Force, record.Force.Length - 70, 70);
        static double[] Cut(double[] values) => [.. values[..700], .. values[930..]];
        var result = Fit(new("rig", [.. Cut(record.Times).Select(t => t + 1.7e6)], Cut(record.Motion), Cut(record.Force)));
        AssertFound(rig, result, 1e-4, 1e-3);
        Assert.Contains(result.Warnings, warning => warning.Contains("2 wild"));
    }

    [Fact]
    public void Of_two_bursts_far_apart_the_longer_is_used()
    {
        var rig = new Rig { Periods = 100, Noise = 1e-4 };
        var record = rig.Record();
        static double[] Cut(double[] values) => [.. values[..730], .. values[9000..]];
        var result = Fit(new("rig", Cut(record.Times), Cut(record.Motion), Cut(record.Force)));
        AssertFound(rig, result, 1e-4, 1e-3);
        Assert.Equal(10, result.Periods, 0.01);
        Assert.Contains("long gaps", Assert.Single(result.Warnings));
    }

    [Fact]
    public void Acceleration_sign_delay_and_the_tubes_own_mass_are_undone()
    {
        var (rig, delay, tube) = (new Rig(), 3e-4, 0.4);
        var times = rig.Record().Times;
        double Acceleration(double t) => -Rig.Amplitude * rig.Omega * rig.Omega * Math.Sin(rig.Omega * t);
        double Drive(double t, double fluid) =>
            (tube + fluid * Rig.Mass) * Acceleration(t) - fluid * rig.Damping * Acceleration(t + 0.25 / rig.Frequency);
        Measurement Shake(double fluid) =>
            new("rig", times, [.. times.Select(Acceleration)],
                [.. times.Select(t => Drive(t - delay, fluid))])
            { IsAcceleration = true };
        var settings = Rig.Settings with { ReverseForce = true, Delay = delay };
        var result = FitStudy.Run(Shake(Rig.FluidMass), settings with { TubeMass = tube });
        AssertFound(rig, result);
        Near.Relative(0.1, result.KeuleganCarpenter, 1e-6);

        using var scratch = new Scratch();
        File.WriteAllLines(scratch["air.csv"], ["time,acceleration,force", .. Rig.Rows(Shake(0), "{0},{1},{2}")]);
        AssertFound(rig, FitStudy.Run(Shake(Rig.FluidMass), settings with { Air = scratch["air.csv"] }));
        Assert.Contains("--reverse-force", Assert.Single(Fit(Shake(Rig.FluidMass)).Warnings));
        Assert.Contains("--delay",
            Assert.Single(FitStudy.Run(Shake(Rig.FluidMass), settings with { Delay = 5 * delay }).Warnings));
    }

    [Fact]
    public void A_phase_lost_in_noise_gets_a_warning()
    {
        Assert.Empty(Fit(new Rig { Noise = 0.01, Hum = 0.3 }.Record()).Warnings);
        Assert.Contains(Fit(new Rig { Noise = 0.3 }.Record()).Warnings, warning => warning.Contains("phase is too uncertain"));
    }

    [Fact]
    public void A_record_with_no_oscillation_is_refused()
    {
        var record = new Rig().Record();
        for (var seed = 0; seed < 30; seed++)
        {
            Assert.Throws<InputException>(() =>
                Fit(new Rig { Noise = 1, Colour = seed % 2 * 0.9, Envelope = _ => 0 }.Record(seed)));
            Assert.Throws<InputException>(() =>
                Fit(new Rig { Periods = 0.2 + seed / 50.0, Noise = seed % 2 * 0.01 }.Record(seed)));
        }
        Assert.Throws<InputException>(() => Fit(record with { Motion = record.Times }));
        Assert.Throws<InputException>(() => Fit(record with { Motion = new double[record.Times.Length] }));
        Assert.Throws<InputException>(() => Fit(record with { Force = new double[record.Times.Length] }));
    }
}
