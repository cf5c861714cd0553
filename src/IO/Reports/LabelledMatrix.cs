using ParFsi.Cases;

namespace ParFsi.IO.Reports;

/// <summary>The coefficients of one frequency, as a square: a row for each force, a column for each motion.</summary>
internal sealed class LabelledMatrix
{
    private readonly Coefficient?[] entries;

    private LabelledMatrix(List<Coefficient> list)
    {
        var places = new Dictionary<(string, string), int>();
        foreach (var entry in list)
        {
            if (places.TryAdd((entry.Moving, entry.Motion), places.Count))
                Motions.Add(entry);
        }
        entries = new Coefficient?[Size * Size];
        foreach (var entry in list)
        {
            if (places.TryGetValue((entry.On, entry.Force), out var row))
                entries[row * Size + places[(entry.Moving, entry.Motion)]] = entry;
        }
    }

    /// <summary>One entry of each column, for its labels.</summary>
    public List<Coefficient> Motions { get; } = [];

    public int Size => Motions.Count;

    public double? Frequency => Motions[0].Frequency;

    /// <summary>Such as "at 10 Hz".</summary>
    public string When => Frequency is null ? "in the inviscid limit" : $"at {Number.With(Frequency, "Hz")}";

    public Coefficient? this[int row, int column] => entries[row * Size + column];

    /// <summary>In the order of rising frequency.</summary>
    public static List<LabelledMatrix> Of(IReadOnlyList<Coefficient> coefficients) =>
        [.. coefficients.GroupBy(entry => entry.Frequency ?? double.PositiveInfinity).OrderBy(group => group.Key).Select(group => new LabelledMatrix([.. group]))];

    /// <summary>Row by row; NaN where there is no value.</summary>
    public double[] Values(Func<Coefficient, double?> of) => Array.ConvertAll(entries, entry => (entry is null ? null : of(entry)) ?? double.NaN);

    /// <summary>The largest size of a value, or 0.</summary>
    public double Peak(double[] values, bool withDiagonal = true)
    {
        var peak = 0.0;
        for (var i = 0; i < values.Length; i++)
            peak = withDiagonal || i % (Size + 1) != 0 ? double.MaxNumber(peak, Math.Abs(values[i])) : peak;
        return peak;
    }
}
