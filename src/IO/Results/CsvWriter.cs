using System.Globalization;
using nietras.SeparatedValues;

namespace ParFsi.IO.Results;

/// <summary>
/// A table for spreadsheets and scripts. Numbers read back to the last bit, and text that a spreadsheet would take for a
/// formula gets an apostrophe in front.
/// </summary>
public static class CsvWriter
{
    /// <summary>Writes a whole file, atomically. Each cell is a string, a number, or null for an empty one.</summary>
    public static void Write(string path, IEnumerable<string> header, IEnumerable<object?[]> rows) =>
        AtomicFile.Write(path, stream =>
        {
            var options = new SepWriterOptions(new Sep(',')) { WriteHeader = false, Escape = true };
            using var table = options.To(new StreamWriter(stream, leaveOpen: true) { NewLine = "\n" });
            foreach (var cells in rows.Prepend([.. header]))
            {
                using var row = table.NewRow();
                for (var i = 0; i < cells.Length; i++)
                    row[i].Set(Text(cells[i]));
            }
        });

    /// <summary>The text that a cell was written for: without the apostrophe that guards it, if it has one.</summary>
    public static string Unguard(string cell) => cell.StartsWith('\'') && NeedsGuard(cell) ? cell[1..] : cell;

    private static string? Text(object? cell) => cell switch
    {
        string text => NeedsGuard(text) ? $"'{text}" : text,
        bool flag => flag ? "true" : "false",
        _ => Convert.ToString(cell, CultureInfo.InvariantCulture),
    };

    // Text that only looks guarded is guarded too, so that Unguard is exact. A signed number is no formula.
    private static bool NeedsGuard(string text) =>
        text.AsSpan().TrimStart('\'').TrimStart() is ['=' or '+' or '-' or '@', ..] and var rest && Number.Parse(rest) is null;
}
