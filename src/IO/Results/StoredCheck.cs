namespace ParFsi.IO.Results;

/// <summary>What the readers of stored records count on, beyond their types.</summary>
internal static class StoredCheck
{
    /// <summary>What is wrong with a record that has been read, or null. Its parts have been checked already.</summary>
    public static string? Fault(object value) => value switch
    {
        ForceStatistics f when !AreVectors(f.Last, f.Mean, f.Min, f.Max, f.Rms, f.Frequency) =>
            "The statistics of a force need one value for each axis.",
        MotionStatistics m when !AreVectors(m.Amplitude, m.Frequency, m.DampingRatio) =>
            "The statistics of a motion need one value for each axis.",
        Summary { HoldsMatrices: true, Coefficients.Count: > 0, Scales: null } => "A matrix has no scales.",
        Summary { Stiffness.Count: > 0, Scales: not { Velocity: > 0 } } => "A static stiffness has no speed in its scales.",
        Summary { HoldsOnsets: true } summary => OnsetFault(summary),
        Instability onset when !IsSpeed(onset.Factor, onset.Velocity) => "An onset needs a positive factor and velocity.",
        StabilityPoint point when !IsSpeed(point.Factor, point.Velocity) => "A speed needs a positive factor and velocity.",
        SweepSummary sweep => Fault(sweep),
        SweepPoint point => FolderFault(point.Folder),
        ScalingSummary { Points.Count: 0 } => "It has no points.",
        ScalingPoint point => FolderFault(point.Folder),
        _ => null,
    };

    private static string? Fault(SweepSummary sweep) =>
        sweep.Keys.Count == 0 ? "It names no swept key."
        : sweep.Points.Count == 0 ? "It has no points."
        : sweep.Points.Any(point => point.Values.Count != sweep.Keys.Count) ? "A point needs one value for each key."
        : sweep.Axes.Any(axis => axis.Count == 0)
            || (sweep.Axes.Count > 0 && !sweep.Axes.SelectMany(axis => axis).Order().SequenceEqual(sweep.Keys.Order()))
            ? "Its axes are not made of its keys."
        : null;

    private static string? OnsetFault(Summary summary) =>
        summary.Critical?.Mode is { } number && (number < 1 || number > summary.Modes.Count)
            ? "The critical mode is none of the modes."
        : summary.Speeds.Zip(summary.Speeds.Skip(1)).Any(pair => pair.First.Factor > pair.Second.Factor)
            ? "The speeds do not rise."
        : summary.Speeds.Any(point => point.Modes.DistinctBy(mode => mode.Branch).Count() < point.Modes.Count)
            ? "A speed has two modes on one branch."
        : null;

    // A point's files are read from there, and linked to.
    private static string? FolderFault(string name) =>
        name is "" or "." or ".." || name.AsSpan().ContainsAny('/', '\0') ? "A point's folder is not within the study's." : null;

    private static bool IsSpeed(double factor, double velocity) =>
        factor > 0 && velocity > 0 && double.IsFinite(factor * velocity);

    private static bool AreVectors(params IReadOnlyList<double>[] vectors) =>
        vectors[0].Count is 2 or 3 && Array.TrueForAll(vectors, vector => vector.Count == vectors[0].Count);
}
