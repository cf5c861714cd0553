using ParFsi.Cases;
using ParFsi.Parallel;

namespace ParFsi.Tests.Parallel;

public class RanksTests
{
    [Theory, InlineData(1), InlineData(2), InlineData(3)]
    public void Every_call_of_the_adapter_works(int ranks) => OnRanks.Run(ranks, Everything);

    private static void Everything(Ranks world)
    {
        Reductions(world);
        Routes(world);
        Ghosts(world);
        Failures(world);
        using var group = world.Split(world.Rank % 2);
        Assert.Equal((world.Size + 1 - world.Rank % 2) / 2, group.Size);
        Reductions(group);
        Ghosts(group);
        world.Barrier();
    }

    private static void Reductions(Ranks ranks)
    {
        var n = ranks.Size;
        Assert.Equal(n * (n - 1) / 2 + n * 0.5, ranks.Sum(ranks.Rank + 0.5));
        Assert.Equal((1L << 40) + n - 1, ranks.Max((1L << 40) + ranks.Rank));
        Assert.Equal(1.0 - n, ranks.Min(-(double)ranks.Rank));
        Assert.Equal(Enumerable.Range(0, n), ranks.AllGather(ranks.Rank));
        Assert.Equal(["é", "", "a b"], ranks.BroadcastAll(ranks.Rank == n - 1 ? ["é", "", "a b"] : null, n - 1));
    }

    private static void Routes(Ranks ranks)
    {
        var random = new Random(ranks.Rank);
        var items = Enumerable.Range(0, 100 * ranks.Rank).Select(_ => random.NextInt64(1000)).ToArray();
        var routing = new Routing(ranks, [.. items.Select(item => (int)(item % ranks.Size))]);
        var arrived = routing.Send<long>(items);
        Assert.All(arrived, item => Assert.Equal(ranks.Rank, item % ranks.Size));
        var replies = routing.Reply([.. arrived.SelectMany(item => new[] { item, -item })], 2);
        Assert.Equal(items.SelectMany(item => new[] { item, -item }), replies);
    }

    private static void Ghosts(Ranks ranks)
    {
        // Each rank owns four items, and sees the second of every other rank.
        var map = new IndexMap(
            ranks, 4, [.. Enumerable.Range(0, ranks.Size).Where(r => r != ranks.Rank).Select(r => 4L * r + 1)]);
        var values = new double[2 * map.Count];
        for (var i = 0; i < map.Count; i++)
            (values[2 * i], values[2 * i + 1]) = (1, map.Global(i));
        new GhostExchange(map, 2).Sum(values);
        for (var i = 0; i < map.Count; i++)
        {
            var copies = map.Global(i) % 4 == 1 ? ranks.Size : 1;
            Assert.Equal((copies, copies * map.Global(i)), (values[2 * i], values[2 * i + 1]));
        }
    }

    private static void Failures(Ranks ranks)
    {
        var failure = Assert.Throws<InputException>(() => ranks.Together(() =>
        {
            if (ranks.Rank == ranks.Size - 1)
                throw new InputException("on the last rank");
        }));
        Assert.Equal("on the last rank", failure.Message);
        Assert.True(Ranks.IsAgreed(failure));
    }
}
