namespace ParFsi.Reports.Flows;

/// <summary>A search for onsets as one row of a sweep's table, on a page or on the terminal.</summary>
internal static class OnsetCells
{
    public static readonly string[] Headings =
        ["critical (m/s)", "+/-", "kind", "Hz", "V/(fD)", "mass-damping", "Connors (m/s)", "shedding (m/s)", "Hz"];

    /// <summary>One for each heading. All are empty for any other study.</summary>
    public static string[] Of(Summary? summary)
    {
        if (summary is not { HoldsOnsets: true })
            return Array.ConvertAll(Headings, _ => "");
        var (bodies, wake) = (OnsetFinding.OfBodies(summary), OnsetFinding.OfWake(summary));
        return
        [
            Verdict.Of(bodies, Number.Text(bodies?.Velocity)), Number.Text(bodies?.Onset?.VelocityError, 2),
            bodies?.Onset?.Kind?.Key() ?? "", Number.Text(bodies?.Onset?.Frequency),
            Verdict.Bounded(bodies, Number.Text(summary.ReducedVelocity(bodies), 3)),
            Number.Text(summary.StillFluid?.MassDamping, 3), Number.Text(summary.ConnorsInflow()),
            Verdict.Of(wake, Number.Text(wake.Velocity)), Number.Text(wake.Onset?.Frequency),
        ];
    }
}
