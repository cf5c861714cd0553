namespace ParFsi.IO.Previews;

/// <summary>Statistics of the pixels that lie in the fluid.</summary>
internal static class Pixels
{
    /// <summary>As <see cref="double.IsFinite"/>, which code compiled ahead of time may not inline.</summary>
    public static bool InFluid(double value) => value is > double.NegativeInfinity and < double.PositiveInfinity;

    /// <summary>The largest size.</summary>
    public static double Peak(ReadOnlySpan<double> values)
    {
        var peak = 0.0;
        foreach (var value in values)
        {
            if (Math.Abs(value) > peak && InFluid(value))
                peak = Math.Abs(value);
        }
        return peak;
    }

    /// <summary>The size that one value in a hundred exceeds, to a fiftieth of the peak.</summary>
    public static double Bulk(ReadOnlySpan<double> values, double peak)
    {
        const int Bins = 50;
        var (counts, total) = (new int[Bins], 0);
        foreach (var value in values)
        {
            if (!InFluid(value) || peak == 0)
                continue;
            counts[(int)(Math.Abs(value) / peak * (Bins - 1e-9))]++;
            total++;
        }
        var bin = Bins - 1;
        for (var above = counts[bin]; bin > 0 && above < total / 100; above += counts[bin])
            bin--;
        return peak * (bin + 1) / Bins;
    }

    public static double Mean(ReadOnlySpan<double> values)
    {
        var (sum, count) = (0.0, 0);
        foreach (var value in values)
        {
            if (InFluid(value))
                (sum, count) = (sum + value, count + 1);
        }
        return sum / Math.Max(1, count);
    }

    public static void Subtract(Span<double> values, double level)
    {
        foreach (ref var value in values)
            value -= level;
    }
}
