namespace ParFsi.Solver.Fve;

/// <summary>
/// The paper's finite volume-elements: the velocity on faces, the pressure on cells and vertices. The pressure in a cell is
/// p₀ + p₁ − mean(p₁)/d. That is the space P0 + P1, in the basis where the two parts hardly meet in D M⁻¹ G.
/// </summary>
internal sealed class FveSpace : FlowSpace
{
    private readonly double[][] nodes;

    public FveSpace(Subdomain domain, Limiter limiter) : this(domain, limiter, domain.FindFaces())
    {
    }

    private FveSpace(Subdomain domain, Limiter limiter, Entities faces)
        : this(domain, limiter, faces, CellHalo.Of(domain, faces))
    {
    }

    private FveSpace(Subdomain domain, Limiter limiter, Entities faces, CellHalo halo)
        : base(domain, faces, [domain.Cells with { Map = halo.Map }, domain.Vertices], Quadrature.Centroid(domain.Dimension - 1))
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(domain.Order, 1);
        (Limiter, Halo) = (limiter, halo);
        nodes = [.. FaceRules.Select(rule => rule.Point(0).ToArray())];
    }

    public Limiter Limiter { get; }

    public CellHalo Halo { get; }

    public override int? RedundantField => 2;

    public override double Pressure(ReadOnlySpan<double> state, int cell, ReadOnlySpan<double> lambda)
    {
        var pressures = Pressures(cell);
        var sum = state[pressures[0]];
        for (var k = 0; k < lambda.Length; k++)
            sum += (lambda[k] - 1.0 / (Dimension * (Dimension + 1))) * state[pressures[k + 1]];
        return sum;
    }

    public override ReadOnlySpan<double> NodeAt(int node) => nodes[node];

    public override void VelocityShapes(ReadOnlySpan<double> lambda, Span<double> values)
    {
        for (var k = 0; k < lambda.Length; k++)
            values[k] = 1 - Dimension * lambda[k];
    }

    public override void FromMesh(ReadOnlySpan<double> field, Span<double> velocity)
    {
        var (dimension, share) = (Dimension, 1.0 / Dimension);
        for (var cell = 0; cell < Domain.CellCount; cell++)
        {
            ReadOnlySpan<int> vertices = Domain.Vertices.Of(cell), faces = Nodes(cell);
            for (var axis = 0; axis < dimension; axis++)
            {
                var sum = 0.0;
                foreach (var vertex in vertices)
                    sum += field[vertex * dimension + axis];
                for (var k = 0; k < faces.Length; k++)
                    velocity[faces[k] + axis] = share * (sum - field[vertices[k] * dimension + axis]);
            }
        }
    }

    public override void AddPressureLaplacian(
        SparseMatrix matrix, int[] rows, double[] mass, IEnumerable<BoundaryFace> open, int[] pinned)
    {
        // Cells see the gradient across each face, and vertices the gradient along it.
        AddVertexLaplacian(matrix, rows, AlongFaces, pinned);
        double Conductance(in CellFrame frame, int cell, int side) =>
            frame.Area(side).Dot(frame.Area(side)) / mass[Nodes(cell)[side]];
        Span<int> columns = stackalloc int[Dimension + 2];
        Span<double> values = stackalloc double[Dimension + 2];
        for (var cell = 0; cell < Domain.CellCount; cell++)
        {
            var frame = matrix.IsPattern ? default : CellFrame.AtRest(Domain, cell);
            (columns[^1], values[^1]) = (rows[Pressures(cell)[0]], 0);
            for (var side = 0; side <= Dimension; side++)
            {
                var other = Halo.Across(cell, side);
                columns[side] = other == cell ? -1 : rows[Layout.Index(1, other)];
                values[side] = other == cell ? 0 : -Conductance(frame, cell, side);
                values[^1] -= values[side];
            }
            values[^1] *= pinned.Contains(Pressures(cell)[0]) ? Pinning : 1;
            matrix.Add(columns[^1..], columns, values);
        }
        foreach (var face in open)
        {
            var row = rows[Pressures(face.Cell)[0]];
            matrix.Add(row, row, Conductance(CellFrame.AtRest(Domain, face.Cell), face.Cell, face.Side));
        }
    }

    // ∮q₁ v·n needs the slope of v along the face too. Without it, a shear flow gets a false pressure that no refinement removes.
    public override void AddGivenFlux(
        BoundaryFace face, ReadOnlySpan<double> points, Func<int, Vec3, Vec3> given, Span<double> load)
    {
        var area = new CellFrame(Domain, points, face.Cell, NodeAt(face.Side)).Area(face.Side);
        var (centre, mean) = (Rest(face.Cell, face.Side), 0.0);

        // Halfway to each vertex, since a formula may have no value at the very edge of its boundary.
        Span<double> fluxes = stackalloc double[Dimension + 1];
        for (var k = 0; k <= Dimension; k++)
        {
            var halfway = 0.5 * (centre + Domain.Point(Domain.Nodes.Of(face.Cell)[k]));
            fluxes[k] = k == face.Side ? 0 : area.Dot(given(face.Boundary, halfway));
            mean += fluxes[k] / Dimension;
        }
        for (var k = 0; k <= Dimension; k++)
            load[Pressures(face.Cell)[k + 1]] -= k == face.Side ? 0 : 2 * (fluxes[k] - mean) / (Dimension * (Dimension + 1));
    }

    public override CellTerms CreateCellTerms<T, TDim>(FlowProblem problem) =>
        new FveTerms<T, TDim>(this, problem.Fluid.KinematicViscosity);

    protected override void VelocityDerivatives(ReadOnlySpan<double> lambda, int axis, Span<double> values)
    {
        values.Clear();
        (values[0], values[axis + 1]) = (Dimension, -Dimension);
    }

    // The cells' share of p₁ cancels its slope from a face to the opposite vertex. On a skewed cell, what is left is far from
    // a multiple of the usual Laplacian.
    private void AlongFaces(CellFrame frame, Span<double> values)
    {
        var corners = Dimension + 1;
        Span<Vec3> slopes = stackalloc Vec3[corners];
        values.Clear();
        for (var side = 0; side < corners; side++)
        {
            for (var k = 0; k < corners; k++)
                slopes[k] = k == side ? default : frame.Gradient(k) + frame.Gradient(side) / Dimension;
            for (var i = 0; i < values.Length; i++)
                values[i] += frame.Volume / corners * slopes[i / corners].Dot(slopes[i % corners]);
        }
    }
}
