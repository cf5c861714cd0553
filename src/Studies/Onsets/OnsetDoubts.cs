using ParFsi.Analysis;
using ParFsi.Studies.Matrices;

namespace ParFsi.Studies.Onsets;

/// <summary>The warnings about the onsets of a scan.</summary>
internal sealed class OnsetDoubts(SpeedScan scan, Summary summary)
{
    // An onset whose estimated error is above this share of it gets a warning.
    private const double MostError = 0.05;

    // A mode that keeps less than this share of its first rate of decay might grow on a finer mesh.
    private const double LeastDecay = 0.1;

    private readonly List<GrowthPoint> points = scan.OfBodies();
    private readonly double end = summary.Critical?.Factor ?? double.PositiveInfinity;

    public IEnumerable<string> All() => [.. Missed(), .. OfTheWake(), .. Of("critical speed", summary.Critical),
        .. Of("onset of shedding", summary.Shedding)];

    private string Speed(double factor) => $"{factor * scan.MeanInflow:G4} m/s";

    private IEnumerable<string> Missed()
    {
        // The modes that are reported have their own warnings.
        var unsure = scan.Bodies.Where(point => point.Key < end && point.Value.Table.Warnings.Length > 0).ToList();
        if (unsure is [var (first, found), ..])
        {
            yield return $"{found.Table.Warnings[0]} That is at {Speed(first)}"
                + (unsure.Count > 1 ? $", and {unsure.Count - 1} more of the speeds have such doubts." : ".");
        }
        var humps = OnsetSearch.Humps(points).Concat(OnsetSearch.Humps(scan.OfWake())).Select(hump => hump.From).Concat(
            from k in Enumerable.Range(1, Math.Max(0, points.Count - 1))
            where points[k].Factor < end && points[k].Roots.Any(mode => IsNearlyNeutral(k, mode.Key, mode.Value.Real))
            select points[k].Factor);
        foreach (var factor in humps.Order().Take(1))
            yield return $"Doubtful: a mode all but grows near {Speed(factor)}, so an onset there may have been missed.";
    }

    /// <summary>And not on its way to the onset that was found.</summary>
    private bool IsNearlyNeutral(int k, int branch, double growth) =>
        points[0].Roots.TryGetValue(branch, out var start) && growth > LeastDecay * start.Real
        && (k + 1 == points.Count || points[k + 1].Roots.GetValueOrDefault(branch).Real < growth);

    private IEnumerable<string> OfTheWake()
    {
        foreach (var doubt in scan.Wakes.Values.SelectMany(solve => solve.Summary.Warnings).Where(StreamSolver.IsAboutWake))
            yield return doubt;
        if (summary.Shedding is not { } shedding)
            yield break;
        if (shedding.Frequency == 0)
        {
            yield return "The flow's own first instability sheds no vortices: it swerves to another steady flow, as jets between "
                + "tubes do. Higher speeds are linearised about the flow that has not swerved.";
        }
        if (scan.Bodies.FirstOrDefault(point => point.Key <= end && point.Key >= shedding.Factor
            && point.Value.Table.IsMixed.Contains(true))
            is { Key: > 0 and var locked })
        {
            yield return $"From {Speed(locked)} on, the wake's own growing modes move the bodies markedly. That is "
                + "vortex-induced vibration, which is no mode of the bodies, and only 'parfsi run' gives its amplitude.";
        }
        if (summary.Critical is { BelowRange: false } && end >= shedding.Factor && OnsetSearch.Find(points)!.Slope is null)
        {
            yield return "At the critical speed no damping passes through zero: a mode of the wake that already grows takes over "
                + "the bodies. That is lock-in, whose beginning is gradual.";
        }
        if (scan.Bodies.Count > 0 && end > shedding.Factor)
        {
            yield return $"The flow is unstable by itself from {Speed(shedding.Factor)} on. Beyond that, the modes are those "
                + "about a steady flow that would not last: check them with 'parfsi run'.";
        }
    }

    private IEnumerable<string> Of(string name, Instability? onset)
    {
        if (onset is { BelowRange: true })
            yield return $"The {name} is below the range, which starts at {Speed(onset.Factor)}. Lower range in [stability].";
        else if (onset?.VelocityError is { } error && !(error <= MostError * onset.Velocity))
            yield return $"Doubtful: the {name} changes much with the mesh. Raise refinement in [mesh].";
    }
}
