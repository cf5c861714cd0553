using System.Numerics.Tensors;

namespace ParFsi.Solver;

/// <summary>Arithmetic on long vectors. The first argument sets the length, so that the others may have ghosts too.</summary>
internal static class Vectors
{
    /// <summary>y += s · x.</summary>
    public static void AddScaled(Span<double> y, double s, ReadOnlySpan<double> x) =>
        TensorPrimitives.MultiplyAdd(x[..y.Length], s, y, y);

    /// <summary>y = s · y.</summary>
    public static void Scale(Span<double> y, double s) => TensorPrimitives.Multiply(y, s, y);

    /// <summary>y = (1 − s) · y + s · x.</summary>
    public static void Blend(Span<double> y, double s, ReadOnlySpan<double> x)
    {
        Scale(y, 1 - s);
        AddScaled(y, s, x);
    }

    /// <summary>y = a · b, value by value.</summary>
    public static void Multiply(Span<double> y, ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        TensorPrimitives.Multiply(a[..y.Length], b[..y.Length], y);

    /// <summary>y = a / b, value by value.</summary>
    public static void Divide(Span<double> y, ReadOnlySpan<double> a, ReadOnlySpan<double> b) =>
        TensorPrimitives.Divide(a[..y.Length], b[..y.Length], y);

    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => TensorPrimitives.Dot(a, b[..a.Length]);

    /// <summary>Over all ranks. Collective.</summary>
    public static double Norm(Ranks ranks, ReadOnlySpan<double> owned) => Math.Sqrt(ranks.Sum(Dot(owned, owned)));
}
