namespace ParFsi.Solver.Spaces;

/// <summary>In a closed domain each field of pressures is known only up to a constant. Elsewhere this does nothing.</summary>
internal sealed class PressureLevel
{
    private readonly FlowSpace space;
    private readonly int fields;

    // The share of the volume that goes with each owned pressure, and as many ones.
    private readonly double[] shares = [], ones = [];

    /// <summary>Collective.</summary>
    public PressureLevel(FlowSpace space, bool isClosed)
    {
        (this.space, fields) = (space, isClosed ? (space.EddyField ?? space.Fields.Count) - 1 : 0);
        if (!isClosed)
            return;
        var volumes = new double[space.Size];
        for (var cell = 0; cell < space.Domain.CellCount; cell++)
        {
            var volume = CellFrame.AtRest(space.Domain, cell).Volume;
            foreach (var index in space.Pressures(cell))
                volumes[index] += volume;
        }
        space.Exchange.Accumulate(volumes);
        (shares, ones) = (volumes[space.FirstPressure..space.Owned], new double[space.Owned - space.FirstPressure]);
        Array.Fill(ones, 1);
        var pinned = new List<int>();
        for (var field = 0; field < fields; field++)
        {
            var part = shares.AsSpan(Part(field));
            var total = space.Ranks.Sum(Vectors.Dot(part, ones));
            foreach (ref var share in part)
                share /= total;
            if (space.Fields[field + 1].Nodes.Ids.AsSpan(0, part.Length).IndexOf(0) is var first and >= 0)
                pinned.Add(space.Layout.Index(field + 1, first));
        }
        Pinned = [.. pinned];
    }

    /// <summary>One unknown of each field, if this rank owns it, at which matrices are made regular.</summary>
    public int[] Pinned { get; } = [];

    /// <summary>Gives the owned pressures a mean of zero. Collective.</summary>
    public void Centre(Span<double> state) => Remove(state[space.FirstPressure..], shares, ones);

    /// <summary>Spreads any net source in the continuity equations evenly, which makes them solvable. Collective.</summary>
    public void Balance(Span<double> residual) => Remove(residual[space.FirstPressure..], ones, shares);

    private void Remove(Span<double> pressures, double[] measure, double[] spread)
    {
        Span<double> sums = stackalloc double[fields];
        for (var field = 0; field < fields; field++)
            sums[field] = Vectors.Dot(pressures[Part(field)], measure.AsSpan(Part(field)));
        space.Ranks.Sum(sums);
        for (var field = 0; field < fields; field++)
            Vectors.AddScaled(pressures[Part(field)], -sums[field], spread.AsSpan(Part(field)));
    }

    private Range Part(int field) =>
        (space.Layout.Start(field + 1) - space.FirstPressure)..(space.Layout.Start(field + 2) - space.FirstPressure);
}
