namespace ParFsi.Solver.Linear;

/// <summary>An approximate inverse, on reduced vectors. Every method is collective.</summary>
internal interface IPreconditioner : IDisposable
{
    void Apply(ReadOnlySpan<double> x, Span<double> y);

    /// <summary>Takes up the convection as it is now, if that costs only about an iteration.</summary>
    void Follow()
    {
    }
}

/// <summary>s M + J on the free unknowns, for a real or a complex s, as a real system. Every method is collective.</summary>
internal interface IShiftedSystem
{
    /// <summary>The length of this rank's part of a reduced vector.</summary>
    int Size { get; }

    /// <summary>Whether preconditioners are made from its symmetric part.</summary>
    bool IsSymmetric { get; }

    void Multiply(ReadOnlySpan<double> x, Span<double> y);

    /// <summary>What fills the matrix that PETSc factorises.</summary>
    Action<BlockMatrix> Matrix();

    FrontalPreconditioner Factorise(Border border);

    /// <summary>What stands in for those factors.</summary>
    IPreconditioner Approximate(PetscOptions options);
}

/// <param name="Basis">How many vectors it keeps before it restarts.</param>
/// <param name="IsFlexible">
/// That form saves one use of the preconditioner, and doubles the basis: right for few, costly iterations.
/// </param>
internal readonly record struct Gmres(double Tolerance, int MostIterations, bool IsFlexible, int Basis = 40)
{
    /// <summary>The basis for a flow without a time step, in which shorter ones stall. Only what is used takes memory.</summary>
    public const int Convective = 200;

    public string Options => (IsFlexible ? "-ksp_type fgmres" : "-ksp_type gmres -ksp_pc_side right")
        + FormattableString.Invariant($" -ksp_gmres_restart {Basis} -ksp_rtol {Tolerance} -ksp_max_it {MostIterations} ");
}

/// <summary>
/// Solves (s M + J) x = b by GMRES on the true operator, for a time step, a steady flow or a frequency. Every method is
/// collective.
/// </summary>
internal sealed class ShiftedSolver : IDisposable
{
    private readonly IShiftedSystem system;
    private readonly PetscOptions options;
    private readonly Timings timings;
    private readonly Factorisation factors;
    private IPreconditioner? preconditioner;
    private Krylov krylov;

    public ShiftedSolver(IShiftedSystem system, Gmres gmres, Factorisation factors, PetscOptions options, Timings timings)
    {
        (this.system, this.factors, this.options, this.timings) = (system, factors, options, timings);
        krylov = Build(gmres);
    }

    /// <summary>Whether PETSc has factors, which take many vectors at once.</summary>
    public bool SolvesInBlocks => factors is Factorisation.Petsc;

    /// <summary>On the border of frontal factors; empty without one, and on all ranks but the root.</summary>
    public double[] Complement => (preconditioner as FrontalPreconditioner)?.Complement ?? [];

    /// <summary>Starts from zero.</summary>
    /// <param name="scale">What the tolerance refers to, where that is more than the norm of b.</param>
    /// <returns>The iterations, and the reason if it failed.</returns>
    public (int Iterations, string? Failure) Solve(ReadOnlySpan<double> b, Span<double> x, double scale)
    {
        var (iterations, failure) = krylov.Solve(b, x, scale);
        return (iterations, failure is null ? null : $"GMRES did not converge ({failure} after {iterations} iterations)");
    }

    /// <summary>
    /// Likewise, but frontal factors stand for the inverse, to their single precision. Gives the reason if it failed.
    /// </summary>
    public string? Invert(ReadOnlySpan<double> b, Span<double> x)
    {
        if (preconditioner is not FrontalPreconditioner fronts)
            return Solve(b, x, 0).Failure;
        fronts.Apply(b, x);
        return null;
    }

    /// <inheritdoc cref="Krylov.Precondition"/>
    public void Precondition(int count, ReadOnlySpan<double> inputs, Span<double> outputs) =>
        krylov.Precondition(count, inputs, outputs);

    /// <inheritdoc cref="IPreconditioner.Follow"/>
    public void Follow()
    {
        using var phase = timings.Enter("preconditioner");
        preconditioner?.Follow();
    }

    /// <summary>Makes the preconditioner anew, for the system as it now is.</summary>
    public void Rebuild(Gmres gmres)
    {
        using var phase = timings.Enter("preconditioner");
        if (factors is Factorisation.Petsc)
        {
            krylov.Refill(system.Matrix());
        }
        else if (preconditioner is FrontalPreconditioner fronts)
        {
            fronts.Refactorise();
        }
        else
        {
            Dispose();
            krylov = Build(gmres);
        }
    }

    public void Dispose()
    {
        krylov.Dispose();
        preconditioner?.Dispose();
    }

    private Krylov Build(Gmres gmres)
    {
        using var phase = timings.Enter("preconditioner");
        if (factors is Factorisation.Petsc petsc)
            return new Krylov(options, "", gmres.Options + petsc.Options, system.Assemble(options.Ranks), system.Multiply);
        preconditioner =
            factors is Factorisation.Frontal frontal ? system.Factorise(frontal.Border) : system.Approximate(options);
        return new Krylov(options, "", gmres.Options, system.Size, system.Multiply, preconditioner.Apply);
    }
}
