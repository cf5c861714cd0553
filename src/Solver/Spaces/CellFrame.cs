namespace ParFsi.Solver.Spaces;

/// <summary>A cell's geometry at one point, for work on a few cells: boundaries, probes and output.</summary>
internal readonly struct CellFrame
{
    private readonly Vec3 first, second, third;
    private readonly int dimension;

    /// <param name="points">Where the subdomain's nodes are now.</param>
    public CellFrame(Subdomain domain, ReadOnlySpan<double> points, int cell, ReadOnlySpan<double> lambda)
    {
        dimension = domain.Dimension;
        var nodes = domain.Nodes.Of(cell);
        Span<double> slopes = stackalloc double[nodes.Length];
        Span<Vec3> tangents = [default, default, Vec3.Axis(2)];
        for (var axis = 0; axis < dimension; axis++)
        {
            Simplex.Derivatives(lambda, domain.Order, axis, slopes);
            tangents[axis] = Combine(slopes, nodes, points, dimension);
        }
        var determinant = tangents[0].Dot(tangents[1].Cross(tangents[2]));
        first = tangents[1].Cross(tangents[2]) / determinant;
        second = tangents[2].Cross(tangents[0]) / determinant;
        third = dimension == 3 ? tangents[0].Cross(tangents[1]) / determinant : default;
        Volume = determinant / (dimension == 3 ? 6 : 2);
    }

    /// <summary>That of the straight cell that has this geometry everywhere.</summary>
    public double Volume { get; }

    /// <summary>At the centre of the cell at rest.</summary>
    public static CellFrame AtRest(Subdomain domain, int cell) => new(domain, domain.Points, cell, Centre(domain.Dimension));

    public static ReadOnlySpan<double> Centre(int dimension) =>
        dimension == 2 ? [1.0 / 3, 1.0 / 3, 1.0 / 3] : [0.25, 0.25, 0.25, 0.25];

    public static Vec3 Position(Subdomain domain, ReadOnlySpan<double> points, int cell, ReadOnlySpan<double> lambda)
    {
        Span<double> shapes = stackalloc double[domain.Nodes.PerCell];
        Simplex.Shapes(lambda, domain.Order, shapes);
        return Combine(shapes, domain.Nodes.Of(cell), points, domain.Dimension);
    }

    /// <summary>Of a vertex's barycentric coordinate.</summary>
    public Vec3 Gradient(int vertex) => vertex switch { 1 => first, 2 => second, 3 => third, _ => -(first + second + third) };

    /// <summary>The outward normal of a side, as long as its area.</summary>
    public Vec3 Area(int side) => -dimension * Volume * Gradient(side);

    /// <summary>
    /// A third of the side of a regular triangle. In a thin layer it is less than the thickness, so that penalties on the
    /// divergence do not lock the layer. It comes from the invariants of Σ∇λ∇λᵀ.
    /// </summary>
    public static double PenaltyLength(ReadOnlySpan<Vec3> gradients)
    {
        var (trace, minors) = (0.0, 0.0);
        for (var i = 0; i < gradients.Length; i++)
        {
            trace += gradients[i].Dot(gradients[i]);
            for (var j = 0; j < i; j++)
            {
                var normal = gradients[i].Cross(gradients[j]);
                minors += normal.Dot(normal);
            }
        }
        return Math.Sqrt(Math.Sqrt(minors)) / trace;
    }

    public double PenaltyLength() => PenaltyLength([Gradient(0), first, second, third]);

    /// <summary>∫∇λᵢ·∇λⱼ times a factor, row by row.</summary>
    public void Laplacian(double factor, Span<double> matrix)
    {
        for (var i = 0; i <= dimension; i++)
        {
            for (var j = 0; j <= dimension; j++)
                matrix[i * (dimension + 1) + j] = factor * Volume * Gradient(i).Dot(Gradient(j));
        }
    }

    private static Vec3 Combine(ReadOnlySpan<double> weights, ReadOnlySpan<int> nodes, ReadOnlySpan<double> points, int dimension)
    {
        Vec3 sum = default;
        for (var k = 0; k < nodes.Length; k++)
            sum += weights[k] * Vec3.At(points, nodes[k], dimension);
        return sum;
    }
}
