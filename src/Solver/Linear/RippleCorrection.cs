namespace ParFsi.Solver.Linear;

/// <summary>
/// In P0 + P1, a smooth ψ less its mean on each cell is a ripple whose gradient alternates from face to face. Viscosity resists
/// that far more than a smooth flow, which Cahouet and Chabard's formula misses: without this second Laplacian, weighted by
/// h²/ν, iterations grow as the mesh is refined. Its weights are those that took the fewest.
/// </summary>
internal sealed class RippleCorrection : IDisposable
{
    private readonly FlowOperator flow;
    private readonly Krylov solver;
    private readonly int first;
    private readonly double share;

    /// <summary>Collective.</summary>
    public RippleCorrection(FlowOperator flow, Fve method, double viscosity, PetscOptions options)
    {
        var dimension = method.Dimension;
        this.flow = flow;
        first = method.Layout.Start(2);
        share = -(dimension - 1.0) / (dimension * (dimension + 1));
        var rows = Numbering.Of(flow, first, method.Owned);
        void Laplacian(CellFrame frame, Span<double> values)
        {
            var sum = 0.0;
            for (var k = 0; k <= dimension; k++)
                sum += frame.Gradient(k).Dot(frame.Gradient(k));
            frame.Laplacian((dimension == 2 ? 0.25 : 0.5) / (viscosity * sum), values);
        }
        var matrix = SparseMatrix.Assemble(flow.Ranks, rows.Count, matrix =>
        {
            method.AddVertexLaplacian(matrix, rows.Indices, Laplacian, flow.Level.Grounds);
            rows.AddIdle(matrix);
        });
        matrix.DeclareSymmetric(definite: true);
        solver = new Krylov(options, "ripple_", "-ksp_type preonly " + SolverChoice.Multigrid(dimension), matrix).ReleaseMatrix();
    }

    /// <summary>How much of the pointwise viscous term the vertices keep: on tetrahedra, ripples stand for most of it.</summary>
    public static double PointwiseShare(int dimension) => dimension == 2 ? 1 : 0.2;

    /// <summary>Adds the ripples that answer a source. Both have the owned pressures only. Collective.</summary>
    public void Add(ReadOnlySpan<double> source, Span<double> pressure)
    {
        var (method, load, ripple) = (flow.Method, flow.Output, flow.Input);
        var (cells, vertices) = (method.Domain.CellCount, first..method.Owned);
        load.AsSpan(method.Owned).Clear();
        source[cells..].CopyTo(load.AsSpan(vertices));
        for (var cell = 0; cell < cells; cell++)
        {
            foreach (var vertex in method.Pressures(cell)[1..])
                load[vertex] += share * source[cell];
        }
        flow.Exchange.Accumulate(load);
        flow.Constraints.KeepFree(load);
        solver.Solve(load.AsSpan(vertices), ripple.AsSpan(vertices));
        flow.Exchange.Update(ripple);
        Vectors.AddScaled(pressure[cells..], 1, ripple.AsSpan(vertices));
        for (var cell = 0; cell < cells; cell++)
        {
            foreach (var vertex in method.Pressures(cell)[1..])
                pressure[cell] += share * ripple[vertex];
        }
    }

    public void Dispose() => solver.Dispose();
}
