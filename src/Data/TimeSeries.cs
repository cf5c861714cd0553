namespace ParFsi.Data;

/// <summary>Named columns that grow by a row a step. Column 0 is <c>time</c>.</summary>
public sealed class TimeSeries(IReadOnlyList<string> columns)
{
    private readonly List<double[]> pages = [];
    private readonly Dictionary<string, int> indices =
        columns.Index().DistinctBy(column => column.Item).ToDictionary(column => column.Item, column => column.Index);

    // Pages keep a long run from copying its past, and a step from allocating.
    private const int PageRows = 1024;

    public IReadOnlyList<string> Columns { get; } = columns;

    public int Rows { get; private set; }

    public ReadOnlySpan<double> Row(int row) => pages[row / PageRows].AsSpan(row % PageRows * Columns.Count, Columns.Count);

    public void Add(ReadOnlySpan<double> row)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(row.Length, Columns.Count);
        if (Rows % PageRows == 0)
            pages.Add(new double[PageRows * Columns.Count]);
        row.CopyTo(pages[^1].AsSpan(Rows++ % PageRows * Columns.Count));
    }

    public double[] Column(int column)
    {
        var values = new double[Rows];
        for (var row = 0; row < Rows; row++)
            values[row] = Row(row)[column];
        return values;
    }

    public double[] Column(string name) => Column(indices[name]);

    /// <summary>-1 if there is no such column.</summary>
    public int IndexOf(string name) => indices.GetValueOrDefault(name, -1);
}
