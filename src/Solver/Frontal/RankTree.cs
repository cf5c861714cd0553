namespace ParFsi.Solver.Frontal;

/// <summary>
/// Where the unknowns that ranks share are eliminated. Ranks pair off level by level, and the lower of a pair goes on for both.
/// It eliminates the unknowns that no rank outside the pair's two groups touches.
/// </summary>
internal sealed class RankTree
{
    private const int BorderLevel = 63;

    /// <summary>Collective.</summary>
    /// <param name="border">The size of the border, all of which stays with the root to the end.</param>
    public RankTree(BlockPattern pattern, int border)
    {
        var ranks = pattern.Ranks;
        Keys = FindKeys(pattern);
        var held = new SortedSet<long>(Keys.Where(key => key >= 0));
        held.UnionWith(Enumerable.Range(pattern.Total, ranks.IsRoot ? border : 0)
            .Select(index => Key(BorderLevel, false, index)));
        var all = new SortedSet<long>(held);
        Own = [.. held];
        for (var level = 1; 1 << (level - 1) < ranks.Size && Parent < 0; level++)
        {
            var partner = ranks.Rank ^ (1 << (level - 1));
            if (partner < ranks.Rank)
            {
                Parent = partner;
                ranks.Send([held.Count], partner);
                ranks.Send<long>([.. held], partner);
            }
            else if (partner < ranks.Size)
            {
                var received = Receive(ranks, partner);
                held.UnionWith(received);
                all.UnionWith(received);
                Merges.Add(new(partner, received, [.. held], held.RemoveWhere(key => key < Key(level + 1, false, 0))));
            }
        }
        All = [.. all];
    }

    /// <summary>For each local unknown, a key by which all ranks sort it alike; or -1 if no other touches it.</summary>
    public long[] Keys { get; }

    /// <summary>The keys of the shared unknowns that this rank brings, in order.</summary>
    public long[] Own { get; }

    /// <summary>Those, with all that it takes over from others.</summary>
    public long[] All { get; }

    public List<Merge> Merges { get; } = [];

    /// <summary>The rank that takes over what this one leaves; -1 on the root.</summary>
    public int Parent { get; } = -1;

    private static long Key(int level, bool isPressure, int global) =>
        ((long)level << 33) | (isPressure ? 1L << 32 : 0) | (uint)global;

    private static long[] Receive(Ranks ranks, int from)
    {
        var count = 0;
        ranks.Receive(new Span<int>(ref count), from);
        var keys = new long[count];
        ranks.Receive<long>(keys, from);
        return keys;
    }

    private static long[] FindKeys(BlockPattern pattern)
    {
        var (rank, keys) = (pattern.Ranks.Rank, new long[pattern.Owned + pattern.Foreign.Count]);
        Array.Fill(keys, -1);
        var asked = pattern.Foreign.Where(global => global < pattern.Total).ToArray();
        var routing = new Routing(pattern.Ranks, Array.ConvertAll(asked, pattern.Owner));
        var (wanted, askers) = (routing.Send<int>(asked), routing.Send<int>(Array.ConvertAll(asked, _ => rank)));
        foreach (var (i, global) in wanted.Index())
        {
            var (row, level) = (global - pattern.First, int.Log2(rank ^ askers[i]) + 1);
            keys[row] = Math.Max(keys[row], Key(level, row >= pattern.FirstPressure, global));
        }
        foreach (var key in routing.Reply(Array.ConvertAll(wanted, global => keys[global - pattern.First])))
            keys[pattern.Local((int)key)] = key;
        foreach (var global in pattern.Foreign.Where(global => global >= pattern.Total))
            keys[pattern.Local(global)] = Key(BorderLevel, false, global);
        return keys;
    }

    /// <summary>A front that joins what this rank and another have left. Its first unknowns are eliminated.</summary>
    internal sealed record Merge(int Partner, long[] Received, long[] Unknowns, int Pivots);
}
