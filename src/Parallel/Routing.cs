namespace ParFsi.Parallel;

/// <summary>Carries a list of items each to a rank of its own, and answers back. Every method is collective.</summary>
public sealed class Routing
{
    private readonly Ranks ranks;
    private readonly int[] slots;

    /// <param name="destinations">The rank that each item goes to.</param>
    public Routing(Ranks ranks, int[] destinations)
    {
        this.ranks = ranks;
        SentCounts = new int[ranks.Size];
        foreach (var destination in destinations)
            SentCounts[destination]++;
        var next = Ranks.Starts(SentCounts);
        slots = Array.ConvertAll(destinations, destination => next[destination]++);
        ReceivedCounts = ranks.Transpose(SentCounts);
    }

    /// <summary>How many items go to each rank.</summary>
    public int[] SentCounts { get; }

    /// <summary>How many items come from each rank. They arrive in the order of the ranks, then in their own.</summary>
    public int[] ReceivedCounts { get; }

    /// <summary>The items that arrive here. Each is <paramref name="width"/> values.</summary>
    public T[] Send<T>(ReadOnlySpan<T> items, int width = 1) where T : unmanaged
    {
        var packed = new T[slots.Length * width];
        for (var i = 0; i < slots.Length; i++)
            items.Slice(i * width, width).CopyTo(packed.AsSpan(slots[i] * width));
        return ranks.AllToAll(packed, SentCounts, ReceivedCounts, width);
    }

    /// <summary>Takes an answer for each item that arrived, and gives the answer to each item that was sent.</summary>
    public T[] Reply<T>(T[] answers, int width = 1) where T : unmanaged
    {
        var packed = ranks.AllToAll(answers, ReceivedCounts, SentCounts, width);
        var items = new T[packed.Length];
        for (var i = 0; i < slots.Length; i++)
            packed.AsSpan(slots[i] * width, width).CopyTo(items.AsSpan(i * width));
        return items;
    }
}
