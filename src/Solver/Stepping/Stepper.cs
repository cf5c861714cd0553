namespace ParFsi.Solver.Stepping;

/// <summary>Advances the ALE Navier–Stokes equations, and the bodies on springs with them. Every method is collective.</summary>
internal sealed class Stepper : IDisposable
{
    private readonly Problem problem;
    private readonly Schedule schedule;
    private readonly Springs springs;
    private readonly PetscOptions options;
    private readonly Timings timings;
    private readonly Discretisation method;
    private readonly StepFailures failures;
    private readonly int bodies;
    private readonly double speed;

    // What the past adds to the equations: the fluid's, then the bodies' accelerations and velocities.
    private readonly double[] load, bodyPast, bodyResiduals;
    private readonly double[] difference = new double[2], extrapolation = new double[8];

    // The faces along which a formula gives the velocity.
    private readonly BoundaryFace[] profiled;
    private readonly Func<int, Vec3, Vec3> given;
    private ReducedSystem? system;
    private StepSolver? solver;

    public Stepper(
        Problem problem, Schedule schedule, Springs springs, BoundaryMotion walls, PetscOptions options, Timings timings)
    {
        this.problem = problem;
        this.schedule = schedule;
        this.springs = springs;
        Walls = walls;
        this.options = options;
        this.timings = timings;
        Grid = new MovingGrid(problem, walls, options);
        ShortestEdge = problem.Domain.FindShortestEdge();
        speed = problem.Flow.Speed;
        Flow = new FlowOperator(problem, speed);
        (method, bodies) = (Flow.Method, springs.Freedoms.Count);
        (load, bodyPast, bodyResiduals) = (new double[method.Size], new double[2 * bodies], new double[bodies]);

        // Five states give a guess that is exact for two harmonics. Checkpoints hold them all, so these counts are a format.
        // With fve the fifth would mostly amplify the limiters' noise.
        Past = new History(method.Size + 2 * bodies, IsSteady ? 2 : schedule.Omega > 0 && !method.IsSeparable ? 5 : 4);
        failures = new StepFailures(problem, Flow, walls, Past);
        profiled = Array.FindAll(problem.Domain.BoundaryFaces,
            face => problem.Conditions[face.Boundary] is Inflow || walls.IsBent(face.Boundary));
        given = walls.FluidVelocity;
        springs.Start.CopyTo(Positions(Past[0]));
    }

    public FlowOperator Flow { get; }

    public BoundaryMotion Walls { get; }

    public MovingGrid Grid { get; }

    public History Past { get; }

    /// <summary>Of the mesh at rest.</summary>
    public double ShortestEdge { get; }

    public double Time => Past.Times[0];

    public long Iterations => solver?.Iterations ?? 0;

    /// <inheritdoc cref="StepSolver.Defect"/>
    public double Defect => solver!.Defect;

    private bool IsSteady => problem.Case.Time.Steady;

    /// <summary>
    /// One step. It leaves the residual in the operator's output: at a wall's nodes, that is the force on the fluid.
    /// </summary>
    public void Advance(double time)
    {
        var state = Past.Push(time, Extrapolation(Past.Times.AsSpan(0, Past.Count), time));
        var inertia = Differentiate();
        PredictBodies(state, inertia);
        MoveGrid(state);
        Linearise(inertia);
        Solve(state, Terms.NavierStokes(inertia));
        PlaceBodies(state, inertia);
    }

    /// <summary>One of Picard's iterations towards a steady flow.</summary>
    public void Iterate()
    {
        var state = Past.Push(0, [1]);
        Array.Clear(load);
        Flow.Convect(state, state, 0, load);
        Solve(state, Terms.NavierStokes(0), reduction: 0.01);

        // Limiters switch, and only settle if the velocity that they see is relaxed.
        var relaxation = method.IsSeparable ? 0.5 : 1;
        Vectors.Scale(state, relaxation);
        Vectors.AddScaled(state, 1 - relaxation, Past[1]);
    }

