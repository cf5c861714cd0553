namespace ParFsi.Solver.Turbulence;

/// <summary>
/// Time steps of a turbulent flow. Near a wall ν̃ adjusts far faster than a step lasts, so each step is one of Newton's from the
/// last state. A run begins with the steady flow, since a start from rest would need far shorter steps.
/// </summary>
internal sealed class TurbulentStepper(AleFlow flow, Schedule schedule, Timings timings)
    : TransientSolver(flow, schedule, timings)
{
    // Towards the steady flow. A flow that has none goes on from where these leave it.
    private const int MostIterations = 60;

    // A jump in the inflow may change the flow by more than its own speed, but not for so many steps on end.
    private const int MostJolts = 3;

    private readonly AleFlow flow = flow;
    private IEnumerator<FlowState>? approach;
    private bool isBuilt;
    private int jolts;

    public override bool Approaches => true;

    /// <summary>Newton's step is of second order without extrapolation, which amplifies a change that alternates.</summary>
    protected override int ConvectingStates => 1;

    /// <summary>The solver waits for the first step, by when any saved state is in place.</summary>
    public override void Prepare() => flow.Place(Past[0]);

    public override bool Approach() => Past.Count == 1 && (approach ??= FirstStates().GetEnumerator()).MoveNext();

    public override FlowState Step(double time)
    {
        if (!isBuilt)
            Build(starts: false);
        isBuilt = true;
        var state = base.Step(time);
        var speed = Math.Max(flow.Problem.Speed, flow.Space.GreatestSpeed(Past[1].Fluid));
        jolts = flow.Space.GreatestChange(Past[1].Fluid, state.Fluid) > speed ? jolts + 1 : 0;
        if (jolts == MostJolts)
        {
            flow.Space.Ranks.Agree(new SimulationException($"at t = {time:G6} s, each step changes the flow by more than its own "
                + $"speed. Set a step in [time] that is much shorter than {time - Past[1].Time:G3} s"));
        }
        return state;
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

    /// <summary>Lead to the steady flow, from rest or from where a job was stopped. None if nothing flows in yet.</summary>
    private IEnumerable<FlowState> FirstStates()
    {
        var flows = FirstInflow() > 0;
        if (flows)
        {
            var steady = new PseudoTimeSolver(flow) { LastStep = LastStep, MostIterations = MostIterations };
            Past[0].Values.CopyTo(steady.Past[0].Values, 0);
            steady.Prepare();
            foreach (var state in steady.Steps(target: 1, isResumed: LastStep > 0))
            {
                state.Fluid.CopyTo(Past[0].Fluid);
                (LastStep, flow.Iterations) = (steady.LastStep, 0);
                yield return Past[0];
            }
            LastStep = 0;
        }
        isBuilt = !flows || flow.Problem.Perturbation is not null;
        if (isBuilt)
            base.Prepare();
    }
}
