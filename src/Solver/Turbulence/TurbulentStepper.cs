namespace ParFsi.Solver.Turbulence;

/// <summary>
/// Time steps of a turbulent flow. Near a wall ν̃ adjusts far faster than a step lasts, so each step is one of Newton's from the
/// extrapolated state. A run begins with the steady flow, since a start from rest would need far shorter steps.
/// </summary>
internal sealed class TurbulentStepper(AleFlow flow, Schedule schedule, Timings timings)
    : TransientSolver(flow, schedule, timings)
{
    // Towards the steady flow. A flow that has none goes on from where these leave it.
    private const int MostIterations = 60;

    private readonly AleFlow flow = flow;
    private bool isBuilt;

    /// <summary>The solver waits for the first step, by when any saved state is in place.</summary>
    public override void Prepare() => flow.Place(Past[0]);

    public override FlowState Advance()
    {
        if (!isBuilt && Past.Count == 1 && (!Settle() || flow.Problem.Perturbation is not null))
        {
            base.Prepare();
            isBuilt = true;
        }
        return base.Advance();
    }

    public override FlowState Step(double time)
    {
        if (!isBuilt)
            Build(starts: false);
        isBuilt = true;
        return base.Step(time);
    }

    protected override FlowOperator Freeze(ReadOnlySpan<double> known, ReadOnlySpan<double> relative, double shift,
        Span<double> load)
    {
        var equations = flow.Equations;
        equations.Convect(known, relative, shift, load);
        equations.Differentiate(known, relative, shift);
        (-1 * equations.Newton).AddTo(load, known);
        if (flow.Problem.Sources is { } sources)
        {
            using var nodal = flow.Space.Scratch.TakeZeros();
            ((TurbulentSpace)flow.Space).Interpolate(nodal, equations.Points, point => sources(point, Past[0].Time));
            (-1 * equations.GalerkinMass.Stabilised).AddTo(load, nodal);
        }
        return equations.Tangent;
    }

    /// <summary>Makes the first state the steady flow, unless nothing flows in yet.</summary>
    private bool Settle()
    {
        if (!flow.Space.Ranks.Any(flow.Equations.Constraints.Nodes.Any(node =>
            flow.Problem.Patches[node.Patch].Velocity?.Invoke(node.Rest, 0).Length > 0)))
            return false;
        var steady = new PseudoTimeSolver(flow);
        Past[0].Structure.CopyTo(steady.Past[0].Structure);
        steady.Prepare();
        foreach (var state in steady.Steps(target: 1, isResumed: false).Take(MostIterations))
            state.Fluid.CopyTo(Past[0].Fluid);
        flow.Iterations = 0;
        return true;
    }
}
