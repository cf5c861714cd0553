using System.Buffers.Binary;
using PureHDF;
using PureHDF.VOL.Native;

namespace ParFsi.IO.MeshFiles;

/// <summary>A user's HDF5 file, read by path. Any fault in it is an <see cref="InputException"/> that names the path.</summary>
internal sealed class HdfTree : IDisposable
{
    // How far compression may have shrunk a table.
    private const int MostCompression = 16;

    private readonly NativeFile file;
    private readonly string source;
    private readonly long length;

    public HdfTree(byte[] bytes, string source)
    {
        (this.source, length) = (source, bytes.Length);
        // The superblock holds the file's length, at a place that depends on its version and on the width of addresses.
        var (at, width) = bytes.Length < 64 ? (0, 0) : bytes[8] < 2 ? (40 + 4 * bytes[8], bytes[13]) : (28, bytes[9]);
        if (bytes.Length < 64 || (width == 8 && BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(at)) > (ulong)length))
            throw Error($"byte {length}", "the file ends too soon. It is truncated: export or copy it again");
        file = Guard("/", () => H5File.Open(new CheckedHdfStream(bytes)));
    }

    public bool Has(string path) => Guard(path, () => file.LinkExists(path));

    /// <summary>The names in a group, sorted; none if there is no such group.</summary>
    public List<string> Children(string path) =>
        Has(path)
            ? Guard(path, () => file.Group(path).Children().Select(child => child.Name).Order(StringComparer.Ordinal).ToList())
            : [];

    /// <summary>An integer attribute, or null if there is none.</summary>
    public long? Attribute(string path, string name) => Guard(path, () =>
    {
        var owner = file.Get(path);
        return owner.AttributeExists(name) && owner.Attribute(name) is { Type.Class: H5DataTypeClass.FixedPoint } attribute
            ? attribute.Type.Size switch { 8 => attribute.Read<long>(), 4 => attribute.Read<int>(), _ => null }
            : (long?)null;
    });

    public long[] Integers(string path) => Read(path, table => (table.Type.Class, table.Type.Size) switch
    {
        (H5DataTypeClass.FixedPoint, 8) => table.Read<long[]>(),
        (H5DataTypeClass.FixedPoint, 4) => Array.ConvertAll(table.Read<int[]>(), value => (long)value),
        (H5DataTypeClass.FixedPoint, 2) => Array.ConvertAll(table.Read<short[]>(), value => (long)value),
        (H5DataTypeClass.FixedPoint, 1) => Array.ConvertAll(table.Read<sbyte[]>(), value => (long)value),
        _ => throw Error(path, "expected integers. Export the mesh again"),
    });

    /// <summary>For the largest tables, which hold numbers of nodes. A value beyond 32 bits becomes the nearest within.</summary>
    public int[] Indices(string path) => Read(path, table => table.Type is { Class: H5DataTypeClass.FixedPoint, Size: 4 }
        ? table.Read<int[]>()
        : Array.ConvertAll(Integers(path), int.CreateSaturating));

    public double[] Reals(string path) => Read(path, table => (table.Type.Class, table.Type.Size) switch
    {
        (H5DataTypeClass.FloatingPoint, 8) => table.Read<double[]>(),
        (H5DataTypeClass.FloatingPoint, 4) => Array.ConvertAll(table.Read<float[]>(), value => (double)value),
        _ => throw Error(path, "expected real numbers. Export the mesh again"),
    });

    /// <summary>Texts of a fixed width in bytes, padded with spaces or ended by a zero.</summary>
    public string[] Texts(string path, int width) => Read(path, table =>
    {
        var isNested = table.Type.Class == H5DataTypeClass.Array;
        var bytes = isNested ? table.Read<byte[][]>().SelectMany(text => text) : table.Read<byte[]>();
        return bytes.Chunk(width)
            .Select(text => TextFile.DecodeName([.. text.TakeWhile(letter => letter != 0)]).TrimEnd()).ToArray();
    });

    public InputException Error(string place, string message) => new($"{source}: {place}: {message}.");

    public void Dispose() => file.Dispose();

    private T Read<T>(string path, Func<IH5Dataset, T> read) => Guard(path, () =>
    {
        var table = file.Dataset(path);
        var values = table.Space.Dimensions.Aggregate(1.0, (product, size) => product * size);
        var room = (double)length * (table.Layout.Class == H5DataLayoutClass.Chunked ? MostCompression : 1);
        return values * table.Type.Size <= room
            ? read(table)
            : throw Error(path,
                $"{values} values are announced, which {length} bytes cannot hold. The file is corrupt: export it again");
    });

    // PureHDF has no exception type of its own: a corrupt file can raise any.
    private T Guard<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is not InputException)
        {
            throw Error(path, $"the file is corrupt here ({error.Message.TrimEnd('.')}). Export or copy it again");
        }
    }
}
