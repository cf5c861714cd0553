namespace ParFsi.Parallel;

/// <summary>
/// Who owns the items of one kind: cells, faces, edges, vertices or unknowns. A rank numbers those it owns first, then its
/// ghosts, grouped by owner. Global indices run rank by rank, so they depend on the partition.
/// </summary>
public sealed class IndexMap
{
    private readonly long[] ghosts;

    /// <summary>Collective.</summary>
    /// <param name="ghosts">The global index of each ghost, in rising order.</param>
    public IndexMap(Ranks ranks, int owned, long[] ghosts)
    {
        (Ranks, Owned) = (ranks, owned);
        this.ghosts = ghosts;
        var counts = ranks.AllGather(owned);
        var owners = new int[ghosts.Length];
        for (int rank = 0, ghost = 0; rank < ranks.Size; rank++)
        {
            if (rank == ranks.Rank)
                Offset = Total;
            Total += counts[rank];
            while (ghost < ghosts.Length && ghosts[ghost] < Total)
                owners[ghost++] = rank;
        }
        var routing = new Routing(ranks, owners);
        Shared = Array.ConvertAll(routing.Send<long>(ghosts), wanted => (int)(wanted - Offset));
        (GhostRuns, SharedRuns) = (Runs(routing.SentCounts), Runs(routing.ReceivedCounts));
    }

    public Ranks Ranks { get; }

    public int Owned { get; }

    /// <summary>Owned items and ghosts.</summary>
    public int Count => Owned + ghosts.Length;

    /// <summary>The global index of the first owned item.</summary>
    public long Offset { get; }

    public long Total { get; }

    /// <summary>The owned items that are ghosts elsewhere, once for each such rank.</summary>
    public int[] Shared { get; }

    /// <summary>The ranks that this one exchanges with.</summary>
    public IEnumerable<int> Neighbours => GhostRuns.Concat(SharedRuns).Select(run => run.Rank).Distinct();

    internal Run[] GhostRuns { get; }

    internal Run[] SharedRuns { get; }

    public long Global(int local) => local < Owned ? Offset + local : ghosts[local - Owned];

    private static Run[] Runs(int[] counts)
    {
        var starts = Ranks.Starts(counts);
        return [.. Enumerable.Range(0, counts.Length)
            .Where(rank => counts[rank] > 0)
            .Select(rank => new Run(rank, starts[rank], counts[rank]))];
    }

    /// <summary>The part of a list that concerns one rank.</summary>
    internal sealed record Run(int Rank, int Start, int Count);
}
