namespace ParFsi.Solver.Linear;

/// <summary>Some of the unknowns, as the rows or the columns of a matrix.</summary>
/// <param name="Indices">The global index of each local unknown, or -1 where it has none or is held.</param>
/// <param name="Count">How many rows this rank owns. A held unknown has one too, which stands apart.</param>
/// <param name="Idle">The global indices of those that this rank owns and that are held.</param>
internal sealed record Numbering(int[] Indices, int Count, int[] Idle)
{
    /// <summary>What multiplies each local unknown's row or column.</summary>
    public double[]? Scales { get; init; }

    /// <summary>The owned unknowns from <paramref name="from"/> to <paramref name="to"/>, and their ghosts. Collective.</summary>
    /// <param name="stride">Takes only one in so many.</param>
    public static Numbering Of(FlowOperator flow, int from, int to, int stride = 1)
    {
        var count = (to - from) / stride;
        var globals = flow.Output;
        var idle = new List<int>();
        var offset = flow.Ranks.AllGather((long)count)[..flow.Ranks.Rank].Sum();
        Array.Fill(globals, -1);
        for (var i = 0; i < count; i++)
        {
            if (flow.Constraints.IsHeld[from + i * stride])
                idle.Add(checked((int)(offset + i)));
            else
                globals[from + i * stride] = offset + i;
        }
        flow.Exchange.Update(globals);
        return new(Array.ConvertAll(globals, global => checked((int)global)), count, [.. idle]);
    }

    /// <summary>The real (0) or the imaginary (1) parts, which alternate.</summary>
    public Numbering Part(int part) => this with
    {
        Indices = Array.ConvertAll(Indices, index => index < 0 ? -1 : checked(2 * index + part)),
        Idle = Array.ConvertAll(Idle, index => 2 * index + part),
    };

    public void AddIdle(SparseMatrix matrix)
    {
        foreach (var index in Idle)
            matrix.Add(index, index, 1);
    }
}
