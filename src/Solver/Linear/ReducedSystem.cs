namespace ParFsi.Solver.Linear;

/// <summary>
/// The equations for a correction, as GMRES sees them: on the free unknowns only, and scaled to a unit diagonal, so that a
/// residual measures an error's energy in any units. The velocities of bodies on springs come last, on the last rank; the
/// nodes of their walls follow them. Every method is collective.
/// </summary>
internal sealed class ReducedSystem
{
    private readonly (int Index, int Body)[] tied;
    private readonly double[] bodyScales, bodyValues, bodySums;

    /// <param name="freedoms">The boundary and the axis of each body's velocity.</param>
    /// <param name="impedances">What multiplies that velocity in the body's own equation, over the fluid's density.</param>
    public ReducedSystem(FlowOperator flow, Terms terms, IReadOnlyList<(int Boundary, int Axis)> freedoms, double[] impedances)
    {
        (Flow, Terms, Freedoms, Impedances) = (flow, terms, freedoms, impedances);
        var (ranks, bodies) = (flow.Ranks, freedoms.Count);
        Size = flow.Method.Owned + (ranks.Rank == ranks.Size - 1 ? bodies : 0);
        (bodyScales, bodyValues, bodySums) = (new double[bodies], new double[bodies], new double[bodies]);
        tied = bodies == 0 ? [] : [.. Ties().Where(tie => tie.Index < flow.Method.Owned)];

        Scales = flow.Diagonal(terms);
        SumOverWalls(Scales);
        for (var body = 0; body < bodies; body++)
            bodyScales[body] = 1 / Math.Sqrt(bodySums[body] + impedances[body]);
        foreach (ref var scale in Scales.AsSpan())
            scale = 1 / Math.Sqrt(scale);
    }

    public FlowOperator Flow { get; }

    public Terms Terms { get; set; }

    public IReadOnlyList<(int Boundary, int Axis)> Freedoms { get; }

    public double[] Impedances { get; }

    /// <summary>The length of this rank's part of a reduced vector.</summary>
    public int Size { get; }

    /// <summary>For each local unknown, its value over its reduced value.</summary>
    public double[] Scales { get; }

    public void Multiply(ReadOnlySpan<double> input, Span<double> output)
    {
        Expand(input, Flow.Input, bodyValues);
        Flow.Apply(Terms, Flow.Input);
        Vectors.Multiply(bodyValues, bodyValues, Impedances);
        Reduce(Flow.Output, bodyValues, output);
    }

    /// <summary>The change to the owned unknowns, and to the bodies' velocities, that a reduced vector stands for.</summary>
    public void Expand(ReadOnlySpan<double> reduced, Span<double> fluid, Span<double> bodies)
    {
        var owned = Flow.Method.Owned;
        Vectors.Multiply(fluid[..owned], Scales, reduced);
        Flow.Constraints.KeepFree(fluid);
        ShareBodies(reduced, bodies);
        Vectors.Multiply(bodies, bodies, bodyScales);
        foreach (var (index, body) in tied)
            fluid[index] = bodies[body];
    }

    /// <summary>The transpose of <see cref="Expand"/>, for residuals. It spoils <paramref name="fluid"/>.</summary>
    public void Reduce(Span<double> fluid, ReadOnlySpan<double> bodies, Span<double> reduced)
    {
        var owned = Flow.Method.Owned;
        SumOverWalls(fluid);
        for (var body = 0; body < Size - owned; body++)
            reduced[owned + body] = bodyScales[body] * (bodySums[body] + bodies[body]);
        Flow.Constraints.KeepFree(fluid);
        Flow.Level.Balance(fluid);
        Vectors.Multiply(reduced[..owned], Scales, fluid);
    }

    /// <summary>Gives every rank the bodies' part of a reduced vector.</summary>
    public void ShareBodies(ReadOnlySpan<double> reduced, Span<double> bodies)
    {
        bodies.Clear();
        reduced[Flow.Method.Owned..Size].CopyTo(bodies);
        Flow.Ranks.Sum(bodies);
    }

    /// <summary>The size of a state's velocity in the norm of the residuals.</summary>
    public double Norm(ReadOnlySpan<double> state)
    {
        var scaled = Flow.Output.AsSpan(0, Flow.Method.FirstPressure);
        Vectors.Divide(scaled, state, Scales);
        return Math.Sqrt(Flow.Ranks.Sum(Vectors.Dot(scaled, scaled)));
    }

    /// <summary>What fills the matrix of this system, for any terms.</summary>
    public Action<SparseMatrix> Matrix(Terms terms)
    {
        var first = checked((int)Flow.Method.Layout.Map.Total);
        var unknowns = Numbering.Of(Flow, 0, Flow.Method.Owned) with { Scales = [.. Scales] };
        foreach (var (index, body) in Freedoms.Count == 0 ? [] : Ties())
            (unknowns.Indices[index], unknowns.Scales[index]) = (first + body, bodyScales[body]);
        return matrix =>
        {
            matrix.AddCoupled(Flow, terms, unknowns);
            for (var body = 0; body < Size - Flow.Method.Owned; body++)
                matrix.Add(first + body, first + body, Impedances[body] * bodyScales[body] * bodyScales[body]);
        };
    }

    private IEnumerable<(int Index, int Body)> Ties()
    {
        var bodies = Freedoms.Index().ToLookup(freedom => freedom.Item.Boundary);
        return Flow.Constraints.Leader.SelectMany(
            (boundary, node) =>
                bodies[boundary].Select(body => (Flow.Method.Layout.Index(0, node) + body.Item.Axis, body.Index)));
    }

    private void SumOverWalls(ReadOnlySpan<double> values)
    {
        Array.Clear(bodySums);
        foreach (var (index, body) in tied)
            bodySums[body] += values[index];
        Flow.Ranks.Sum(bodySums);
    }
}
