using System.Runtime.InteropServices;
using System.Text;
using ParFsi.Parallel;

namespace ParFsi.IO.Hdf5;

/// <summary>A table, or with a width of 0 a plain list.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly record struct Shape(long Rows, long Width = 0)
{
    public int ValuesPerRow => (int)Math.Max(1, Width);

    public long Values => Rows * ValuesPerRow;
}

/// <summary>The type of a dataset's values. A positive one is UTF-8 text of that many bytes.</summary>
internal enum Element { Real = -1, Integer = -2, LongInteger = -3 }

/// <summary>
/// An HDF5 file, whose objects are named by their paths. A failure is an <see cref="IOException"/> on the rank that
/// meets it. In a file that ranks share, every call is collective.
/// </summary>
internal sealed unsafe partial class Hdf5File : IDisposable
{
    private const string Library = "parfsi_hdf5";
    private long file;

    private Hdf5File(long file) => this.file = Check(file);

    /// <summary>That of the library in use.</summary>
    public static Version Version => new(NativeVersion() / 10000, NativeVersion() / 100 % 100, NativeVersion() % 100);

    public static Hdf5File Create(string path, Ranks ranks) => Open(path, ranks, create: true);

    /// <summary>
    /// For reading: by all of <paramref name="ranks"/>, or without them by this process, which then needs no MPI.
    /// </summary>
    public static Hdf5File Open(string path, Ranks? ranks = null) => Open(path, ranks, create: false);

    /// <summary>The bytes of a file that is built in memory, out of a full disk's reach.</summary>
    public static byte[] Build(Action<Hdf5File> fill)
    {
        using var built = new Hdf5File(CreateInMemory());
        fill(built);
        var bytes = new byte[Check(Image(built.file, null, 0))];
        fixed (byte* data = bytes)
            Check(Image(built.file, data, bytes.Length));
        return bytes;
    }

    /// <summary>Writes a file of this process alone that is too large for <see cref="Build"/>, having claimed its room.</summary>
    public static void Write(string path, long bytes, Action<Hdf5File> fill)
    {
        // Creating it empties it, and needs room too.
        Reserve(path, 0, bytes);
        using var written = Open(path, null, create: true);
        Reserve(path, 0, bytes);
        fill(written);
        written.Flush();
    }

    /// <summary>Claims disk space for a stretch of a file's bytes. Not collective.</summary>
    public static void Reserve(string path, long from, long to)
    {
        if (NativeReserve(path, from, to) is not 0 and var code)
            throw new IOException(Marshal.GetPInvokeErrorMessage(code));
    }

    /// <summary>
    /// Any text as one part of a path. As in a URL, % and two hexadecimal digits stand for what a path cannot hold.
    /// </summary>
    public static string Escape(string name) =>
        string.Concat(name.Select(letter => letter is '/' or '%' or < ' ' || name == "." ? Uri.HexEscape(letter) : $"{letter}"));

    /// <summary>In bytes.</summary>
    public static int SizeOf(Element type) => type > 0 ? (int)type : type == Element.Integer ? 4 : 8;

    /// <summary>For an array of double, int or long.</summary>
    public static Element ElementOf(Array values) =>
        values switch { double[] => Element.Real, int[] => Element.Integer, _ => Element.LongInteger };

    public void Create(string name, Element type, Shape shape) => Check(NativeCreate(file, name, type, shape));

    /// <summary>A virtual dataset: <paramref name="source"/> of each file, one under another. The file "." is this one.</summary>
    /// <param name="column">The one column to show, or -1 for all.</param>
    public void CreateView(string name, Element type, string source, long width, string[] files, long[] rows, int column = -1) =>
        Check(NativeCreateView(file, name, type, source.Replace("%", "%%"), width, column, files.Length, files, rows));

    public (Element Type, Shape Shape) Describe(string name)
    {
        Check(NativeDescribe(file, name, out var type, out var shape));
        return (type, shape);
    }

    /// <summary>Writes the start of an array, which has the shape <paramref name="part"/>, from a row on.</summary>
    public void Write(string name, long first, Shape part, Array values) =>
        Transfer(name, ElementOf(values), first, part, values, write: true);

