namespace ParFsi.Parallel;

/// <summary>Numbers 0 to <paramref name="Total"/> − 1 dealt out in equal runs: a meeting place that needs no partition.</summary>
public readonly record struct BlockLayout(long Total, int Ranks)
{
    private long Block => Math.Max(1, (Total + Ranks - 1) / Ranks);

    public int RankOf(long number) => (int)(number / Block);

    public long Start(int rank) => Math.Min(Total, rank * Block);

    public int Count(int rank) => checked((int)(Start(rank + 1) - Start(rank)));
}
