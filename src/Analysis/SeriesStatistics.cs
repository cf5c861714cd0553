using System.Numerics;

namespace ParFsi.Analysis;

/// <summary>Summarises a run's series from a given time on. The times increase, and need not be evenly spaced.</summary>
public static class SeriesStatistics
{
    // A variation below this share of a vector's largest component is what the linear solver left, not an oscillation.
    private const double Noise = 1e-6;

    /// <summary>The RMS is about the mean.</summary>
    /// <param name="components">For each axis, a value for each of the times.</param>
    public static ForceStatistics Force(double[] times, IReadOnlyList<double[]> components, double from)
    {
        var (all, first) = (components.Select(values => Of(times, values, from)).ToArray(), FirstFrom(times, from));
        double Frequency(double[] values, int axis) =>
            Varies(all, axis) ? Root(times.AsSpan(first), values.AsSpan(first..times.Length)).Root.Imaginary / Math.Tau : 0;
        double[] Each(Func<ForceNumber, double> statistic) => [.. all.Select(statistic)];
        return new(
            [.. components.Select(values => values[times.Length - 1])], Each(axis => axis.Mean), Each(axis => axis.Min),
            Each(axis => axis.Max), Each(axis => axis.Rms), [.. components.Select(Frequency)]);
    }

    /// <summary>The amplitude is half the range. For a free motion exp(st), the damping ratio is −Re s/|s|.</summary>
    /// <param name="imposed">The frequencies, in Hz, of what else moves by the case's order.</param>
    public static MotionStatistics Motion(
        double[] times, IReadOnlyList<double[]> components, double from, params IReadOnlyList<double> imposed)
    {
        var count = components.Count;
        var (amplitude, frequency, damping, kind) =
            (new double[count], new double[count], new double[count], new MotionKind[count]);
        var (all, first) = (components.Select(values => Of(times, values, from)).ToArray(), FirstFrom(times, from));
        for (var axis = 0; axis < count; axis++)
        {
            amplitude[axis] = (all[axis].Max - all[axis].Min) / 2;
            damping[axis] = amplitude[axis] == 0 ? 0 : double.NaN;
            if (!Varies(all, axis))
                continue;
            var (root, length) = Root(times.AsSpan(first), components[axis].AsSpan(first..times.Length));
            frequency[axis] = root.Imaginary / Math.Tau;
            kind[axis] = FreeMotion.KindOf(times.AsSpan(first, length), components[axis].AsSpan(first, length), root, imposed);
            if (kind[axis] == MotionKind.Free)
                damping[axis] = 0.0 - root.Real / root.Magnitude;
        }
        return new(amplitude, frequency, damping) { Kind = kind };
    }

    /// <summary>The statistics of one signal, such as a force along the flow.</summary>
    public static ForceNumber Of(ReadOnlySpan<double> times, ReadOnlySpan<double> values, double from)
    {
        var ((mean, rms), first) = (Moments(times, values, from), FirstFrom(times, from));
        return new(mean, -Highest(times, values, first, -1), Highest(times, values, first, 1), rms);
    }

    /// <summary>That of the strongest oscillation, and how many of the first samples it was found in.</summary>
    private static (Complex Root, int Length) Root(ReadOnlySpan<double> times, ReadOnlySpan<double> values)
    {
        // What follows a motion that has died away holds only its history's tail, and noise.
        var (end, range) = (values.Length, 0.0);
        foreach (var value in values)
            range = Math.Max(range, Math.Abs(value - values[^1]));
        if (!double.IsFinite(range))
            return (0, end);
        while (end > 1 && Math.Abs(values[end - 1] - values[^1]) < 2e-3 * range)
            end--;
        var root = end < 0.9 * values.Length ? Oscillation.Dominant(times[..end], values[..end]) : 0;
        return root != 0 ? (root, end) : (Oscillation.Dominant(times, values), values.Length);
    }

    internal static int FirstFrom(ReadOnlySpan<double> times, double from)
    {
        var first = 0;
        while (first + 1 < times.Length && times[first] < from - 1e-9 * (times[first + 1] - times[first]))
            first++;
        return first;
    }

    private static bool Varies(ForceNumber[] components, int axis) =>
        components[axis].Max - components[axis].Min > Noise * components.Max(other => Math.Max(other.Max, -other.Min));

    private static (double Mean, double Rms) Moments(ReadOnlySpan<double> times, ReadOnlySpan<double> values, double from)
    {
        var window = new Window(times, from, times[^1]);
        var (last, duration) = (values[times.Length - 1], window.To - window.From);
        if (duration <= 0)
            return (last, 0);
        var (sum, squares) = (0.0, 0.0);
        for (var i = 0; i < window.Weights.Length; i++)
        {
            var value = values[window.First + i] - last;
            sum += window.Weights[i] / duration * value;
            squares += window.Weights[i] / duration * value * value;
        }
        return (last + sum, Math.Sqrt(Math.Max(0, squares - sum * sum)));
    }

    /// <summary>The greatest of sign · value, with each smooth peak interpolated between its samples.</summary>
    private static double Highest(ReadOnlySpan<double> times, ReadOnlySpan<double> values, int first, int sign)
    {
        var highest = double.NegativeInfinity;
        for (var i = first; i < times.Length; i++)
        {
            highest = Math.Max(highest, sign * values[i]);
            if (i > first && i + 1 < times.Length && sign * values[i] >= Math.Max(sign * values[i - 1], sign * values[i + 1]))
                highest = Math.Max(highest, sign * Peak(times, values, i));
        }
        return highest;
    }

    /// <summary>
    /// The extreme of the parabola through three samples, corrected by the cubic term that their neighbours show.
    /// </summary>
    private static double Peak(ReadOnlySpan<double> times, ReadOnlySpan<double> values, int i)
    {
        var (before, after) = (Math.Max(1, i - 1), Math.Min(times.Length - 2, i + 1));
        var (left, curvature, right) =
            (Curvature(times, values, before), Curvature(times, values, i), Curvature(times, values, after));
        // Beside a jump or a spike the curvature changes sign, and a polynomial would overshoot.
        if (!(left * curvature > 0 && right * curvature > 0))
            return values[i];
        var slope = Slope(times, values, i - 1) + curvature * (times[i] - times[i - 1]);
        var top = times[i] - slope / (2 * curvature);
        var cubic = after == before ? 0 : (right - left) / (3 * (times[after] - times[before]));
        return values[i] - slope * slope / (4 * curvature)
            + cubic * (top - times[i - 1]) * (top - times[i]) * (top - times[i + 1]);
    }

    private static double Slope(ReadOnlySpan<double> times, ReadOnlySpan<double> values, int i) =>
        (values[i + 1] - values[i]) / (times[i + 1] - times[i]);

    private static double Curvature(ReadOnlySpan<double> times, ReadOnlySpan<double> values, int i) =>
        (Slope(times, values, i) - Slope(times, values, i - 1)) / (times[i + 1] - times[i - 1]);
}
