using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ParFsi.Analysis.Fitting;

/// <summary>
/// Arithmetic on a few hundred samples at a time, which stay in the cache, with vector instructions. Lengths are whole
/// numbers of vectors. A record is walked too few times for tiered compilation to help, hence the attributes.
/// </summary>
internal static class Columns
{
    public const int Length = 256;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(double[] left, double[] right)
    {
        Span<Vector<double>> a = Vectors(left), b = Vectors(right);
        Vector<double> even = default, odd = default;
        for (var i = 0; i + 1 < a.Length; i += 2)
        {
            even = Vector.MultiplyAddEstimate(a[i], b[i], even);
            odd = Vector.MultiplyAddEstimate(a[i + 1], b[i + 1], odd);
        }
        return Vector.Sum(even + odd);
    }

    /// <summary>target = scale · left · right.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(double[] target, double[] left, double[] right, double scale = 1)
    {
        Span<Vector<double>> to = Vectors(target), a = Vectors(left), b = Vectors(right);
        for (var i = 0; i < to.Length; i++)
            to[i] = scale * a[i] * b[i];
    }

    /// <summary>target += scale · source.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(double[] target, double scale, double[] source)
    {
        Span<Vector<double>> to = Vectors(target), from = Vectors(source);
        for (var i = 0; i < to.Length; i++)
            to[i] += scale * from[i];
    }

    /// <summary>The cosine and sine of 2π · cycles · time, to 10⁻¹³. Vector.SinCos stays unoptimised for most of a fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Wave(double[] cosine, double[] sine, double cycles, double[] times)
    {
        Span<Vector<double>> c = Vectors(cosine), s = Vectors(sine), t = Vectors(times);
        for (var i = 0; i < t.Length; i++)
        {
            // Taylor's series at an eighth of the angle, which is then doubled three times.
            var turns = cycles * t[i];
            var angle = Math.Tau / 8 * (turns - Vector.Round(turns));
            var (x, one) = (angle * angle, Vector<double>.One);
            var tail = one - x * (1.0 / 42) * (one - x * (1.0 / 72) * (one - x * (1.0 / 110)));
            var sin = angle * (one - x * (1.0 / 6) * (one - x * (1.0 / 20) * tail));
            var cos = Vector.SquareRoot(one - sin * sin);
            (sin, cos) = (2 * sin * cos, one - 2 * sin * sin);
            (sin, cos) = (2 * sin * cos, one - 2 * sin * sin);
            (s[i], c[i]) = (2 * sin * cos, one - 2 * sin * sin);
        }
    }

    /// <summary>Fills a column from sample <paramref name="first"/> on, and with zeros past the last.</summary>
    public static void Load(double[] column, ReadOnlySpan<double> values, int first)
    {
        var part = values.Slice(first, Math.Min(Length, values.Length - first));
        part.CopyTo(column);
        column.AsSpan(part.Length).Clear();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Span<Vector<double>> Vectors(double[] values) => MemoryMarshal.Cast<double, Vector<double>>(values.AsSpan());
}
