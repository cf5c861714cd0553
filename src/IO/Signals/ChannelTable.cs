namespace ParFsi.IO.Signals;

/// <summary>A signal with its own times. A sample that the file lacks is NaN.</summary>
/// <param name="Clock">The title of its times.</param>
/// <param name="Place">What messages call one of its samples.</param>
internal sealed record Channel(Heading Heading, Heading Clock, List<double> Times, List<double> Values, Func<int, string> Place)
{
    /// <summary>The time of day at which it is said to start, in ticks.</summary>
    public long? Stamp { get; init; }

    /// <summary>For whoever uses it.</summary>
    public List<string> Warnings { get; init; } = [];
}

/// <summary>Channels that each have their own times, as columns of one table.</summary>
internal sealed class ChannelTable(IReadOnlyList<Channel> channels, string path, SignalFormat format) : SignalTable
{
    /// <summary>The share of a step by which the rounding of two channels' times may part them.</summary>
    private const double Rounding = 0.05;

    public override string Place => path;

    public override Heading[] Headings { get; } = [.. channels.Select(channel => channel.Heading)];

    public override Heading TimeOf(int column) => channels[column].Clock;

    public override Samples Read(int? time, params int[] columns)
    {
        Channel[] used = [.. columns.Select(column => channels[column])];
        var (lead, clock) = (used[0], time is { } column ? channels[column].Values : used[0].Times);
        if (Array.Find(used, channel => !channel.Values.Exists(double.IsFinite)) is { } empty)
            throw new InputException($"{path}: column '{empty.Heading.Text}' holds no numbers.");
        var firsts = Firsts(used);
        var count = Math.Min(clock.Count - firsts[0], used.Select((channel, k) => channel.Values.Count - firsts[k]).Min());
        var rows = Rows(used, firsts, count, clock);
        Warnings.AddRange(used.SelectMany(channel => channel.Warnings));
        return new(
            [.. rows.Select(row => clock[firsts[0] + row])],
            [.. used.Select((channel, k) => rows.Select(row => channel.Values[firsts[k] + row]).ToArray())])
        {
            Skews = [.. used.Select((channel, k) => k == 0 ? 0 : Skew(lead, channel, firsts[0], firsts[k], rows))],
        };
    }

    /// <summary>Each channel's sample nearest to the time at which all have begun.</summary>
    private static int[] Firsts(Channel[] used)
    {
        var start = used.Max(channel => channel.Times[0]);
        return Array.ConvertAll(used, channel =>
        {
            var (times, first) = (channel.Times, 0);
            while (first + 1 < times.Count && times[first + 1] - start < start - times[first])
                first++;
            return first;
        });
    }

    /// <summary>Those in which every channel has a number.</summary>
    private List<int> Rows(Channel[] used, int[] firsts, int count, List<double> clock)
    {
        var (rows, fault) = (new List<int>(), (string?)null);
        for (var row = 0; row < count; row++)
        {
            var (at, bad) = (firsts[0] + row, 0);
            while (bad < used.Length && double.IsFinite(used[bad].Values[firsts[bad] + row] + used[bad].Times[firsts[bad] + row]))
                bad++;
            if (bad < used.Length || !double.IsFinite(clock[at]))
            {
                bad %= used.Length;
                fault ??= $"{used[bad].Place(firsts[bad] + row)}: "
                    + $"column '{used[bad].Heading.Text}', or its time, is not a finite number.";
                continue;
            }
            if (fault is not null && !format.SkipBadRows)
                throw BadRow(fault);
            if (rows.Count > 0 && clock[firsts[0] + rows[^1]] is var before && clock[at] <= before)
                throw OutOfOrder(used[0].Place(at), before, clock[at]);
            rows.Add(row);
        }
        if (rows.Count == 0)
            throw new InputException($"{path}: the columns have no times in common.");
        if (fault is not null)
            Warnings.Add($"{fault} Left out {count - rows.Count} row(s){(format.SkipBadRows ? "" : " at the end")}.");
        return rows;
    }

    /// <summary>How much later one channel was sampled than the leading one, as by a converter that takes them in turn.</summary>
    private double Skew(Channel lead, Channel other, int leadFirst, int otherFirst, List<int> rows)
    {
        var pair = $"'{lead.Heading.Text}' and '{other.Heading.Text}'";
        var gaps = rows.ConvertAll(row => other.Times[otherFirst + row] - lead.Times[leadFirst + row]);
        var step = Math.Abs(lead.Times[leadFirst + rows[^1]] - lead.Times[leadFirst + rows[0]]) / Math.Max(1, rows[^1] - rows[0]);
        var skew = gaps.Average();
        if (Factor(lead) != Factor(other) || gaps.Max() - gaps.Min() > Rounding * step || Math.Abs(skew) > step)
            throw new InputException($"{path}: {pair} were not sampled at one rate over the same time. Resample one of them.");
        if (Math.Abs(skew) > 1e-6 * step)
            Warnings.Add($"{path}: {pair} were sampled {skew:G4} {lead.Clock.Unit} apart. That is allowed for, with no --delay.");
        if (other.Stamp - lead.Stamp is { } ticks and not 0)
        {
            Warnings.Add($"{path}: the time stamps of {pair} are {(double)ticks / TimeSpan.TicksPerSecond:G4} s apart. "
                + "That is not allowed for: if it is true, give --delay.");
        }
        return skew;
    }

    private static double? Factor(Channel channel) => Quantity.Time.Find(channel.Clock.Unit ?? "s")?.Factor;
}
