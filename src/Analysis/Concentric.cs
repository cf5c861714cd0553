using System.Numerics;
using MathNet.Numerics;

namespace ParFsi.Analysis;

/// <summary>
/// The linear flow round a cylinder (dimension 2) or a sphere (3) that vibrates inside a fixed concentric one.
/// Each result is the inner body's own coefficient m − i c, for a ratio ε of diameters.
/// </summary>
/// <remarks>
/// With the inner radius as unit and k² = s a²/ν, the radial velocity is F(r) cos θ, and g = d F + r F′ obeys
/// ∇²g − k² g = P, a constant. The walls ask for g(1) = d, g(ε) = 0 and ∫ g r^(d−1) dr = −1. The force follows from the
/// strength of the dipole in the flow, 1 + (P/d − g′(1))/k².
/// </remarks>
public static class Concentric
{
    public static double Potential(int dimension, double ratio) =>
        FromDipole(dimension, 1 / (1 - Math.Pow(ratio, -dimension))).Real;

    /// <summary>For cylinders whose wall layers are thin beside the gap.</summary>
    public static Complex Asymptotic(double ratio, double stokes)
    {
        var damping = 4 / Math.Sqrt(Math.PI * stokes) * (1 + Math.Pow(ratio, -3)) / Math.Pow(1 - Math.Pow(ratio, -2), 2);
        return new(Potential(2, ratio) + damping, -damping);
    }

    /// <param name="stokes">D²f/ν. A motion exp(st) has the complex frequency f = s/2πi.</param>
    public static Complex Exact(int dimension, double ratio, Complex stokes) =>
        FromDipole(dimension, Flow(dimension, ratio, stokes).Dipole);

    /// <summary>The irrotational part of the flow, whose F is uniform + dipole / r^d.</summary>
    internal static (Complex Uniform, Complex Dipole) Flow(int dimension, double ratio, Complex stokes)
    {
        var k2 = Complex.ImaginaryOne * Math.PI / 2 * stokes;
        // Where the wall layers fill the gap, the Bessel functions cancel each other to the last digit.
        var (source, slope) = Math.Sqrt(k2.Magnitude) * (ratio - 1) < 1
            ? ByPowerSeries(dimension, ratio, k2)
            : ByWallLayers(dimension, ratio, Complex.Sqrt(k2));
        return (-source / dimension / k2, 1 + (source / dimension - slope) / k2);
    }

    private static Complex FromDipole(int dimension, Complex dipole) => dimension / (dimension - 1.0) * dipole - 1;

    private static (Complex Source, Complex Slope) ByWallLayers(int d, double ratio, Complex k)
    {
        // u dies away from the inner wall, where it is 1, and v from the outer wall.
        var (inner, outer) = (ScaledWaves.At(d, k), ScaledWaves.At(d, k * ratio));
        var decay = Complex.Exp(-k * (ratio - 1));
        var (uFar, vFar) = (decay * outer.K0 / inner.K0, decay * inner.I0 / outer.I0);
        var (uSlope, vSlope) = (-k * inner.K1 / inner.K0, k * decay * inner.I1 / outer.I0);
        var area = Math.Pow(ratio, d - 1);
        var uFlux = (-area * k * decay * outer.K1 / inner.K0 - uSlope) / (k * k);
        var vFlux = (area * k * outer.I1 / outer.I0 - vSlope) / (k * k);

        // Their combinations that are 1 on one wall and 0 on the other.
        (Complex Inner, Complex Outer) Separate(Complex u, Complex v) =>
            ((u - uFar * v) / (1 - uFar * vFar), (v - vFar * u) / (1 - uFar * vFar));
        var (flux, slope) = (Separate(uFlux, vFlux), Separate(uSlope, vSlope));
        var core = -(1 + d * flux.Inner) / ((area * ratio - 1) / d - flux.Inner - flux.Outer);
        return (-k * k * core, (d - core) * slope.Inner - core * slope.Outer);
    }

    private static (Complex Source, Complex Slope) ByPowerSeries(int d, double ratio, Complex k2)
    {
        var width = Math.Log(ratio);
        var (start, slope, source) = (Shoot(d, width, k2, d, 0, 0), Shoot(d, width, k2, 0, 1, 0), Shoot(d, width, k2, 0, 0, 1));
        var determinant = slope.End * source.Flux - source.End * slope.Flux;
        var (end, flux) = (-start.End, -1 - start.Flux);
        return ((slope.End * flux - end * slope.Flux) / determinant, (end * source.Flux - source.End * flux) / determinant);
    }

    /// <summary>
    /// Sums g″ + (d − 2) g′ = exp(2x) (k² g + P) in powers of x = ln r, from its value and slope at the inner wall.
    /// </summary>
    private static (Complex End, Complex Flux) Shoot(int d, double width, Complex k2, double value, double slope, double source)
    {
        var terms = new Complex[40 + (int)(30 * width)];
        (terms[0], terms[1]) = (value, slope * width);
        var (end, flux, sourceTerm) = (Complex.Zero, Complex.Zero, source);
        for (var n = 0; n + 2 < terms.Length; n++)
        {
            var right = k2 * TimesExponential(terms, n, 2 * width) + sourceTerm;
            terms[n + 2] = (width * width * right / (n + 1) - (d - 2) * width * terms[n + 1]) / (n + 2);
            sourceTerm *= 2 * width / (n + 1);
            end += terms[n];
            flux += width * TimesExponential(terms, n, d * width) / (n + 1);
        }
        return (end, flux);
    }

    /// <summary>Term <paramref name="n"/> of a power series times exp(rate · x).</summary>
    private static Complex TimesExponential(Complex[] terms, int n, double rate)
    {
        var (sum, factor) = (Complex.Zero, 1.0);
        for (var j = 0; j <= n; factor *= rate / ++j)
            sum += factor * terms[n - j];
        return sum;
    }

    /// <summary>Modified Bessel functions, or exp(±z)/z for a sphere, as I exp(−z) and K exp(z), which cannot overflow.</summary>
    private readonly record struct ScaledWaves(Complex I0, Complex I1, Complex K0, Complex K1)
    {
        public static ScaledWaves At(int dimension, Complex z)
        {
            if (dimension == 3)
                return new(1 / z, (1 - 1 / z) / z, 1 / z, (1 + 1 / z) / z);
            if (z.Real > 20)
                return new(Hankel(0, -1, z) / Math.PI, Hankel(1, -1, z) / Math.PI, Hankel(0, 1, z), Hankel(1, 1, z));
            return ByLibrary(z);
        }

        // Apart, so that a run with thin layers does not load the library for it.
        private static ScaledWaves ByLibrary(Complex z)
        {
            var growth = Complex.Exp(z);
            return new(
                SpecialFunctions.BesselI(0, z) / growth, SpecialFunctions.BesselI(1, z) / growth,
                SpecialFunctions.BesselK(0, z) * growth, SpecialFunctions.BesselK(1, z) * growth);
        }

        /// <summary>The expansion for large arguments, Abramowitz and Stegun 9.7.1 and 9.7.2.</summary>
        private static Complex Hankel(int order, int sign, Complex z)
        {
            var (sum, term) = (Complex.One, Complex.One);
            for (var n = 1; n <= 20; n++)
                sum += term *= sign * (4.0 * order * order - (2 * n - 1) * (2 * n - 1)) / (8 * n * z);
            return Complex.Sqrt(Math.PI / (2 * z)) * sum;
        }
    }
}
