using System.Text.Json;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Meshing;
using ParFsi.Parallel;

namespace ParFsi.Tests.Results;

/// <summary>Results whose every number follows from where it stands, so that a reader can check them all.</summary>
internal static class Samples
{
    public static readonly string[] Names = ["=1+1", "a,b", "<b>", "a/b", "100%", "\"é\" & 管", ".", "two\nlines", "'@x", "-x"];

    public static Provenance Provenance { get; } = new("# é\n[fluid]\n", 0xFEDC_BA98_7654_3210);

    /// <summary>Two triangles, with something in every field.</summary>
    public static StoredMesh Mesh { get; } = new(
        new(2, 1, [0, 0, 1, 0, 1, 1, 0, 0.1], [0, 1, 2, 0, 2, 3], [new(0, 2, 0, 0), new(0, 0, 1), new(1, 0, 2), new(1, 1, 2)],
            ["a/b", "two\nlines", "é"], [new(new(0.5, -1), 1.25)]),
        Splits: 2,
        new(new Dictionary<string, MotionScale> { ["é"] = new(1, 2, 3) }, new(4, new(0, 1), 5) { Fluctuates = true, Delay = 6 })
        {
            End = 7,
        },
        ["One warning.", "Another."], Source: "0123");

    /// <summary>All that a stored mesh holds.</summary>
    public static string? Text(StoredMesh? stored) => stored is null ? null : JsonSerializer.Serialize(
        new object[] { stored, stored.Flow.End, stored.Flow.Inflow!.Fluctuates, stored.Flow.Inflow.Delay });

    /// <summary>Each value is its row, plus its column over 16.</summary>
    public static TimeSeries Series(int rows) => Extend(new(["time", .. Names.Select(name => $"{name}.fx")]), rows);

    public static TimeSeries Extend(TimeSeries series, int rows)
    {
        while (series.Rows < rows)
            series.Add([.. Enumerable.Range(0, series.Columns.Count).Select(column => series.Rows + column / 16.0)]);
        return series;
    }

    /// <summary>
    /// Unit cells in a row along x. The pressure is x + 2y + 3z + t, and the velocity −t times the position. Of three ranks
    /// the middle one has nothing, and every other rank's first cell has the nodes of the next such rank.
    /// </summary>
    public static Snapshot Snapshot(Ranks ranks, int dimension, int order, double time, int cells = 6)
    {
        var (busy, width) = (Busy(ranks), Simplex.Nodes(dimension, order));
        var (place, share) = (Array.IndexOf(busy, ranks.Rank), cells / busy.Length);
        List<int> held = place < 0 ? [] : [.. Enumerable.Range(place * share, share)];
        var borrows = place >= 0 && busy.Length > 1;
        if (borrows)
            held.Add((place + 1) % busy.Length * share);
        long[] ghosts = borrows ? [.. Enumerable.Range(held[^1] * width, width).Select(i => (long)i)] : [];
        var nodes = new IndexMap(ranks, place < 0 ? 0 : share * width, ghosts);

        List<Vec3> corners = [default, .. Enumerable.Range(0, dimension).Select(Vec3.Axis)];
        foreach (var (a, b) in order == 2 ? Simplex.Edges(dimension) : [])
            corners.Add((corners[a] + corners[b]) / 2);
        var points = held.SelectMany(cell => corners.Select(corner => corner + new Vec3(2 * cell, 0))).ToList();
        double[] flat = [.. points.SelectMany(point => Enumerable.Range(0, dimension).Select(axis => point[axis]))];
        return new(dimension, order, nodes, [.. Enumerable.Range(borrows ? width : 0, nodes.Owned)], flat,
        [
            new("pressure", 1, [.. points.Select(point => point.Dot(new(1, 2, 3)) + time)]),
            new("velocity", dimension, [.. flat.Select(x => -time * x)]),
        ]);
    }

    /// <summary>Row i has the mass 10 i + j in column j, a hundredth of that as damping, and a thousandth as error.</summary>
    public static Summary Matrix()
    {
        var labels = Names.Take(4).SelectMany(name => "xy".Select(axis => (Body: name, Axis: $"{axis}"))).Index().ToList();
        return new()
        {
            Command = "matrix",
            Dimension = 2,
            Scales = new(1000, 0.02, 3e-4),
            Coefficients =
            [
                .. from frequency in new double?[] { 2.5, null }
                   from column in labels
                   from row in labels.Append((Index: 99, Item: (Body: "vessel", Axis: "x"))).Reverse()
                   let mass = 10.0 * row.Index + column.Index
                   select new Coefficient(
                       frequency, column.Item.Body, column.Item.Axis, row.Item.Body, row.Item.Axis, mass, mass / 100)
                   {
                       MassError = mass / 1000,
                       DampingError = mass / 1000,
                   },
            ],
            Modes = [new(6, 0.01, [new("=1+1", "x", 1, 0)])],
        };
    }

    /// <summary>
    /// Rows dealt out at random, none to the middle one of three ranks. Each value is its id, plus its column over 4.
    /// </summary>
    public static SavedState State(Ranks ranks, int seed, bool filled, int rows = 37)
    {
        var random = new Random(seed);
        SavedField Field(string name, int width, int total)
        {
            long[] ids = [.. Enumerable.Range(0, total).Where(_ => random.GetItems(Busy(ranks), 1)[0] == ranks.Rank)];
            new Random(seed).Shuffle(ids);
            double[] values = [.. from id in ids from k in Enumerable.Range(0, width) select filled ? id + k / 4.0 : -1];
            return new(name, width, total, ids, values);
        }

        double[] clock = filled ? [0.1, double.NaN, -3] : new double[3];
        var shared = new Dictionary<string, double[]> { ["clock"] = clock, ["springs"] = [] };
        return new(shared, [Field("velocity", 2, rows), Field("pressure/old", 1, 1), Field("none", 3, 0)]);
    }

    private static int[] Busy(Ranks ranks) => ranks.Size == 3 ? [0, 2] : [.. Enumerable.Range(0, ranks.Size)];
}
