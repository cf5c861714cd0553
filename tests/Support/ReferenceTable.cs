using System.Globalization;
using nietras.SeparatedValues;

namespace ParFsi.Tests.Support;

/// <summary>A row of a table in <c>tests/Reference</c>.</summary>
internal sealed class ReferenceRow(Dictionary<string, string> cells)
{
    public double this[string column] => double.Parse(cells[column], CultureInfo.InvariantCulture);

    public string Text(string column) => cells[column];
}

internal static class ReferenceTable
{
    /// <param name="name">Such as <c>coaxial</c>.</param>
    public static List<ReferenceRow> Read(string name)
    {
        using var reader = Sep.Reader().FromFile(Path.Combine(Command.Repository, "tests", "Reference", name + ".csv"));
        var rows = new List<ReferenceRow>();
        foreach (var row in reader)
            rows.Add(new(reader.Header.ColNames.Zip(row[..].ToStringsArray()).ToDictionary()));
        return rows;
    }
}
