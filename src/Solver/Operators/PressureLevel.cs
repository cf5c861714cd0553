namespace ParFsi.Solver.Operators;

/// <summary>In a closed domain each block of pressures is known only up to a constant. Elsewhere this does nothing.</summary>
internal sealed class PressureLevel
{
    private readonly Discretisation method;
    private readonly int blocks;

    // The share of the volume that goes with each owned pressure, and as many ones.
    private readonly double[] shares = [], ones = [];

    /// <summary>Collective.</summary>
    public PressureLevel(Discretisation method, bool isClosed)
    {
        (this.method, blocks) = (method, isClosed ? method.Blocks.Count - 1 : 0);
        if (!isClosed)
            return;
        var volumes = new double[method.Size];
        for (var cell = 0; cell < method.Domain.CellCount; cell++)
        {
            var volume = CellFrame.AtRest(method.Domain, cell).Volume;
            foreach (var index in method.Pressures(cell))
                volumes[index] += volume;
        }
        new GhostExchange(method.Layout.Map, 1).Accumulate(volumes);
        (shares, ones) = (volumes[method.FirstPressure..method.Owned], new double[method.Owned - method.FirstPressure]);
        Array.Fill(ones, 1);
        var grounds = new List<int>();
        for (var block = 0; block < blocks; block++)
        {
            var part = shares.AsSpan(Part(block));
            var total = method.Domain.Ranks.Sum(Vectors.Dot(part, ones));
            foreach (ref var share in part)
                share /= total;
            if (method.Blocks[block + 1].Ids.AsSpan(0, part.Length).IndexOf(0) is var first and >= 0)
                grounds.Add(method.Layout.Index(block + 1, first));
        }
        Grounds = [.. grounds];
    }

    /// <summary>One unknown of each block, if this rank owns it, at which matrices are made regular.</summary>
    public int[] Grounds { get; } = [];

    /// <summary>Gives the owned pressures a mean of zero. Collective.</summary>
    public void Centre(Span<double> state) => Remove(state[method.FirstPressure..], shares, ones);

    /// <summary>Spreads any net source in the continuity equations evenly, which makes them solvable. Collective.</summary>
    public void Balance(Span<double> residual) => Remove(residual[method.FirstPressure..], ones, shares);

    private void Remove(Span<double> pressures, double[] measure, double[] spread)
    {
        Span<double> sums = stackalloc double[blocks];
        for (var block = 0; block < blocks; block++)
            sums[block] = Vectors.Dot(pressures[Part(block)], measure.AsSpan(Part(block)));
        method.Domain.Ranks.Sum(sums);
        for (var block = 0; block < blocks; block++)
            Vectors.AddScaled(pressures[Part(block)], -sums[block], spread.AsSpan(Part(block)));
    }

    private Range Part(int block) =>
        (method.Layout.Start(block + 1) - method.FirstPressure)..(method.Layout.Start(block + 2) - method.FirstPressure);
}
