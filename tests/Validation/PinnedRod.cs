using System.Numerics;
using MathNet.Numerics;
using MathNet.Numerics.LinearAlgebra;
using ParFsi.Analysis;

namespace ParFsi.Tests.Validation;

/// <summary>
/// The modal coefficients of the shape sin(πz/L), in a concentric bore with slip ends: a sum over the waves cos kz of the shape's
/// cosine series. The rod's radius is the unit.
/// </summary>
internal static class PinnedRod
{
    /// <summary>In potential flow, where each wave has the potential (A I₁(kr) + B K₁(kr)) cos θ cos kz.</summary>
    public static double Inviscid(double ratio, double diameters) => Sum(diameters, Concentric.Potential(2, ratio), k =>
    {
        var (inner, outer) = (Bessels(k, 1), Bessels(k, ratio));
        var (a, b) = (outer[1].Slope, -outer[0].Slope);
        return -(a * inner[0].Value + b * inner[1].Value) / (a * inner[0].Slope + b * inner[1].Slope);
    }).Real;

    /// <summary>m − i c in linear viscous flow.</summary>
    public static Complex Viscous(double ratio, double diameters, double stokes) =>
        Sum(diameters, Concentric.Exact(2, ratio, stokes), k => Wave(ratio, k, new(0, Math.PI / 2 * stokes)));

    private static Complex Sum(double diameters, Complex plane, Func<double, Complex> wave) => Enumerable.Range(1, 30).Aggregate(
        8 / (Math.PI * Math.PI) * plane,
        (sum, n) => sum + Math.Pow(4 / (Math.PI * (4 * n * n - 1)), 2) * wave(Math.PI * n / diameters));

    /// <summary>
    /// The velocity is ∇φ + ∇ × (χ e_z) + ∇ × ∇ × (η e_z), where φ goes as I₁ and K₁ of kr, and χ and η as those of βr.
    /// </summary>
    /// <param name="inertia">iΩ/ν, which is β² − k².</param>
    private static Complex Wave(double ratio, double k, Complex inertia)
    {
        var beta = Complex.Sqrt(inertia + k * k);

        // Of each of the six flows: the radial, azimuthal and axial velocity, and at r = 1 its share of the force.
        Complex[][] Flows(double r) =>
        [
            .. from f in Bessels(k, r)
               select new[] { f.Slope, -f.Value / r, -k * f.Value, -f.Value + (f.Value - f.Slope) / inertia },
            .. from f in Bessels(beta, r)
               select new[] { f.Value / r, -f.Slope, 0, (f.Slope - (beta * beta + 1) * f.Value) / inertia },
            .. from f in Bessels(beta, r)
               select new[] { k * f.Slope, -k * f.Value / r, -beta * beta * f.Value, k * (f.Value - f.Slope) / inertia },
        ];
        var (inner, outer) = (Flows(1), Flows(ratio));
        var amplitudes = CreateMatrix.Dense(6, 6, (i, j) => (i < 3 ? inner : outer)[j][i % 3])
            .Solve(CreateVector.Dense<Complex>([1, -1, 0, 0, 0, 0]));
        return amplitudes.Zip(inner, (amplitude, flow) => amplitude * flow[3]).Aggregate(Complex.Add);
    }

    /// <summary>I₁(ar) and K₁(ar), with their derivatives by r.</summary>
    private static (Complex Value, Complex Slope)[] Bessels(Complex a, double r)
    {
        var (i, k) = (SpecialFunctions.BesselI(1, a * r), SpecialFunctions.BesselK(1, a * r));
        return [(i, a * SpecialFunctions.BesselI(0, a * r) - i / r), (k, -a * SpecialFunctions.BesselK(0, a * r) - k / r)];
    }
}
