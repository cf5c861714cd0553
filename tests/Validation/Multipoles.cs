using System.Numerics;
using MathNet.Numerics;

namespace ParFsi.Tests.Validation;

/// <summary>
/// The linear viscous flow in a square bundle between walls that carry half tubes, with no mesh. The stream function round each
/// tube is a series in z⁻ⁿ and z̄⁻ⁿ, plus Stokes layers Kₙ(λr), which must be thin beside the gaps. The side walls are mirrors,
/// and the channel has no ends. The tubes' radius is the unit.
/// </summary>
internal static class Multipoles
{
    // At P/D = 1.5, each order gains a factor of about 7.
    private const int Orders = 6, Images = 200;

    /// <summary>m − i c of a tube in the middle column, for its own motion across the channel.</summary>
    /// <param name="row">Its row, from 1.</param>
    public static Complex Own(double pitch, int columns, int rows, int row, double stokes)
    {
        // The two columns of half tubes make one whole. The flow changes its sign from one channel to its mirror image.
        var (width, lambda) = (columns + 1, Complex.Sqrt(new(0, Math.PI / 2 * stokes)));
        var (count, moving) = (width * rows, width * (row - 1));
        var sums = new Complex[2 * width, 2 * rows][];
        for (var (x, y) = (0, 0); y < 2 * rows; (x, y) = x + 1 < 2 * width ? (x + 1, y) : (0, y + 1))
            sums[x, y] = LatticeSums(2 * pitch * new Complex(x - width, y - rows), 2 * pitch * width);

        // With no slip, a tube answers the wave zᵏ with −Kₖ₊₁(λ)/Kₖ₋₁(λ) z̄⁻ᵏ. The binomials shift z⁻ⁿ to its centre.
        Complex Answer(int k) => -SpecialFunctions.BesselKScaled(k + 1, lambda) / SpecialFunctions.BesselKScaled(k - 1, lambda);
        var orders = Enumerable.Range(1, Orders).ToArray();
        var shifts = Array.ConvertAll(
            orders, k => Array.ConvertAll(orders, n => Math.Pow(-1, k) * SpecialFunctions.Binomial(n + k - 1, k)));
        var answers = Array.ConvertAll(orders, Answer);
        var (direct, conjugate) = (new Complex[count, Orders], new Complex[count, Orders]);
        Complex own = 0, last;
        do
        {
            for (var tube = 0; tube < count; tube++)
            {
                for (var k = 0; k < Orders; k++)
                {
                    // The moving tube meets the stream −y = (z̄ − z)/2i.
                    var wave = tube == moving && k == 0 ? Complex.ImaginaryOne / 2 : 0;
                    var other = -wave;
                    for (var source = 0; source < count; source++)
                    {
                        var powers = sums[tube % width - source % width + width, tube / width - source / width + rows];
                        for (var n = 0; n < Orders; n++)
                        {
                            var shift = shifts[k][n] * powers[n + k];
                            wave += shift * direct[source, n];
                            other += Complex.Conjugate(shift) * conjugate[source, n];
                        }
                    }
                    (conjugate[tube, k], direct[tube, k]) = (answers[k] * wave, answers[k] * other);
                }
            }

            // The force is that of the tube's dipole, less the inertia of the fluid that it displaces.
            (last, own) = (own, 2 * Complex.ImaginaryOne * (conjugate[moving, 0] - direct[moving, 0]) - 1);
        }
        while ((own - last).Magnitude > 1e-7);
        return own;
    }

    /// <summary>Σ (−1)ʲ (offset + j period)⁻ᵖ for p from 2 on, without a term that is infinite.</summary>
    private static Complex[] LatticeSums(Complex offset, double period)
    {
        var sums = new Complex[2 * Orders - 1];
        for (var j = -Images; j <= Images; j++)
        {
            var place = offset + j * period;
            var term = (j % 2 == 0 ? 1 : -1) / place;
            for (var p = 0; p < sums.Length && place.Magnitude > 1; p++)
                sums[p] += term /= place;
        }
        return sums;
    }
}
