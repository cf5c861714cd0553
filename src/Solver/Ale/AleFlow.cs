namespace ParFsi.Solver.Ale;

/// <summary>
/// The equations on a mesh that follows the walls: what the transient and the steady solver both do to a state. Every method is
/// collective.
/// </summary>
internal sealed class AleFlow : IDisposable
{
    private readonly PetscOptions options;
    private readonly Timings timings;
    private readonly SolveFailures failures;

    // The faces along which a formula gives the velocity.
    private readonly BoundaryFace[] profiled;
    private readonly Func<int, Vec3, Vec3> given;
    private Corrector? corrector;

    public AleFlow(FlowProblem problem, bool isSteady, PetscOptions options, Timings timings)
    {
        (Problem, this.options, this.timings) = (problem, options, timings);
        Walls = new WallMotion(problem);
        Mesh = new MovingMesh(problem, Walls, options);
        Equations = new FlowEquations(problem);
        (failures, given) = (new SolveFailures(Equations, Walls, isSteady), Walls.FluidVelocity);
        profiled = Array.FindAll(
            problem.Domain.BoundaryFaces, face => problem.Patches[face.Boundary] is not { Velocity: null, FreeForm: null });
    }

    public FlowProblem Problem { get; }

    public WallMotion Walls { get; }

    public MovingMesh Mesh { get; }

    public FlowEquations Equations { get; }

    public FlowSpace Space => Equations.Space;

    public PetscOptions Options => options;

    /// <inheritdoc cref="Corrector.Inverse"/>
    public (RealSystem System, LinearMap Apply)? Inverse => corrector!.Inverse is { } apply ? (corrector.System, apply) : null;

    /// <summary>Of GMRES.</summary>
    public long Iterations { get; set; }

    /// <summary>The share of the usual tolerance to which linear systems are solved.</summary>
    public double Precision { get; set; } = 1;

    /// <summary>Moves the walls, the mesh and the equations' geometry to where they are in a state.</summary>
    public void Place(FlowState state, bool evenIfFixed = true)
    {
        using var phase = timings.Enter("mesh motion");
        Walls.Place(state.Time, state.Positions, state.Velocities);
        if (!Mesh.Moves && !evenIfFixed)
            return;
        Mesh.Update();
        var cell = Equations.Move(Mesh.Points);
        if (Space.Ranks.Any(cell >= 0))
            failures.Inverted(cell);
    }

    /// <summary>v − w, which convects.</summary>
    public void Relative(ReadOnlySpan<double> velocity, Span<double> relative)
    {
        relative.Clear();
        if (Mesh.Moves)
            Space.FromMesh(Mesh.Velocity, relative);
        Vectors.Scale(relative, -1);
        Vectors.AddScaled(relative, 1, velocity);
    }

    /// <summary>Lets a state convect, and gives s M + J about it.</summary>
    public FlowOperator Convect(FlowState state, double shift)
    {
        using VectorPool.Lease relative = Space.Scratch.Take(), unused = Space.Scratch.TakeZeros();
        Relative(state.Fluid, relative);
        Equations.Convect(state.Fluid, relative, shift, unused);
        return shift * Equations.Mass + Equations.Jacobian;
    }

    /// <summary>For equations like these.</summary>
    /// <param name="structure">The coordinates that are solved for with the fluid: all, or none.</param>
    public void BuildSolver(FlowOperator shifted, Workload work, Structure structure)
    {
        corrector?.Dispose();
        var choice = SolverChoice.For(work, FactorPolicy.HasFastFactors(Problem));
        var system = new RealSystem(shifted, !choice.IsConvective, structure);
        Garbage.Release(Problem.Domain);
        corrector = new Corrector(system, choice, options, timings, border: []);
        Garbage.Release(Problem.Domain);
    }

    /// <summary>Gives the newest state its boundary values, makes it meet A x + b = 0, and finds its reactions.</summary>
    /// <param name="structure">The residuals of the structure's own equations, over the fluid's density.</param>
    /// <param name="change">
    /// How much the velocity is expected to change, relative to itself. The tolerance refers to that.
    /// </param>
    /// <param name="reduction">Where not zero, only so much of the residual need be removed.</param>
    public Correction Solve(
        FlowOperator shifted, History past, Span<double> load, ReadOnlySpan<double> structure, double change,
        double reduction = 0)
    {
        using var phase = timings.Enter("linear solver");
        var (state, system, constraints) = (past[0], corrector!.System, Equations.Constraints);
        foreach (var node in constraints.Nodes)
            constraints.Impose(state.Fluid, node, Walls.FluidVelocity(node.Patch, node.Rest));
        foreach (var (index, patch, rest) in constraints.Eddies)
            state.Fluid[index] = Problem.Patches[patch].Eddies?.Invoke(rest, state.Time) ?? 0;
        foreach (var face in profiled)
            Space.AddGivenFlux(face, Mesh.Points, given, load);

        // The larger of two norms, since an oscillation passes through zero.
        system.Operator = shifted;
        var norm = change * Math.Max(system.Norm(state), system.Norm(past[1]));
        var correction = corrector.Correct(state, load, structure, norm, reduction, Precision);
        Iterations += correction.Iterations;

        using var residual = Space.Scratch.Take();
        shifted.Residual(state.Fluid, load, residual);
        constraints.Reactions(residual, state.Reactions);
        if (correction.Failure is { } failure)
            failures.Unsolved(state, residual, system.Scales, failure);
        return correction;
    }

    /// <inheritdoc cref="Corrector.Renew"/>
    public void RenewSolver() => corrector!.Renew();

    /// <summary>No solve will follow, so the solver's memory is free for writing the results.</summary>
    public void FreeSolver()
    {
        corrector?.Dispose();
        Garbage.Release(Problem.Domain);
    }

    public void Dispose()
    {
        corrector?.Dispose();
        Mesh.Dispose();
    }
}
