namespace ParFsi.Analysis.Fitting;

/// <summary>
/// Cuts from a record its ends, where the shaker starts and stops, and the force is not that of a harmonic motion.
/// </summary>
internal static class Steadiness
{
    private const int MostBlocks = 200, LeastSamples = 12;

    /// <summary>An amplitude this near the usual one always counts as steady.</summary>
    private const double Tolerance = 0.03;

    /// <summary>From the first to the last period in which the motion has its usual amplitude.</summary>
    public static Excerpt Trim(Excerpt record, double frequency, bool startsFromRest)
    {
        var blocks = Blocks(record, frequency);
        if (blocks.Length < (startsFromRest ? 2 : 3))
            return record;
        var fits = Array.ConvertAll(
            blocks, block => block.Count < 6 ? null : new LineFit(block, [frequency], trend: 1, taper: 0).Motion);
        var strong = fits.OfType<ChannelFit>().OrderBy(fit => fit.Amplitude).ToList();
        var floor = strong[(int)(0.9 * strong.Count)].Amplitude / 2;
        strong.RemoveAll(fit => fit.Amplitude < floor);
        var usual = strong[strong.Count < 6 ? ^1 : strong.Count / 2].Amplitude;
        var scatter = strong.Count < 6
            ? strong.Min(fit => fit.Noise * Math.Sqrt(2.0 / fit.Residual.Length))
            : 1.5 * Median(strong.Select(fit => Math.Abs(fit.Amplitude - usual)));
        var margin = Math.Clamp(5 * scatter, Tolerance * usual, usual / 2);
        var (first, last) = Ends([.. fits.Select(fit => !(Math.Abs((fit?.Amplitude ?? usual) - usual) > margin))]);
        first = Math.Max(first, startsFromRest ? 1 : 0);

        // The block beside an unsteady one holds the end of the ramp, and the fluid's memory of it.
        if (first > 0 && last > first)
            first++;
        if (last < blocks.Length - 1 && last > first + 2)
            last--;
        return first > last ? record : Join(record, blocks.Length, first, last);
    }

    /// <summary>
    /// Without the periods at either end that a fit explains far worse than the others; null if there are none.
    /// </summary>
    public static Excerpt? WithoutBrokenEnds(Response response, bool mayCutStart, bool mayCutEnd)
    {
        var (record, motion, force) = (response.Record, response.Motion, response.Force);
        var blocks = Blocks(new(record.Times, motion.Residual, force.Residual), response.Frequency);
        if (blocks.Length < 6)
            return null;
        var (inMotion, inForce) = (Stray(blocks, block => block.Motion, motion), Stray(blocks, block => block.Force, force));
        var (first, last) = Ends([.. blocks.Select((_, block) => !inMotion[block] && !inForce[block])]);
        (first, last) = (mayCutStart ? first : 0, mayCutEnd ? last : blocks.Length - 1);
        return last - first < 2 || last - first == blocks.Length - 1 ? null : Join(record, blocks.Length, first, last);
    }

    private static bool[] Stray(Excerpt[] blocks, Func<Excerpt, ArraySegment<double>> residual, ChannelFit channel)
    {
        var levels = Array.ConvertAll(
            blocks, block => Math.Sqrt(residual(block).Sum(value => value * value) / Math.Max(1, block.Count)));
        var limit = Math.Max(5 * Median(levels), 0.01 * channel.Amplitude);
        return Array.ConvertAll(levels, level => level > limit);
    }

    /// <summary>Equal spans of time, each a period or more.</summary>
    private static Excerpt[] Blocks(Excerpt record, double frequency)
    {
        var count = (int)Math.Min(record.Duration * frequency + 0.25, Math.Min(MostBlocks, record.Count / LeastSamples));
        return [.. Enumerable.Range(0, count).Select(block => Join(record, count, block, block))];
    }

    private static Excerpt Join(Excerpt record, int count, int first, int last) =>
        record.Between(record.Start + record.Duration * first / count, record.Start + record.Duration * (last + 1) / count);

    /// <summary>The first and the last block that is sound. With none, the last block alone.</summary>
    private static (int First, int Last) Ends(ReadOnlySpan<bool> isSound) =>
        isSound.Contains(true) ? (isSound.IndexOf(true), isSound.LastIndexOf(true)) : (isSound.Length - 1, isSound.Length - 1);

    public static double Median(IEnumerable<double> values) => values.Order().ElementAtOrDefault(values.Count() / 2);
}
