namespace ParFsi.Solver.Linear;

/// <summary>
/// Solves for the velocity and for the pressure in turn. With a diagonal mass matrix this is the paper's prediction,
/// projection and correction, and GMRES around it removes the splitting error. Without one it is the block triangle.
/// Either way the pressure follows Cahouet and Chabard: inertia acts through a Laplacian, viscosity pointwise.
/// </summary>
internal sealed class SegregatedPreconditioner : IDisposable
{
    private readonly ReducedSystem system;
    private readonly FlowOperator flow;
    private readonly Krylov velocitySolver;
    private readonly Krylov? pressureSolver;
    private readonly RippleCorrection? ripples;
    private readonly int velocities, owned, stride;
    private readonly double[] viscous, source, part, solved;
    private readonly double[]? inverseMass;

    /// <summary>Collective.</summary>
    public SegregatedPreconditioner(ReducedSystem system, Terms terms, PetscOptions options)
    {
        (this.system, flow) = (system, system.Flow);
        var method = flow.Method;
        (velocities, owned, stride) = (method.FirstPressure, method.Owned, method.IsSeparable ? method.Dimension : 1);
        viscous = flow.Viscosity == 0 ? new double[owned - velocities]
            : Array.ConvertAll(flow.Diagonal(terms with { Mass = 0 })[velocities..owned], schur => 1 / schur);
        source = new double[owned - velocities];
        part = new double[velocities / stride];
        solved = new double[velocities / stride];
        var mass = flow.Diagonal(new(Mass: 1));
        velocitySolver = VelocitySolver(terms, options, mass);
        Garbage.Release(method.Domain);
        if (method is Fve fve && flow.Viscosity > 0)
            ripples = new RippleCorrection(flow, fve, flow.Viscosity, options);
        if (terms.Mass == 0)
            return;
        inverseMass = method.IsSeparable ? new double[part.Length] : null;
        for (var node = 0; node < inverseMass?.Length; node++)
            inverseMass[node] = 1 / mass[node * stride];
        var defaults = "-ksp_type preonly " + SolverChoice.Multigrid(method.Dimension);
        pressureSolver = new Krylov(options, "pressure_", defaults, Laplacian(mass)).ReleaseMatrix();
    }

    /// <summary>On the fluid's part of reduced vectors. Collective.</summary>
    public void Apply(ReadOnlySpan<double> input, Span<double> output)
    {
        Span<double> velocity = output[..velocities], pressure = output[velocities..owned];
        Vectors.Divide(output[..owned], input, system.Scales);
        Array.Clear(source);
        Vectors.AddScaled(source, -1, pressure);
        if (inverseMass is not null)
        {
            Predict(output);
            Vectors.AddScaled(source, 1, Divergence(velocity));
            SolveLaplacian(pressure);
            var gradient = Gradient(pressure);
            for (var node = 0; node < inverseMass.Length; node++)
            {
                for (var i = node * stride; i < (node + 1) * stride; i++)
                    velocity[i] -= inverseMass[node] * gradient[i];
            }
            CompletePressure(pressure);
        }
        else
        {
            SolveLaplacian(pressure);
            CompletePressure(pressure);
            Vectors.AddScaled(velocity, -1, Gradient(pressure));
            Predict(output);
        }
        Vectors.Divide(output[..owned], output, system.Scales);
    }

    public void Dispose()
    {
        velocitySolver.Dispose();
        pressureSolver?.Dispose();
        ripples?.Dispose();
    }

    // In place, a component at a time where they share one matrix.
    private void Predict(Span<double> values)
    {
        for (var component = 0; component < stride; component++)
        {
            for (var i = 0; i < part.Length; i++)
                part[i] = values[i * stride + component];
            velocitySolver.Solve(part, solved);
            for (var i = 0; i < part.Length; i++)
                values[i * stride + component] = solved[i];
        }
        flow.Constraints.KeepFree(values);
    }

    private void SolveLaplacian(Span<double> potential)
    {
        potential.Clear();
        pressureSolver?.Solve(source, potential);
    }

    private void CompletePressure(Span<double> potential)
    {
        var inertia = system.Terms.Mass;
        for (var i = 0; i < potential.Length; i++)
            potential[i] = inertia * potential[i] + viscous[i] * source[i];
        ripples?.Add(source, potential);
    }

    private Span<double> Divergence(ReadOnlySpan<double> velocity) => Couple(velocity, 0)[velocities..owned];

    private Span<double> Gradient(ReadOnlySpan<double> pressure) => Couple(pressure, velocities)[..velocities];

    private Span<double> Couple(ReadOnlySpan<double> values, int start)
    {
        values.CopyTo(flow.Input.AsSpan(start));
        flow.Apply(new(Pressure: 1) { OnlyDivergence = start == 0, OnlyGradient = start > 0 }, flow.Input);
        flow.Constraints.KeepFree(flow.Output);
        return flow.Output;
    }

    private Krylov VelocitySolver(Terms terms, PetscOptions options, double[] mass)
    {
        var rows = Numbering.Of(flow, 0, velocities, stride);
        var diagonal = stride == 1 ? Array.ConvertAll(system.Scales, scale => 1 / (scale * scale)) : null;
        var matrix = SparseMatrix.Assemble(flow.Ranks, rows.Count, rows.Count, matrix =>
        {
            matrix.AddBlock(flow, terms with { Pressure = 0 }, rows, rows, slip: stride == 1);
            rows.AddIdle(matrix);
            if (stride == 1)
                matrix.AddHeldDirections(flow, rows, diagonal);
        });
        if (terms.Convection == 0)
            matrix.DeclareSymmetric(definite: true);

        // Where inertia rules on the scale of a cell, a local solver is as good as multigrid. Penalties on the divergence
        // defeat multigrid's smoothers, and take fill and overlap.
        const string Local = "-sub_pc_factor_shift_type positive_definite ";
        var choice = stride == 1
            ? Local + "-pc_type asm -sub_pc_type ilu -sub_pc_factor_levels 1 -sub_pc_factor_mat_ordering_type rcm"
            : Stiffness(terms, mass) > 12 ? SolverChoice.Multigrid(flow.Method.Dimension)
            : Local + $"-pc_type bjacobi -sub_pc_type {(terms.Convection == 0 ? "icc" : "ilu")}";
        return new Krylov(options, "velocity_", "-ksp_type preonly " + choice, matrix).ReleaseMatrix();
    }

    /// <summary>The diagonal over its inertia, as a mean over the nodes.</summary>
    private double Stiffness(Terms terms, double[] mass)
    {
        var sum = 0.0;
        for (var i = 0; i < velocities; i++)
            sum += 1 / (system.Scales[i] * system.Scales[i] * terms.Mass * mass[i]);
        return flow.Ranks.Sum(sum) / flow.Ranks.Sum((long)velocities);
    }

    private SparseMatrix Laplacian(double[] mass)
    {
        var rows = Numbering.Of(flow, velocities, owned);
        var laplacian = SparseMatrix.Assemble(flow.Ranks, rows.Count, rows.Count, matrix =>
        {
            flow.Method.AddPressureLaplacian(matrix, rows.Indices, mass, flow.Constraints.OpenFaces, flow.Level.Grounds);
            rows.AddIdle(matrix);
        });
        laplacian.DeclareSymmetric(definite: true);
        return laplacian;
    }
}
