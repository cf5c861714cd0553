namespace ParFsi.Reports.Sweeps;

/// <summary>A point of a sweep or, where it solves several frequencies, one of them.</summary>
/// <param name="Values">One for each of <see cref="SweepGrid.Keys"/>.</param>
/// <param name="Coefficients">None unless the point has finished.</param>
internal sealed record Sample(
    SweepPoint Point, Summary Summary, IReadOnlyList<string> Values, IReadOnlyList<Coefficient> Coefficients)
{
    public Coefficient? Self { get; } = Coefficients.Principal();

    /// <summary>Of <see cref="Self"/>, or NaN. A summary's own is that of its highest frequency.</summary>
    public double Stokes { get; } =
        Summary.Scales?.Stokes * Coefficients.Principal()?.Frequency
        / Summary.Coefficients.Max(entry => entry.Frequency) ?? double.NaN;

    public bool IsFinished => Point.Status == RunStatus.Finished;

    /// <summary>The best closed form of <see cref="Self"/>.</summary>
    public Coefficient? Model => Self is null ? null : Self.ClosedForms(Summary.Theory).FirstOrDefault();

    public double? Deviation(Ordinate quantity) =>
        Model is { } model ? Comparison.Deviation(quantity.Of(model), quantity.Of(Self!)) : null;
}

/// <summary>The samples that differ along one axis of a sweep only, in the order of <paramref name="X"/>.</summary>
/// <param name="Label">The values of the other keys.</param>
internal sealed record Trace(string Label, Sample[] Samples, double[] X)
{
    public double[] Values(Func<Sample, double?> of) => Array.ConvertAll(Samples, sample => of(sample) ?? double.NaN);
}

/// <summary>What a sweep's results can be plotted against.</summary>
/// <param name="Key">The place of the swept key, if no other varies with it; else null.</param>
internal sealed record Abscissa(string Name, ChartAxis Axis, int? Key, List<Trace> AllTraces)
{
    public List<Trace> Traces { get; } = Spread(AllTraces);

    /// <summary>Where this axis is proportional to the frequency, the factor, which places measurements on it.</summary>
    public double? PerHertz { get; init; }

    public string Note => Omission(AllTraces.Count);

    /// <summary>As many as a chart can show, evenly spread.</summary>
    public static List<T> Spread<T>(List<T> all) => all.Count <= LineChart.MaxCurves
        ? all
        : [.. Enumerable.Range(0, LineChart.MaxCurves).Select(i => all[i * (all.Count - 1) / (LineChart.MaxCurves - 1)])];

    public static string Omission(int curves) =>
        curves > LineChart.MaxCurves ? $"{LineChart.MaxCurves} of {Number.Count(curves)} curves are drawn." : "";
}
