namespace ParFsi.Cases;

/// <summary>The measures of speed that follow from a linearised flow. Each is null where it does not apply.</summary>
internal static class FlowSpeeds
{
    /// <summary>V of reduced velocities: between the tubes of a bundle, and else the reference speed.</summary>
    public static double? PassingSpeed(this Scales scales) => scales.GapVelocity ?? scales.Velocity;

    /// <summary>V/(fD).</summary>
    public static double? ReducedVelocity(this Scales scales, double? frequency) =>
        scales.PassingSpeed() / (frequency * scales.Diameter);

    /// <summary>Between the tubes of a bundle, at a factor on the inflow.</summary>
    public static double? GapVelocity(this Summary summary, double? factor) =>
        factor * (summary.Connors?.PitchVelocity ?? summary.Scales?.GapVelocity);

    /// <summary>The mean inflow at which Connors' rule is reached.</summary>
    public static double? ConnorsInflow(this Summary summary) =>
        summary.Speeds is [var any, ..] ? any.Velocity / any.Factor / summary.Connors?.Ratio : null;

    /// <summary>That of the bodies' onset, or of the speed that bounds it.</summary>
    public static double? ReducedVelocity(this Summary summary, OnsetFinding? bodies)
    {
        if (bodies?.Highest is not { } highest || summary.StillFluid is not { } tube)
            return bodies?.Onset?.ReducedVelocity;

        // That tube's diameter need not be the reference one.
        var diameter = Math.Sqrt(tube.Mass * tube.Decrement / tube.MassDamping / (summary.Scales?.Density ?? double.NaN));
        return (summary.GapVelocity(highest.Factor) ?? highest.Velocity) / (tube.Frequency * diameter);
    }
}
