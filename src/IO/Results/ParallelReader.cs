using System.Numerics;
using ParFsi.IO.Hdf5;
using ParFsi.Parallel;

namespace ParFsi.IO.Results;

/// <summary>
/// Reads what a <see cref="ParallelWriter"/> wrote, on any number of ranks. Every method is collective, and a damaged file
/// is an <see cref="InputException"/> on every rank.
/// </summary>
internal sealed class ParallelReader : IDisposable
{
    public const string ChecksumName = "checksum";

    private readonly Ranks ranks;
    private readonly string path;
    private readonly Hdf5File file = null!;

    public ParallelReader(Ranks ranks, string path, StoredFormat format)
    {
        (this.ranks, this.path) = (ranks, path);

        // One process looks first: ranks that fail together in opening a file may never return.
        ranks.OnRoot(() => format.Open(path).Dispose());
        file = Read(_ => Hdf5File.Open(path, ranks));
    }

    /// <summary>
    /// The sum, over the values, of the CRC-32C of each, as a double, with its index.
    /// However they are shared out, it is the same.
    /// </summary>
    public static long Checksum<T>(ReadOnlySpan<T> values, long firstIndex) where T : INumber<T>
    {
        var sum = 0L;
        for (var i = 0; i < values.Length; i++)
        {
            var seed = unchecked((uint)(firstIndex + i) * 2654435761 + 1);
            sum += BitOperations.Crc32C(seed, BitConverter.DoubleToUInt64Bits(double.CreateTruncating(values[i])));
        }
        return sum;
    }

    /// <summary>Attributes, texts or shapes, which every rank reads alike.</summary>
    public T Read<T>(Func<Hdf5File, T> read) => ranks.Together(() =>
    {
        try
        {
            return read(file);
        }
        catch (IOException error)
        {
            throw new InputException($"{path} is damaged ({error.Message}). Put back a copy, or start again with --overwrite.");
        }
    });

    /// <summary>This rank's rows of a guarded dataset, as a <see cref="BlockLayout"/> deals them out.</summary>
    public double[] ReadShare(string name) => ReadRows(name, rows =>
    {
        var layout = new BlockLayout(rows, ranks.Size);
        return (layout.Start(ranks.Rank), layout.Count(ranks.Rank));
    });

    /// <summary>All of a guarded dataset on the root, and none of it elsewhere.</summary>
    public double[] ReadOnRoot(string name) => ReadRows(name, rows => (0, ranks.IsRoot ? rows : 0));

    /// <summary>All of a guarded dataset, on every rank.</summary>
    public double[] ReadAll(string name)
    {
        var values = Read(file => file.ReadReals(name));
        Verify(name, Checksum<double>(values, 0));
        return values;
    }

    public void Dispose() => file.Dispose();

    private double[] ReadRows(string name, Func<long, (long First, long Count)> share)
    {
        var shape = Read(file => file.Describe(name).Shape);
        var (first, count) = share(shape.Rows);
        var rows = Read(file => file.Read(name, first, shape with { Rows = count }));
        Verify(name, ranks.Sum(Checksum<double>(rows, first * shape.ValuesPerRow)));
        return rows;
    }

    private void Verify(string name, long checksum) => Read(file =>
        file.Integer(name, ChecksumName) == checksum ? name : throw new IOException($"{name} fails its checksum"));
}
