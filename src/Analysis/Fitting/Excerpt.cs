namespace ParFsi.Analysis.Fitting;

/// <summary>Consecutive samples of a motion and a force.</summary>
internal readonly record struct Excerpt(ArraySegment<double> Times, ArraySegment<double> Motion, ArraySegment<double> Force)
{
    public int Count => Times.Count;

    public double Start => Times[0];

    public double End => Times[^1];

    public double Duration => End - Start;

    /// <summary>Half the mean rate of sampling, in Hz.</summary>
    public double Nyquist => (Count - 1) / (2 * Duration);

    /// <summary>The samples from one time to another, to within round-off; there may be none.</summary>
    public Excerpt Between(double from, double to)
    {
        var slack = 1e-6 * Duration / Count;
        var first = Next(from - slack);
        return Slice(first, Math.Max(0, Next(to + slack) - first));
    }

    /// <summary>The unbroken piece with the most samples, if gaps take up a third of the time; or else the whole.</summary>
    public Excerpt Unbroken()
    {
        var (gaps, start, first, count) = (0.0, 0, 0, 0);
        var longest = Spectrum.GapSteps * Duration / Count;
        for (var i = 1; i <= Count; i++)
        {
            if (i < Count && Times[i] - Times[i - 1] <= longest)
                continue;
            gaps += i < Count ? Times[i] - Times[i - 1] : 0;
            if (i - start > count)
                (first, count) = (start, i - start);
            start = i;
        }
        return gaps > Duration / 3 ? Slice(first, count) : this;
    }

    /// <summary>Without the samples far outside a channel's usual range: glitches, and a logger's marks for "no value".</summary>
    public Excerpt WithoutSpikes(out List<double> spikes)
    {
        var (motion, force) = (UsualRange(Motion), UsualRange(Force));
        bool IsWild(double x, double f) => Math.Abs(x - motion.Middle) > motion.Span || Math.Abs(f - force.Middle) > force.Span;
        var isWild = Motion.Zip(Force, IsWild).ToArray();
        spikes = [.. Times.Where((_, i) => isWild[i])];
        double[] Kept(ArraySegment<double> values) => [.. values.Where((_, i) => !isWild[i])];
        return spikes.Count == 0 ? this : new(Kept(Times), Kept(Motion), Kept(Force));
    }

    private static (double Middle, double Span) UsualRange(ArraySegment<double> values)
    {
        // An even stride could meet a periodic signal at one phase only.
        double[] sample = [.. Golden.Spread(values, 4000).Order()];
        var (low, high) = (sample[sample.Length / 50], sample[^(1 + sample.Length / 50)]);
        return ((low + high) / 2, high > low ? 2 * (high - low) : double.PositiveInfinity);
    }

    private Excerpt Slice(int first, int count) =>
        new(Times.Slice(first, count), Motion.Slice(first, count), Force.Slice(first, count));

    private int Next(double time)
    {
        var index = Times.AsSpan().BinarySearch(time);
        return index < 0 ? ~index : index;
    }
}
