using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.Equations;

/// <summary>One number for each cell of a batch. Kernels are written once in these terms, for any width.</summary>
internal interface ILanes<T> where T : unmanaged, ILanes<T>
{
    static abstract int Width { get; }

    static abstract implicit operator T(double value);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    /// <summary>a · b + c.</summary>
    static abstract T Fma(T a, T b, T c);

    static abstract T Max(T a, T b);

    static abstract T Abs(T a);

    static abstract T Sqrt(T a);

    static abstract T IfPositive(T test, T then, T otherwise);
}

/// <summary>As many cells as the processor's vector instructions take.</summary>
internal readonly struct Lanes(Vector<double> values) : ILanes<Lanes>
{
    private readonly Vector<double> values = values;

    public static int Width => Vector<double>.Count;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator Lanes(double value) => new(new(value));

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator +(Lanes a, Lanes b) => new(a.values + b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator -(Lanes a, Lanes b) => new(a.values - b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator *(Lanes a, Lanes b) => new(a.values * b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes operator /(Lanes a, Lanes b) => new(a.values / b.values);

    [MethodImpl(AggressiveInlining)]
    public static Lanes Fma(Lanes a, Lanes b, Lanes c) => new(Vector.MultiplyAddEstimate(a.values, b.values, c.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Max(Lanes a, Lanes b) => new(Vector.MaxNative(a.values, b.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Abs(Lanes a) => new(Vector.Abs(a.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes Sqrt(Lanes a) => new(Vector.SquareRoot(a.values));

    [MethodImpl(AggressiveInlining)]
    public static Lanes IfPositive(Lanes test, Lanes then, Lanes otherwise) =>
        new(Vector.ConditionalSelect(Vector.GreaterThan(test.values, Vector<double>.Zero), then.values, otherwise.values));
}
