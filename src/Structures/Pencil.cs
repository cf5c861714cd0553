using System.Numerics;
using MathNet.Numerics.LinearAlgebra;

namespace ParFsi.Structures;

/// <summary>
/// The wet modes' equation made linear in μ = 1/s², and solved: Left · (the linear problem at μ) · Right = μ − Values. One such
/// eigenproblem serves all the modes.
/// </summary>
internal sealed record Pencil(Complex[] Values, Matrix<Complex> Right, Matrix<Complex> Left)
{
    /// <summary>Replaces M + H + C/s by its chord in μ between two frequencies, in Hz.</summary>
    public static Pencil Between(double lowest, double highest, Structure structure, FluidInertia fluid)
    {
        var (low, high) = (new Complex(0, Math.Tau * lowest * 0.99), new Complex(0, Math.Tau * highest * 1.01));
        Matrix<Complex> Of(Complex atLow, Complex atHigh, double stiffness)
        {
            var sum = fluid.Sum(fluid.Weights(low).Zip(fluid.Weights(high), (a, b) => atLow * a + atHigh * b));
            foreach (var entry in structure.Entries)
            {
                sum[entry.Row, entry.Column] +=
                    (atLow + atHigh) * entry.Mass + (atLow / low + atHigh / high) * entry.Damping + stiffness * entry.Stiffness;
            }
            return sum;
        }

        // The linear problem is μ (slope + K) − (μ₀ slope − inertia₀), with 0 for the low end.
        var (first, run) = (1 / (low * low), 1 / (high * high) - 1 / (low * low));
        Matrix<Complex> Stiffness() => Of(-1 / run, 1 / run, 1);
        var (values, right) = Dense.Eigenvectors(Dense.Solve(Stiffness(), Of(-first / run - 1, first / run, 0)));
        return new(values, right, Dense.Solve(Stiffness().Times(right), CreateMatrix.DenseIdentity<Complex>(values.Length)));
    }
}