    public double[] Read(string name, long first, Shape part)
    {
        var values = new double[part.Values];
        Transfer(name, Element.Real, first, part, values, write: false);
        return values;
    }

    /// <summary>A whole dataset of one process.</summary>
    public void Write(string name, Shape shape, double[] values)
    {
        Create(name, Element.Real, shape);
        Write(name, 0, shape, values);
    }

    /// <summary>A list of texts. Of ranks that share the file, all give it, and one is the <paramref name="writer"/>.</summary>
    public void Write(string name, IReadOnlyList<string> texts, bool writer = true)
    {
        var size = texts.Select(Encoding.UTF8.GetByteCount).Append(1).Max();
        var bytes = new byte[writer ? texts.Count * size : 0];
        for (var i = 0; i * size < bytes.Length; i++)
            Encoding.UTF8.GetBytes(texts[i], bytes.AsSpan(i * size));
        Create(name, (Element)size, new(texts.Count));
        Transfer(name, (Element)size, 0, new(bytes.Length / size), bytes, write: true);
    }

    public double[] ReadReals(string name) => Read(name, 0, Describe(name).Shape);

    public string[] ReadTexts(string name)
    {
        var (type, shape) = Describe(name);
        var bytes = new byte[shape.Rows * SizeOf(type)];
        Transfer(name, type, 0, shape, bytes, write: false);
        return [.. bytes.Chunk(SizeOf(type)).Select(text => Decode(text))];
    }

    public void Set(string owner, string name, long value) => Check(SetAttribute(file, owner, name, Element.LongInteger, &value));

    public void Set(string owner, string name, double value) => Check(SetAttribute(file, owner, name, Element.Real, &value));

    public void Set(string owner, string name, string value)
    {
        var bytes = Encoding.UTF8.GetBytes(value + '\0');
        fixed (byte* data = bytes)
            Check(SetAttribute(file, owner, name, (Element)Math.Max(1, bytes.Length - 1), data));
    }

    public bool Has(string owner, string name) => Check(HasAttribute(file, owner, name)) > 0;

    public long Integer(string owner, string name) => Get<long>(owner, name, Element.LongInteger);

    public double Real(string owner, string name) => Get<double>(owner, name, Element.Real);

    public string Text(string owner, string name)
    {
        var bytes = new byte[Check(GetAttribute(file, owner, name, Element.Real, null))];
        fixed (byte* data = bytes)
            Check(GetAttribute(file, owner, name, (Element)bytes.Length, data));
        return Decode(bytes);
    }

    /// <summary>Brings all that was written to the disk.</summary>
    public void Flush() => Check(NativeFlush(file));

    public void Dispose()
    {
        if (file >= 0)
            _ = Close(file);
        file = -1;
    }

    private static string Decode(ReadOnlySpan<byte> text) => Encoding.UTF8.GetString(text).TrimEnd('\0');

    private static Hdf5File Open(string path, Ranks? ranks, bool create)
    {
        var communicator = ranks?.Handle ?? 0;
        var folder = Path.GetDirectoryName(Path.GetFullPath(path))!;
        return new(NativeOpen(folder, Path.GetFileName(path), ranks is null ? null : &communicator, create ? 1 : 0));
    }

    private static long Check(long result)
    {
        if (result >= 0)
            return result;
        var text = stackalloc byte[256];
        Error(text, 256);
        throw new IOException($"HDF5: {Marshal.PtrToStringUTF8((nint)text)}");
    }

    private T Get<T>(string owner, string name, Element type) where T : unmanaged
    {
        T value;
        Check(GetAttribute(file, owner, name, type, &value));
        return value;
    }

    private void Transfer(string name, Element type, long first, Shape part, Array values, bool write)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(type > 0 ? part.Values * (int)type : part.Values, values.LongLength);
        fixed (byte* data = &MemoryMarshal.GetArrayDataReference(values))
            Check(NativeTransfer(file, name, type, first, part, data, write ? 1 : 0));
    }
}
