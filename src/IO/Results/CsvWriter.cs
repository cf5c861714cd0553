using System.Globalization;
using System.Text;
using nietras.SeparatedValues;

namespace ParFsi.IO.Results;

/// <summary>
/// A table for spreadsheets and scripts. Numbers read back to the last bit, and text that a spreadsheet would take for a
/// formula gets an apostrophe in front.
/// </summary>
public sealed class CsvWriter : IDisposable
{
    private readonly SepWriter writer;

    /// <summary>Leaves the stream open.</summary>
    public CsvWriter(Stream stream, IEnumerable<string> header)
    {
        var options = new SepWriterOptions(new Sep(',')) { WriteHeader = false, Escape = true };
        writer = options.To(new StreamWriter(stream, new UTF8Encoding(false), leaveOpen: true) { NewLine = "\n" });
        Row([.. header]);
    }

    /// <summary>Writes a whole file, atomically. Cells are as for <see cref="Row(ReadOnlySpan{object})"/>.</summary>
    public static void Write(string path, IEnumerable<string> header, IEnumerable<object?[]> rows) =>
        AtomicFile.Write(path, stream =>
        {
            using var table = new CsvWriter(stream, header);
            foreach (var row in rows)
                table.Row(row);
        });

    /// <summary>The text that a cell was written for: without the apostrophe that guards it, if it has one.</summary>
    public static string Unguard(string cell) => cell.StartsWith('\'') && NeedsGuard(cell) ? cell[1..] : cell;

    /// <summary>Each cell is a string, a number, or null for an empty one.</summary>
    public void Row(params ReadOnlySpan<object?> cells)
    {
        using var row = writer.NewRow();
        for (var i = 0; i < cells.Length; i++)
        {
            row[i].Set(cells[i] is string text
                ? NeedsGuard(text) ? $"'{text}" : text
                : Convert.ToString(cells[i], CultureInfo.InvariantCulture).AsSpan());
        }
    }

    public void Numbers(ReadOnlySpan<double> cells)
    {
        Span<char> text = stackalloc char[32];
        using var row = writer.NewRow();
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i].TryFormat(text, out var length, provider: CultureInfo.InvariantCulture);
            row[i].Set(text[..length]);
        }
    }

    public void Dispose() => writer.Dispose();

    // Text that only looks guarded is guarded too, so that Unguard is exact. A signed number is no formula.
    private static bool NeedsGuard(string text) =>
        text.AsSpan().TrimStart('\'').TrimStart() is ['=' or '+' or '-' or '@', ..] and var rest
        && !(double.TryParse(rest, NumberStyles.Float, CultureInfo.InvariantCulture, out var number) && double.IsFinite(number));
}
