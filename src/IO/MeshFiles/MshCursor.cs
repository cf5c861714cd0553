using System.Buffers.Binary;
using System.Buffers.Text;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;

namespace ParFsi.IO.MeshFiles;

/// <summary>Reads the values of an MSH file or the like, text or binary. Every fault is refused with its place.</summary>
internal sealed class MshCursor(byte[] bytes, string source)
{
    private int position;
    private int latest;

    /// <summary>Whether numbers are now binary. Even a binary file has some as text.</summary>
    public bool Binary { get; set; }

    public bool BigEndian { get; set; }

    /// <summary>The width of a binary count or tag.</summary>
    public int SizeBytes { get; set; } = 4;

    public string Section { get; set; } = "";

    public int FileBytes => bytes.Length;

    /// <summary>Skips white space, and tells whether that was all.</summary>
    public bool AtEnd()
    {
        while (position < bytes.Length && bytes[position] <= ' ')
            position++;
        latest = position;
        return position == bytes.Length;
    }

    /// <summary>The rest of the line, trimmed, as UTF-8 or failing that as Windows-1252.</summary>
    public string Line()
    {
        var rest = bytes.AsSpan(latest = position);
        var length = rest.IndexOf((byte)'\n') is >= 0 and var end ? end + 1 : rest.Length;
        position += length;
        return TextFile.DecodeName(rest[..Math.Min(length, 1 << 16)]).Trim();
    }

    public int Int()
    {
        if (Binary)
            return BigEndian ? BinaryPrimitives.ReadInt32BigEndian(Take(4)) : BinaryPrimitives.ReadInt32LittleEndian(Take(4));
        var value = Size();
        return value == (int)value ? (int)value : throw Error($"{value} is too large here");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public long Size()
    {
        if (Binary)
            return SizeBytes == 4 ? Int() : Bits();
        AtEnd();
        var rest = bytes.AsSpan(position);
        // Most of a file is short unsigned numbers, for which the general parser is slow.
        var (value, length) = (0L, 0);
        for (; length < 18 && length < rest.Length && char.IsAsciiDigit((char)rest[length]); length++)
            value = 10 * value + (rest[length] - '0');
        return (length is > 0 and < 18 || Utf8Parser.TryParse(rest, out value, out length)) && Advance(length)
            ? value
            : throw Unexpected("a whole number");
    }

    public double Real()
    {
        if (Binary)
            return BitConverter.Int64BitsToDouble(Bits());
        AtEnd();
        return Utf8Parser.TryParse(bytes.AsSpan(position), out double value, out var length) && Advance(length)
            ? value
            : FortranReal();
    }

    /// <summary>Passes over numbers that are of no use, which may be infinite.</summary>
    public void SkipReals(int count)
    {
        for (var i = 0; i < count; i++)
        {
            if (Binary)
                Take(8);
            else
                Word();
        }
    }

    /// <summary>A count of items of at least so many values each, which the rest of the file must be able to hold.</summary>
    public int Count(string items, int values = 1)
    {
        var count = Size();
        return count >= 0 && count <= (bytes.Length - position) / (values * (Binary ? 4L : 2L))
            ? (int)count
            : throw Error($"the file announces {count} {items}, which its remaining {bytes.Length - position} bytes cannot hold. "
                + "It is truncated or corrupt: save or copy it again");
    }

    public string Word()
    {
        if (AtEnd())
            throw Truncated();
        while (position < bytes.Length && bytes[position] > ' ')
            position++;
        return Encoding.Latin1.GetString(bytes, latest, Math.Min(position - latest, 64));
    }

    public void EndSection()
    {
        AtEnd();
        var end = Encoding.Latin1.GetBytes($"$End{Section[1..]}");
        if (!bytes.AsSpan(position).StartsWith(end) || !Advance(end.Length))
            throw Unexpected($"$End{Section[1..]}");
    }

    public void SkipSection()
    {
        var length = bytes.AsSpan(position).IndexOf(Encoding.Latin1.GetBytes($"$End{Section[1..]}"));
        position += length >= 0 ? length : throw Truncated();
    }

    /// <summary>An error at the value last read.</summary>
    public InputException Error(string message) =>
        new($"{Place(bytes.AsSpan(0, latest), source)}: {(Section.Length > 0 ? $"in {Section}: " : "")}{message}.");

    /// <summary>The line at which some first bytes of a file end, or their count if they are binary.</summary>
    public static string Place(ReadOnlySpan<byte> before, string source) =>
        before.Contains((byte)0) ? $"{source}: byte {before.Length}" : $"{source}:{before.Count((byte)'\n') + 1}";

    public InputException Unexpected(string expected)
    {
        position = latest;
        var word = string.Concat(Word().Select(letter => letter is > ' ' and <= '~' ? letter : '?'));
        return position == bytes.Length ? Truncated()
            : word.Contains(',') ? Error($"expected {expected}, but found \"{word}\". Save it with decimal points, not commas")
            : Error($"expected {expected}, but found \"{word}\". The file is corrupt: save or copy it again");
    }

    // With D before its exponent.
    private double FortranReal()
    {
        position = latest;
        return double.TryParse(Word().Replace('D', 'E'), NumberStyles.Float, CultureInfo.InvariantCulture, out var value)
            ? value
            : throw Unexpected("a number");
    }

    private InputException Truncated()
    {
        latest = bytes.Length;
        return Error("the file ends too soon. It is truncated: save or copy it again");
    }

    private bool Advance(int length) => (position += length) == bytes.Length || bytes[position] <= ' ';

    private long Bits() =>
        BigEndian ? BinaryPrimitives.ReadInt64BigEndian(Take(8)) : BinaryPrimitives.ReadInt64LittleEndian(Take(8));

    private ReadOnlySpan<byte> Take(int length)
    {
        if (bytes.Length - position < length)
            throw Truncated();
        (latest, position) = (position, position + length);
        return bytes.AsSpan(latest, length);
    }
}
