using System.Text;

namespace ParFsi.IO.Signals;

/// <summary>
/// A Universal file: data sets between lines of −1. Each time history (58, or 58b in binary) is a column, and 164 gives units.
/// The layouts are those that the University of Cincinnati's Structural Dynamics Research Laboratory keeps.
/// </summary>
internal sealed class UniversalFile(byte[] bytes, string path)
{
    private const int HeaderRecords = 11;

    private int next;

    private bool HasEnded => next >= bytes.Length;

    public static bool Is(byte[] bytes) => Is(Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, 400)));

    public static bool Is(string text) =>
        TextFile.Lines(text).Take(20).Select(line => line.Text.Trim()).Where(line => line.Length > 0).ToArray()
            is ["-1", var second, ..] && int.TryParse(second.Split(' ')[0].TrimEnd('b'), out _);

    public static ChannelTable Read(byte[] bytes, string path, SignalFormat format) =>
        new(new UniversalFile(bytes, path).Channels(), path, format);

    /// <summary>The numbers of a line. Fortran leaves no space before one that fills its field.</summary>
    public static void AddNumbers(ReadOnlySpan<char> line, List<double> numbers)
    {
        while (!(line = line.TrimStart()).IsEmpty)
        {
            var (end, hasExponent) = (1, false);
            for (; end < line.Length && !char.IsWhiteSpace(line[end]); end++)
            {
                if (line[end] is '+' or '-' && hasExponent && char.IsDigit(line[end - 1]))
                    break;
                hasExponent |= line[end] is 'E' or 'e' or 'D' or 'd';
            }
            var mark = line[..end].Contains(',') ? ',' : '.';
            numbers.Add(NumberText.TryParse(line[..end], mark, isMarkCertain: false, out var value) ? value : double.NaN);
            line = line[end..];
        }
    }

    private List<Channel> Channels()
    {
        var (channels, others, units) = (new List<Channel>(), new List<string>(), ((double, double)?)null);
        for (var functions = 0; !HasEnded;)
        {
            if (Line() != "-1")
                continue;
            var id = Line().Split(' ', StringSplitOptions.RemoveEmptyEntries);
            if (id is ["58" or "58b", ..])
            {
                var place = $"{path}, function {++functions}";
                var function = new UniversalFunction([.. Enumerable.Range(0, HeaderRecords).Select(_ => Record())], place);
                var numbers = id[0] == "58" ? TextNumbers() : function.Decode(Binary(id, place), isBigEndian: id[1] == "2");
                if (function.OtherKind is { } kind)
                    others.Add(kind);
                else
                    channels.Add(function.Channel(numbers, units));
            }
            else if (id is ["164", ..])
            {
                Line();
                units = TextNumbers() is [> 0 and var length, > 0 and var force, ..]
                    ? (1 / length, 1 / force)
                    : throw new InputException($"{path}: data set 164 has no factors for length and force.");
            }
            else if (id is [var number, ..])
            {
                others.Add($"data set {number}{Content(number)}");
                while (!HasEnded && Line() != "-1")
                    continue;
            }
        }
        var instead = others.Count == 0 ? "" : $", but {string.Join(", ", others.Distinct().Take(6))}";
        return channels.Count > 0 ? channels : throw new InputException($"{path} holds no time history (data set 58){instead}.");
    }

    private static string Content(string dataSet) => dataSet switch
    {
        "15" or "2411" => " (nodes)",
        "2412" => " (elements)",
        "55" or "2414" => " (mode shapes or other results)",
        _ => "",
    };

    /// <summary>Those up to the end of the data set.</summary>
    private List<double> TextNumbers()
    {
        var numbers = new List<double>();
        for (var line = Line(); line != "-1"; line = Line())
            AddNumbers(HasEnded ? throw CutShort() : line, numbers);
        return numbers;
    }

    /// <param name="id">58b, the byte order, the kind of floating point, and the counts of records and of bytes.</param>
    private ReadOnlySpan<byte> Binary(string[] id, string place)
    {
        if (id is not [_, "1" or "2", var kind, "11", var size, ..] || !int.TryParse(size, out var count) || count < 0)
            throw new InputException($"{place}: the line that starts with 58b is damaged.");
        if (kind != "2")
            throw new InputException($"{place} has DEC's or IBM's floating point, which is not read. Export it as text.");
        var values = count <= bytes.Length - next ? bytes.AsSpan(next, count) : throw CutShort();
        next += count;
        // A transfer as text changes the bytes that look like line ends, and so their count.
        return TextNumbers() is [] ? values : throw new InputException($"{place} does not end after its {count} bytes.");
    }

    private InputException CutShort() => new($"{path} is cut short: its last data set does not end with -1.");

    private string Line() => Encoding.Latin1.GetString(Record()).Trim(' ', '\t', '\0', '\u001A');

    private byte[] Record()
    {
        var rest = bytes.AsSpan(Math.Min(next, bytes.Length));
        var end = rest.IndexOfAny("\r\n"u8) is >= 0 and var at ? at : rest.Length;
        next += end + (rest[end..].StartsWith("\r\n"u8) ? 2 : 1);
        return rest[..end].ToArray();
    }
}
