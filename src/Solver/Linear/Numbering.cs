namespace ParFsi.Solver.Linear;

/// <summary>Some of the unknowns, as the rows or the columns of a matrix.</summary>
/// <param name="Indices">The global index of each local unknown, or -1 where it has none or is a Dirichlet one.</param>
/// <param name="Count">How many rows this rank owns. A Dirichlet unknown has one too, which stands apart.</param>
/// <param name="Dirichlet">The global indices of those rows.</param>
internal sealed record Numbering(int[] Indices, int Count, int[] Dirichlet)
{
    /// <summary>What multiplies each local unknown's row or column.</summary>
    public double[]? Scales { get; init; }

    /// <summary>The Dirichlet unknowns that are sums of other rows or columns: the index and the weight of each.</summary>
    public Dictionary<int, (int Index, double Weight)[]> Ties { get; init; } = [];

    /// <summary>A range of the owned unknowns, and their ghosts. Collective.</summary>
    /// <param name="stride">Takes only one in so many.</param>
    public static Numbering Of(FlowEquations equations, Range owned, int stride = 1)
    {
        var (space, from, dirichlet) = (equations.Space, owned.Start.Value, new List<int>());
        var count = (owned.End.Value - from) / stride;
        var offset = space.Ranks.SumBefore(count);
        using var globals = space.Scratch.Take();
        Array.Fill(globals.Values, -1);
        for (var i = 0; i < count; i++)
        {
            if (equations.Constraints.IsDirichlet[from + i * stride])
                dirichlet.Add(checked((int)(offset + i)));
            else
                globals.Values[from + i * stride] = offset + i;
        }
        space.Exchange.Update(globals);
        return new(Array.ConvertAll(globals.Values, global => checked((int)global)), count, [.. dirichlet]);
    }

    /// <summary>The real (0) or the imaginary (1) parts, which alternate.</summary>
    public Numbering Part(int part) => this with
    {
        Indices = Array.ConvertAll(Indices, index => index < 0 ? -1 : checked(2 * index + part)),
        Dirichlet = Array.ConvertAll(Dirichlet, index => 2 * index + part),
    };

    public void AddDirichlet(BlockMatrix matrix)
    {
        foreach (var index in Dirichlet)
            matrix.Add(index, index, 1);
    }
}
