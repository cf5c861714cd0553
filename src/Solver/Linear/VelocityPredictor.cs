namespace ParFsi.Solver.Linear;

/// <summary>An approximate inverse of the momentum equations without their pressure. Every method is collective.</summary>
internal sealed class VelocityPredictor : IDisposable
{
    private readonly FlowOperator flow;
    private readonly Krylov solver;
    private readonly int stride;
    private readonly double[] part, solved;

    // Null where the matrix has been freed.
    private readonly Action<SparseMatrix>? refill;
    private Terms terms;

    /// <param name="mass">The mass matrix's diagonal.</param>
    public VelocityPredictor(ReducedSystem system, Terms given, double[] mass, PetscOptions options)
    {
        (flow, terms) = (system.Flow, given);
        stride = flow.Method.IsSeparable ? flow.Method.Dimension : 1;
        var rows = Numbering.Of(flow, 0, flow.Method.FirstPressure, stride);
        (part, solved) = (new double[rows.Count], new double[rows.Count]);
        var diagonal = stride == 1 ? Array.ConvertAll(system.Scales, scale => 1 / (scale * scale)) : null;
        var block = new OperatorBlock(flow, rows, rows, slip: stride == 1);
        void Fill(SparseMatrix matrix)
        {
            block.AddTo(matrix, terms with { Pressure = 0 });
            rows.AddIdle(matrix);
            if (stride == 1)
                matrix.AddHeldDirections(flow, rows, diagonal);
        }
        var matrix = SparseMatrix.Assemble(flow.Ranks, rows.Count, Fill);
        if (terms.Convection == 0)
            matrix.DeclareSymmetric(definite: true);

        // Where inertia rules on the scale of a cell, a local solver is as good as multigrid. Penalties on the divergence
        // defeat multigrid's smoothers, and take fill and overlap. Without fill, the factors of fast convection are unstable.
        const string Local = "-sub_pc_factor_shift_type positive_definite ";
        const string Filled = Local + "-sub_pc_type ilu -sub_pc_factor_mat_ordering_type rcm -sub_pc_factor_levels ";
        var isStiff = stride > 1 && Stiffness(system.Scales, mass) > 12;
        var choice = stride == 1 ? Filled + "1 -pc_type asm"
            : isStiff ? SolverChoice.Multigrid(flow.Method.Dimension)
            : terms.Convection == 0 ? Local + "-pc_type bjacobi -sub_pc_type icc"
            : Filled + $"{(flow.Method.Dimension == 2 ? 2 : 1)} -pc_type bjacobi";
        solver = new Krylov(options, "velocity_", "-ksp_type preonly " + choice, matrix);
        if (stride > 1 && !isStiff && terms.Convection != 0)
            refill = Fill;
        else
            solver.ReleaseMatrix();
    }

    /// <summary>Takes up the convection as it is now, if that costs only about an iteration.</summary>
    public void Follow(Terms now)
    {
        terms = now;
        if (refill is not null)
            solver.Refill(refill);
    }

    /// <summary>In place, a component at a time where they share one matrix.</summary>
    public void Apply(Span<double> values)
    {
        for (var component = 0; component < stride; component++)
        {
            for (var i = 0; i < part.Length; i++)
                part[i] = values[i * stride + component];
            solver.Solve(part, solved);
            for (var i = 0; i < part.Length; i++)
                values[i * stride + component] = solved[i];
        }
        flow.Constraints.KeepFree(values);
    }

    public void Dispose() => solver.Dispose();

    /// <summary>The diagonal over its inertia, as a mean over the nodes.</summary>
    private double Stiffness(double[] scales, double[] mass)
    {
        var (sum, count) = (0.0, flow.Method.FirstPressure);
        for (var i = 0; i < count; i++)
            sum += 1 / (scales[i] * scales[i] * terms.Mass * mass[i]);
        return flow.Ranks.Sum(sum) / flow.Ranks.Sum((long)count);
    }
}
