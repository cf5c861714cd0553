namespace ParFsi.Solver.Linear;

/// <summary>Who factorises the coupled matrix of a system, if anyone does.</summary>
internal abstract record Factorisation
{
    /// <param name="isDirect">What <see cref="SolverChoice"/> chose.</param>
    /// <param name="petsc">PETSc's options for its own factors.</param>
    public static Factorisation For(FlowProblem problem, bool isDirect, PetscOptions options, string petsc) =>
        options.IsGiven("-pc_type") ? new Petsc(petsc)
        : !isDirect ? new None()
        : FactorPolicy.HasFronts(problem) && !options.Has("-pc_factor_", "-mat_", "-real_pc_", "-real_mat_")
            ? new Frontal(Border.None)
        : new Petsc(petsc);

    /// <summary>The discretisation's own preconditioner serves.</summary>
    public sealed record None : Factorisation;

    public sealed record Frontal(Border Border) : Factorisation;

    /// <summary>A user's own preconditioner is one of these too, since it needs the whole matrix.</summary>
    public sealed record Petsc(string Options) : Factorisation;

    public Factorisation WithBorder(Border border) => this is Frontal ? new Frontal(border) : this;
}
