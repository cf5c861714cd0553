using System.Buffers.Binary;
using System.Buffers.Text;

namespace ParFsi.IO.MeshFiles;

/// <summary>Reads the bracketed sections of a Fluent file, whose whole numbers are hexadecimal, or else binary.</summary>
internal sealed class FluentCursor(byte[] bytes, string source)
{
    private int position, depth;

    /// <summary>The width of a binary real number, or 0 in a section of text.</summary>
    private int width;

    /// <summary>The most nodes, faces or cells that the file could hold.</summary>
    public int MostItems => bytes.Length / 4;

    /// <summary>Opens the next section, and gives its kind: that of a binary one as if it were text. Null at the end.</summary>
    public int? Section()
    {
        if (Peek() < 0)
            return null;
        Open();
        var index = int.TryParse(Word(), out var number) ? number : throw Corrupt("the number of a section");
        width = index / 1000 is 2 or 3 ? 4 * (index / 1000 - 1) : 0;
        return width > 0 ? index % 1000 : index;
    }

    /// <summary>Passes over what is left of the section.</summary>
    public void EndSection()
    {
        var mark = width > 0 ? bytes.AsSpan(position).IndexOf("End of Binary Section"u8) : -1;
        (position, depth) = mark >= 0 ? (position + mark, 1) : (position, depth);
        for (var quoted = false; depth > 0; position++)
        {
            var letter = position < bytes.Length ? bytes[position] : throw Corrupt(")");

            // A case's settings are Scheme, in which a backslash escapes a quote or a bracket.
            position += letter == '\\' ? 1 : 0;
            quoted ^= letter == '"';
            depth += quoted ? 0 : letter == '(' ? 1 : letter == ')' ? -1 : 0;
        }
    }

    /// <summary>The words in the next brackets.</summary>
    public List<string> Words()
    {
        Open();
        List<string> words = [];
        while (Peek() is not ('(' or ')'))
            words.Add(Word());
        return words;
    }

    /// <summary>A zone's number, its first and last items, and what else its kind tells. Those left out are 0.</summary>
    public int[] Header()
    {
        Open();
        var header = new int[5];
        for (var i = 0; Peek() != ')'; i++)
            header[i < header.Length ? i : throw Corrupt(")")] = Hexadecimal();
        (position, depth) = (position + 1, depth - 1);
        return header[2] <= MostItems ? header : throw Error($"{header[2]} items are announced, which the file cannot hold");
    }

    public void Open() => (position, depth) = Peek() == '(' ? (position + 1, depth + 1) : throw Corrupt("(");

    public void CloseBody()
    {
        if (Peek() != ')')
            throw Corrupt(")");
    }

    public int Int() => width > 0 ? BinaryPrimitives.ReadInt32LittleEndian(Take(4)) : Hexadecimal();

    public double Real()
    {
        var value = width switch
        {
            4 => BinaryPrimitives.ReadSingleLittleEndian(Take(4)),
            8 => BinaryPrimitives.ReadDoubleLittleEndian(Take(8)),
            _ => Token() is var token && Utf8Parser.TryParse(token, out double real, out var length) && length == token.Length
                ? real
                : double.NaN,
        };
        return double.IsFinite(value) ? value : throw Corrupt("a finite number");
    }

    public string Word() => TextFile.DecodeName(Token());

    public InputException Error(string message) =>
        new($"{MshCursor.Place(bytes.AsSpan(0, Math.Min(position, bytes.Length)), source)}: in the Fluent mesh: {message}.");

    private InputException Corrupt(string expected) => Error(position >= bytes.Length
        ? "the file ends too soon. It is truncated: save or copy it again"
        : $"expected {expected}. The file is corrupt: save or copy it again");

    private int Hexadecimal() =>
        Token() is var token && Utf8Parser.TryParse(token, out int value, out var length, 'x') && length == token.Length
            && value >= 0 ? value : throw Corrupt("a hexadecimal number");

    private int Peek()
    {
        while (position < bytes.Length && bytes[position] <= ' ')
            position++;
        return position < bytes.Length ? bytes[position] : -1;
    }

    private ReadOnlySpan<byte> Token()
    {
        Peek();
        var start = position;
        while (position < bytes.Length && bytes[position] is > (byte)' ' and not ((byte)'(' or (byte)')' or (byte)'"'))
            position++;
        return position > start ? bytes.AsSpan(start..position) : throw Corrupt("a value");
    }

    private ReadOnlySpan<byte> Take(int length) =>
        (position += length) <= bytes.Length ? bytes.AsSpan(position - length, length) : throw Corrupt("a value");
}
