using ParFsi.Parallel;

namespace ParFsi.IO.Results;

/// <summary>
/// Carries a field's rows between the ranks that own them and those that store them. They go a few at a time, since a large
/// run has no memory to spare. Every method is collective.
/// </summary>
internal sealed class FieldBlocks(Ranks ranks, SavedField field)
{
    // So few that their copies stay out of the large object heap.
    private const int RowsAtOnce = 3000;

    private readonly BlockLayout layout = new(field.Total, ranks.Size);
    private readonly int width = field.Width;

    /// <summary>The id of the first row that this rank stores.</summary>
    public long First => layout.Start(ranks.Rank);

    /// <summary>The rows that this rank stores.</summary>
    public double[] Collect()
    {
        var count = layout.Count(ranks.Rank);
        var (block, filled, arrivals) = (new double[count * width], new bool[count], 0);
        foreach (var (values, routing, ids) in Rounds())
        {
            var rows = routing.Send<double>(values.Span, width);
            for (var i = 0; i < ids.Length; i++, arrivals++)
            {
                Array.Copy(rows, i * width, block, (ids[i] - First) * width, width);
                filled[ids[i] - First] = true;
            }
        }
        return ranks.Any(arrivals != count || Array.IndexOf(filled, false) >= 0)
            ? throw new InvalidOperationException($"The ids of {field.Name} do not name each row once.")
            : block;
    }

    /// <summary>Fills the field from the rows that each rank stores.</summary>
    public void Distribute(double[] block)
    {
        foreach (var (values, routing, ids) in Rounds())
        {
            var rows = new double[ids.Length * width];
            for (var i = 0; i < ids.Length; i++)
                Array.Copy(block, (ids[i] - First) * width, rows, i * width, width);
            routing.Reply(rows, width).CopyTo(values);
        }
    }

    /// <summary>Some of the owned rows, their way to where they are stored, and the ids that come here on it.</summary>
    private IEnumerable<(Memory<double> Values, Routing Routing, long[] Arrived)> Rounds()
    {
        var (owned, most) = (field.Ids.Length, ranks.Max((long)field.Ids.Length));
        for (var start = 0; start < most; start += RowsAtOnce)
        {
            var (from, to) = (Math.Min(start, owned), Math.Min(start + RowsAtOnce, owned));
            var ids = field.Ids[from..to].ToArray();
            var routing = new Routing(ranks, Array.ConvertAll(ids, layout.RankOf));
            yield return (field.Values[(from * width)..(to * width)], routing, routing.Send<long>(ids));
        }
    }
}
