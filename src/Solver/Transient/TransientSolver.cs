namespace ParFsi.Solver.Transient;

/// <summary>Advances the ALE Navier–Stokes equations, and the structure with them. Every method is collective.</summary>
internal class TransientSolver : FlowSolver
{
    // s Δt of BDF2.
    private const double Bdf2Shift = 1.5;

    // The tolerance refers to the change in a step, from which forces come, but to no less than this share of the velocity.
    private const double LeastChange = 0.01;

    // Beyond this, round-off would stall the solver.
    private const double MostCalm = 1e-4;

    private readonly AleFlow flow;
    private readonly FlowEquations equations;
    private readonly Schedule schedule;
    private readonly Timings timings;
    private readonly Structure structure;
    private readonly double shortestEdge;

    // What the past adds to the structure's accelerations and velocities; and the residuals of its equations.
    private readonly double[] structurePast, structureResiduals;

    public TransientSolver(AleFlow flow, Schedule schedule, Timings timings) : base(new(
        flow.Equations, schedule.Omega > 0 ? flow.Problem.Scheme.Stepping.FittedHistory : Schedule.History, schedule.Omega))
    {
        (this.flow, equations, this.schedule, this.timings) = (flow, flow.Equations, schedule, timings);
        (structure, shortestEdge) = (flow.Problem.Structure, flow.Problem.Domain.FindShortestEdge());
        (structurePast, structureResiduals) = (new double[2 * structure.Count], new double[structure.Count]);
        structure.Start.CopyTo(Past[0].Positions);
    }

    /// <summary>Those that predict the state which convects. The fitted scheme needs three for a steady streaming.</summary>
    protected virtual int ConvectingStates =>
        schedule.Order == 1 ? 1 : schedule.Omega > 0 ? 3 : flow.Problem.Scheme.Stepping.ConvectingStates;

    public override FlowState Advance() => Step(schedule.After(Past[0].Time, LastStep = NextStep()));

    /// <summary>With dx/dt = s x + past, one linear system: (s M + J) x + M past = 0.</summary>
    public virtual FlowState Step(double time)
    {
        var state = Past.Push(time);
        var ddt = Past.Differentiate(schedule.Order);
        PredictStructure(state, ddt);
        flow.Place(state, evenIfFixed: false);
        using var load = flow.Space.Scratch.TakeZeros();
        var jacobian = Linearise(ddt, load);
        flow.Solve(ddt.Shift * equations.Mass + jacobian, Past, load, structureResiduals, Change(ddt.Shift) * Calm(ddt.Shift));
        PlaceStructure(state, ddt);
        return state;
    }

    public override void Prepare()
    {
        flow.Place(Past[0]);
        Perturb();
        Build(starts: true);
    }

    /// <summary>Gives J about the state that convects, and adds to the load what that leaves out.</summary>
    protected virtual FlowOperator Freeze(ReadOnlySpan<double> known, ReadOnlySpan<double> relative, double shift,
        Span<double> load)
    {
        equations.Convect(known, relative, shift, load);
        return equations.Jacobian;
    }

    /// <summary>The greatest speed on an inflow at t = 0.</summary>
    protected double FirstInflow() => flow.Space.Ranks.Max(equations.Constraints.Nodes
        .Select(node => flow.Problem.Patches[node.Patch].Velocity?.Invoke(node.Rest, 0).Length ?? 0).Append(0).Max());

    /// <summary>Builds the solver about the newest state.</summary>
    /// <param name="starts">Whether that must first be made one that the boundaries allow.</param>
    protected void Build(bool starts)
    {
        var shift = (schedule.Order == 1 ? 1 : Bdf2Shift) / NextStep();
        var work = Workload.Of(flow.Problem, SolveKind.Transient, schedule.ExpectedSteps)
            .InFlow(flow.Problem.Speed, flow.Problem.Fluid.KinematicViscosity, Bdf2Shift / shift, shortestEdge);

        // The jolt of an inflow would throw a light body off at the speed of the stream, so bodies are let go after it.
        var isHeld = starts && structure.Count > 0 && flow.Problem.HasStream;
        flow.BuildSolver(flow.Convect(Past[0], shift), work, isHeld ? Structure.None : structure);
        if (starts)
            Start(shift);
        if (isHeld)
            flow.BuildSolver(flow.Convect(Past[0], shift), work, structure);
    }

