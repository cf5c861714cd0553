namespace ParFsi.IO.Results;

/// <summary>The rows of the tables of a search for onsets.</summary>
internal static class OnsetTables
{
    public static readonly string[] SpeedColumns = ["factor", "velocity", "branch", "frequency", "damping_ratio", "growth_rate"];

    public static readonly string[] OnsetColumns =
    [
        "onset", "state", "factor", "velocity", "velocity_error", "frequency", "kind", "stable_up_to", "reduced_velocity",
        "mass_damping", "connors_velocity",
    ];

    public static IEnumerable<object?[]> Speeds(Summary summary)
    {
        foreach (var point in summary.Speeds)
        {
            foreach (var mode in point.Modes)
                yield return [point.Factor, point.Velocity, mode.Branch, mode.Frequency, mode.DampingRatio, mode.GrowthRate];
            if (point.Wake is var (frequency, growth))
            {
                var ratio = 0.0 - growth / double.Hypot(growth, Math.Tau * frequency);
                yield return [point.Factor, point.Velocity, "wake", frequency, ratio, growth];
            }
        }
    }

    public static IEnumerable<object?[]> Onsets(Summary summary)
    {
        if (!summary.HoldsOnsets)
            yield break;
        if (OnsetFinding.OfBodies(summary) is { } bodies)
        {
            var (massDamping, connors) = (summary.StillFluid?.MassDamping, summary.ConnorsInflow());
            yield return ["critical", .. Cells(bodies), bodies.Onset?.ReducedVelocity, massDamping, connors];
        }
        yield return ["shedding", .. Cells(OnsetFinding.OfWake(summary)), null, null, null];
    }

    private static object?[] Cells(OnsetFinding finding) =>
    [
        finding.State.Key(), finding.Onset?.Factor, finding.Onset?.Velocity, finding.Onset?.VelocityError,
        finding.Onset?.Frequency, finding.Onset?.Kind?.Key(), finding.Highest?.Velocity,
    ];
}
