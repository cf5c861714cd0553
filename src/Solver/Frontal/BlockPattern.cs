using System.Runtime.CompilerServices;

namespace ParFsi.Solver.Frontal;

/// <summary>
/// The unknowns of each block that a rank adds. They are numbered locally: the owned ones, and then the others.
/// </summary>
internal sealed class BlockPattern : BlockMatrix
{
    // Rows that stand alone are eliminated so many at a time.
    private const int Batch = 8;

    private readonly int[] firsts;
    private readonly Dictionary<int, int> locals = [];
    private readonly List<int> foreign = [];
    private List<int> starts = [0], items = [];

    /// <summary>Collective.</summary>
    /// <param name="firstPressure">The owned row from which on they may have no diagonal.</param>
    public BlockPattern(Ranks ranks, int owned, int firstPressure, Action<BlockMatrix> fill)
    {
        (Ranks, Owned, FirstPressure, firsts) = (ranks, owned, firstPressure, Ranks.Starts(ranks.AllGather(owned)));
        First = firsts[ranks.Rank];
        fill(this);
    }

    public Ranks Ranks { get; }

    public int Owned { get; }

    public int FirstPressure { get; }

    /// <summary>The global index of the first owned row.</summary>
    public int First { get; }

    /// <summary>The rows of all ranks. Indices from here on are those of a border, which no rank owns.</summary>
    public int Total => firsts[^1];

    /// <summary>The global indices of the unknowns that follow the owned ones.</summary>
    public IReadOnlyList<int> Foreign => foreign;

    public override bool IsPattern => true;

    public int Owner(int global) => firsts.AsSpan().IndexOfAnyExceptInRange(0, global) - 1;

    public int Local(int global) => (uint)(global - First) < Owned ? global - First : locals[global];

    /// <summary>Hands the blocks over, and forgets them.</summary>
    public Lists TakeBlocks()
    {
        var blocks = new Lists([.. starts], [.. items]);
        (starts, items) = ([], []);
        return blocks;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Add(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns, ReadOnlySpan<double> values)
    {
        foreach (var row in rows)
            Include(row);
        foreach (var column in rows.SequenceEqual(columns) ? [] : columns)
            Include(column);
        starts.Add(items.Count);
    }

    public override void Add(int row, int column, double value)
    {
    }

    public override void Isolate(ReadOnlySpan<int> rows)
    {
        for (; rows.Length > Batch; rows = rows[Batch..])
            Add(rows[..Batch], [], []);
        Add(rows, [], []);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Include(int global)
    {
        if (global < 0)
            return;
        if ((uint)(global - First) >= Owned && locals.TryAdd(global, Owned + foreign.Count))
            foreign.Add(global);
        items.Add(Local(global));
    }
}
