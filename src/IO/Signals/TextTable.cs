using nietras.SeparatedValues;

namespace ParFsi.IO.Signals;

/// <summary>Rows of delimited text, such as CSV.</summary>
internal sealed class TextTable(string text, string path, SignalFormat format) : SignalTable
{
    private readonly TableLayout layout = new(text, path, headings => ColumnChoice.Recognised(headings, format));
    private long? firstClock;

    public override string Place => layout.HeaderLine > 0 ? $"{path}:{layout.HeaderLine}" : path;

    public override Heading[] Headings => layout.Headings;

    public override int Width => layout.Width;

    public override IReadOnlyList<string> Notes => layout.Notes;

    public override Samples Read(int? time, params int[] columns)
    {
        try
        {
            int[] all = [time ?? throw new ArgumentNullException(nameof(time)), .. columns];
            var values = ReadRows(all, format.DecimalMark ?? FindMark(all));
            return new(values[0], values[1..]) { HasClock = firstClock is not null };
        }
        catch (Exception error) when (error is NotSupportedException or InvalidDataException)
        {
            throw new InputException($"{path}: a row runs on for megabytes. Look for a quotation mark that is never closed.");
        }
    }

    private double[][] ReadRows(int[] columns, char mark)
    {
        var capacity = layout.CountLines();
        var values = Array.ConvertAll(columns, _ => new List<double>(capacity));
        var (numbers, times) = (new double[columns.Length], values[0]);
        // A bad row may be the first of a footer, or one that the logger did not finish: only a later row tells.
        var (fault, faults, isTrailing) = ((string?)null, 0, false);
        using var reader = layout.Rows();
        foreach (var row in reader)
        {
            if (HasOpenQuote(row))
                throw new InputException($"{Line(row)}: a quotation mark is not closed on its line.");
            if (Parse(row, columns, mark, numbers, out var parsed) is { } problem)
            {
                if (IsBlank(row))
                    continue;
                if (!format.SkipBadRows && isTrailing && parsed > 0)
                    throw BadRow(fault ?? $"{Line(row)}: {problem}");
                (fault, faults, isTrailing) = (fault ?? $"{Line(row)}: {problem}", faults + 1, true);
                continue;
            }
            if (isTrailing && !format.SkipBadRows)
                throw BadRow(fault!);
            if (times.Count > 0 && numbers[0] <= times[^1])
                throw OutOfOrder(Line(row), times[^1], numbers[0]);
            for (var k = 0; k < columns.Length; k++)
                values[k].Add(numbers[k]);
        }
        if (fault is not null && (times.Count == 0 || (faults > 50 && !format.SkipBadRows)))
            throw BadRow(fault);
        if (times.Count == 0)
            throw new InputException($"{path}: there are no rows of numbers under the header.");
        if (fault is not null)
            Warnings.Add($"{fault} Left out {faults} row(s){(format.SkipBadRows ? "" : " at the end")}.");
        return Array.ConvertAll(values, column => column.ToArray());
    }

    private static bool IsBlank(SepReader.Row row) =>
        NumberText.IsComment(row.Span) || row.Span.Trim(" \t,;|\"\u00A0").IsEmpty;

    // Sep has already counted the first row when it hands it over.
    private string Line(SepReader.Row row) => $"{path}:{layout.FirstLine + (row.RowIndex == 0 ? 0 : row.LineNumberFrom - 1)}";

    private static bool HasOpenQuote(SepReader.Row row) => row.Span.ContainsAny('\r', '\n');

    /// <summary>Null, or what is wrong with the row after so many good cells.</summary>
    private string? Parse(SepReader.Row row, int[] columns, char mark, double[] numbers, out int parsed)
    {
        var width = row.ColCount;
        while (width > layout.Width && row[width - 1].Span.IsWhiteSpace())
            width--;
        for (parsed = 0; parsed < columns.Length; parsed++)
        {
            var cell = columns[parsed] < width ? row[columns[parsed]].Span.Trim() : [];
            if (cell.IsEmpty)
                return $"{Title(columns[parsed])} has no value.";
            if (NumberText.TryParse(cell, mark, format.DecimalMark is not null, out numbers[parsed]))
                continue;
            if (parsed > 0 || NumberText.Clock(cell) is not { } ticks)
            {
                var hint = NumberText.TryParse(cell, mark == '.' ? ',' : '.', false, out _)
                    ? $" with the decimal {(mark == '.' ? "point" : "comma")} of the other cells (see --decimal)"
                    : "";
                return $"'{Excerpt(cell)}' in {Title(columns[parsed])} is not a finite number{hint}.";
            }
            numbers[0] = (double)(ticks - (firstClock ??= ticks)) / TimeSpan.TicksPerSecond;
        }
        // Beside a sheet's table there may be notes, and its cells cannot slip.
        if (width == layout.Width || Sheet is not null || (width < layout.Width && !layout.IsSpaceSeparated))
            return null;
        return $"the row has {width} cells, and the header {layout.Width}."
            + (layout.IsCommaSeparated
                ? " If commas are also its decimal marks, save the file with semicolons between cells."
                : "");
    }

    private static string Excerpt(ReadOnlySpan<char> cell) =>
        string.Concat(cell[..Math.Min(cell.Length, 30)].ToString().Select(letter => char.IsControl(letter) ? ' ' : letter));

    private string Title(int column) =>
        column < layout.Headings.Length ? $"column '{layout.Headings[column].Text}'" : $"column {column + 1}";

    /// <summary>The decimal mark of the first cell that leaves no doubt.</summary>
    private char FindMark(int[] columns)
    {
        string? doubt = null;
        using var reader = layout.Rows();
        foreach (var row in reader)
        {
            foreach (var column in columns)
            {
                var cell = column < row.ColCount && !IsBlank(row) ? row[column].Span.Trim() : [];
                if (cell.Contains(':'))
                    continue;
                if (NumberText.ProvenMark(cell) is { } mark)
                    return mark;
                if (doubt is null && NumberText.IsValue(cell)
                    && (cell.Contains(',') || (cell.Contains('.') && !layout.IsCommaSeparated)))
                    doubt = $"{Line(row)}: '{cell}' may be a decimal, or thousands. Give --decimal point or --decimal comma.";
            }
        }
        return doubt is null ? '.' : throw new InputException(doubt);
    }
}
