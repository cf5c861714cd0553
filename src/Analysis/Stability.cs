namespace ParFsi.Analysis;

/// <summary>What the damping ratios of a run's bodies on springs say of its stability.</summary>
public static class Stability
{
    /// <summary>
    /// The least of any body along any axis, or null if no motion has one. A run that failed with tubes in contact counts, since
    /// it shows the growth.
    /// </summary>
    public static double? DampingRatio(Summary summary) =>
        Ratios(summary).Where(double.IsFinite).Min(ratio => (double?)ratio);

    /// <summary>Whether a body vibrates with no damping ratio, so that the least of the others may miss an instability.</summary>
    public static bool LacksRatio(Summary summary) => Ratios(summary).DefaultIfEmpty(double.NaN).Any(double.IsNaN);

    /// <summary>Whether a small motion grows while the largest, which may be driving it, decays.</summary>
    public static bool MayBeDriven(Summary summary) => DampingRatio(summary) < 0 && Ratios(summary).First() > 0;

    public static bool Vibrates(this MotionStatistics motion, int axis) =>
        axis < motion.Frequency.Count && motion.Amplitude[axis] > 0 && motion.Frequency[axis] > 0;

    /// <summary>That of the largest motion first.</summary>
    private static IEnumerable<double> Ratios(Summary summary) =>
        from motion in summary.Motion.Values
        from axis in Enumerable.Range(0, motion.Amplitude.Count)
        where motion.Vibrates(axis) && (axis >= motion.Kind.Count || motion.Kind[axis] != MotionKind.Still)
        orderby motion.Amplitude[axis] descending
        select motion.DampingRatio[axis];
}
