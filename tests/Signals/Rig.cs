using System.Globalization;
using MathNet.Numerics.Distributions;
using ParFsi.Cases;

namespace ParFsi.Tests.Signals;

/// <summary>Makes records of a tube with known coefficients. Each fault's size is a share of its channel's amplitude.</summary>
internal sealed record Rig
{
    public const double Mass = 1.33, Amplitude = 0.003, FluidMass = 1000 * Math.PI / 4 * 0.03 * 0.03 * 0.3;

    public static FitSettings Settings { get; } = new(0.03, 1000) { Length = 0.3 };

    public double Damping { get; init; } = 0.049;

    public double Frequency { get; init; } = 19.87;

    public double Periods { get; init; } = 20.4;

    public int PerPeriod { get; init; } = 100;

    public double Noise { get; init; }

    /// <summary>The correlation of the noise from one sample to the next.</summary>
    public double Colour { get; init; }

    public double Drift { get; init; }

    public double Hum { get; init; }

    public double HumFrequency { get; init; } = 50;

    public double Jitter { get; init; }

    /// <summary>The displacement's envelope against the time in periods.</summary>
    public Func<double, double> Envelope { get; init; } = _ => 1;

    public double Omega => Math.Tau * Frequency;

    public double ForceAmplitude => FluidMass * Mass * Amplitude * Omega * Omega;

    public Measurement Record(int seed = 0)
    {
        var random = new Random(seed);
        var (phase, humPhase, count) =
            (Math.Tau * random.NextDouble(), Math.Tau * random.NextDouble(), (int)(Periods * PerPeriod) + 1);
        double[] times = new double[count], motion = new double[count], force = new double[count];
        double Gauss() => Noise == 0 ? 0 : Normal.Sample(random, 0, Noise);
        double X(double t) => Amplitude * Envelope(t * Frequency) * Math.Sin(Omega * t + phase);
        var (motionNoise, forceNoise, fresh, h) = (Gauss(), Gauss(), Math.Sqrt(1 - Colour * Colour), 1e-4 / Frequency);
        for (var i = 0; i < count; i++)
        {
            var t = times[i] = (i + Jitter * (random.NextDouble() - 0.5)) / (PerPeriod * Frequency);
            var (part, hum) = ((double)i / count, Hum * Math.Sin(Math.Tau * HumFrequency * t + humPhase));
            (motionNoise, forceNoise) = (Colour * motionNoise + fresh * Gauss(), Colour * forceNoise + fresh * Gauss());
            var (velocity, acceleration) = ((X(t + h) - X(t - h)) / (2 * h), (X(t + h) - 2 * X(t) + X(t - h)) / (h * h));
            motion[i] = X(t) + Amplitude * (motionNoise + Drift * (1 - part * part) + hum / 10);
            force[i] = -FluidMass * (Mass * acceleration + Damping * Omega * velocity)
                + ForceAmplitude * (forceNoise + Drift * (2 + Math.Exp(-3 * part)) + hum);
        }
        return new("rig", times, motion, force);
    }

    /// <summary>A record's rows as text, from a format for the time, the motion and the force.</summary>
    public static IEnumerable<string> Rows(
        Measurement record, string format, double time = 1, double motion = 1, double force = 1) =>
        record.Times.Select((t, i) =>
            string.Format(CultureInfo.InvariantCulture, format, t * time, record.Motion[i] * motion, record.Force[i] * force));
}
