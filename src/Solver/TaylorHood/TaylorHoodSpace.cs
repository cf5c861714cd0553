using ParFsi.Solver.TaylorHood.Prisms;

namespace ParFsi.Solver.TaylorHood;

/// <summary>Quadratic velocity and linear pressure, both continuous, on curved cells.</summary>
internal class TaylorHoodSpace : FlowSpace
{
    private readonly double[][] nodes;

    /// <param name="scalars">The fields at the vertices, of which the first is the pressure.</param>
    public TaylorHoodSpace(Subdomain domain, double wavenumber, int scalars = 1)
        : base(domain, domain.Nodes, [.. Enumerable.Repeat(domain.Vertices, scalars)], Quadrature.Degree5(domain.Dimension - 1),
            wavenumber)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(domain.Order, 2);
        nodes = new double[NodesPerCell][];
        for (var k = 0; k < nodes.Length; k++)
            Simplex.NodeAt(k, nodes[k] = new double[Dimension + 1]);
        Columns = domain.HasColumns ? new Columns(this) : null;
    }

    /// <summary>
    /// Where not null, the equations hold on its prisms. Those have the nodes of the cells, which still serve to read the flow.
    /// </summary>
    public Columns? Columns { get; }

    public override double GradientsRead => Columns is null ? 1 : 2.0 / 12;

    // A prism's three cells have the prism's own gradient only where all three edges are the prism's too.
    public override bool ReadsGradient(int cell, int vertex)
    {
        for (var other = 0; other <= Dimension && Columns is not null; other++)
        {
            var edge = Domain.Point(Domain.Nodes.Of(cell)[other]) - Domain.Point(Domain.Nodes.Of(cell)[vertex]);
            if (Math.Abs(edge.Z) * double.Hypot(edge.X, edge.Y) > 1e-9 * edge.Dot(edge))
                return false;
        }
        return true;
    }

    /// <summary>That of the penalties on the divergence.</summary>
    public virtual double PenaltyLength(in CellFrame cell) => cell.PenaltyLength();

    public override double Pressure(ReadOnlySpan<double> state, int cell, ReadOnlySpan<double> lambda)
    {
        var sum = 0.0;
        for (var k = 0; k < lambda.Length; k++)
            sum += lambda[k] * state[Pressures(cell)[k]];
        return sum;
    }

    public override ReadOnlySpan<double> NodeAt(int node) => nodes[node];

    public override void VelocityShapes(ReadOnlySpan<double> lambda, Span<double> values) => Simplex.Shapes(lambda, 2, values);

    public override void FromMesh(ReadOnlySpan<double> field, Span<double> velocity)
    {
        field[..FirstPressure].CopyTo(velocity);
        for (var node = Domain.Nodes.Map.Owned; node < Domain.Nodes.Map.Count; node++)
            Write(velocity, Layout.Index(0, node), Vec3.At(field, node, Dimension));
    }

    public override void AddPressureLaplacian(
        SparseMatrix matrix, int[] rows, double[] mass, IEnumerable<BoundaryFace> open, int[] pinned)
    {
        void Helmholtz(CellFrame frame, Span<double> values)
        {
            frame.Laplacian(1, values);
            for (var k = 0; k <= Dimension; k++)
                values[k * (Dimension + 2)] += Wavenumber * Wavenumber * frame.Volume / (Dimension + 1);
        }
        AddVertexLaplacian(matrix, rows, Helmholtz, pinned);

        // Where fluid may leave, D M⁻¹ G holds the pressure to zero over about a sixth of a cell.
        foreach (var face in open)
        {
            var frame = CellFrame.AtRest(Domain, face.Cell);
            var weight = 6 * frame.Area(face.Side).Length * frame.Gradient(face.Side).Length / Dimension;
            for (var k = 0; k <= Dimension; k++)
                matrix.Add(rows[Pressures(face.Cell)[k]], rows[Pressures(face.Cell)[k]], k == face.Side ? 0 : weight);
        }
    }

    public override CellTerms CreateCellTerms<T, TDim>(FlowProblem problem) =>
        Wavenumber > 0 ? new WaveTerms<T>(this, problem.Fluid.KinematicViscosity)
        : Columns is null ? new TaylorHoodTerms<T, TDim>(this, problem.Fluid.KinematicViscosity, problem.Speed)
        : new PrismTerms<T>(this, problem.Fluid.KinematicViscosity, problem.Speed);

    protected override void VelocityDerivatives(ReadOnlySpan<double> lambda, int axis, Span<double> values) =>
        Simplex.Derivatives(lambda, 2, axis, values);
}
