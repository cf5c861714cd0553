namespace ParFsi.Solver.Linear;

/// <summary>The one rule for a preconditioner, by which both the solver and the estimate of its memory go.</summary>
/// <param name="IsDirect">Whether it is the factors of the coupled matrix, and not the discretisation's own.</param>
/// <param name="IsConvective">Whether convection is strong enough to belong in it.</param>
public readonly record struct SolverChoice(bool IsDirect, bool IsConvective)
{
    // From this amplitude over the diameter on, an oscillation's convection rivals its inertia.
    private const double ConvectiveAmplitude = 0.3;

    /// <summary>Whether factors were passed over only because multigrid should be quicker. They take over if it stalls.</summary>
    public bool HasReserve { get; private init; }

    /// <param name="hasFastFactors">Whether the PETSc at hand has factors that suit the mesh.</param>
    public static SolverChoice For(Workload work, bool hasFastFactors = true)
    {
        if (work.Scheme.NeedsFactors)
            return new(IsDirect: true, IsConvective: true);
        if (work.HasColumns)
            return new(IsDirect: false, IsConvective: false);
        var swings = work.Scheme.FollowsConvection(work);
        bool IsDirect(Workload work) => work.Asked == LinearSolver.Automatic
            ? hasFastFactors && !swings && work.Scheme.PrefersFactors(work)
            : work.Asked == LinearSolver.Direct;
        var isDirect = IsDirect(work);
        return new(isDirect, work.HasStream || work.KeuleganCarpenter > ConvectiveAmplitude || (swings && !isDirect))
        {
            HasReserve = !isDirect && IsDirect(work.Endless),
        };
    }
}
