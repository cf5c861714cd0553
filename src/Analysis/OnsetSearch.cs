using System.Numerics;

namespace ParFsi.Analysis;

/// <summary>Some modes at one speed.</summary>
/// <param name="Roots">For each branch, s of its motion exp(st).</param>
public sealed record GrowthPoint(double Factor, IReadOnlyDictionary<int, Complex> Roots)
{
    public bool Grows => Roots.Values.Any(root => root.Real > 0);

    /// <summary>NaN if the branch is not among them.</summary>
    internal double Growth(int branch) => Roots.TryGetValue(branch, out var root) ? root.Real : double.NaN;
}

/// <summary>Where a branch begins to grow.</summary>
/// <param name="Near">The nearer end of the bracket.</param>
/// <param name="Slope">Of its root with the factor; null where that jumps, or where it grows from the start.</param>
public sealed record Crossing(double Factor, GrowthPoint Near, int Branch, Complex? Slope);

/// <summary>
/// Chooses the speeds that find the first growth of any mode, between speeds that are known. It follows each branch by itself,
/// since the one that turns unstable need not be the least damped before.
/// </summary>
public static class OnsetSearch
{
    // As logarithms of a ratio of speeds: the bracket of a jump; how far a secant's root may lie from its nearer point, and its
    // two points from each other; and the narrowest interval in which a hump is sought.
    private const double Jump = 0.004, Near = 0.005, Apart = 0.15, Narrowest = 0.03;

    // A hump may be so many times as high as a parabola through three speeds makes it: as high as a tent on its two flanks.
    private const double Caution = 4;

    // A secant spans a jump if the slope beside it is less than this share of its own.
    private const double Kink = 0.25;

    /// <summary>
    /// The factor to solve next, or null if these have settled the first onset, or that there is none among them.
    /// </summary>
    /// <param name="points">By rising factor.</param>
    public static double? Next(IReadOnlyList<GrowthPoint> points)
    {
        if (Humps(points).FirstOrDefault(hump => Math.Log(hump.To / hump.From) > Narrowest) is ( > 0 and var a, var b))
            return Math.Sqrt(a * b);
        var first = Stable(points);
        if (first == 0 || first == points.Count || Math.Log(points[first].Factor / points[first - 1].Factor) <= Jump)
            return null;
        var crossing = Find(points)!;
        return IsSettled(points, crossing) ? null : Within(points, crossing.Factor);
    }

    /// <summary>
    /// The intervals before the first growth in which a branch bends so much that it may grow between their ends.
    /// </summary>
    public static IEnumerable<(double From, double To)> Humps(IReadOnlyList<GrowthPoint> points) =>
        from k in Enumerable.Range(1, Math.Max(0, Stable(points) - 1))
        let others = new[] { k - 2, k + 1 }.Select(points.ElementAtOrDefault).OfType<GrowthPoint>()
        where others.Any(other => other.Roots.Keys.Any(branch => MayGrowBetween(points[k - 1], points[k], other, branch)))
        select (points[k - 1].Factor, points[k].Factor);

    /// <summary>The first onset, as well as these speeds tell it; null if nothing grows.</summary>
    public static Crossing? Find(IReadOnlyList<GrowthPoint> points)
    {
        var first = Stable(points);
        if (first == points.Count)
            return null;
        var growing = points[first].Roots.Where(own => own.Value.Real > 0).OrderByDescending(own => own.Value.Real);
        return growing.Select(own => first == 0 ? new(points[0].Factor, points[0], own.Key, null) : Cross(points, own.Key))
            .MinBy(crossing => crossing.Factor);
    }

    private static int Stable(IReadOnlyList<GrowthPoint> points) => points.TakeWhile(point => !point.Grows).Count();

