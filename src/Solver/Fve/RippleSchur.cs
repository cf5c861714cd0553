namespace ParFsi.Solver.Fve;

/// <summary>
/// In P0 + P1, a smooth ψ less its mean on each cell is a ripple whose gradient alternates from face to face. Viscosity resists
/// that far more than a smooth flow, which Cahouet and Chabard's formula misses: without a second Laplacian, weighted by h²/ν,
/// iterations grow as the mesh is refined.
/// </summary>
internal sealed class RippleSchur : PressureSchur
{
    private readonly FlowEquations equations;
    private readonly Krylov solver;
    private readonly double share;

    /// <inheritdoc cref="PressureSchur(RealSystem, double[], double[], PetscOptions)"/>
    public RippleSchur(RealSystem system, double[] viscous, double[] mass, PetscOptions options)
        : base(system, viscous, mass, options)
    {
        equations = system.Equations;
        var (space, dimension) = (system.Space, system.Space.Dimension);
        share = -(dimension - 1.0) / (dimension * (dimension + 1));

        // The weights that took the fewest iterations. On tetrahedra, ripples stand for most of the pointwise viscous term.
        var (ofLaplacian, ofPointwise) = dimension == 2 ? (0.25, 1) : (0.5, 0.2);
        Vectors.Scale(viscous.AsSpan(space.Domain.CellCount), ofPointwise);
        void Weighted(CellFrame frame, Span<double> values)
        {
            var sum = 0.0;
            for (var k = 0; k <= dimension; k++)
                sum += frame.Gradient(k).Dot(frame.Gradient(k));
            frame.Laplacian(ofLaplacian / (equations.Problem.Fluid.KinematicViscosity * sum), values);
        }
        solver = Laplacian(equations, space.OwnedPart(2), options, "ripple_",
            (matrix, rows) => space.AddVertexLaplacian(matrix, rows, Weighted, equations.Level.Pinned));
    }

    public override void Complete(ReadOnlySpan<double> source, Span<double> pressure)
    {
        base.Complete(source, pressure);
        var (space, cells, vertices) = (equations.Space, equations.Space.Domain.CellCount, equations.Space.OwnedPart(2));
        using VectorPool.Lease loaded = space.Scratch.Take(), solved = space.Scratch.Take();
        Span<double> load = loaded, ripple = solved;
        load[space.Owned..].Clear();
        source[cells..].CopyTo(load[vertices]);
        for (var cell = 0; cell < cells; cell++)
        {
            foreach (var vertex in space.Pressures(cell)[1..])
                load[vertex] += share * source[cell];
        }
        space.Exchange.Accumulate(load);
        equations.Constraints.KeepFree(load);
        solver.Solve(load[vertices], ripple[vertices]);
        space.Exchange.Update(ripple);
        Vectors.AddScaled(pressure[cells..], 1, ripple[vertices]);
        for (var cell = 0; cell < cells; cell++)
        {
            foreach (var vertex in space.Pressures(cell)[1..])
                pressure[cell] += share * ripple[vertex];
        }
    }

    public override void Dispose()
    {
        base.Dispose();
        solver.Dispose();
    }
}
