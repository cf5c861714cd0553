using ParFsi.Parallel;

namespace ParFsi.Partition;

/// <summary>The vertices, edges, faces or cells of a subdomain. The lowest rank that has one owns it.</summary>
/// <param name="Ids">A number for each local entity, from 0 to Map.Total − 1, that is the same on any partition.</param>
/// <param name="OfCells"><paramref name="PerCell"/> local entities for each cell.</param>
public sealed record Entities(IndexMap Map, long[] Ids, int[] OfCells, int PerCell)
{
    public ReadOnlySpan<int> Of(int cell) => OfCells.AsSpan(cell * PerCell, PerCell);

    /// <summary>Finds the entities that the ranks have in common, with no rank seeing them all. Collective.</summary>
    /// <param name="keys">For each entity of each cell, the ids of its <paramref name="width"/> vertices in rising order.</param>
    /// <param name="vertices">How many vertex ids there are.</param>
    internal static Entities Identify(Ranks ranks, int[] keys, int width, int perCell, long vertices)
    {
        var (ofCells, count) = Number(keys, width);
        var distinct = new int[count * width];
        for (var i = 0; i < keys.Length; i++)
            distinct[ofCells[i / width] * width + i % width] = keys[i];

        // Equal keys meet on the rank that their first vertex points to, which numbers them and picks their owner.
        var blocks = new BlockLayout(vertices, ranks.Size);
        var routing = new Routing(ranks, [.. Enumerable.Range(0, count).Select(i => blocks.RankOf(distinct[i * width]))]);
        var (numbers, here) = Number(routing.Send<int>(distinct, width), width);
        var before = ranks.SumBefore(here);
        var owners = new int[here];
        for (int rank = ranks.Size - 1, i = numbers.Length; rank >= 0; rank--)
        {
            for (var left = routing.ReceivedCounts[rank]; left > 0; left--)
                owners[numbers[--i]] = rank;
        }
        var ownerOf = routing.Reply(Array.ConvertAll(numbers, number => owners[number]));
        var ids = routing.Reply(Array.ConvertAll(numbers, number => before + number));

        // Owners then tell the others, the same way, which global index they gave.
        var owned = ownerOf.AsSpan().Count(ranks.Rank);
        var offset = ranks.SumBefore(owned);
        var next = offset;
        var told = routing.Send<long>(Array.ConvertAll(ownerOf, owner => owner == ranks.Rank ? next++ : 0));
        var indices = new long[here];
        for (var i = 0; i < told.Length; i++)
            indices[numbers[i]] += told[i];
        var globals = routing.Reply(Array.ConvertAll(numbers, number => indices[number]));

        var ghosts = Array.FindAll(globals, global => global < offset);
        Array.Sort(ghosts);
        var locals = Array.ConvertAll(
            globals, global => global < offset ? owned + Array.BinarySearch(ghosts, global) : (int)(global - offset));
        var localIds = new long[count];
        for (var i = 0; i < count; i++)
            localIds[locals[i]] = ids[i];
        for (var i = 0; i < ofCells.Length; i++)
            ofCells[i] = locals[ofCells[i]];
        return new(new IndexMap(ranks, owned, ghosts), localIds, ofCells, perCell);
    }

    /// <summary>Two kinds as one: each cell lists those of <paramref name="first"/>, then the others. Collective.</summary>
    internal static Entities Join(Entities first, Entities second)
    {
        var layout = new Layout([(first.Map, 1), (second.Map, 1)]);
        var (perCell, cells) = (first.PerCell + second.PerCell, first.OfCells.Length / first.PerCell);
        var (ids, ofCells) = (new long[layout.Map.Count], new int[cells * perCell]);
        for (var cell = 0; cell < cells; cell++)
        {
            for (var i = 0; i < perCell; i++)
            {
                var (block, kind, slot) = i < first.PerCell ? (0, first, i) : (1, second, i - first.PerCell);
                var entity = kind.Of(cell)[slot];
                var joined = ofCells[cell * perCell + i] = layout.Index(block, entity);
                ids[joined] = kind.Ids[entity] + block * first.Map.Total;
            }
        }
        return new(layout.Map, ids, ofCells, perCell);
    }

    /// <summary>The place of each key among the distinct ones in dictionary order, and how many those are.</summary>
    private static (int[] Numbers, int Count) Number(int[] keys, int width)
    {
        var order = RadixSort(keys, width);
        var (numbers, count) = (new int[order.Length], 0);
        for (var i = 0; i < order.Length; i++)
        {
            if (i == 0 || !keys.AsSpan(order[i] * width, width).SequenceEqual(keys.AsSpan(order[i - 1] * width, width)))
                count++;
            numbers[order[i]] = count - 1;
        }
        return (numbers, count);
    }

    // Linear in the keys, and with no table as long as the whole mesh.
    private static int[] RadixSort(int[] keys, int width)
    {
        const int Bits = 12, Mask = (1 << Bits) - 1;
        var (order, sorted) = (Enumerable.Range(0, keys.Length / width).ToArray(), new int[keys.Length / width]);
        var starts = new int[Mask + 2];
        var largest = keys.Length == 0 ? 0 : keys.Max();
        for (var column = width - 1; column >= 0; column--)
        {
            for (var shift = 0; shift < 32 && largest >> shift > 0; shift += Bits)
            {
                Array.Clear(starts);
                for (var i = column; i < keys.Length; i += width)
                    starts[(keys[i] >> shift & Mask) + 1]++;
                for (var digit = 0; digit < Mask; digit++)
                    starts[digit + 1] += starts[digit];
                foreach (var item in order)
                    sorted[starts[keys[item * width + column] >> shift & Mask]++] = item;
                (order, sorted) = (sorted, order);
            }
        }
        return order;
    }
}
