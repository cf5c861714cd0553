namespace ParFsi.Analysis;

/// <summary>The weights that integrate a sampled signal, taken as linear between samples, from one time to another.</summary>
internal sealed class Window
{
    /// <param name="times">Increasing, and at least one. The window is cut to their range.</param>
    public Window(ReadOnlySpan<double> times, double from, double to)
    {
        (From, To) = (Math.Clamp(from, times[0], times[^1]), Math.Clamp(to, times[0], times[^1]));
        while (First + 1 < times.Length && times[First + 1] <= From)
            First++;
        var last = First;
        while (times[last] < To)
            last++;
        Weights = new double[last - First + 1];
        for (var i = First; i < last; i++)
        {
            var (start, end) = (Math.Max(times[i], From), Math.Min(times[i + 1], To));
            var middle = ((start + end) / 2 - times[i]) / (times[i + 1] - times[i]);
            Weights[i - First] += (end - start) * (1 - middle);
            Weights[i + 1 - First] += (end - start) * middle;
        }
    }

    public double From { get; }

    public double To { get; }

    /// <summary>The sample of the first weight: the last one that is not after <see cref="From"/>.</summary>
    public int First { get; }

    public double[] Weights { get; }
}
