using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ParFsi.Structures;

/// <summary>A pole of the inverse of a matrix function.</summary>
/// <param name="Shape">The function's null vector there, of any size.</param>
/// <param name="Residue">The diagonal of the inverse's residue.</param>
internal sealed record Pole(Complex Root, Complex[] Shape, Complex[] Residue);

/// <summary>
/// The roots of a real matrix function Y(s) that is known at a few places. Let P(s) have as its block ij the straight line through
/// Y at sᵢ and at the conjugate of sⱼ. The sum of the blocks of P⁻¹ is then the rational function that equals Y⁻¹ at all those
/// places (Loewner's interpolant), so one linear eigenproblem gives its poles. Unlike a polynomial, it follows Y past poles of its own.
/// </summary>
internal static class LoewnerPencil
{
    /// <param name="samples">Each above the real axis.</param>
    public static List<Pole> Poles(IReadOnlyList<(Complex S, Matrix<Complex> Y)> samples)
    {
        var (width, size) = (samples[0].Y.RowCount, samples[0].Y.RowCount * samples.Count);
        Matrix<Complex> Blocks(Func<Complex, Complex, (Complex Left, Complex Right)> weights) =>
            CreateMatrix.Dense(size, size, (i, j) =>
            {
                var (left, right) = (samples[i / width], samples[j / width]);
                var (ofLeft, ofRight) = weights(left.S, Complex.Conjugate(right.S));
                return (ofLeft * left.Y.At(i % width, j % width) + ofRight * Complex.Conjugate(right.Y.At(i % width, j % width)))
                    / (left.S - Complex.Conjugate(right.S));
            });

        // P(s) = P(σ) − (s − σ) B, for a σ away from every root that decays.
        var shift = samples.Min(sample => sample.S.Magnitude);
        Matrix<Complex> Shifted() => Blocks((a, b) => (shift - b, a - shift));
        var (values, right) = Dense.Eigenvectors(Dense.Solve(Shifted(), Blocks((_, _) => (-1, 1))));
        var left = Dense.Solve(Shifted().Times(right), CreateMatrix.DenseIdentity<Complex>(size));
        Complex[] Sum(Func<int, Complex> entry) =>
            [.. Enumerable.Range(0, width).Select(i => Enumerable.Range(0, samples.Count).Aggregate(Complex.Zero, (sum, k) => sum + entry(k * width + i)))];
        return [.. values.Select((value, k) =>
        {
            var shape = Sum(i => right.At(i, k));
            return new Pole(shift + 1 / value, shape, [.. shape.Zip(Sum(j => left.At(k, j)), (a, b) => -a * b / value)]);
        })];
    }
}
