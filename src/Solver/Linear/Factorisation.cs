namespace ParFsi.Solver.Linear;

/// <summary>Who factorises the coupled matrix of a system, if anyone does.</summary>
internal abstract record Factorisation
{
    /// <param name="isDirect">What <see cref="SolverChoice"/> chose.</param>
    /// <param name="petsc">PETSc's options for its own factors.</param>
    public static Factorisation For(FlowProblem problem, bool isDirect, PetscOptions options, string petsc) =>
        options.IsGiven("-pc_type") ? new Petsc(petsc)
        : !isDirect ? new None()
        : FactorPolicy.HasFronts(problem) && !options.Has("-pc_factor_", "-mat_", "-real_pc_", "-real_mat_") ? new Frontal([])
        : new Petsc(petsc);

    /// <summary>The discretisation's own preconditioner serves.</summary>
    public sealed record None : Factorisation;

    /// <param name="Border">Coordinates on which the Schur complement is wanted too.</param>
    public sealed record Frontal(IReadOnlyList<Coordinate> Border) : Factorisation;

    /// <summary>A user's own preconditioner is one of these too, since it needs the whole matrix.</summary>
    public sealed record Petsc(string Options) : Factorisation;

    public Factorisation WithBorder(IReadOnlyList<Coordinate> border) => this is Frontal ? new Frontal(border) : this;
}
