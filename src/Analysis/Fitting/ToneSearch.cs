namespace ParFsi.Analysis.Fitting;

/// <summary>
/// Finds the sinusoids that a fit has left in a channel: peaks that stand clear of the noise on both sides of them.
/// </summary>
internal static class ToneSearch
{
    /// <summary>A line below this share of the fundamental can neither spoil the fit nor interest anyone.</summary>
    public const double Negligible = 1e-3;

    // In cycles over the record: half the width of a peak under Hann's window, and the band that tells the noise beside it.
    private const int Lobe = 2, Band = 24;

    /// <summary>Their frequencies, and their amplitudes over the fundamental's.</summary>
    public static List<(double Frequency, double Share)> Find(Excerpt record, ChannelFit channel)
    {
        var (found, floor) = (new List<(double Frequency, double Share)>(), Negligible * channel.Amplitude);
        if (!(floor > 0) || channel.Noise < floor / 2)
            return found;
        var spectrum = new Spectrum(record.Times, channel.Residual, padding: record.Count < 100_000 ? 2 : 1);
        var (power, perCycle) = (spectrum.Power, 1 / (spectrum.Spacing * record.Duration));
        var peaks = Enumerable.Range(1, power.Length - 2)
            .Where(line => power[line] > floor * floor && power[line] > power[line - 1] && power[line] >= power[line + 1]);

        // The power of noise is exponentially distributed, so that this many medians are seldom met on any line.
        var threshold = 3 * (Math.Log(power.Length) + 5);
        foreach (var line in peaks.OrderByDescending(line => power[line]).Take(500))
        {
            var (frequency, share) = (spectrum.Summit(line), Math.Sqrt(power[line]) / channel.Amplitude);
            var (near, far) = ((int)(Lobe * perCycle), (int)((Lobe + Band) * perCycle));
            var noise = Math.Max(Median(power, line - far, line - near), Median(power, line + near, line + far));
            var isEcho = found.Exists(other => share < other.Share * SideLobe((frequency - other.Frequency) * record.Duration));
            if (power[line] > threshold * noise && !isEcho)
                found.Add((frequency, share));
        }
        return found;
    }

    /// <summary>A bound on what Hann's window shows of a line, so many cycles away from it.</summary>
    private static double SideLobe(double cycles) => Math.Abs(cycles) < Lobe ? 1 : 1 / Math.Abs(cycles * (cycles * cycles - 1));

    private static double Median(double[] power, int from, int to) =>
        Steadiness.Median(power[Math.Clamp(from, 0, power.Length)..Math.Clamp(to, 0, power.Length)]);
}
