namespace ParFsi.Solver.Steady;

/// <summary>Picard's iteration, which needs no derivative.</summary>
/// <param name="relaxation">The share of each correction that is taken.</param>
internal sealed class PicardSolver(AleFlow flow, double relaxation) : SteadySolver(flow)
{
    // An iteration need remove no more of its residual, since the next changes the equations anyway.
    private const double Reduction = 0.01;

    /// <summary>J(v) x = 0, with the last velocity v.</summary>
    public override FlowState Advance()
    {
        var state = Past.Push(time: 0, from: 1);
        using var load = Flow.Space.Scratch.TakeZeros();
        Flow.Equations.Convect(state.Fluid, state.Fluid, shift: 0, load);
        Unsteadiness = Flow.Solve(Flow.Equations.Jacobian, Past, load, structure: [], Change, Reduction).Defect;
        Vectors.Blend(state.Values, 1 - relaxation, Past[1].Values);
        return state;
    }

    protected override FlowOperator Linearise(FlowState state) => Flow.Convect(state, shift: 0);
}
