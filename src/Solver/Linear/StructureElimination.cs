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
    private readonly double[] forces, given;

    /// <summary>Collective.</summary>
    public StructureElimination(RealSystem system, IPreconditioner fluid)
    {
        (this.system, this.fluid) = (system, fluid);
        var (count, owned) = (system.Coordinates, system.Space.Owned);
        couplings = new double[count][];
        responses = new double[count][];
        forces = new double[count];
        given = new double[count];
        var schur = new double[count][];
        for (var k = 0; k < count; k++)
        {
            couplings[k] = new double[system.Size];
            responses[k] = new double[system.Size];
            schur[k] = new double[count];
            if (system.Size > owned)
                responses[k][owned + k] = 1;
            system.Multiply(responses[k], couplings[k]);
            system.ShareStructure(couplings[k], schur[k]);
            fluid.Apply(couplings[k], responses[k]);
        }
        for (var k = 0; k < count; k++)
        {
            FindForces(responses[k]);
            Vectors.AddScaled(schur[k], -1, forces);
        }
        inverse = count == 0 ? [] : Invert(schur);
    }

    public void Apply(ReadOnlySpan<double> x, Span<double> y)
    {
        var owned = system.Space.Owned;
        fluid.Apply(x, y);
        FindForces(y);
        system.ShareStructure(x, given);
        Vectors.AddScaled(given, -1, forces);
        for (var k = 0; k < given.Length; k++)
        {
            var velocity = Vectors.Dot(inverse[k], given);
            Vectors.AddScaled(y[..owned], -velocity, responses[k]);
            if (system.Size > owned)
                y[owned + k] = velocity;
        }
    }

    public void Follow() => fluid.Follow();

    public void Dispose() => fluid.Dispose();

    // A column serves as the row: nothing is convected through a wall, so the operator is all but symmetric beside it.
    private void FindForces(ReadOnlySpan<double> flow)
    {
        for (var k = 0; k < forces.Length; k++)
            forces[k] = Vectors.Dot(flow[..system.Space.Owned], couplings[k]);
        system.Space.Ranks.Sum(forces);
    }

    private static double[][] Invert(double[][] columns) =>
        MathNet.Numerics.LinearAlgebra.Double.DenseMatrix.OfColumnArrays(columns).Inverse().ToRowArrays();
}
