namespace ParFsi.Solver.Ale;

/// <summary>Says when, where and why a solve has failed. Every method is collective, and throws on every rank.</summary>
internal sealed class SolveFailures(FlowEquations equations, WallMotion walls, bool isSteady)
{
    private readonly FlowSpace space = equations.Space;

    /// <param name="cell">One that is inverted on this rank, or -1.</param>
    public void Inverted(int cell)
    {
        const string Reason = "a cell is inverted: the walls have moved further than the mesh can follow";
        BlameFormulas();
        space.Ranks.Agree(cell < 0 ? null : Failure(Centre(cell), Reason));
    }

    /// <summary>Names the cell with the worst residual.</summary>
    /// <param name="scales">What makes the residuals of the nodes comparable.</param>
    public void Unsolved(FlowState state, Span<double> residual, double[] scales, string reason)
    {
        BlameFormulas();
        equations.Constraints.KeepFree(residual);
        var (worst, place) = (-1.0, 0);
        for (var cell = 0; cell < space.Domain.CellCount; cell++)
        {
            foreach (var index in space.Nodes(cell))
            {
                var size = index < space.Owned ? space.Read(residual, index).Length * scales[index] : 0;
                size = !double.IsFinite(space.Read(state.Fluid, index).Length) ? double.PositiveInfinity
                    : double.IsFinite(size) ? size : double.MaxValue;
                (worst, place) = size > worst ? (size, cell) : (worst, place);
            }
        }
        space.Ranks.Agree(worst == space.Ranks.Max(worst) ? Failure(Centre(place), reason) : null);
    }

    // Where a patch's formula has no value, the mesh and the solver fail through no fault of theirs.
    private void BlameFormulas()
    {
        bool HasValue(BoundaryNode at) =>
            double.IsFinite(walls.FluidVelocity(at.Patch, at.Rest).Length + walls.Displacement(at.Patch, at.Rest).Length);
        var node = Array.Find(equations.Constraints.Nodes, node => walls.IsPrescribed(node.Patch) && !HasValue(node));
        space.Ranks.Agree(node is null ? null : Failure(node.Rest,
            $"the formula of {space.Domain.Boundaries[node.Patch]} gives a value that is infinite or not a number"));
    }

    private SimulationException Failure(Vec3 place, string reason) =>
        new((isSteady ? "" : FormattableString.Invariant($"at t = {walls.Time:G6} s, ")) + $"near {place}, {reason}");

    private Vec3 Centre(int cell) =>
        CellFrame.Position(space.Domain, space.Domain.Points, cell, CellFrame.Centre(space.Dimension));
}
