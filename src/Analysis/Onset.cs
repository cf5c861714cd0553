namespace ParFsi.Analysis;

/// <summary>Where a damping ratio changes sign between two points of a sweep, by linear interpolation.</summary>
/// <param name="TurnsNegative">Whether it is negative on the side of the greater values.</param>
public sealed record Onset(double At, double From, double To, bool TurnsNegative)
{
    /// <summary>
    /// Along rising <paramref name="x"/>, the first change to negative, or else the one to positive, or null. Ratios that are
    /// NaN are passed over.
    /// </summary>
    public static Onset? Find(double[] x, double[] ratios)
    {
        var known = Enumerable.Range(0, x.Length).Where(i => double.IsFinite(ratios[i])).ToList();
        var changes = known.Zip(known.Skip(1), (a, b) => ratios[a] < 0 == ratios[b] < 0
            ? null
            : new Onset(double.Lerp(x[a], x[b], ratios[a] / (ratios[a] - ratios[b])), x[a], x[b], ratios[b] < 0));
        return changes.OfType<Onset>().OrderByDescending(change => change.TurnsNegative).FirstOrDefault();
    }
}
