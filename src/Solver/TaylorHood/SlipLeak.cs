namespace ParFsi.Solver.TaylorHood;

/// <summary>
/// Nodes slide along a curved wall, but between them the velocity crosses it a little. The pressure would drive fluid through
/// that leak, which in a narrow gap rivals the true flow. So ∮q v·n of the sliding part of v is taken out of the continuity
/// equation, and its transpose out of the momentum equation.
/// </summary>
internal sealed class SlipLeak : FaceTerm
{
    private readonly FlowSpace space;
    private readonly int size;

    // For each face, a row on its cell's velocities for each of the cell's pressures.
    private readonly double[] leaks;

    /// <param name="planes">The normal of each patch that is flat, and so does not leak.</param>
    public SlipLeak(FlowSpace space, Constraints constraints, Vec3?[] planes) : base(
        space,
        Array.FindAll(space.Domain.BoundaryFaces, face => constraints.Slides(face.Boundary) && planes[face.Boundary] is null))
    {
        (this.space, size) = (space, space.NodesPerCell * space.Components);
        leaks = new double[Faces.Length * space.PressuresPerCell * size];
        for (var face = 0; face < Faces.Length; face++)
            Integrate(face, constraints);
    }

    public override void Apply(in Weights weights, ReadOnlySpan<double> x, Span<double> y)
    {
        Span<int> slots = stackalloc int[Elements.Slots];
        for (var face = 0; face < Faces.Length && weights.Pressure != 0; face++)
        {
            Elements.Unknowns(Faces[face].Cell, slots);
            for (var k = 0; k < space.PressuresPerCell; k++)
            {
                var row = Row(face, k);
                for (var i = 0; i < size && !weights.OnlyGradient; i++)
                    y[slots[size + k]] += weights.Pressure * row[i] * x[slots[i]];
                for (var i = 0; i < size && !weights.OnlyDivergence; i++)
                    y[slots[i]] += weights.Pressure * row[i] * x[slots[size + k]];
            }
        }
    }

    public override void Matrices(in Weights weights, int batch, Span<double> matrices)
    {
        var slots = Elements.Slots;
        matrices.Clear();
        for (var k = 0; k < space.PressuresPerCell; k++)
        {
            for (var i = 0; i < size; i++)
                matrices[(size + k) * slots + i] = matrices[i * slots + size + k] = weights.Pressure * Row(batch, k)[i];
        }
    }

    private Span<double> Row(int face, int pressure) => leaks.AsSpan((face * space.PressuresPerCell + pressure) * size, size);

    private void Integrate(int face, Constraints constraints)
    {
        var (cell, side, components) = (Faces[face].Cell, Faces[face].Side, space.Components);
        var rule = space.FaceRules[side];
        Span<double> shapes = stackalloc double[space.NodesPerCell];
        for (var q = 0; q < rule.Count; q++)
        {
            var lambda = rule.Point(q);
            var area = rule.Weight(q) * new CellFrame(space.Domain, space.Domain.Points, cell, lambda).Area(side);
            space.VelocityShapes(lambda, shapes);
            for (var node = 0; node < shapes.Length; node++)
            {
                if (!constraints.Sliding.TryGetValue(space.Nodes(cell)[node], out var constrained))
                    continue;
                for (var k = 0; k < lambda.Length; k++)
                {
                    var row = Row(face, k);
                    (Vec3.At(row, node, components) + lambda[k] * shapes[node] * constrained.Free(area))
                        .Store(row, node, components);
                }
            }
        }
    }
}
