namespace ParFsi.Solver.Linear;

/// <summary>
/// Extends a preconditioner of the fluid to the structure, through the fluid's response to each coordinate. The added mass is
/// then part of it, so a light body takes no more iterations than a heavy one.
/// </summary>
internal sealed class StructureElimination : IPreconditioner
{
    private readonly RealSystem system;
    private readonly IPreconditioner fluid;
    private readonly double[][] couplings, responses, inverse;
    private readonly double[] forces, unbalanced;

    /// <summary>Collective.</summary>
    public StructureElimination(RealSystem system, IPreconditioner fluid)
    {
        (this.system, this.fluid) = (system, fluid);
        var (count, owned) = (system.Coordinates, system.Space.Owned);
        double[][] Columns(int length) => [.. Enumerable.Range(0, count).Select(_ => new double[length])];
        (couplings, responses) = (Columns(system.Size), Columns(system.Size));
        (forces, unbalanced) = (new double[count], new double[count]);
        var schur = Columns(count);
        for (var k = 0; k < count; k++)
        {
            if (system.Size > owned)
                responses[k][owned + k] = 1;
            system.Multiply(responses[k], couplings[k]);
            system.ShareStructure(couplings[k], schur[k]);
            fluid.Apply(couplings[k], responses[k]);
        }
        for (var k = 0; k < count; k++)
            SubtractForces(responses[k], schur[k]);
        inverse = count == 0 ? [] : Invert(schur);
    }

    public void Apply(ReadOnlySpan<double> x, Span<double> y)
    {
        var owned = system.Space.Owned;
        fluid.Apply(x, y);
        system.ShareStructure(x, unbalanced);
        SubtractForces(y, unbalanced);
        for (var k = 0; k < unbalanced.Length; k++)
        {
            var velocity = Vectors.Dot(inverse[k], unbalanced);
            Vectors.AddScaled(y[..owned], -velocity, responses[k]);
            if (system.Size > owned)
                y[owned + k] = velocity;
        }
    }

    public void Follow() => fluid.Follow();

    public void Dispose() => fluid.Dispose();

    // A column serves as the row: nothing is convected through a wall, so the operator is all but symmetric beside it.
    private void SubtractForces(ReadOnlySpan<double> flow, Span<double> from)
    {
        for (var k = 0; k < forces.Length; k++)
            forces[k] = Vectors.Dot(flow[..system.Space.Owned], couplings[k]);
        system.Space.Ranks.Sum(forces);
        Vectors.AddScaled(from, -1, forces);
    }

    private static double[][] Invert(double[][] columns) =>
        MathNet.Numerics.LinearAlgebra.Double.DenseMatrix.OfColumnArrays(columns).Inverse().ToRowArrays();
}