    /// <summary>
    /// Makes the first state one that the boundaries allow, by a step that takes no time. A flow that starts with a jolt then
    /// has no spike in its forces.
    /// </summary>
    private void Start(double shift)
    {
        using var load = flow.Space.Scratch.TakeZeros();
        (-shift * equations.Mass).AddTo(load, Past[0].Fluid);
        flow.Solve(shift * equations.Mass + equations.Stokes, Past, load, structureResiduals, Change(shift));
        flow.Iterations = 0;
    }

    private void Perturb()
    {
        if (flow.Problem.Perturbation is not { } perturbation)
            return;
        var speed = FirstInflow();
        flow.Space.AddVelocity(Past[0].Fluid, point => speed * perturbation(point));
    }

    private double NextStep()
    {
        var speed = schedule.Rule.FollowsFlow ? flow.Space.GreatestSpeed(Past[0].Fluid) : 0;
        return schedule.Rule.Next(LastStep, speed, shortestEdge);
    }

    private double Change(double shift) => Math.Clamp(schedule.Rate / shift * Bdf2Shift, LeastChange, 1);

    /// <summary>
    /// The last step's change over the expected one. A small vibration changes a stream by far less than its speed suggests, and
    /// a tolerance that went by that speed would show in its damping.
    /// </summary>
    private double Calm(double shift)
    {
        if (structure.Count == 0 || !flow.Problem.HasStream || Past.Count < 3)
            return 1;
        using var lease = flow.Space.Scratch.Take();
        var difference = lease.Values.AsSpan(flow.Space.OwnedPart(0));
        Past[1].Fluid[..difference.Length].CopyTo(difference);
        var size = Vectors.Norm(flow.Space.Ranks, difference);
        Vectors.AddScaled(difference, -1, Past[2].Fluid);
        return size > 0 ? Math.Clamp(Vectors.Norm(flow.Space.Ranks, difference) / size / Change(shift), MostCalm, 1) : 1;
    }

    // Only the geometry is taken from this prediction. The structure's velocities are solved for with the fluid's.
    private void PredictStructure(FlowState state, Derivative ddt)
    {
        Past.KnownPart(ddt, structurePast, flow.Space.Size);
        Past.Extrapolate(2, state.Velocities, flow.Space.Size);
        PlaceStructure(state, ddt);
        var (shaking, density) = (flow.Problem.BaseAcceleration?.Invoke(state.Time) ?? default, flow.Problem.Fluid.Density);
        for (var k = 0; k < structure.Count; k++)
            structureResiduals[k] = structure.Participation[k].Dot(shaking) / density;
        foreach (var entry in structure.Entries)
        {
            var k = entry.Column;
            structureResiduals[entry.Row] += entry.Force(state.Positions[k], state.Velocities[k], state.Accelerations[k])
                / density;
        }
    }

    private void PlaceStructure(FlowState state, Derivative ddt)
    {
        for (var k = 0; k < structure.Count; k++)
        {
            state.Positions[k] = (state.Velocities[k] - structurePast[structure.Count + k]) / ddt.Shift;
            state.Accelerations[k] = ddt.Shift * state.Velocities[k] + structurePast[k];
        }
    }

    /// <summary>Extrapolates the velocity that convects, and adds to the load what is known beforehand.</summary>
    private FlowOperator Linearise(Derivative ddt, Span<double> load)
    {
        using var phase = timings.Enter("assembly");
        using VectorPool.Lease known = flow.Space.Scratch.Take(), relative = flow.Space.Scratch.Take();
        var scheme = flow.Problem.Scheme;

        Past.Extrapolate(ConvectingStates, known);
        flow.Relative(known, relative);
        var courant = Workload.CourantOf(flow.Problem.Speed, Past[0].Time - Past[1].Time, shortestEdge);
        if (scheme.LimiterLag(courant) is var lag and > 0)
            Vectors.Blend(known, lag, Past[1].Fluid);
        var jacobian = Freeze(known, relative, ddt.Shift, load);
        Past.KnownPart(ddt, known);

        // The fluid's whole acceleration is the base's too.
        if (flow.Problem.BaseAcceleration?.Invoke(Past[0].Time) is { } shaking)
            flow.Space.AddVelocity(known, shaking);
        equations.Mass.Stabilised.AddTo(load, known);
        return jacobian;
    }
}
