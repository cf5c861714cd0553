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
    private readonly Krylov? pressureSolver;
    private readonly RippleCorrection? ripples;
    private readonly int velocities, owned, stride;
    private readonly double[] viscous, source;
    private readonly double[]? inverseMass;

    /// <summary>Collective.</summary>
    /// <param name="follows">Whether the predictor will be asked to follow the convection.</param>
    public SegregatedPreconditioner(ReducedSystem system, Terms terms, PetscOptions options, bool follows = false)
    {
        (this.system, flow) = (system, system.Flow);
        var method = flow.Method;
        (velocities, owned, stride) = (method.FirstPressure, method.Owned, method.IsSeparable ? method.Dimension : 1);
        viscous = flow.Viscosity == 0 ? new double[owned - velocities]
            : Array.ConvertAll(flow.Diagonal(terms with { Mass = 0 })[velocities..owned], schur => 1 / schur);
        source = new double[owned - velocities];
        var mass = flow.Diagonal(new(Mass: 1));
        Predictor = new VelocityPredictor(system, terms, mass, follows, options);
        Garbage.Release(method.Domain);
        if (method is Fve fve && flow.Viscosity > 0)
            ripples = new RippleCorrection(flow, fve, flow.Viscosity, options);
        if (terms.Mass == 0)
            return;
        inverseMass = method.IsSeparable ? new double[velocities / stride] : null;
        for (var node = 0; node < inverseMass?.Length; node++)
            inverseMass[node] = 1 / mass[node * stride];
        var defaults = "-ksp_type preonly " + SolverChoice.Multigrid(method.Dimension);
        pressureSolver = new Krylov(options, "pressure_", defaults, Laplacian(mass)).ReleaseMatrix();
    }

    public VelocityPredictor Predictor { get; }

    /// <summary>On the fluid's part of reduced vectors. Collective.</summary>
    public void Apply(ReadOnlySpan<double> input, Span<double> output)
    {
        Span<double> velocity = output[..velocities], pressure = output[velocities..owned];
        Vectors.Divide(output[..owned], input, system.Scales);
        Array.Clear(source);
        Vectors.AddScaled(source, -1, pressure);
        if (inverseMass is not null)
        {
            Predictor.Apply(output);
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
            Predictor.Apply(output);
        }
        Vectors.Divide(output[..owned], output, system.Scales);
    }

    public void Dispose()
    {
        Predictor.Dispose();
        pressureSolver?.Dispose();
        ripples?.Dispose();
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

    private SparseMatrix Laplacian(double[] mass)
    {
        var rows = Numbering.Of(flow, velocities, owned);
        var laplacian = SparseMatrix.Assemble(flow.Ranks, rows.Count, matrix =>
        {
            flow.Method.AddPressureLaplacian(matrix, rows.Indices, mass, flow.Constraints.OpenFaces, flow.Level.Grounds);
            rows.AddIdle(matrix);
        });
        laplacian.DeclareSymmetric(definite: true);
        return laplacian;
    }
}
