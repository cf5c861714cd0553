using System.Numerics;

namespace ParFsi.Analysis;

/// <summary>Pettigrew's estimate for a tube deep in a bundle: its neighbours act as a round vessel about it.</summary>
internal static class Pettigrew
{
    /// <summary>De, of that vessel. Turning a pattern does not change it.</summary>
    public static double EquivalentDiameter(Bundle bundle) =>
        bundle.Pitch * (bundle.Pattern is BundlePattern.Square or BundlePattern.RotatedSquare
            ? 1.07 + 0.56 * bundle.Pitch / bundle.Diameter
            : 0.96 + 0.5 * bundle.Pitch / bundle.Diameter);

    /// <summary>m − i c: the potential mass, and the damping of thin wall layers.</summary>
    /// <param name="ratio">De/D, which is infinite for a lone cylinder.</param>
    public static Complex Coefficient(double ratio, double stokes) =>
        new(Concentric.Potential(2, ratio), Concentric.Asymptotic(ratio, stokes).Imaginary);
}
