namespace ParFsi.Parallel;

/// <summary>
/// Several kinds of item in one vector, each with some values an item. The owned values come first, block by block, then
/// the ghosts. The values of one item are always side by side.
/// </summary>
public sealed class Layout
{
    private readonly IndexMap[] maps;
    private readonly int[] widths, starts;
    private readonly int[][] ghostIndices;

    /// <summary>Collective.</summary>
    public Layout(IReadOnlyList<(IndexMap Map, int Width)> blocks)
    {
        (maps, widths) = ([.. blocks.Select(block => block.Map)], [.. blocks.Select(block => block.Width)]);
        starts = Ranks.Starts([.. blocks.Select(block => checked(block.Map.Owned * block.Width))]);
        var (ranks, owned) = (maps[0].Ranks, starts[^1]);
        var offset = ranks.SumBefore(owned);
        var (firsts, ghosts) = (new double[blocks.Count][], new List<long>());
        for (var b = 0; b < blocks.Count; b++)
        {
            var globals = new double[maps[b].Count];
            for (var item = 0; item < maps[b].Owned; item++)
                globals[item] = offset + Index(b, item);
            new GhostExchange(maps[b], 1).Update(globals);
            firsts[b] = globals[maps[b].Owned..];
            for (var i = 0; i < firsts[b].Length * widths[b]; i++)
                ghosts.Add((long)firsts[b][i / widths[b]] + i % widths[b]);
        }
        ghosts.Sort();
        ghostIndices = [.. firsts.Select(block => Array.ConvertAll(block, global => owned + ghosts.BinarySearch((long)global)))];
        Map = new IndexMap(ranks, owned, [.. ghosts]);
    }

    /// <summary>Of the single values.</summary>
    public IndexMap Map { get; }

    /// <summary>Where a block's owned values begin. One past the last block gives their end.</summary>
    public int Start(int block) => starts[block];

    /// <summary>Where the first value of a local item is.</summary>
    public int Index(int block, int item) =>
        item < maps[block].Owned ? starts[block] + item * widths[block] : ghostIndices[block][item - maps[block].Owned];
}
