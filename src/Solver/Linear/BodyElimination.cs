namespace ParFsi.Solver.Linear;

/// <summary>
/// Extends a preconditioner of the fluid to the bodies on springs, through the fluid's response to each. Their added mass is
/// then part of it, so a light body takes no more iterations than a heavy one.
/// </summary>
internal sealed class BodyElimination
{
    private readonly ReducedSystem system;
    private readonly LinearMap fluid;
    private readonly double[][] couplings, responses, inverse;
    private readonly double[] forces, given;

    /// <summary>Collective.</summary>
    public BodyElimination(ReducedSystem system, LinearMap fluid)
    {
        (this.system, this.fluid) = (system, fluid);
        var (bodies, owned) = (system.Freedoms.Count, system.Flow.Method.Owned);
        couplings = new double[bodies][];
        responses = new double[bodies][];
        forces = new double[bodies];
        given = new double[bodies];
        var schur = new double[bodies][];
        for (var body = 0; body < bodies; body++)
        {
            couplings[body] = new double[system.Size];
            responses[body] = new double[system.Size];
            schur[body] = new double[bodies];
            if (system.Size > owned)
                responses[body][owned + body] = 1;
            system.Multiply(responses[body], couplings[body]);
            system.ShareBodies(couplings[body], schur[body]);
            fluid(couplings[body], responses[body]);
        }
        for (var body = 0; body < bodies; body++)
        {
            FindForces(responses[body]);
            Vectors.AddScaled(schur[body], -1, forces);
        }
        inverse = bodies == 0 ? [] : Invert(schur);
    }

    /// <summary>Collective.</summary>
    public void Apply(ReadOnlySpan<double> input, Span<double> output)
    {
        var owned = system.Flow.Method.Owned;
        fluid(input, output);
        FindForces(output);
        system.ShareBodies(input, given);
        Vectors.AddScaled(given, -1, forces);
        for (var body = 0; body < given.Length; body++)
        {
            var velocity = Vectors.Dot(inverse[body], given);
            Vectors.AddScaled(output[..owned], -velocity, responses[body]);
            if (system.Size > owned)
                output[owned + body] = velocity;
        }
    }

    // A column serves as the row: nothing is convected through a wall, so the operator is all but symmetric beside it.
    private void FindForces(ReadOnlySpan<double> flow)
    {
        for (var body = 0; body < forces.Length; body++)
            forces[body] = Vectors.Dot(flow[..system.Flow.Method.Owned], couplings[body]);
        system.Flow.Ranks.Sum(forces);
    }

    private static double[][] Invert(double[][] columns) =>
        MathNet.Numerics.LinearAlgebra.Double.DenseMatrix.OfColumnArrays(columns).Inverse().ToRowArrays();
}
