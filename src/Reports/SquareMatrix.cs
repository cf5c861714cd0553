using ParFsi.IO.Results;

namespace ParFsi.Reports;

/// <summary>The coefficients of one frequency, as a square: a row for each force, a column for each motion.</summary>
internal sealed class SquareMatrix(LabelledMatrices set)
{
    public int Size => set.Labels.Length;

    /// <summary>One entry of each column, for its labels.</summary>
    public List<Coefficient> Motions { get; } =
        [.. set.Labels.Select((_, column) => set.Entries[column * (set.Labels.Length + 1)]).OfType<Coefficient>()];

    public List<string> Labels => Motions.ConvertAll(Comparison.Motion);

    public IReadOnlyList<MatrixCoordinate> Coordinates => set.Coordinates;

    public Ordinate[] Parts => set.IsStatic ? [Ordinate.Stiffness] : Ordinate.Parts(viscous: Frequency is not null);

    public double? Frequency => Motions[0].Frequency;

    /// <summary>Such as "at 10 Hz".</summary>
    public string When => Frequency is null ? "in the inviscid limit" : $"at {Number.With(Frequency, "Hz")}";

    private bool IsWhole => Motions.Count == Size;

    public Coefficient? this[int row, int column] => set.Entries[row * Size + column];

    /// <summary>Null if the summary has none.</summary>
    public static SquareMatrix? StiffnessOf(Summary summary) =>
        LabelledMatrices.StiffnessOf(summary) is { } set && new SquareMatrix(set) is { IsWhole: true } matrix ? matrix : null;

    /// <summary>In the order of rising frequency.</summary>
    public static List<SquareMatrix> Of(Summary summary) =>
    [
        .. from stored in LabelledMatrices.Of(summary)
           let matrix = new SquareMatrix(stored)
           where matrix.IsWhole
           orderby stored.Frequency ?? double.PositiveInfinity
           select matrix,
    ];

    /// <summary>Row by row; NaN where there is no value.</summary>
    public double[] Values(Func<Coefficient, double?> of) => set.Fill(new double[Size * Size], of);

    /// <summary>The largest size of a value, or 0.</summary>
    public double Peak(double[] values, bool withDiagonal = true)
    {
        var peak = 0.0;
        for (var i = 0; i < values.Length; i++)
            peak = withDiagonal || i % (Size + 1) != 0 ? double.MaxNumber(peak, Math.Abs(values[i])) : peak;
        return peak;
    }
}
