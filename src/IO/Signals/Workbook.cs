using System.Globalization;
using System.IO.Compression;
using System.Text;
using ExcelDataReader;

namespace ParFsi.IO.Signals;

/// <summary>An Excel workbook. Each sheet is read as the text that it would be saved as, a line for each row.</summary>
internal static class Workbook
{
    private const long MostCells = 100_000_000, MostBytes = 1_000_000_000;

    /// <summary>Whether it is a zip archive, as is .xlsx, or a compound file, as is .xls.</summary>
    public static bool Is(byte[] bytes) => bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..];

    /// <summary>The sheet that the user named, or else the only one with signals.</summary>
    public static TextTable Read(byte[] bytes, string path, SignalFormat format)
    {
        var sheets = Sheets(bytes, path);
        TextTable Table((string Name, string Text) sheet) =>
            new(sheet.Text, $"{path}[{sheet.Name}]", format) { Sheet = sheet.Name };
        if (format.Sheet is { } typed)
        {
            var index = sheets.FindIndex(sheet => Quantity.Plain(sheet.Name) == Quantity.Plain(typed));
            if (index < 0 && int.TryParse(typed, out var number) && number <= sheets.Count)
                index = number - 1;
            return index >= 0 ? Table(sheets[index]) : throw new InputException(
                $"{path}: there is no sheet '{typed}'. The sheets are {Listed(sheets.Select(sheet => sheet.Name))}.");
        }

        var tables = sheets.Where(sheet => TableLayout.HasRows(sheet.Text)).Select(Table).ToList();
        var named = tables.FindAll(table => ColumnChoice.Recognised(table.Headings, format) > 1);
        return (named.Count > 0 ? named : tables) switch
        {
            [] => throw new InputException($"{path}: no sheet has rows of numbers."),
            [var only] => only,
            var several => throw new InputException($"{path}: the record may be on any of the sheets "
                + $"{Listed(several.Select(table => table.Sheet))}. Choose with --sheet."),
        };
    }

    private static string Listed(IEnumerable<string?> names) => string.Join(", ", names.Select(name => $"'{name}'"));

    private static List<(string Name, string Text)> Sheets(byte[] bytes, string path)
    {
        // The library asks for Windows-1252 by its number.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            using var reader = ExcelReaderFactory.CreateReader(bytes[0] == 'P' ? WithErrorsAsText(bytes) : new(bytes));
            var sheets = new List<(string, string)>();
            for (var hasSheet = reader.ResultsCount > 0; hasSheet; hasSheet = reader.NextResult())
                sheets.Add((reader.Name, Text(reader, path)));
            return sheets;
        }
        // On a damaged file the library lets through whatever its parsers throw.
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            throw new InputException(bytes.AsSpan(0, Math.Min(bytes.Length, 200)).IndexOf("opendocument"u8) >= 0
                ? $"{path} is an OpenDocument file, which is not read. Save it as .xlsx or CSV."
                : $"{path} cannot be read as an Excel workbook: {error.Message}");
        }
    }

    /// <summary>The library reads a cell such as #DIV/0! as empty, and a whole row of them would go unnoticed.</summary>
    private static MemoryStream WithErrorsAsText(byte[] bytes)
    {
        var copy = new MemoryStream();
        using (var source = new ZipArchive(new MemoryStream(bytes)))
        using (var target = new ZipArchive(copy, ZipArchiveMode.Create, leaveOpen: true))
        {
            if (source.Entries.Sum(entry => entry.Length) > MostBytes)
                throw new InvalidDataException($"it unpacks to over {MostBytes / 1_000_000} MB. Save the record as CSV.");
            foreach (var entry in source.Entries)
            {
                var content = new byte[entry.Length];
                using (var packed = entry.Open())
                    packed.ReadExactly(content);
                // Of the same length: any type that the library does not know keeps its text.
                for (var rest = content.AsSpan(); rest.IndexOf(" t=\"e\""u8) is >= 0 and var at; rest = rest[(at + 1)..])
                    " t=\"?\""u8.CopyTo(rest[at..]);
                using var plain = target.CreateEntry(entry.FullName, CompressionLevel.NoCompression).Open();
                plain.Write(content);
            }
        }
        copy.Position = 0;
        return copy;
    }

    private static string Text(IExcelDataReader sheet, string path)
    {
        if ((long)sheet.RowCount * sheet.FieldCount > MostCells)
            throw new InputException($"{path}: sheet '{sheet.Name}' spans over {MostCells:N0} cells. Save the record as CSV.");
        var text = new StringBuilder();
        while (sheet.Read())
        {
            for (var column = 0; column < sheet.FieldCount; column++)
                text.Append(column == 0 ? "" : "\t").Append(Cell(sheet.GetValue(column)));
            text.Append('\n');
        }
        return text.ToString();
    }

    private static string Cell(object? value) => value switch
    {
        double number => WithoutMark(number),
        DateTime time => time.ToString("yyyy-MM-dd HH:mm:ss.fffffff", CultureInfo.InvariantCulture),
        string words => words.ReplaceLineEndings(" ").Replace('\t', ' ').Replace('"', '″'),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };

    /// <summary>1.125 as 1125E-3, so that only the numbers that were typed as text have a decimal mark to be in doubt.</summary>
    private static string WithoutMark(double number)
    {
        var parts = number.ToString(CultureInfo.InvariantCulture).Split('E');
        var (digits, power) = (parts[0], parts.Length > 1 ? int.Parse(parts[1], CultureInfo.InvariantCulture) : 0);
        return digits.IndexOf('.') is >= 0 and var mark
            ? $"{digits.Remove(mark, 1)}E{power + mark + 1 - digits.Length}"
            : string.Join('E', parts);
    }
}
