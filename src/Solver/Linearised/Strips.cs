namespace ParFsi.Solver.Linearised;

/// <summary>
/// The matrices of bending shapes φ, where each slice of the tubes meets the section's own force h: h ∫φᵢ φⱼ dz.
/// </summary>
public sealed class Strips
{
    // Of Gauss's rule of two points. The fiftieth mode of a beam is then right to six digits.
    private const int Panels = 2000;

    private readonly double[][] overlaps;

    public Strips(IReadOnlyList<Func<double, double>> shapes, double length)
    {
        double Place(int i) => length / Panels * (i / 2 + 0.5 + (i % 2 - 0.5) / Math.Sqrt(3));
        var values = shapes.Select(shape => Enumerable.Range(0, 2 * Panels).Select(i => shape(Place(i))).ToArray()).ToArray();
        overlaps = Array.ConvertAll(values, a => Array.ConvertAll(values, b => Vectors.Dot(a, b) * length / (2 * Panels)));
    }

    /// <summary>Whether every shape is finite, and not zero throughout.</summary>
    public bool IsValid => overlaps.Index().All(row => row.Item[row.Index] is > 0 and < double.PositiveInfinity);

    /// <inheritdoc cref="WaveSum.Total"/>
    public FluidMatrices Total(FluidMatrices section, IReadOnlyList<(int Section, int Shape)> rows, int columns)
    {
        var sum = new FluidMatrices(new double[rows.Count, columns], new double[rows.Count, columns]);
        for (var i = 0; i < rows.Count; i++)
        {
            for (var j = 0; j < columns; j++)
            {
                var (overlap, row, column) = (overlaps[rows[i].Shape][rows[j].Shape], rows[i].Section, rows[j].Section);
                (sum.Mass[i, j], sum.Damping[i, j]) =
                    (overlap * section.Mass[row, column], overlap * section.Damping[row, column]);
            }
        }
        return sum;
    }
}
