using System.Numerics;
using System.Text;
using ParFsi.IO.Hdf5;
using ParFsi.Parallel;
using ParFsi.Partition;

namespace ParFsi.IO.Results;

/// <summary>
/// A new HDF5 file that the ranks write together, by collective MPI-IO, and that gets its name only once it is whole.
/// Every method is collective, and a failure is a <see cref="SimulationException"/> on every rank.
/// </summary>
/// <remarks>
/// MPI-IO may report success for a write that the disk refused. So disk space is claimed before each write, and what a
/// restart depends on is read back before it replaces anything.
/// </remarks>
internal sealed class ParallelWriter : IDisposable
{
    // Upper bounds of HDF5's own bytes: for each dataset, and for the indices of the file.
    private const long DatasetOverhead = 1 << 10, FileOverhead = 1 << 16;

    private readonly Ranks ranks;
    private readonly string path;
    private readonly StoredFormat format;
    private readonly List<string> guarded = [];
    private Hdf5File file = null!;
    private long needed = FileOverhead, reserved;

    public ParallelWriter(Ranks ranks, string path, StoredFormat format)
    {
        (this.ranks, this.path, this.format) = (ranks, path, format);
        Step(() => OnRoot(() => Hdf5File.Reserve(AtomicFile.Prepare(path), 0, needed)));
        Step(() => file = Hdf5File.Create(AtomicFile.Aside(path), ranks));
        Describe(format.Stamp);
    }

    /// <summary>Sets attributes, alike on every rank.</summary>
    /// <param name="bytes">Their size, if it may pass a few hundred bytes.</param>
    public void Describe(Action<Hdf5File> attributes, long bytes = 0)
    {
        Claim(bytes);
        Step(() => attributes(file));
    }

    /// <summary>An attribute of any length, as the root has it.</summary>
    public void Set(string owner, string name, string? given)
    {
        var text = ranks.Broadcast(given);
        Describe(file => file.Set(owner, name, text), Encoding.UTF8.GetByteCount(text));
    }

    /// <summary>Texts that every rank has alike.</summary>
    public void Write(string name, IReadOnlyList<string> texts) => Describe(
        file => file.Write(name, texts, ranks.IsRoot),
        (long)texts.Count * Encoding.UTF8.GetByteCount(texts.MaxBy(Encoding.UTF8.GetByteCount) ?? " "));

    /// <summary>A dataset, of which this rank has <paramref name="count"/> rows from <paramref name="first"/> on.</summary>
    public void Write(string name, Shape shape, long first, long count, Array rows)
    {
        var type = Hdf5File.ElementOf(rows);
        Describe(file => file.Create(name, type, shape), shape.Values * Hdf5File.SizeOf(type));
        Step(() => file.Write(name, first, shape with { Rows = count }, rows));
    }

    /// <summary>A dataset with a checksum, for <see cref="ParallelReader"/>.</summary>
    public void WriteGuarded<T>(string name, Shape shape, long first, T[] rows) where T : INumber<T>
    {
        Write(name, shape, first, rows.Length / shape.ValuesPerRow, rows);
        var checksum = ranks.Sum(ParallelReader.Checksum<T>(rows, first * shape.ValuesPerRow));
        Step(() => file.Set(name, ParallelReader.ChecksumName, checksum));
        guarded.Add(name);
    }

    /// <summary>A list that every rank has alike.</summary>
    public void WriteGuarded(string name, double[] values) =>
        WriteGuarded(name, new(values.Length), 0, ranks.IsRoot ? values : []);

    /// <summary>The rows of a series from <paramref name="from"/> on, each rank a share, with the names of the columns.</summary>
    public void WriteGuarded(string group, TimeSeries series, int from)
    {
        var (layout, width) = (new BlockLayout(series.Rows - from, ranks.Size), series.Columns.Count);
        var (first, rows) = ((int)layout.Start(ranks.Rank), new double[layout.Count(ranks.Rank) * width]);
        for (var i = 0; i * width < rows.Length; i++)
            series.Row(from + first + i).CopyTo(rows.AsSpan(i * width));
        Write($"{group}/columns", series.Columns);
        WriteGuarded($"{group}/values", new(layout.Total, width), first, rows);
    }

    public void Commit()
    {
        Step(file.Flush);
        Step(file.Dispose);
        try
        {
            using var written = new ParallelReader(ranks, AtomicFile.Aside(path), format);
            foreach (var name in guarded)
                Garbage.Collect(written.ReadShare(name).Length);
        }
        catch (InputException)
        {
            Step(() => throw new IOException("It does not read back as it was written"));
        }
        ranks.OnRoot(() => AtomicFile.Commit(path));
    }

    /// <summary>Gives up the file, unless it was committed.</summary>
    public void Dispose()
    {
        _ = MpiIo.Guard(() => file?.Dispose());
        OnRoot(() => AtomicFile.Discard(path));
    }

    private void Claim(long bytes)
    {
        needed += bytes + DatasetOverhead;
        if (needed <= reserved)
            return;
        var from = reserved;
        reserved = needed + FileOverhead;
        Step(() => OnRoot(() => Hdf5File.Reserve(AtomicFile.Aside(path), from, reserved)));
    }

    private void OnRoot(Action work)
    {
        if (ranks.IsRoot)
            work();
    }

    private void Step(Action work)
    {
        try
        {
            ranks.Agree(ranks.Together(() => MpiIo.Guard(work)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            Dispose();
            ranks.Agree(AtomicFile.Failure(path, error));
        }
    }
}
