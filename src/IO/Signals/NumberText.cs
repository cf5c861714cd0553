using System.Buffers;
using System.Globalization;
using csFastFloat;

namespace ParFsi.IO.Signals;

/// <summary>Numbers and clock times as instruments and spreadsheets write them.</summary>
internal static class NumberText
{
    private static readonly SearchValues<char> Letters = SearchValues.Create("0123456789+-−.,eEdD:TZ'’\u00A0\u202F");
    private static readonly SearchValues<char> RowLetters = SearchValues.Create("0123456789+-.,eE# \t;|");
    private static readonly SearchValues<char> Groupers = SearchValues.Create(" '’\u00A0\u202F");

    /// <summary>Whether a cell looks like a value, in any notation, rather than a word.</summary>
    public static bool IsValue(ReadOnlySpan<char> cell) =>
        cell.Length > 0 && !char.IsLetter(cell[0]) && cell[^1] != ',' && cell.ContainsAnyInRange('0', '9')
            && !cell.ContainsAnyExcept(Letters);

    /// <summary>Whether a cell stands where a program had no number to write.</summary>
    public static bool IsMissing(ReadOnlySpan<char> cell) =>
        IsSheetError(cell) || cell.TrimStart("+-") is "NaN" or "nan" or "NAN" or "NA" or "Inf" or "inf" or "INF" or "Infinity";

    /// <summary>Whether a line is a comment. A row may also start with #, where a spreadsheet had no number to show.</summary>
    public static bool IsComment(ReadOnlySpan<char> line)
    {
        line = line.TrimStart();
        if (line is not ['#' or '%', ..])
            return false;
        var end = line.IndexOfAny(" \t,;|") is >= 0 and var at ? at : line.Length;
        ReadOnlySpan<char> first = line[..end], rest = line[end..];
        // A cell too narrow for its number is all #, as is a banner.
        if (first.Length > 2 && !first.ContainsAnyExcept('#'))
            return !rest.ContainsAnyInRange('0', '9') || rest.ContainsAnyExcept(RowLetters);
        return !IsSheetError(first) || (rest is [' ', var next, ..] && char.IsLetter(next));
    }

    /// <summary>#DIV/0!, #NAME?, #N/A and their kin, in any language, and LibreOffice's Err:502.</summary>
    private static bool IsSheetError(ReadOnlySpan<char> cell) =>
        cell is "#N/A" or "#NV" or "#N/D" or "#N/B" or "#Н/Д" or "#GETTING_DATA" || cell.StartsWith("Err:")
        || (cell is ['#', _, _, .., '!' or '?'] && !cell.ContainsAnyInRange('a', 'z') && !cell.Contains(' '));

    /// <summary>
    /// The decimal mark that a cell proves. In 1,234 or 1.234 the mark might group thousands, and proves nothing.
    /// </summary>
    public static char? ProvenMark(ReadOnlySpan<char> cell)
    {
        var at = cell.LastIndexOfAny('.', ',');
        if (at < 0 || !IsValue(cell) || cell[..at].Contains(cell[at]))
            return null;
        var whole = cell[..at].TrimStart("+-−");
        var mightGroup = whole.Length is >= 1 and <= 3 && whole[0] != '0' && cell.Length - at == 4
            && !cell[(at + 1)..].ContainsAnyExceptInRange('0', '9');
        return mightGroup ? null : cell[at];
    }

    /// <param name="isMarkCertain">Whether the other mark may group thousands even where no decimal mark follows it.</param>
    public static bool TryParse(ReadOnlySpan<char> cell, char mark, bool isMarkCertain, out double value) =>
        (FastDoubleParser.TryParseDouble(cell, out var used, out value, NumberStyles.Float, mark) && used == cell.Length
            || TryParseGrouped(cell, mark, isMarkCertain, out value)) && double.IsFinite(value);

    private static bool TryParseGrouped(ReadOnlySpan<char> cell, char mark, bool isMarkCertain, out double value)
    {
        value = 0;
        if (cell.Length > 64)
            return false;
        Span<char> plain = stackalloc char[cell.Length];
        var (length, end) = (0, cell.IndexOf(mark) is >= 0 and var at ? at : cell.Length);
        for (var i = 0; i < cell.Length; i++)
        {
            var letter = cell[i];
            if (letter != mark && (letter is '.' or ',' || Groupers.Contains(letter)))
            {
                var isGroup = i > 0 && i < end && (end - i) % 4 == 0 && cell.TrimStart("+-−")[0] != '0';
                if (!isGroup || (letter is '.' or ',' && end == cell.Length && !isMarkCertain))
                    return false;
                continue;
            }
            plain[length++] = letter == mark ? '.' : letter switch { '−' => '-', 'd' or 'D' => 'e', _ => letter };
        }
        return double.TryParse(plain[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    /// <summary>A time such as 14:05:09.125 or 2025-03-01T14:05:09.125, in ticks.</summary>
    public static long? Clock(ReadOnlySpan<char> cell)
    {
        if (cell.Count(':') < 2)
            return null;
        var text = cell.ToString().Replace(',', '.');
        if (TimeSpan.TryParse(text, CultureInfo.InvariantCulture, out var span))
            return span.Ticks;
        // Only with the year first is the order of day and month certain.
        var isDate = DateTimeOffset.TryParse(text, CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal, out var date);
        return isDate && text.IndexOf('-') == 4 ? date.UtcTicks : null;
    }
}
