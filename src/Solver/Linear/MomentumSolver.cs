namespace ParFsi.Solver.Linear;

/// <summary>An approximate inverse of the momentum equations without their pressure. Every method is collective.</summary>
internal interface IMomentumSolver : IDisposable
{
    /// <summary>In place. The pressures that follow the owned velocities stay, but for Dirichlet ones.</summary>
    void Solve(Span<double> values);

    /// <inheritdoc cref="IPreconditioner.Follow"/>
    void Follow()
    {
    }
}

/// <summary>One of PETSc's.</summary>
internal sealed class MomentumSolver : IMomentumSolver
{
    private readonly Constraints constraints;
    private readonly Krylov solver;
    private readonly int stride;
    private readonly double[] part, solved;

    // Null where the matrix has been freed.
    private readonly Action<SparseMatrix>? refill;

    /// <param name="preconditioner">PETSc's options.</param>
    /// <param name="isScalar">Whether the components share one matrix.</param>
    /// <param name="follows">Whether the matrix is kept, to be filled again in each step.</param>
    public MomentumSolver(RealSystem system, PetscOptions options, string preconditioner, bool isScalar, bool follows = false)
    {
        var (equations, space) = (system.Equations, system.Space);
        (constraints, stride) = (equations.Constraints, isScalar ? space.Components : 1);
        var rows = Numbering.Of(equations, space.OwnedPart(0), stride);
        (part, solved) = (new double[rows.Count], new double[rows.Count]);
        var block = new OperatorBlock(equations, rows, rows, slip: !isScalar);
        void Fill(SparseMatrix matrix)
        {
            block.AddTo(matrix, system.Frozen.VelocityBlock);
            rows.AddDirichlet(matrix);
            if (!isScalar)
                matrix.AddSlipConstraints(equations, rows, system.Scales);
        }
        var matrix = SparseMatrix.Assemble(space.Ranks, rows.Count, Fill);
        if (system.IsSymmetric)
            matrix.DeclareSymmetric(definite: true);
        solver = new Krylov(options, "velocity_", "-ksp_type preonly " + preconditioner, matrix);
        if (follows)
            refill = Fill;
        else
            solver.ReleaseMatrix();
        Garbage.Release(space.Domain);
    }

    public void Follow()
    {
        if (refill is not null)
            solver.Refill(refill);
    }

    public void Solve(Span<double> values)
    {
        for (var component = 0; component < stride; component++)
        {
            for (var i = 0; i < part.Length; i++)
                part[i] = values[i * stride + component];
            solver.Solve(part, solved);
            for (var i = 0; i < part.Length; i++)
                values[i * stride + component] = solved[i];
        }
        constraints.KeepFree(values);
    }

    public void Dispose() => solver.Dispose();
}
