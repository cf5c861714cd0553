using System.Buffers;
using System.Globalization;
using csFastFloat;

namespace ParFsi.IO.Signals;

/// <summary>Numbers and clock times as instruments and spreadsheets write them.</summary>
internal static class NumberText
{
    private static readonly SearchValues<char> Letters = SearchValues.Create("0123456789+-−.,eEdD:TZ'’\u00A0\u202F");
    private static readonly SearchValues<char> Groupers = SearchValues.Create(" '’\u00A0\u202F");

    /// <summary>Whether a cell looks like a value, in any notation, rather than a word.</summary>
    public static bool IsValue(ReadOnlySpan<char> cell) =>
        cell.Length > 0 && !char.IsLetter(cell[0]) && cell[^1] != ',' && cell.ContainsAnyInRange('0', '9')
            && !cell.ContainsAnyExcept(Letters);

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
