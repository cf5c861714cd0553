namespace ParFsi.IO.Reports.Sweeps;

/// <summary>Where a damping ratio changes sign between two points of a sweep, by linear interpolation.</summary>
/// <param name="TurnsNegative">Whether it is negative on the side of the greater values.</param>
internal sealed record Onset(double At, double From, double To, bool TurnsNegative)
{
    /// <summary>The first change along rising <paramref name="x"/>, or null. Ratios that are NaN are passed over.</summary>
    public static Onset? Find(double[] x, double[] ratios)
    {
        var before = -1;
        for (var i = 0; i < x.Length; i++)
        {
            if (!double.IsFinite(ratios[i]))
                continue;
            if (before >= 0 && ratios[before] < 0 != ratios[i] < 0)
            {
                return new(
                    double.Lerp(x[before], x[i], ratios[before] / (ratios[before] - ratios[i])), x[before], x[i], ratios[i] < 0);
            }
            before = i;
        }
        return null;
    }
}
