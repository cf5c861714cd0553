using System.Text;
using System.Text.Unicode;

namespace ParFsi.IO;

/// <summary>Text as editors, spreadsheets and instruments save it: UTF-8, UTF-16 or UTF-32, or else Windows-1252.</summary>
public static class TextFile
{
    /// <summary>The file's text, without a byte-order mark. A file that cannot be read is an input error.</summary>
    public static string Read(string path) => Decode(ReadBytes(path), path);

    public static byte[] ReadBytes(string path)
    {
        try
        {
            return File.ReadAllBytes(path);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                Directory.Exists(path) ? $"{path} is a folder: name a file."
                : !File.Exists(path) ? $"{path}: there is no such file."
                : $"{path} cannot be read: {error.Message}");
        }
    }

    /// <param name="name">What an error calls the bytes.</param>
    public static string Decode(ReadOnlySpan<byte> bytes, string name)
    {
        var (encoding, mark) = Detect(bytes);
        var text = encoding.GetString(bytes[mark..]);

        // Some programs pad a file with zeros, or end it with the end-of-file mark of DOS.
        text = text.TrimStart('\uFEFF').TrimEnd('\0', '\u001A');
        return text.Contains('\0') ? throw new InputException($"{name} is not a text file. Save it as text, in UTF-8.") : text;
    }

    /// <summary>The encoding of a file's bytes, and the length of its byte-order mark.</summary>
    public static (Encoding Encoding, int Mark) Detect(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
        [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
        [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
        [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
        [0xEF, 0xBB, 0xBF, ..] => (EightBit(bytes), 3),
        _ when MostlyZero(bytes, 1) && !MostlyZero(bytes, 0) => (Encoding.Unicode, 0),
        _ when MostlyZero(bytes, 0) && !MostlyZero(bytes, 1) => (Encoding.BigEndianUnicode, 0),
        _ => (EightBit(bytes), 0),
    };

    /// <summary>The lines from some point on, whatever their ends.</summary>
    internal static IEnumerable<(int Start, string Text)> Lines(string text, int from = 0)
    {
        while (from < text.Length)
        {
            var end = text.AsSpan(from).IndexOfAny('\r', '\n') is >= 0 and var length ? from + length : text.Length;
            yield return (from, text[from..end]);
            from = end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);
        }
    }

    /// <summary>Mesh formats do not say how their names are encoded.</summary>
    internal static string DecodeName(ReadOnlySpan<byte> bytes) => EightBit(bytes).GetString(bytes);

    // Accented Windows-1252 text is next to never valid UTF-8.
    internal static Encoding EightBit(ReadOnlySpan<byte> bytes) =>
        Utf8.IsValid(bytes) ? Encoding.UTF8 : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    // In UTF-16, every other byte of Latin letters and digits is zero.
    private static bool MostlyZero(ReadOnlySpan<byte> bytes, int first)
    {
        var (length, zeros) = (Math.Min(bytes.Length, 1024), 0);
        for (var i = first; i < length; i += 2)
            zeros += bytes[i] == 0 ? 1 : 0;
        return 4 * zeros > length;
    }
}
