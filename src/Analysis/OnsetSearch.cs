namespace ParFsi.Analysis;

/// <summary>The growth of some modes at one speed.</summary>
/// <param name="Growth">For each branch, Re s over a rate of its own that does not change with the speed.</param>
public sealed record GrowthPoint(double Factor, IReadOnlyDictionary<int, double> Growth)
{
    public bool Grows => Growth.Values.Any(growth => growth > 0);
}

/// <summary>Where a branch begins to grow.</summary>
/// <param name="Near">The nearest factor that was solved.</param>
/// <param name="Slope">Of its growth with the factor; null where that jumps, or where it grows from the start.</param>
public sealed record Crossing(double Factor, double Near, int Branch, double? Slope);

/// <summary>
/// Chooses the speeds that find the first growth of any mode, between speeds that are known. It follows each branch by itself,
/// since the one that turns unstable need not be the least damped before.
/// </summary>
public static class OnsetSearch
{
    // As logarithms of a ratio of speeds: the precision of an onset, and the narrowest interval in which a hump is sought.
    private const double Precision = 0.002, Narrowest = 0.03;

    // A hump may be so many times as high as a parabola through three speeds makes it.
    private const double Caution = 3;

    // A step towards an onset that does not cut the growth to this share shows that it is no straight line.
    private const double Converging = 0.5;

    /// <summary>The factor to solve next, or null if these have settled the first onset, or that there is none among them.</summary>
    /// <param name="points">By rising factor.</param>
    public static double? Next(IReadOnlyList<GrowthPoint> points)
    {
        if (Humps(points).FirstOrDefault(hump => Math.Log(hump.To / hump.From) > Narrowest) is ( > 0 and var from, var to))
            return Math.Sqrt(from * to);
        return Find(points) is { } crossing && !IsSettled(points, crossing) ? Within(points, crossing.Factor) : null;
    }

    /// <summary>The intervals before the first growth in which a branch bends so much that it may grow between their ends.</summary>
    public static IEnumerable<(double From, double To)> Humps(IReadOnlyList<GrowthPoint> points)
    {
        var stable = points.TakeWhile(point => !point.Grows).Count();
        for (var k = 1; k < stable; k++)
        {
            var (a, b) = (points[k - 1], points[k]);
            var others = new[] { k - 2, k + 1 }.Where(other => other >= 0 && other < points.Count).Select(other => points[other]);
            if (others.Any(c => a.Growth.Keys.Any(branch => MayGrowBetween(a, b, c, branch))))
                yield return (a.Factor, b.Factor);
        }
    }

    /// <summary>The first onset, as well as these speeds tell it; null if nothing grows.</summary>
    public static Crossing? Find(IReadOnlyList<GrowthPoint> points)
    {
        var first = points.TakeWhile(point => !point.Grows).Count();
        if (first == points.Count)
            return null;
        var above = points[first];
        if (first == 0)
            return new(above.Factor, above.Factor, above.Growth.MaxBy(own => own.Value).Key, null);
        return above.Growth.Where(own => own.Value > 0).Select(own => Cross(points, first, own.Key)).MinBy(crossing => crossing.Factor);
    }

    /// <summary>By the secant through the branch's two points that are nearest to zero, if that stays in the bracket.</summary>
    private static Crossing Cross(IReadOnlyList<GrowthPoint> points, int first, int branch)
    {
        var (low, high) = (points[first - 1].Factor, points[first].Factor);
        var nearest = Nearest(points, first, branch);
        foreach (var (a, b) in new[] { (nearest[0], nearest[^1]), (points[first - 1], points[first]) })
        {
            var slope = (b.Growth.GetValueOrDefault(branch, double.NaN) - a.Growth.GetValueOrDefault(branch, double.NaN))
                / (b.Factor - a.Factor);
            var factor = b.Factor - b.Growth[branch] / slope;
            var near = factor * factor < low * high ? low : high;
            if (slope > 0 && factor >= low && factor <= high && (a == nearest[0] || Math.Log(high / low) > Precision))
                return new(factor, near, branch, slope);
        }
        return new(Math.Log(high / low) > Precision ? Math.Sqrt(low * high) : high, high, branch, null);
    }

    /// <summary>The one or two of the bracket's ends and their neighbours at which a branch is nearest to zero.</summary>
    private static List<GrowthPoint> Nearest(IReadOnlyList<GrowthPoint> points, int first, int branch) =>
    [
        .. points.Take(first + 2).Skip(first - 2).Where(point => point.Growth.ContainsKey(branch))
            .OrderBy(point => Math.Abs(point.Growth[branch])).Take(2),
    ];

    private static bool IsSettled(IReadOnlyList<GrowthPoint> points, Crossing crossing)
    {
        var first = points.TakeWhile(point => !point.Grows).Count();
        if (first == 0 || Math.Log(points[first].Factor / points[first - 1].Factor) <= Precision)
            return true;
        return Math.Abs(Math.Log(crossing.Factor / crossing.Near)) <= Precision
            && Nearest(points, first, crossing.Branch) is [var best, var second] && best.Factor == crossing.Near
            && Math.Abs(best.Growth[crossing.Branch]) <= Converging * Math.Abs(second.Growth[crossing.Branch])
            && Math.Abs(Math.Log(second.Factor / best.Factor)) <= 3 * Narrowest;
    }

    /// <summary>Away from the bracket's ends. One that hardly shrinks, as at a jump, is halved.</summary>
    private static double Within(IReadOnlyList<GrowthPoint> points, double factor)
    {
        var first = points.TakeWhile(point => !point.Grows).Count();
        var (low, high) = (Math.Log(points[first - 1].Factor), Math.Log(points[first].Factor));
        var (before, after) = (points.ElementAtOrDefault(first - 3)?.Factor, points.ElementAtOrDefault(first + 2)?.Factor);
        var creeps = low - Math.Log(before ?? 0) < (high - low) / 2 || Math.Log(after ?? double.MaxValue) - high < (high - low) / 2;
        var margin = Math.Min(Precision, (high - low) / 2);
        return Math.Exp(creeps ? (low + high) / 2 : Math.Clamp(Math.Log(factor), low + margin * 0.9, high - margin * 0.9));
    }

    private static bool MayGrowBetween(GrowthPoint a, GrowthPoint b, GrowthPoint c, int branch)
    {
        if (!b.Growth.TryGetValue(branch, out var atB) || !c.Growth.TryGetValue(branch, out var atC))
            return false;
        var (atA, x, width) = (a.Growth[branch], Math.Log(c.Factor / a.Factor), Math.Log(b.Factor / a.Factor));
        var bend = Math.Max(0, -Caution * ((atC - atA) / x - (atB - atA) / width) / (x - width)) * width * width;

        // The top of atA + (atB − atA) t + bend t (1 − t), for t from 0 to 1.
        var t = bend > 0 ? Math.Clamp(0.5 + (atB - atA) / (2 * bend), 0, 1) : 0;
        return atA + (atB - atA) * t + bend * t * (1 - t) > 0;
    }
}
