namespace ParFsi.Solver.Steady;

/// <summary>Newton's method, with some way to reach a steady flow from afar.</summary>
internal abstract class NewtonSolver(AleFlow flow) : SteadySolver(flow)
{
    private IEnumerator<FlowState>? iterations;

    public Branch Branch { get; } = new(flow.Space);

    /// <summary>Why the last linear solve that failed did so.</summary>
    protected SimulationException? Failure { get; private set; }

    /// <summary>Those of GMRES, in the last iteration.</summary>
    protected int LinearIterations { get; private set; }

    /// <summary>Of the residual, in one iteration.</summary>
    protected virtual double Reduction => 1e-3;

    /// <summary>The share of the residual that counts as converged, down to which an iteration still corrects the flow.</summary>
    protected virtual double Strictness => 1;

    public override FlowState Advance()
    {
        iterations ??= Towards(1, isResumed: Past.Count > 1).GetEnumerator();
        return iterations.MoveNext() ? iterations.Current : Past[0];
    }

    /// <summary>The iterations that lead to the steady flow at a factor on the inflow. Those that fail are left out.</summary>
    /// <param name="isResumed">Whether it goes on from the newest state.</param>
    public abstract IEnumerable<FlowState> Towards(double target, bool isResumed = false);

    protected override FlowOperator Linearise(FlowState state)
    {
        Flow.Equations.Linearise(state.Fluid);
        return Flow.Equations.Tangent;
    }

    /// <summary>
    /// (I + J + N) x = (I + N) x₀, for an inertia I. Gives the correction over the velocity, or NaN if it could not be found.
    /// </summary>
    /// <param name="renews">Whether the flow has changed too much for the last preconditioner.</param>
    protected double Iterate(double factor, double target, FlowOperator inertia, bool renews)
    {
        var (state, equations, space) = (Past.Push(time: 0, from: 1), Flow.Equations, Flow.Space);
        using var load = space.Scratch.TakeZeros();
        (Flow.Walls.Inflow, Unsteadiness) = (factor, double.PositiveInfinity);
        equations.Linearise(state.Fluid);
        (-1 * (inertia + equations.Newton)).AddTo(load, state.Fluid);
        try
        {
            var tangent = inertia + equations.Tangent;
            if (renews)
                Flow.RenewSolver();
            var correction = Flow.Solve(tangent, Past, load, structure: [], Strictness * Change, Reduction);
            LinearIterations = correction.Iterations;
            Unsteadiness = factor == target ? Strictness * correction.Defect : Unsteadiness;
        }
        catch (SimulationException error)
        {
            Failure = error;
            return double.NaN;
        }
        var change = load.Values.AsSpan(space.OwnedPart(0));
        Past[1].Fluid[space.OwnedPart(0)].CopyTo(change);
        Vectors.AddScaled(change, -1, state.Fluid);
        var size = Vectors.Norm(space.Ranks, change);
        return size == 0 ? 0 : size / Vectors.Norm(space.Ranks, state.Fluid[space.OwnedPart(0)]);
    }
}
