using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ParFsi.Analysis;

/// <summary>The power of a signal against frequency, under a Hann window. It locates peaks, which a fit then measures.</summary>
internal sealed class Spectrum
{
    /// <summary>A step this many times the mean one is a gap in the record, and is not bridged.</summary>
    public const int GapSteps = 20;

    /// <param name="times">Increasing. Uneven samples are interpolated on an even grid.</param>
    /// <param name="values">With no mean or trend left in them.</param>
    /// <param name="padding">The least number of lines for each cycle over the record.</param>
    public Spectrum(ReadOnlySpan<double> times, ReadOnlySpan<double> values, int padding)
    {
        var (count, duration) = (times.Length, times[^1] - times[0]);
        var pairs = new Complex[Math.Max(4, BitOperations.RoundUpToPowerOf2((uint)(padding * count))) / 2];
        var grid = MemoryMarshal.Cast<Complex, double>(pairs.AsSpan());
        for (int i = 0, sample = 0; i < count; i++)
        {
            var time = times[0] + duration * i / (count - 1);
            while (sample + 2 < count && times[sample + 1] < time)
                sample++;
            var share = (time - times[sample]) / (times[sample + 1] - times[sample]);
            var isInGap = times[sample + 1] - times[sample] > GapSteps * duration / count;
            grid[i] = isInGap ? 0 : Taper(i, count) * (values[sample] + share * (values[sample + 1] - values[sample]));
        }
        Spacing = (count - 1) / (duration * grid.Length);
        Power = RealPower(Fft.Transform(pairs), 4.0 / count);
    }

    /// <summary>In Hz, between lines.</summary>
    public double Spacing { get; }

    /// <summary>For each line from 0 Hz, the square of the amplitude that a sinusoid there would have.</summary>
    public double[] Power { get; }

    /// <summary>The window's weight on one of some even samples.</summary>
    public static double Taper(int sample, int count) => (1 - Math.Cos(Math.Tau * sample / (count - 1))) / 2;

    /// <summary>The frequency of the highest peak in a band.</summary>
    public double Peak(double least, double most = double.PositiveInfinity)
    {
        var best = Math.Clamp((int)Math.Ceiling(least / Spacing), 1, Power.Length - 1);
        for (var line = best; line < Power.Length && line * Spacing <= most; line++)
            best = Power[line] > Power[best] ? line : best;
        return Summit(best);
    }

    /// <summary>The frequency of the peak at a line, from a parabola through the logarithms.</summary>
    public double Summit(int line)
    {
        if (line + 1 >= Power.Length)
            return line * Spacing;
        var (before, after) = (Math.Log(Power[line - 1] / Power[line]), Math.Log(Power[line + 1] / Power[line]));
        var shift = (before - after) / (2 * (before + after));
        return (line + (Math.Abs(shift) <= 0.5 ? shift : 0)) * Spacing;
    }

    /// <summary>From the transform of the samples taken two to a complex number, which halves the work.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double[] RealPower(Complex[] lines, double scale)
    {
        var (power, turn) = (new double[lines.Length], Complex.One);
        var step = Complex.FromPolarCoordinates(1, -Math.PI / lines.Length);
        for (var k = 0; k < power.Length; k++, turn *= step)
        {
            var mirror = Complex.Conjugate(lines[k == 0 ? 0 : lines.Length - k]);
            var line = lines[k] + mirror - Complex.ImaginaryOne * turn * (lines[k] - mirror);
            power[k] = scale * scale / 4 * (line.Real * line.Real + line.Imaginary * line.Imaginary);
        }
        return power;
    }
}
