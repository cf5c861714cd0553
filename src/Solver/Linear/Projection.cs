namespace ParFsi.Solver.Linear;

/// <summary>The gradient G, the divergence D, and an approximate inverse of D M⁻¹ G. Every method is collective.</summary>
internal sealed class Projection : IDisposable
{
    private readonly FlowOperator flow;
    private readonly int velocities, owned;
    private readonly Krylov? laplacian;

    // For each owned node, where the mass matrix is diagonal.
    private readonly double[] inverseMass;

    /// <param name="mass">The mass matrix's diagonal, or null for a steady flow, which needs no inverse.</param>
    public Projection(FlowOperator flow, double[]? mass, PetscOptions options)
    {
        var method = flow.Method;
        (this.flow, velocities, owned) = (flow, method.FirstPressure, method.Owned);
        inverseMass = new double[mass is not null && method.IsSeparable ? velocities / method.Dimension : 0];
        for (var node = 0; node < inverseMass.Length; node++)
            inverseMass[node] = 1 / mass![node * method.Dimension];
        var defaults = "-ksp_type preonly " + SolverChoice.Multigrid(method.Dimension);
        laplacian = mass is null ? null : new Krylov(options, "pressure_", defaults, Laplacian(mass)).ReleaseMatrix();
    }

    /// <summary>Of owned velocities. It lies in the operator's output.</summary>
    public Span<double> Divergence(ReadOnlySpan<double> velocity) => Couple(velocity, 0)[velocities..owned];

    /// <summary>Of owned pressures. It lies in the operator's output.</summary>
    public Span<double> Gradient(ReadOnlySpan<double> pressure) => Couple(pressure, velocities)[..velocities];

    /// <summary>Divides forces by the masses of their nodes, in place.</summary>
    public Span<double> Accelerate(Span<double> forces)
    {
        var dimension = flow.Method.Dimension;
        for (var node = 0; node < inverseMass.Length; node++)
        {
            for (var i = node * dimension; i < (node + 1) * dimension; i++)
                forces[i] *= inverseMass[node];
        }
        return forces;
    }

    /// <summary>One cycle of multigrid. It gives zero in a steady flow.</summary>
    public void Solve(ReadOnlySpan<double> source, Span<double> potential)
    {
        potential.Clear();
        laplacian?.Solve(source, potential);
    }

    public void Dispose() => laplacian?.Dispose();

    private Span<double> Couple(ReadOnlySpan<double> values, int start)
    {
        values.CopyTo(flow.Input.AsSpan(start));
        flow.Apply(new(Pressure: 1) { OnlyDivergence = start == 0, OnlyGradient = start > 0 }, flow.Input);
        flow.Constraints.KeepFree(flow.Output);
        return flow.Output;
    }

    private SparseMatrix Laplacian(double[] mass)
    {
        var rows = Numbering.Of(flow, velocities, owned);
        var matrix = SparseMatrix.Assemble(flow.Ranks, rows.Count, matrix =>
        {
            flow.Method.AddPressureLaplacian(matrix, rows.Indices, mass, flow.Constraints.OpenFaces, flow.Level.Grounds);
            rows.AddIdle(matrix);
        });
        matrix.DeclareSymmetric(definite: true);
        return matrix;
    }
}
