using System.Numerics;
using System.Runtime.CompilerServices;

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
        var grid = new double[Math.Max(4, BitOperations.RoundUpToPowerOf2((uint)(padding * count)))];
        var taper = new Rotor(Math.Tau / (count - 1));
        for (int i = 0, sample = 0; i < count; i++)
        {
            var time = times[0] + duration * i / (count - 1);
            while (sample + 2 < count && times[sample + 1] < time)
                sample++;
            var share = (time - times[sample]) / (times[sample + 1] - times[sample]);
            var isInGap = times[sample + 1] - times[sample] > GapSteps * duration / count;
            grid[i] = isInGap ? 0 : (1 - taper.Cosine) / 2 * (values[sample] + share * (values[sample + 1] - values[sample]));
            taper.Turn();
        }
        Spacing = (count - 1) / (duration * grid.Length);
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

    /// <summary>Takes the samples two to a complex number, which halves the work.</summary>
    private static double[] RealPower(double[] samples, double scale)
    {
        var lines = Transform(samples);
        var (power, turn) = (new double[lines.Length / 2], new Rotor(-Math.Tau / lines.Length));
        for (var k = 0; k < power.Length; k++, turn.Turn())
        {
            var mirror = k == 0 ? 0 : lines.Length - 2 * k;
            double oddReal = lines[2 * k + 1] + lines[mirror + 1], oddImaginary = lines[mirror] - lines[2 * k];
            var real = lines[2 * k] + lines[mirror] + turn.Cosine * oddReal - turn.Sine * oddImaginary;
            var imaginary = lines[2 * k + 1] - lines[mirror + 1] + turn.Cosine * oddImaginary + turn.Sine * oddReal;
            power[k] = scale * scale / 4 * (real * real + imaginary * imaginary);
        }
        return power;
    }

    // Stockham's FFT, on real and imaginary parts in turn. Math.NET's starts a thread pool, in a rank that owns one core.
    private static double[] Transform(double[] source)
    {
        var (target, half) = (GC.AllocateUninitializedArray<double>(source.Length), source.Length / 2);
        for (var stride = 2; stride <= half; stride *= 2, (source, target) = (target, source))
        {
            var turn = new Rotor(-Math.PI * stride / half);
            for (var block = 0; block < half; block += stride, turn.Turn())
            {
                for (int i = block, to = 2 * block; i < block + stride; i += 2, to += 2)
                {
                    double real = source[i] - source[i + half], imaginary = source[i + 1] - source[i + half + 1];
                    target[to] = source[i] + source[i + half];
                    target[to + 1] = source[i + 1] + source[i + half + 1];
                    target[to + stride] = real * turn.Cosine - imaginary * turn.Sine;
                    target[to + stride + 1] = real * turn.Sine + imaginary * turn.Cosine;
                }
            }
        }
        return source;
    }

    /// <summary>The cosine and sine of each multiple of an angle. After a million turns they are out by 10⁻¹⁰.</summary>
    private struct Rotor(double angle)
    {
        private readonly double stepCosine = Math.Cos(angle), stepSine = Math.Sin(angle);

        public double Cosine { get; private set; } = 1;

        public double Sine { get; private set; }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Turn() => (Cosine, Sine) = (Cosine * stepCosine - Sine * stepSine, Sine * stepCosine + Cosine * stepSine);
    }
}
