namespace ParFsi.Reports.Flows;

/// <summary>Which modes grow in a flow, in words that pages and the terminal share.</summary>
internal static class Growth
{
    private const int MostNamed = 4;

    // A body with less than this share of the largest amplitude is not among those that move most.
    private const double LeastShare = 0.5;

    public static IEnumerable<(int Number, WetMode Mode)> Numbered(Summary summary) =>
        summary.Modes.Select((mode, i) => (i + 1, mode));

    /// <summary>The fastest growing first.</summary>
    public static IEnumerable<(int Number, WetMode Mode)> Ranked(Summary summary) =>
        Numbered(summary).OrderByDescending(mode => mode.Mode.GrowthRate);

    /// <summary>Flutter or divergence; null unless it grows.</summary>
    public static string? Fate(this WetMode mode) =>
        mode.GrowthRate > 0 ? (mode.Frequency > 0 ? InstabilityKind.Flutter : InstabilityKind.Divergence).Key() : null;

    /// <summary>Such as "tube_2 x, tube_3 y (80%)": the bodies that move most, each with its main direction.</summary>
    public static string Movers(this WetMode mode)
    {
        static double Square(ModeComponent part) => part.Real * part.Real + part.Imaginary * part.Imaginary;
        var bodies = (from part in mode.Shape
                      group part by part.Body into parts
                      let size = Math.Sqrt(parts.Sum(Square))
                      orderby Math.Round(size, 6) descending
                      select (Name: $"{parts.Key} {parts.MaxBy(Square)?.Direction}", Size: size)).ToList();
        var names = (from body in bodies
                     let share = body.Size / bodies[0].Size
                     where share >= LeastShare
                     select share < 0.995 ? $"{body.Name} ({100 * share:0}%)" : body.Name).ToList();
        return string.Join(", ", names.Take(MostNamed)) + (names.Count > MostNamed ? $" and {names.Count - MostNamed} more" : "");
    }

    /// <summary>Whether the bodies and the steady flow of a matrix are stable, as far as that was found.</summary>
    public static IEnumerable<Fact> Facts(Summary summary)
    {
        if (Ranked(summary).FirstOrDefault() is (var number, { GrowthRate: not null } mode))
        {
            var growing = summary.Modes.Count(other => other.GrowthRate > 0);
            yield return new(
                "Modes of the bodies",
                growing == 0 ? "stable" : $"{Number.Count(growing)} of {Number.Count(summary.Modes.Count)} unstable",
                $"mode {number} {(growing == 0 ? "decays slowest" : $"grows fastest, by {mode.Fate()}")}: "
                + Root(mode.Frequency, mode.GrowthRate));
        }
        if (summary.Wake is var (frequency, rate))
        {
            yield return new(
                "Flow past the fixed bodies", rate > 0 ? frequency > 0 ? "sheds vortices" : "swerves" : "stable",
                $"its least stable mode: {Root(frequency, rate)}");
        }
    }

    private static string Root(double frequency, double? rate) =>
        $"{(frequency > 0 ? Number.With(frequency, "Hz") : "no oscillation")}, growth rate {Number.With(rate, "1/s", 3)}";
}
