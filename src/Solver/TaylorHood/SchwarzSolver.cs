namespace ParFsi.Solver.TaylorHood;

/// <summary>
/// Restricted additive Schwarz for the momentum equations: each rank solves on its nodes and one ring of cells around them, by
/// incomplete factors, and keeps its own part. Every method is collective.
/// </summary>
internal sealed class SchwarzSolver<TDim> : IMomentumSolver where TDim : IDimension
{
    private readonly RealSystem system;
    private readonly IncompleteFactors<TDim> factors;
    private readonly GhostExchange exchange;

    // The values with the owned ones first, and in the order of their global indices, where so many come before the owned ones.
    private readonly double[] ghosted, sorted;
    private readonly int before;

    public SchwarzSolver(RealSystem system)
    {
        var (equations, ranks) = ((this.system = system).Equations, system.Space.Ranks);
        var rows = Numbering.Of(equations, system.Space.OwnedPart(0)) with { Scales = system.Scales };
        int[] reached;
        SparseMatrix local;
        using (var matrix = SparseMatrix.Assemble(ranks, rows.Count, matrix =>
        {
            new OperatorBlock(equations, rows, rows).AddTo(matrix, system.Frozen.VelocityBlock);
            rows.AddDirichlet(matrix);
            matrix.AddSlipConstraints(equations, rows);
        }))
        {
            (local, reached) = matrix.Overlap();
        }
        Garbage.Release(system.Space.Domain);
        using (local)
            factors = new IncompleteFactors<TDim>(local);
        var first = ranks.SumBefore(rows.Count);
        before = reached.Count(row => row < first);
        exchange = new(new IndexMap(ranks, rows.Count, [.. reached[..before], .. reached[(before + rows.Count)..]]), 1);
        (ghosted, sorted) = (new double[reached.Length], new double[reached.Length]);
        Garbage.Release(system.Space.Domain);
    }

    public void Solve(Span<double> values)
    {
        var owned = system.Space.FirstPressure;
        Vectors.Multiply(ghosted.AsSpan(0, owned), values, system.Scales);
        exchange.Update(ghosted);
        ghosted.AsSpan(owned, before).CopyTo(sorted);
        ghosted.AsSpan(0, owned).CopyTo(sorted.AsSpan(before));
        ghosted.AsSpan(owned + before).CopyTo(sorted.AsSpan(owned + before));
        factors.Solve(sorted);
        Vectors.Multiply(values[..owned], sorted.AsSpan(before), system.Scales);
        system.Equations.Constraints.KeepFree(values);
    }

    public void Dispose() => factors.Dispose();
}