    /// <summary>
    /// By the secant through the branch's two points that are nearest to zero, if that stays in the bracket. Else by the
    /// bracket's own, unless that is so narrow that it holds a jump.
    /// </summary>
    private static Crossing Cross(IReadOnlyList<GrowthPoint> points, int branch)
    {
        var (low, high, nearest) = (points[Stable(points) - 1], points[Stable(points)], Nearest(points, branch));
        Crossing? Secant(GrowthPoint a, GrowthPoint b)
        {
            var factor = b.Factor - b.Growth(branch) * (b.Factor - a.Factor) / (b.Growth(branch) - a.Growth(branch));
            // Between a mode that oscillates and one that does not, a frequency has no slope.
            var (from, to) = (a.Roots.GetValueOrDefault(branch), b.Roots.GetValueOrDefault(branch));
            var rise = from.Imaginary > 0 && to.Imaginary > 0 ? to - from : (to - from).Real;
            var near = factor * factor < low.Factor * high.Factor && low.Roots.ContainsKey(branch) ? low : high;
            return factor >= low.Factor && factor <= high.Factor
                && (b.Growth(branch) - a.Growth(branch)) / (b.Factor - a.Factor) > 0
                ? new(factor, near, branch, rise / (b.Factor - a.Factor))
                : null;
        }
        var isWide = Math.Log(high.Factor / low.Factor) > Jump;
        return (Secant(nearest[0], nearest[^1]) is { } own && (isWide || IsSmooth(points, own)) ? own : null)
            ?? (isWide ? Secant(low, high) : null)
            ?? new(isWide ? Math.Sqrt(low.Factor * high.Factor) : high.Factor, high, branch, null);
    }

    /// <summary>The one or two of the bracket's ends and their neighbours at which a branch is nearest to zero.</summary>
    private static List<GrowthPoint> Nearest(IReadOnlyList<GrowthPoint> points, int branch) =>
    [
        .. points.Take(Stable(points) + 2).Skip(Stable(points) - 2).Where(point => point.Roots.ContainsKey(branch))
            .OrderBy(point => Math.Abs(point.Growth(branch))).Take(2),
    ];

    private static bool IsSettled(IReadOnlyList<GrowthPoint> points, Crossing crossing) =>
        crossing.Slope is not null && Math.Abs(Math.Log(crossing.Factor / crossing.Near.Factor)) <= Near
        && Nearest(points, crossing.Branch) is [var best, var second] && best == crossing.Near
        && Math.Abs(Math.Log(second.Factor / best.Factor)) <= Apart && IsSmooth(points, crossing);

    /// <summary>On both sides of the nearer end of its bracket.</summary>
    private static bool IsSmooth(IReadOnlyList<GrowthPoint> points, Crossing crossing)
    {
        var around = points.Take(Stable(points) + 2).Skip(Stable(points) - 2).ToList();
        return !around.Zip(around.Skip(1)).Any(pair => (pair.First == crossing.Near || pair.Second == crossing.Near)
            && (pair.Second.Growth(crossing.Branch) - pair.First.Growth(crossing.Branch))
            / (pair.Second.Factor - pair.First.Factor)
            < Kink * crossing.Slope!.Value.Real);
    }

    /// <summary>Away from the bracket's ends. One that has twice shrunk by little, as beside a jump, is halved.</summary>
    private static double Within(IReadOnlyList<GrowthPoint> points, double factor)
    {
        double At(int offset) => Math.Log(points.ElementAtOrDefault(Stable(points) + offset)?.Factor ?? double.NaN);
        var (low, high) = (At(-1), At(0));
        var creeps = low - At(-3) < (high - low) / 2 || At(2) - high < (high - low) / 2;
        return Math.Exp(creeps ? (low + high) / 2 : Math.Clamp(Math.Log(factor), low + Jump / 2, high - Jump / 2));
    }

    private static bool MayGrowBetween(GrowthPoint a, GrowthPoint b, GrowthPoint c, int branch)
    {
        var (atA, rise) = (a.Growth(branch), b.Growth(branch) - a.Growth(branch));
        var x = Math.Log(c.Factor / a.Factor) / Math.Log(b.Factor / a.Factor);

        // The top of atA + rise t + bend t (1 − t), for t from 0 to 1.
        var bend = Caution * (c.Growth(branch) - atA - rise * x) / (x * (1 - x));
        var t = Math.Clamp(0.5 + rise / (2 * bend), 0, 1);
        return bend > 0 && atA + rise * t + bend * t * (1 - t) > 0;
    }
}