    /// <summary>Places the grid, makes the first state, and builds the preconditioner for steps of about this length.</summary>
    public void Prepare(double step)
    {
        var inertia = IsSteady ? 0 : (schedule.Scheme == TimeScheme.Euler ? 1 : 1.5) / step;
        PlaceGrid();

        // The jolt of an inflow would throw a light body off at the speed of the stream, so bodies are let go after it.
        var areHeld = bodies > 0 && problem.Flow.Inflow is not null && !IsSteady;
        BuildSolver(inertia, areHeld ? [] : springs.Freedoms);
        if (!IsSteady)
            Start(inertia);
        if (areHeld)
            BuildSolver(inertia, springs.Freedoms);
    }

    /// <summary>Moves the walls and the grid to where they are in the newest state.</summary>
    public void PlaceGrid() => MoveGrid(Past[0], always: true);

    /// <summary>Frees the linear solver, after the last step.</summary>
    public void Finish()
    {
        solver?.Dispose();
        Garbage.Release(problem.Domain);
    }

    public void Dispose()
    {
        solver?.Dispose();
        Grid.Dispose();
    }

    public Span<double> Positions(double[] state) => state.AsSpan(method.Size + bodies, bodies);

    private Span<double> Velocities(double[] state) => state.AsSpan(method.Size, bodies);

    /// <summary>About how many of the smallest cells the fluid crosses in a step. It passes a tube at twice its speed.</summary>
    private double Courant(double step) => 2 * speed * step / ShortestEdge;

    private void BuildSolver(double inertia, IReadOnlyList<(int Boundary, int Axis)> freedoms)
    {
        solver?.Dispose();
        FindRelative(Past[0]);
        Flow.Convect(Past[0], Flow.Output, inertia, load);
        var impedances = new double[freedoms.Count];
        for (var body = 0; body < impedances.Length; body++)
            impedances[body] = springs.Impedance(body, inertia);
        system = new ReducedSystem(Flow, Terms.NavierStokes(inertia), freedoms, impedances);
        Garbage.Release(problem.Domain);

        // No factors can follow a flow that swings through several cells in a step, but fve's predictor can. Where
        // viscosity rules in a cell, there is nothing to follow.
        var isStream = problem.Flow.Inflow is not null;
        var peclet = 2 * speed * ShortestEdge / Flow.Viscosity;
        var swings = method.IsSeparable && !isStream && !IsSteady && Courant(1.5 / inertia) > 2 && peclet > 1;
        var direct = SolverChoice.IsDirect(problem) && !(swings && problem.Case.Method.LinearSolver == LinearSolver.Automatic);
        var convective = isStream || problem.Reach > 0.3 || (swings && !direct);
        solver = new StepSolver(system, options, timings, direct, convective);
        Garbage.Release(problem.Domain);
    }

    /// <summary>
    /// Makes the first state one that the boundaries allow, by a step that takes no time. A flow that starts with a jolt then
    /// has no spike in its forces.
    /// </summary>
    private void Start(double inertia)
    {
        Array.Clear(load);
        Flow.Cells.Apply(Terms.Inertia(-inertia), Past[0], load, 0, Flow.Cells.Batches);
        Array.Clear(bodyResiduals);
        Solve(Past[0], Terms.Stokes(inertia));
        solver!.Iterations = 0;
    }

    /// <summary>Weights for the newest state, from so many before it.</summary>
    private Span<double> Extrapolation(int count) => Extrapolation(Past.Times.AsSpan(1, Math.Min(count, Past.Count - 1)), Time);

    private Span<double> Extrapolation(ReadOnlySpan<double> times, double time)
    {
        Stencil.Extrapolate(times, time, times.Length % 2 == 1 ? schedule.Omega : 0, extrapolation);
        return extrapolation.AsSpan(0, times.Length);
    }

    /// <summary>Sets the weights of the past in d/dt, and gives that of the new state.</summary>
    private double Differentiate()
    {
        var count = Math.Min(Past.Count - 1, schedule.Scheme == TimeScheme.Euler ? 1 : 2);
        Array.Clear(difference);
        return Stencil.Differentiate(Past.Times.AsSpan(1, count), Time, count == 2 ? schedule.Omega : 0, difference);
    }

