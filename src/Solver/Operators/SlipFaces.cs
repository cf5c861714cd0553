namespace ParFsi.Solver.Operators;

/// <summary>
/// Nodes slide along a curved wall, but between them the velocity crosses it a little. The pressure would drive fluid through
/// that leak, which in a narrow gap rivals the true flow. So ∮q v·n of the sliding part of v is taken out of the continuity
/// equation, and its transpose out of the momentum equation. fve's faces are flat, and do not leak.
/// </summary>
internal sealed class SlipFaces
{
    private readonly Discretisation method;
    private readonly int size;

    // For each face, a row on its cell's velocities for each of the cell's pressures.
    private readonly double[] leaks;

    /// <summary>Collective.</summary>
    public SlipFaces(Discretisation method, Constraints constraints)
    {
        (this.method, size) = (method, method.NodesPerCell * method.Dimension);
        var planes = HeldDirections.Planes(method.Domain);
        Faces = Array.FindAll(method.Domain.BoundaryFaces,
            face => method.Domain.Order > 1 && constraints.Slides(face.Boundary) && planes[face.Boundary] is null);
        leaks = new double[Faces.Length * method.PressuresPerCell * size];
        for (var face = 0; face < Faces.Length; face++)
            Integrate(face, constraints);
    }

    public BoundaryFace[] Faces { get; }

    /// <summary>Adds the product.</summary>
    public void Apply(in Terms terms, ReadOnlySpan<double> input, Span<double> output)
    {
        Span<int> slots = stackalloc int[method.SlotsPerCell];
        for (var face = 0; face < Faces.Length && terms.Pressure != 0; face++)
        {
            method.Slots(Faces[face].Cell, slots);
            for (var k = 0; k < method.PressuresPerCell; k++)
            {
                var row = Row(face, k);
                for (var i = 0; i < size && !terms.OnlyGradient; i++)
                    output[slots[size + k]] += terms.Pressure * row[i] * input[slots[i]];
                for (var i = 0; i < size && !terms.OnlyDivergence; i++)
                    output[slots[i]] += terms.Pressure * row[i] * input[slots[size + k]];
            }
        }
    }

    /// <summary>A face's terms as a matrix of its cell.</summary>
    public void Matrix(in Terms terms, int face, Span<double> matrix)
    {
        var slots = method.SlotsPerCell;
        matrix.Clear();
        for (var k = 0; k < method.PressuresPerCell; k++)
        {
            for (var i = 0; i < size; i++)
                matrix[(size + k) * slots + i] = matrix[i * slots + size + k] = terms.Pressure * Row(face, k)[i];
        }
    }

    private Span<double> Row(int face, int pressure) => leaks.AsSpan((face * method.PressuresPerCell + pressure) * size, size);

    private void Integrate(int face, Constraints constraints)
    {
        var (cell, side, dimension) = (Faces[face].Cell, Faces[face].Side, method.Dimension);
        var rule = method.FaceRules[side];
        Span<double> shapes = stackalloc double[method.NodesPerCell];
        for (var q = 0; q < rule.Count; q++)
        {
            var lambda = rule.Point(q);
            var area = rule.Weight(q) * new CellFrame(method.Domain, method.Domain.Points, cell, lambda).Area(side);
            method.VelocityShapes(lambda, shapes);
            for (var node = 0; node < shapes.Length; node++)
            {
                if (!constraints.Sliding.TryGetValue(method.Nodes(cell)[node], out var held))
                    continue;
                for (var k = 0; k < lambda.Length; k++)
                {
                    var row = Row(face, k);
                    (Vec3.At(row, node, dimension) + lambda[k] * shapes[node] * held.Free(area)).Store(row, node, dimension);
                }
            }
        }
    }
}
