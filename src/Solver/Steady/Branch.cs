namespace ParFsi.Solver.Steady;

/// <summary>The steady flows that have been found on one mesh, by the factor on their inflow.</summary>
internal sealed class Branch(FlowSpace space)
{
    // A neighbour that is nearer than this share of the step would magnify the errors of both.
    private const double LeastBase = 0.3;

    private const int Adopted = 2;

    private readonly SortedList<double, (double[] Flow, bool Swerves)> flows = [];

    /// <summary>The least factor at which there was a sign of a second steady flow.</summary>
    public double Fork { get; set; } = double.PositiveInfinity;

    private FlowSpace Space => space;

    /// <summary>The greatest factor up to one at which there is a flow, or 0.</summary>
    public double Below(double factor) => flows.Keys.LastOrDefault(own => own <= factor);

    /// <inheritdoc cref="WakeModes.Swerves"/>
    public bool Swerves(double factor) => flows.GetValueOrDefault(factor).Swerves;

    public void Add(double factor, ReadOnlySpan<double> flow, bool swerves) => flows[factor] = (flow.ToArray(), swerves);

    /// <summary>Takes over, as first guesses, the flows of another mesh that lie nearest below a factor. Collective.</summary>
    public void Adopt(Branch other, double factor)
    {
        double[] factors = [.. other.flows.Keys.Where(own => own <= factor).TakeLast(Adopted)];
        var carried = MeshTransfer.Carry(other.Space, Array.ConvertAll(factors, own => other.flows[own].Flow), space);
        Fork = Math.Min(Fork, other.Fork);
        foreach (var (own, flow) in factors.Zip(carried))
            flows[own] = (flow, other.Swerves(own));
    }

    /// <summary>
    /// Guesses the flow at a factor from the nearest below it and a neighbour of that, or gives a fluid at rest. Collective.
    /// </summary>
    /// <param name="between">Whether the neighbour may be one above, which might lie beyond a jump.</param>
    public void Predict(double factor, bool between, Span<double> flow)
    {
        var low = Below(factor);
        flow.Clear();
        if (low == 0)
            return;
        var step = Math.Log(factor / low);
        var other = flows.Keys.Where(own => between && own > factor)
            .Concat(flows.Keys.Where(own => Math.Log(low / own) > LeastBase * step).Reverse()).FirstOrDefault(low);
        var share = other == low ? 0 : step / Math.Log(other / low);
        foreach (var (own, weight) in new[] { (low, 1 - share), (other, share) })
        {
            // As an inertial flow scales.
            for (var field = 0; field < space.Fields.Count; field++)
            {
                var (part, ratio) = (space.OwnedPart(field), Math.Pow(factor / own, field == 1 ? 2 : 1));
                Vectors.AddScaled(flow[part], weight * ratio, flows[own].Flow.AsSpan(part));
            }
        }
        space.Exchange.Update(flow);
    }
}
