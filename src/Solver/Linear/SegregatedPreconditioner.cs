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
    private readonly Projection projection;
    private readonly RippleCorrection? ripples;
    private readonly int velocities, owned;
    private readonly bool projects;
    private readonly double[] viscous, source;
    private readonly double[]? convected;

    /// <summary>Collective.</summary>
    public SegregatedPreconditioner(ReducedSystem system, Terms terms, PetscOptions options)
    {
        (this.system, flow) = (system, system.Flow);
        var method = flow.Method;
        (velocities, owned, projects) = (method.FirstPressure, method.Owned, method.IsSeparable && terms.Mass > 0);
        viscous = flow.Viscosity == 0 ? new double[owned - velocities]
            : Array.ConvertAll(flow.Diagonal(terms with { Mass = 0 })[velocities..owned], schur => 1 / schur);
        source = new double[owned - velocities];
        var mass = flow.Diagonal(new(Mass: 1));
        Predictor = new VelocityPredictor(system, terms, mass, options);
        Garbage.Release(method.Domain);
        if (method is Fve fve && flow.Viscosity > 0)
        {
            ripples = new RippleCorrection(flow, fve, flow.Viscosity, options);
            Vectors.Scale(viscous.AsSpan(method.Domain.CellCount), RippleCorrection.PointwiseShare(method.Dimension));
        }
        projection = new Projection(flow, terms.Mass > 0 ? mass : null, options);
        convected = projects && terms.Convection != 0 ? new double[owned] : null;
    }

    public VelocityPredictor Predictor { get; }

    /// <summary>On the fluid's part of reduced vectors. Collective.</summary>
    public void Apply(ReadOnlySpan<double> input, Span<double> output)
    {
        Span<double> velocity = output[..velocities], pressure = output[velocities..owned];
        Vectors.Divide(output[..owned], input, system.Scales);
        Array.Clear(source);
        Vectors.AddScaled(source, -1, pressure);
        if (projects)
        {
            Predictor.Apply(output);
            Vectors.AddScaled(source, 1, projection.Divergence(velocity));
            projection.Solve(source, pressure);
            var correction = projection.Accelerate(projection.Gradient(pressure));
            Vectors.AddScaled(velocity, -1, correction);
            if (convected is not null)
                correction.CopyTo(convected);
            CompletePressure(pressure);
            if (convected is not null)
                AddConvection(convected, pressure);
        }
        else
        {
            projection.Solve(source, pressure);
            CompletePressure(pressure);
            Vectors.AddScaled(velocity, -1, projection.Gradient(pressure));
            Predictor.Apply(output);
        }
        Vectors.Divide(output[..owned], output, system.Scales);
    }

    public void Dispose()
    {
        Predictor.Dispose();
        projection.Dispose();
        ripples?.Dispose();
    }

    private void CompletePressure(Span<double> potential)
    {
        var inertia = system.Terms.Mass;
        for (var i = 0; i < potential.Length; i++)
            potential[i] = inertia * potential[i] + viscous[i] * source[i];
        ripples?.Add(source, potential);
    }

    /// <summary>Adds the pressure that convects the projection's correction: Elman's least-squares commutator.</summary>
    /// <param name="correction">It has room for the pressures too.</param>
    private void AddConvection(Span<double> correction, Span<double> pressure)
    {
        correction.CopyTo(flow.Input);
        flow.Apply(new() { Convection = 1 }, flow.Input);
        flow.Constraints.KeepFree(flow.Output);
        projection.Divergence(projection.Accelerate(flow.Output.AsSpan(0, velocities))).CopyTo(source);
        projection.Solve(source, correction[velocities..]);
        Vectors.AddScaled(pressure, 1, correction[velocities..]);
    }
}
