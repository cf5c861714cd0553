using ParFsi.Solver;

namespace ParFsi.Studies.Errors;

/// <summary>
/// The one rule for errors, in a run and in a matrix. If the error falls to a share q from one solve to the next, that of the
/// finer is q/(1 − q) times their difference (Richardson). Here q is observed: it is the share to which the residual falls.
/// Errors of opposite signs may cancel in that difference, but not in a residual, so a share of the residual is added.
/// </summary>
/// <param name="OfForce">q of the whole force.</param>
/// <param name="OfViscosity">q of the part that viscosity makes.</param>
/// <param name="Ratio">Of the two solves' sizes.</param>
/// <param name="Left">The finer solve's residual.</param>
internal sealed record Convergence(double OfForce, double OfViscosity, double Ratio, Residual? Left = null)
{
    // The residual's parts weigh in the error only roughly as they do in its sum.
    private const double Safety = 2;

    // Quadratic elements reach order 4, and are trusted to a little less. The sharpest corner leaves order 1: what falls much
    // more slowly has not yet begun to converge.
    private const double MostOrder = 3.5, LeastOrder = 0.6;

    // Two solves that differ by more than this share tell little of a third.
    private const double MostChange = 0.25;

    // The shares of the residual's parts that are added, and of the damping's error that the mass has at least.
    private const double OfInertial = 0.25, OfViscous = 0.5, AcrossPhases = 0.5;

    /// <summary>
    /// Whether the difference of the two solves in one entry is to be trusted, with no regard to its neighbours.
    /// </summary>
    public bool IsSmooth => Left is not null && Ratio != MeshLevel.Apart;

    /// <summary>The error of the finer solve, over the difference of the two.</summary>
    public double OfDifference => Factor(OfForce);

    /// <summary>Whether the cells on the walls are still too high to see the viscous layer.</summary>
    private bool MissesLayer => OfViscosity >= 1;

    /// <param name="coarse">Null where the scheme has no residual. It then converges at its least order.</param>
    public static Convergence Between(Residual? coarse, Residual? fine, double ratio, SpatialScheme scheme)
    {
        static double Share(double now, double before) => before > 0 ? now / before : 0;
        if (coarse is null || fine is null)
            return AtOrder(scheme.ConvergenceOrder, ratio);
        var ofForce = Math.Max(
            Share(fine.Inertial + fine.Viscous, coarse.Inertial + coarse.Viscous), Share(fine.Rough, coarse.Rough));
        return new(ofForce, Share(fine.Viscous, coarse.Viscous), ratio, fine);
    }

    public static Convergence AtOrder(double order, double ratio) => new(Math.Pow(ratio, -order), Math.Pow(ratio, -order), ratio);

    /// <summary>
    /// Those of the finer solve. Mass and damping are parts of one complex force, whose error may have any phase: the larger part
    /// is no better than the smaller in absolute terms, nor the smaller in relative ones.
    /// </summary>
    /// <param name="change">The sizes of the differences between the two solves.</param>
    /// <param name="size">Those of the largest coefficients.</param>
    /// <param name="own">Those of this entry's bodies.</param>
    public (double Mass, double Damping) Errors(
        (double Mass, double Damping) change, (double Mass, double Damping) size, (double Mass, double Damping) own)
    {
        var (larger, ofForce) = (Math.Max(size.Mass, size.Damping), OfDifference);
        var viscous = Math.Max(ofForce, Factor(OfViscosity)) * change.Damping;

        // Meshes that are made apart agree by chance more often.
        var (left, chance) = (Left ?? new(0, 0, 0, 0), IsSmooth ? 1 : 2);
        var mass = Math.Max(ofForce * change.Mass, chance * AcrossPhases * viscous * size.Mass / larger);
        var damping = Math.Max(viscous, ofForce * change.Mass * (MissesLayer ? 1 : size.Damping / larger));
        return (
            mass + chance * OfInertial * left.Inertial * own.Mass,
            damping + chance * (OfInertial * left.Inertial + OfViscous * left.OfDamping) * own.Damping);
    }

    /// <summary>A warning, unless the two solves are in their asymptotic range.</summary>
    /// <param name="change">Their largest difference, over the largest coefficient.</param>
    /// <param name="where">Such as " at 5 Hz".</param>
    public IEnumerable<string> Doubts(double change, string where)
    {
        var reason = MissesLayer ? "the viscous error does not fall on the finer mesh"
            : OfForce > Math.Pow(Ratio, -LeastOrder)
            ? $"the error falls only at order {Math.Max(0, -Math.Log(OfForce, Ratio)):0.0}"
            : change > MostChange ? $"the two meshes differ by {100 * change:F0}%"
            : null;
        return reason is null ? [] :
        [
            $"Doubtful: the solutions{where} are not yet in their asymptotic range, since {reason}. The estimated errors may be "
            + "too small. Use a finer mesh, as a tolerance in [matrix] makes. Where a moving wall touches a fixed one, the force "
            + "has no limit.",
        ];
    }

    private double Factor(double share) =>
        Safety / (1 / Math.Clamp(share, Math.Pow(Ratio, -MostOrder), Math.Pow(Ratio, -LeastOrder)) - 1);
}
