using System.Runtime.CompilerServices;
using ParFsi.Solver.Equations;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Benchmarks;

/// <summary>One cell at a time: what the kernels would be without vector instructions.</summary>
internal readonly struct OneLane(double value) : ILanes<OneLane>
{
    private readonly double value = value;

    public static int Width => 1;

    [MethodImpl(AggressiveInlining)]
    public static implicit operator OneLane(double value) => new(value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator +(OneLane a, OneLane b) => new(a.value + b.value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator -(OneLane a, OneLane b) => new(a.value - b.value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator *(OneLane a, OneLane b) => new(a.value * b.value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane operator /(OneLane a, OneLane b) => new(a.value / b.value);

    [MethodImpl(AggressiveInlining)]
    public static OneLane Fma(OneLane a, OneLane b, OneLane c) => new(double.MultiplyAddEstimate(a.value, b.value, c.value));

    [MethodImpl(AggressiveInlining)]
    public static OneLane Max(OneLane a, OneLane b) => new(double.MaxNative(a.value, b.value));

    [MethodImpl(AggressiveInlining)]
    public static OneLane Abs(OneLane a) => new(Math.Abs(a.value));

    [MethodImpl(AggressiveInlining)]
    public static OneLane Sqrt(OneLane a) => new(Math.Sqrt(a.value));

    [MethodImpl(AggressiveInlining)]
    public static OneLane IfPositive(OneLane test, OneLane then, OneLane otherwise) => test.value > 0 ? then : otherwise;
}
