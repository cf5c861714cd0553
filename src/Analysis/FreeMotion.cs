using System.Numerics;

namespace ParFsi.Analysis;

/// <summary>
/// Tells whether a motion really decays or grows freely. A fit gives a root s for any signal, but only a free motion has the
/// same root early and late.
/// </summary>
internal static class FreeMotion
{
    // The early and the late part of a record overlap, so that each has cycles enough.
    private const double PartLength = 2.0 / 3;

    // By how much their rates may differ from that of the whole, relative to it.
    private const double Agreement = 0.2;

    // Within a few cycles two parts may agree by chance, so one damped sinusoid must then hold nearly all of the variance.
    private const double FewCycles = 8, MostUnexplained = 0.01;

    // An amplitude that changes by less over the record, and at no one rate, is sustained.
    private const double SmallChange = 0.1;

    /// <param name="root">Of the strongest oscillation in these samples, or 0.</param>
    /// <param name="imposed">Frequencies in Hz.</param>
    public static MotionKind KindOf(
        ReadOnlySpan<double> times, ReadOnlySpan<double> values, Complex root, IReadOnlyList<double> imposed)
    {
        var (duration, frequency) = (times[^1] - times[0], root.Imaginary / Math.Tau);
        if (frequency <= 0)
            return MotionKind.Brief;
        if (imposed.Any(other => Math.Abs(other - frequency) * Math.Max(duration, 4 / frequency) < 0.5))
            return MotionKind.Forced;
        var length = (int)(PartLength * times.Length);
        Complex[] parts =
            [Oscillation.Dominant(times[..length], values[..length]), Oscillation.Dominant(times[^length..], values[^length..])];
        if (parts.Contains(0))
            return MotionKind.Brief;
        var isPlain = frequency * duration >= FewCycles || Oscillation.Unexplained(times, values, root) < MostUnexplained;
        if (isPlain && parts.All(part => Math.Abs(part.Real - root.Real) < Agreement * Math.Abs(root.Real)))
            return MotionKind.Free;
        return isPlain && parts.All(part => Math.Abs(part.Real) * duration < SmallChange)
            ? MotionKind.Sustained : MotionKind.Irregular;
    }
}
