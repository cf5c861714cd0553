using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ParFsi.Structures;

/// <summary>A pole of the inverse of a matrix function.</summary>
/// <param name="Shape">The function's null vector there, of any size.</param>
/// <param name="Residue">The diagonal of the inverse's residue.</param>
internal sealed record Pole(Complex Root, Complex[] Shape, Complex[] Residue);

/// <summary>
/// The roots of a real matrix function Y(s) that is known at a few places. Let P(s) have as its block ij the straight line
/// through Y at sᵢ and at the conjugate of sⱼ. The sum of the blocks of P⁻¹ is then the rational function that equals Y⁻¹ at all
/// those places (Loewner's interpolant), so one linear eigenproblem gives its poles. Unlike a polynomial, it follows Y past
/// poles of its own.
/// </summary>
internal static class LoewnerPencil
{
    // A pivot below this share of the first is round-off: the samples tell no more than those before it.
    private const double RoundOff = 1e-12;

    /// <param name="known">Each above the real axis.</param>
    public static List<Pole> Poles(IEnumerable<(Complex S, Matrix<Complex> Y)> known)
    {
        // The places of rows and of columns must interlace. With the real axis between them, each sample would cost some digits.
        var samples = known.OrderBy(sample => sample.S.Magnitude)
            .Select((sample, k) => k % 2 == 0 ? sample : (S: Complex.Conjugate(sample.S), Y: sample.Y.Conjugate())).ToList();
        var (width, shift) = (samples[0].Y.RowCount, samples.Min(sample => sample.S.Magnitude));
        Matrix<Complex> Blocks(int[] rows, int[] columns, Func<Complex, Complex, (Complex Left, Complex Right)> weights) =>
            CreateMatrix.Dense(rows.Length, columns.Length, (row, column) =>
            {
                var (i, j) = (rows[row], columns[column]);
                var (left, right) = (samples[i / width], samples[j / width]);
                var (ofLeft, ofRight) = weights(left.S, Complex.Conjugate(right.S));
                return (ofLeft * left.Y.At(i % width, j % width) + ofRight * Complex.Conjugate(right.Y.At(i % width, j % width)))
                    / (left.S - Complex.Conjugate(right.S));
            });

        // P(s) = P(σ) − (s − σ) B, for a σ away from every root that decays.
        (Complex, Complex) AtShift(Complex a, Complex b) => (shift - b, a - shift);
        int[] all = [.. Enumerable.Range(0, width * samples.Count)];
        var (rows, columns) = Independent(Blocks(all, all, AtShift).AsColumnMajorArray(), all.Length);
        var (values, right) =
            Dense.Eigenvectors(Dense.Solve(Blocks(rows, columns, AtShift), Blocks(rows, columns, (_, _) => (-1, 1))));
        var left = Dense.Solve(Blocks(rows, columns, AtShift).Times(right), CreateMatrix.DenseIdentity<Complex>(rows.Length));
        Complex[] Sum(int[] places, Func<int, Complex> entry)
        {
            var sums = new Complex[width];
            for (var i = 0; i < places.Length; i++)
                sums[places[i] % width] += entry(i);
            return sums;
        }
        return [.. values.Select((value, k) =>
        {
            var shape = Sum(columns, i => right.At(i, k));
            return new Pole(shift + 1 / value, shape, [.. shape.Zip(Sum(rows, j => left.At(k, j)), (a, b) => -a * b / value)]);
        })];
    }

    /// <summary>
    /// The rows and columns of a square matrix that elimination with complete pivoting takes before it meets round-off.
    /// </summary>
    private static (int[] Rows, int[] Columns) Independent(Complex[] matrix, int size)
    {
        static double Size(Complex z) => Math.Abs(z.Real) + Math.Abs(z.Imaginary);
        var (rows, columns, least) = (new SortedSet<int>(), new SortedSet<int>(), RoundOff * matrix.Max(Size));
        for (var best = Array.IndexOf(matrix, matrix.MaxBy(Size)); rows.Count < size && Size(matrix[best]) > least;)
        {
            var (column, row) = Math.DivRem(best, size);
            var (pivots, most) = (matrix[(column * size)..((column + 1) * size)], -1.0);
            rows.Add(row);
            columns.Add(column);
            foreach (var j in Enumerable.Range(0, size).Except(columns))
            {
                var factor = matrix[j * size + row] / pivots[row];
                for (var i = 0; i < size; i++)
                {
                    ref var entry = ref matrix[j * size + i];
                    entry = i == row ? 0 : entry - factor * pivots[i];
                    (best, most) = Size(entry) > most ? (j * size + i, Size(entry)) : (best, most);
                }
            }
        }
        return ([.. rows], [.. columns]);
    }
}