    // Only the geometry is taken from this prediction. The bodies' velocities are solved for with the fluid's.
    private void PredictBodies(double[] state, double inertia)
    {
        Past.Combine(difference, bodyPast, method.Size);
        Past.Combine(Extrapolation(2), Velocities(state), method.Size);
        PlaceBodies(state, inertia);
        for (var body = 0; body < bodies; body++)
        {
            var velocity = Velocities(state)[body];
            bodyResiduals[body] = springs.Residual(body, Positions(state)[body], velocity, inertia * velocity + bodyPast[body]);
            system!.Impedances[body] = springs.Impedance(body, inertia);
        }
    }

    private void PlaceBodies(double[] state, double inertia)
    {
        for (var body = 0; body < bodies; body++)
            Positions(state)[body] = (Velocities(state)[body] - bodyPast[bodies + body]) / inertia;
    }

    private void MoveGrid(double[] state, bool always = false)
    {
        using var phase = timings.Enter("mesh motion");
        Walls.Advance(Time, Positions(state), Velocities(state));
        if (!Grid.Moves && !always)
            return;
        Grid.Update();
        var cell = Flow.Move(Grid.Points);
        if (Flow.Ranks.Any(cell >= 0))
            failures.Inverted(cell);
    }

    private void Linearise(double inertia)
    {
        using var phase = timings.Enter("assembly");

        // Two states would err more than BDF2 does, and the fitted scheme needs three to be exact for a steady streaming.
        // Limited slopes act explicitly, though, and a higher order would narrow their range of stable steps.
        var states = schedule.Scheme == TimeScheme.Euler ? 1 : schedule.Omega > 0 || !method.IsSeparable ? 3 : 2;
        Past.Combine(Extrapolation(states), Flow.Input);
        FindRelative(Flow.Input);

        // Extrapolation amplifies ripples, which limiters answer with dissipation. So where the flow crosses a cell or more in
        // a step, they look at the last state.
        if (method is Fve)
        {
            var lag = 1 - 1 / (1 + Math.Pow(2 * Courant(Time - Past.Times[1]), 2));
            Vectors.Scale(Flow.Input, 1 - lag);
            Vectors.AddScaled(Flow.Input, lag, Past[1]);
        }
        Flow.Convect(Flow.Input, Flow.Output, inertia, load);
        Past.Combine(difference, Flow.Input);
        Flow.Cells.Apply(Terms.Inertia(1) with { Upwind = true }, Flow.Input, load, 0, Flow.Cells.Batches);
    }

    /// <summary>Leaves a velocity less the grid's in the operator's output, and empties the load.</summary>
    private void FindRelative(ReadOnlySpan<double> velocity)
    {
        var relative = Flow.Output;
        Array.Clear(relative);
        if (Grid.Moves)
            method.FromGrid(Grid.Velocity, relative);
        Vectors.Scale(relative, -1);
        Vectors.AddScaled(relative, 1, velocity);
        Array.Clear(load);
    }

    private void Solve(double[] state, Terms terms, double reduction = 0)
    {
        using var phase = timings.Enter("linear solver");
        foreach (var node in Flow.Constraints.Nodes)
            Flow.Constraints.Impose(state, node, Walls.FluidVelocity(node.Boundary, node.Rest));
        foreach (var face in profiled)
            method.AddGivenFlux(face, Grid.Points, given, load);
        system!.Terms = terms;

        // Forces come from the change in a step. The larger of two norms, since an oscillation passes through zero.
        var change = Math.Clamp(schedule.Rate / terms.Mass * 1.5, 0.01, 1);
        var norm = (IsSteady ? 0.01 : change) * Math.Max(system.Norm(state), system.Norm(Past[1]));
        var free = system.Freedoms.Count;
        var failure = solver!.Correct(state, load, Velocities(state)[..free], bodyResiduals.AsSpan(..free), norm, reduction);
        Flow.Apply(terms, state, load);
        if (failure is not null)
            failures.Unsolved(failure, system.Scales);
    }
}
