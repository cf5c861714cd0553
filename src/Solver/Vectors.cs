using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ParFsi.Solver;

/// <summary>Loops over long vectors. The first argument sets the length.</summary>
internal static class Vectors
{
    /// <summary>y += s · x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void AddScaled(Span<double> y, double s, ReadOnlySpan<double> x)
    {
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(y);
        var from = MemoryMarshal.Cast<double, Vector<double>>(x);
        for (var i = 0; i < to.Length; i++)
            to[i] += s * from[i];
        for (var i = to.Length * Vector<double>.Count; i < y.Length; i++)
            y[i] += s * x[i];
    }

    /// <summary>y = s · y.</summary>
    public static void Scale(Span<double> y, double s) => AddScaled(y, s - 1, y);

    /// <summary>y = a · b, value by value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Multiply(Span<double> y, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(y);
        var left = MemoryMarshal.Cast<double, Vector<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector<double>>(b);
        for (var i = 0; i < to.Length; i++)
            to[i] = left[i] * right[i];
        for (var i = to.Length * Vector<double>.Count; i < y.Length; i++)
            y[i] = a[i] * b[i];
    }

    /// <summary>y = a / b, value by value.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Divide(Span<double> y, ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        Span<Vector<double>> to = MemoryMarshal.Cast<double, Vector<double>>(y);
        var left = MemoryMarshal.Cast<double, Vector<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector<double>>(b);
        for (var i = 0; i < to.Length; i++)
            to[i] = left[i] / right[i];
        for (var i = to.Length * Vector<double>.Count; i < y.Length; i++)
            y[i] = a[i] / b[i];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        var left = MemoryMarshal.Cast<double, Vector<double>>(a);
        var right = MemoryMarshal.Cast<double, Vector<double>>(b);
        var lanes = Vector<double>.Zero;
        for (var i = 0; i < left.Length; i++)
            lanes += left[i] * right[i];
        var sum = Vector.Sum(lanes);
        for (var i = left.Length * Vector<double>.Count; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }
}
