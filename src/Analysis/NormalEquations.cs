using MathNet.Numerics.Providers.LinearAlgebra;

namespace ParFsi.Analysis;

/// <summary>Least squares in a few unknowns of like size, gathered sample by sample.</summary>
internal sealed class NormalEquations(int size)
{
    // Keeps dependent columns from breaking the factorisation, and changes no other result beyond round-off.
    private const double Ridge = 1e-14;

    private readonly double[] products = new double[size * size];
    private double[]? factor;

    public int Size => size;

    /// <summary>
    /// The least share of any column's square that the columns before it cannot explain: 1 if all are orthogonal.
    /// </summary>
    public double Independence => Enumerable.Range(0, size)
        .Select(i => Math.Pow(Factor()[i * size + i], 2) / Math.Max(this[i, i], 1e-3 * this[0, 0])).Aggregate(1.0, Math.Min);

    /// <summary>The weighted sum of the products of two columns.</summary>
    public double this[int i, int j]
    {
        get => products[Math.Max(i, j) * size + Math.Min(i, j)];
        set => products[Math.Max(i, j) * size + Math.Min(i, j)] = value;
    }

    public void Add(ReadOnlySpan<double> row, double weight)
    {
        for (var i = 0; i < size; i++)
        {
            var scaled = weight * row[i];
            var sums = products.AsSpan(i * size, i + 1);
            for (var j = 0; j < sums.Length; j++)
                sums[j] += scaled * row[j];
        }
    }

    /// <summary>
    /// Turns the columns' products with a signal into their amplitudes in it. No sample may be added afterwards.
    /// </summary>
    public double[] Solve(double[] right)
    {
        ManagedLinearAlgebraProvider.Instance.CholeskySolveFactored(Factor(), size, right, 1);
        return right;
    }

    private double[] Factor()
    {
        if (factor is not null)
            return factor;
        var (matrix, trace) = (new double[size * size], double.Epsilon);
        for (var i = 0; i < size; i++)
            trace += this[i, i];
        for (var ridge = Ridge; ; ridge *= 100)
        {
            for (var i = 0; i < matrix.Length; i++)
                matrix[i] = this[i / size, i % size] + (i % (size + 1) == 0 ? ridge * trace / size : 0);
            try
            {
                ManagedLinearAlgebraProvider.Instance.CholeskyFactor(matrix, size);
                return factor = matrix;
            }
            catch (ArgumentException) when (ridge < 1e-6)
            {
                // Round-off in a long sum made dependent columns look worse than singular.
            }
        }
    }
}
