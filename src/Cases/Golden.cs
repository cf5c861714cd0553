namespace ParFsi.Cases;

/// <summary>Multiples of the golden ratio, which spread evenly and fall in step with no period or pattern.</summary>
internal static class Golden
{
    /// <summary>From 0 up to 1.</summary>
    public static double Fraction(long index) => index * 0.6180339887498949 % 1;

    /// <summary>At most so many of some items.</summary>
    public static IEnumerable<T> Spread<T>(IReadOnlyList<T> items, int most) =>
        items.Count <= most ? items : Enumerable.Range(0, most).Select(i => items[(int)(Fraction(i) * items.Count)]);
}
