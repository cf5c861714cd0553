namespace ParFsi.Solver.Equations;

/// <summary>
/// The discrete Navier–Stokes equations M dx/dt + J x + b = 0, for x = (v, p/ρ), on the mesh as it now stands and with no
/// condition imposed. J = S + C is Picard's Jacobian: it is exact for a given convecting velocity.
/// </summary>
internal sealed class FlowEquations
{
    /// <summary>Collective.</summary>
    public FlowEquations(FlowProblem problem)
    {
        (Problem, Points, Space) = (problem, problem.Domain.Points, problem.Scheme.CreateSpace(problem.Domain));
        Cells = Space.Dimension == 2 ? Space.CreateCellTerms<Lanes, Two>(problem) : Space.CreateCellTerms<Lanes, Three>(problem);
        Constraints = new Constraints(Space, problem);
        Terms = [Cells, .. problem.Scheme.CreateBoundaryTerms(Space, Constraints, problem)];
        Level = new PressureLevel(Space, Constraints.IsClosed);
    }

    public FlowProblem Problem { get; }

    public FlowSpace Space { get; }

    public Constraints Constraints { get; }

    public PressureLevel Level { get; }

    public CellTerms Cells { get; }

    /// <summary><see cref="Cells"/>, and then the others.</summary>
    public Term[] Terms { get; }

    /// <summary>Where not null, the symbolic part of each factorisation is kept for the next on the same border.</summary>
    public Dictionary<IReadOnlyList<Coordinate>, EliminationPlan>? Plans { get; set; }

    /// <summary>Where the subdomain's nodes are now.</summary>
    public double[] Points { get; private set; }

    /// <summary>M, with any penalty on the divergence.</summary>
    public FlowOperator Mass => new(this, new(Mass: 1, DivergencePenalty: 1));

    /// <summary>M without that penalty.</summary>
    public FlowOperator GalerkinMass => new(this, new(Mass: 1));

    /// <summary>S: viscosity, the pressure's gradient and the divergence. It is symmetric.</summary>
    public FlowOperator Stokes => new(this, new(Viscosity: 1, Pressure: 1));

    /// <summary>C, by the velocity that <see cref="Convect"/> was given.</summary>
    public FlowOperator Convection => new(this, new(Convection: 1));

    public FlowOperator Jacobian => (Stokes + Convection).Stabilised;

    /// <summary>
    /// N: how J x changes with the state that J is frozen at, for the x that <see cref="Linearise"/> was given.
    /// </summary>
    public FlowOperator Newton => new FlowOperator(this, new(Newton: 1)).Stabilised;

    /// <summary>M with a rate of its own at each point, at which the flow there changes. Only a turbulent flow has it.</summary>
    public FlowOperator PseudoMass => new(this, new(PseudoMass: 1));

    /// <summary>J + N, the whole derivative of the steady equations.</summary>
    public FlowOperator Tangent => Jacobian + Newton;

    /// <summary>G, from pressures to velocities.</summary>
    public FlowOperator Gradient => new(this, new(Pressure: 1) { OnlyGradient = true });

    /// <summary>D = Gᵀ.</summary>
    public FlowOperator Divergence => new(this, new(Pressure: 1) { OnlyDivergence = true });

    /// <summary>
    /// Writes G p on the free velocities, of the owned pressures, to a vector with room for ghosts. Collective.
    /// </summary>
    public void FreeGradient(ReadOnlySpan<double> pressure, Span<double> gradient)
    {
        using var x = Space.Scratch.Take();
        pressure.CopyTo(x.Values.AsSpan(Space.FirstPressure));
        Gradient.Apply(x, gradient);
        Constraints.KeepFree(gradient);
    }

    /// <summary>Gives a local cell that is now inverted, or -1.</summary>
    public int Move(double[] points)
    {
        Points = points;
        foreach (var term in Terms)
            term.Update(points, []);
        return Cells.Move(points);
    }

    /// <inheritdoc cref="CellTerms.Convect"/>
    public void Convect(ReadOnlySpan<double> velocity, ReadOnlySpan<double> relative, double shift, Span<double> load)
    {
        foreach (var term in Terms)
            term.Update(Points, relative);
        Cells.Convect(velocity, relative, shift, load);
    }

    /// <summary>Lets a steady state convect, and takes the derivatives there. Its ghosts must be up to date.</summary>
    public void Linearise(ReadOnlySpan<double> state)
    {
        Convect(state, state, shift: 0, load: []);
        Differentiate(state, state, shift: 0);
    }

    /// <summary>Takes the derivatives of <see cref="Newton"/>, at what <see cref="Convect"/> has just been given.</summary>
    public void Differentiate(ReadOnlySpan<double> state, ReadOnlySpan<double> relative, double shift)
    {
        foreach (var term in Terms)
            term.Differentiate(Points, state, relative, shift);
    }
}
