namespace ParFsi.Solver.Steady;

/// <summary>An iteration towards a steady flow. Every method is collective.</summary>
internal abstract class SteadySolver(AleFlow flow) : FlowSolver(new(flow.Equations, depth: 2))
{
    /// <summary>The flow is steady once the tolerance is met for a change of this share of the velocity.</summary>
    protected const double Change = 0.01;

    protected AleFlow Flow => flow;

    public override void Prepare()
    {
        flow.Place(Past[0]);
        var work = Workload.Of(flow.Problem, SolveKind.Steady, solves: double.PositiveInfinity);
        flow.BuildSolver(Linearise(Past[0]), work, Structure.None);
    }

    /// <summary>Gives the operator that an iteration from a state inverts.</summary>
    protected abstract FlowOperator Linearise(FlowState state);
}
