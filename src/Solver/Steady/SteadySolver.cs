namespace ParFsi.Solver.Steady;

/// <summary>Picard's iteration towards a steady flow. Every method is collective.</summary>
internal sealed class SteadySolver(AleFlow flow) : FlowSolver(new(flow.Equations, depth: 2))
{
    // The flow is steady once the tolerance is met for a change of this share of the velocity.
    private const double Change = 0.01;

    // An iteration need remove no more of its residual, since the next changes the equations anyway.
    private const double Reduction = 0.01;

    public override void Prepare()
    {
        flow.Place(Past[0]);
        var work = Workload.Of(flow.Problem, SolveKind.Steady, solves: double.PositiveInfinity);
        flow.BuildSolver(Past[0], shift: 0, work, Structure.None);
    }

    /// <summary>J(v) x = 0, with the last velocity v.</summary>
    public override FlowState Advance()
    {
        var state = Past.Push(time: 0, from: 1);
        using var load = flow.Space.Scratch.TakeZeros();
        flow.Equations.Convect(state.Fluid, state.Fluid, shift: 0, load);
        Unsteadiness = flow.Solve(flow.Equations.Jacobian, Past, load, structure: [], Change, Reduction).Defect;
        Vectors.Blend(state.Values, 1 - flow.Problem.Scheme.Stepping.SteadyRelaxation, Past[1].Values);
        return state;
    }
}
