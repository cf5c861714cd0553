namespace ParFsi.Solver.Linear;

/// <summary>
/// GMRES on the true equations of a step. Its preconditioner is built from an earlier step's, and only built again once it
/// has cost more iterations than that takes. Every method is collective.
/// </summary>
internal sealed class StepSolver : IDisposable
{
    /// <summary>Of the residual, relative to the change in a step.</summary>
    public const double Tolerance = 1e-5;

    private readonly ReducedSystem system;
    private readonly PetscOptions options;
    private readonly Timings timings;
    private readonly bool direct, coupled, convective;
    private readonly double[] residual, correction;
    private Krylov gmres;
    private SegregatedPreconditioner? segregated;
    private double builtInertia;
    private int fewest, most, excess, builtBasis;

    /// <param name="convective">Whether convection is strong enough to belong in the preconditioner.</param>
    public StepSolver(ReducedSystem system, PetscOptions options, Timings timings, bool direct, bool convective)
    {
        this.system = system;
        this.options = options;
        this.timings = timings;
        this.direct = direct;
        this.convective = convective;
        (residual, correction) = (new double[system.Size], new double[system.Size]);

        // A user's own preconditioner needs the whole matrix too.
        coupled = direct || options.IsGiven("-pc_type");
        gmres = Build();
    }

    public long Iterations { get; set; }

    /// <summary>The last residual that was corrected, over the one that would have needed no correction.</summary>
    public double Defect { get; private set; }

    private Terms Frozen => convective ? system.Terms : system.Terms with { Convection = 0, Upwind = false };

    /// <summary>Makes a state meet the equations, keeping its given values. Gives the reason if it cannot.</summary>
    /// <param name="load">What the equations add to the operator's product.</param>
    /// <param name="bodies">Their velocities, which are corrected too.</param>
    /// <param name="bodyResiduals">Of their own equations, without the fluid's force.</param>
    /// <param name="norm">Of the change to expect in the velocity.</param>
    /// <param name="reduction">Where not zero, only so much of the residual need be removed.</param>
    public string? Correct(
        Span<double> state, ReadOnlySpan<double> load,
        Span<double> bodies, Span<double> bodyResiduals, double norm, double reduction = 0)
    {
        var flow = system.Flow;
        flow.Apply(system.Terms, state, load);
        system.Reduce(flow.Output, bodyResiduals, residual);
        var size = Math.Sqrt(flow.Ranks.Sum(Vectors.Dot(residual, residual)));
        if (!double.IsFinite(size))
            return "the equations hold a value that is not a number";
        Defect = size == 0 ? 0 : size / (Tolerance * norm);

        if (excess > RebuildCost || builtBasis < Basis || Math.Abs(system.Terms.Mass - builtInertia) > 0.4 * builtInertia)
            Rebuild();
        else if (convective)
            Follow();

        var (isFresh, scale) = (fewest == int.MaxValue, Math.Max(norm, reduction * size / Tolerance));
        var failure = Solve(scale);
        if (failure is not null && (!isFresh || builtBasis < Basis))
        {
            Rebuild();
            failure = Solve(scale);
        }
        system.Expand(correction, flow.Input, bodyResiduals);
        Vectors.AddScaled(state[..flow.Method.Owned], -1, flow.Input);
        Vectors.AddScaled(bodies, -1, bodyResiduals);
        flow.Level.Centre(state);
        return failure;
    }

    public void Dispose()
    {
        gmres.Dispose();
        segregated?.Dispose();
    }

    /// <summary>In iterations.</summary>
    private int RebuildCost => system.Flow.Method.Dimension == 2 && direct ? 100 : 200;

    private bool IsLarge => system.Flow.Method.Layout.Map.Total > 3e6;

    /// <summary>fve's projection is mostly so near the inverse that a short basis will do. Where it is not, one stalls.</summary>
    private bool IsNearInverse => !coupled && system.Flow.Method.IsSeparable && system.Terms.Mass > 0 && most <= 100;

    /// <summary>How many vectors GMRES keeps before it restarts.</summary>
    private int Basis => !IsNearInverse ? 40 : IsLarge && !convective ? 4 : 12;

    /// <summary>This form saves one use of the preconditioner, and doubles the basis: right for few, costly iterations.</summary>
    private bool IsFlexible => direct || (IsNearInverse && (system.Flow.Method.Dimension == 2 || !IsLarge));

    private string? Solve(double scale)
    {
        var (iterations, failure) = gmres.Solve(residual, correction, scale);
        (Iterations, most) = (Iterations + iterations, Math.Max(most, iterations));

        // Without convection in it, the preconditioner comes and goes with the motion, and a new one seldom helps.
        fewest = Math.Min(fewest, Math.Max(iterations, convective ? 4 : 20));
        excess += Math.Max(0, iterations - (direct ? fewest : 3 * fewest));
        return failure is null ? null : $"GMRES did not converge ({failure} after {iterations} iterations)";
    }

    private void Follow()
    {
        using var phase = timings.Enter("preconditioner");
        segregated?.Predictor.Follow(Frozen);
    }

    private void Rebuild()
    {
        if (!coupled)
        {
            Dispose();
            gmres = Build();
            return;
        }
        using var phase = timings.Enter("preconditioner");
        (builtInertia, fewest, excess) = (system.Terms.Mass, int.MaxValue, 0);
        gmres.Refill(system.Matrix(Frozen));
    }

    private Krylov Build()
    {
        using var phase = timings.Enter("preconditioner");
        (builtInertia, builtBasis, fewest, excess) = (system.Terms.Mass, Basis, int.MaxValue, 0);

        var common = (IsFlexible ? "-ksp_type fgmres" : "-ksp_type gmres -ksp_pc_side right")
            + FormattableString.Invariant($" -ksp_gmres_restart {Basis} -ksp_rtol {Tolerance} -ksp_max_it 1000 ");
        if (!coupled)
        {
            segregated = new SegregatedPreconditioner(system, Frozen, options);
            var elimination = new BodyElimination(system, segregated.Apply);
            return new Krylov(options, "", common, system.Size, system.Multiply, elimination.Apply);
        }
        var matrix = SparseMatrix.Assemble(options.Ranks, system.Size, system.Matrix(Frozen));
        if (!convective)
            matrix.DeclareSymmetric(definite: false);
        var factors = SolverChoice.Factors(system.Flow.Method.Domain, symmetric: !convective);
        return new Krylov(options, "", common + factors, matrix, system.Multiply);
    }
}
