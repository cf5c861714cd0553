namespace ParFsi.Solver.Fve;

/// <summary>
/// The paper's prediction, projection and correction, which a diagonal mass matrix allows. GMRES around it removes its splitting
/// error.
/// </summary>
internal sealed class ProjectionMethod : SegregatedPreconditioner
{
    private readonly double[] inverseMass;

    // The projection's correction to the velocity, where convection acts on it. It has room for ghosts.
    private readonly double[]? correction;

    /// <param name="mass">The mass matrix's diagonal.</param>
    public ProjectionMethod(RealSystem system, IMomentumSolver momentum, PressureSchur schur, double[] mass)
        : base(system, momentum, schur)
    {
        inverseMass = new double[Space.FirstPressure / Space.Components];
        for (var node = 0; node < inverseMass.Length; node++)
            inverseMass[node] = 1 / mass[node * Space.Components];
        correction = system.IsSymmetric ? null : new double[Space.Size];
    }

    protected override void Sweep(Span<double> values, Span<double> source)
    {
        Span<double> velocity = values[..Space.FirstPressure], pressure = values[Space.FirstPressure..];
        Momentum.Solve(values);
        AddDivergence(velocity, source);
        Schur.SolvePoisson(source, pressure);
        using (var gradient = Space.Scratch.Take())
        {
            Equations.FreeGradient(pressure, gradient);
            Accelerate(gradient);
            Vectors.AddScaled(velocity, -1, gradient);
            if (correction is not null)
                gradient.Values.CopyTo(correction, 0);
        }
        Schur.Complete(source, pressure);
        if (correction is not null)
            AddConvection(correction, pressure, source);
    }

    /// <summary>Divides the forces on the owned nodes by their masses.</summary>
    private void Accelerate(Span<double> forces)
    {
        var components = Space.Components;
        for (var node = 0; node < inverseMass.Length; node++)
        {
            for (var i = node * components; i < (node + 1) * components; i++)
                forces[i] *= inverseMass[node];
        }
    }

    /// <summary>
    /// Adds the pressure that convects a velocity, by Elman's least-squares commutator. It spoils that and the source.
    /// </summary>
    private void AddConvection(Span<double> velocity, Span<double> pressure, Span<double> source)
    {
        using (var convected = Space.Scratch.Take())
        {
            Equations.Convection.Apply(velocity, convected);
            convected.Values.CopyTo(velocity);
        }
        Equations.Constraints.KeepFree(velocity);
        Accelerate(velocity);
        source.Clear();
        AddDivergence(velocity[..Space.FirstPressure], source);
        Schur.SolvePoisson(source, velocity[..source.Length]);
        Vectors.AddScaled(pressure, 1, velocity);
    }
}
