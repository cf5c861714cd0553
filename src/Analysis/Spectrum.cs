using System.Numerics;

namespace ParFsi.Analysis;

/// <summary>The power of a signal against frequency, under a Hann window. It locates peaks, which a fit then measures.</summary>
internal sealed class Spectrum
{
    /// <param name="times">Increasing. Uneven samples are interpolated on an even grid.</param>
    /// <param name="values">With no mean or trend left in them.</param>
    /// <param name="padding">The least number of lines for each cycle over the record.</param>
    public Spectrum(ReadOnlySpan<double> times, ReadOnlySpan<double> values, int padding)
    {
        var (count, duration) = (times.Length, times[^1] - times[0]);
        var grid = new Complex[Math.Max(4, BitOperations.RoundUpToPowerOf2((uint)(padding * count))) / 2];
        var real = System.Runtime.InteropServices.MemoryMarshal.Cast<Complex, double>(grid.AsSpan());
        for (int i = 0, sample = 0; i < count; i++)
        {
            var time = times[0] + duration * i / (count - 1);
            while (sample + 2 < count && times[sample + 1] < time)
                sample++;
            var taper = double.SinPi((i + 0.5) / count);
            var share = (time - times[sample]) / (times[sample + 1] - times[sample]);
            real[i] = taper * taper * double.Lerp(values[sample], values[sample + 1], share);
        }
        Spacing = (count - 1) / (duration * real.Length);
        Power = RealPower(grid, 4.0 / count);
    }

    /// <summary>In Hz, between lines.</summary>
    public double Spacing { get; }

    /// <summary>For each line from 0 Hz, the square of the amplitude that a sinusoid there would have.</summary>
    public double[] Power { get; }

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

    /// <summary>From real samples packed two to a complex number, which halves the work.</summary>
    private static double[] RealPower(Complex[] packed, double scale)
    {
        var turns = new Complex[packed.Length];
        for (var k = 0; k < turns.Length; k++)
        {
            var (sine, cosine) = double.SinCosPi(-(double)k / turns.Length);
            turns[k] = new(cosine, sine);
        }
        var lines = Transform(packed, turns);
        var power = new double[lines.Length];
        for (var k = 0; k < power.Length; k++)
        {
            var (line, mirror) = (lines[k], Complex.Conjugate(lines[(lines.Length - k) % lines.Length]));
            var amplitude = scale / 2 * (line + mirror - Complex.ImaginaryOne * turns[k] * (line - mirror));
            power[k] = amplitude.Real * amplitude.Real + amplitude.Imaginary * amplitude.Imaginary;
        }
        return power;
    }

    // Stockham's FFT. Math.NET's starts a thread pool, in a rank that owns one core.
    private static Complex[] Transform(Complex[] source, Complex[] turns)
    {
        var (target, half) = (new Complex[source.Length], source.Length / 2);
        for (var stride = 1; stride <= half; stride *= 2, (source, target) = (target, source))
        {
            for (var block = 0; block < half; block += stride)
            {
                var turn = turns[2 * block];
                for (var i = block; i < block + stride; i++)
                {
                    var (a, b) = (source[i], source[i + half]);
                    (target[block + i], target[block + i + stride]) = (a + b, (a - b) * turn);
                }
            }
        }
        return source;
    }
}
