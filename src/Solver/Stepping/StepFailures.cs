namespace ParFsi.Solver.Stepping;

/// <summary>Says when, where and why a step has failed. Every method is collective, and throws on every rank.</summary>
internal sealed class StepFailures(Problem problem, FlowOperator flow, BoundaryMotion walls, History past)
{
    /// <param name="cell">One that is inverted on this rank, or -1.</param>
    public void Inverted(int cell)
    {
        BlameFormulas();
        flow.Ranks.Agree(
            cell < 0 ? null : Failure(cell, "a cell is inverted: the walls have moved further than the mesh can follow"));
    }

    /// <summary>Names the cell with the worst residual, which the operator's output must hold.</summary>
    /// <param name="scales">What makes the residuals of the nodes comparable.</param>
    public void Unsolved(string reason, double[] scales)
    {
        BlameFormulas();
        flow.Constraints.KeepFree(flow.Output);
        var (method, worst, place) = (flow.Method, -1.0, 0);
        for (var cell = 0; cell < method.Domain.CellCount; cell++)
        {
            foreach (var index in method.Nodes(cell))
            {
                var size = index < method.Owned ? method.Read(flow.Output, index).Length * scales[index] : 0;
                size = !double.IsFinite(method.Read(past[0], index).Length) ? double.PositiveInfinity
                    : double.IsFinite(size) ? size : double.MaxValue;
                (worst, place) = size > worst ? (size, cell) : (worst, place);
            }
        }
        flow.Ranks.Agree(worst == flow.Ranks.Max(worst) ? Failure(place, reason) : null);
    }

    // Where a boundary's formula has no value, the mesh and the solver fail through no fault of theirs.
    private void BlameFormulas()
    {
        var node = Array.Find(flow.Constraints.Nodes, node => problem.Conditions[node.Boundary] is Inflow or Moving or Oscillating
            && !double.IsFinite(
                walls.FluidVelocity(node.Boundary, node.Rest).Length + walls.Displacement(node.Boundary, node.Rest).Length));
        flow.Ranks.Agree(node is null ? null
            : Failure(node.Rest,
                $"the formula of {problem.Domain.Boundaries[node.Boundary]} gives a value that is infinite or not a number"));
    }

    private SimulationException Failure(int cell, string reason) => Failure(
        CellFrame.Position(problem.Domain, problem.Domain.Points, cell, CellFrame.Centre(problem.Domain.Dimension)), reason);

    private SimulationException Failure(Vec3 place, string reason) => new(problem.Case.Time.Steady
        ? $"near {place}, {reason}"
        : FormattableString.Invariant($"at t = {past.Times[0]:G6} s, near {place}, {reason}"));
}
