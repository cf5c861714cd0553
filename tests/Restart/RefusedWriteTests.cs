using System.Runtime.InteropServices;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Parallel;

namespace ParFsi.Tests.Restart;

/// <summary>
/// A disk that refuses writes into space that it had promised, as a quota or a file server may. A limit on the size of files,
/// lowered while one is being written, does that: by its height it strikes the data, HDF5's own records, or both.
/// </summary>
public partial class RefusedWriteTests
{
    private const int FileSize = 1, SizeExceeded = 25, Ignore = 1;

    [Theory, InlineData(1), InlineData(2)]
    public void A_write_that_is_refused_at_any_moment_fails_on_all_ranks_and_spares_the_last_checkpoint(int ranks)
    {
        using var scratch = new Scratch();
        OnRanks.Run(ranks, RefuseAtEachMoment, scratch["checkpoint.h5"]);
        Assert.Equal([scratch["checkpoint.h5"]], Directory.GetFiles(scratch.Folder));
    }

    private static void RefuseAtEachMoment(Ranks ranks, string[] paths)
    {
        var (path, rows) = (paths[0], new double[1000]);
        CheckpointTests.Write(ranks, path);
        Action<ParallelWriter>[] steps =
        [
            file => file.Write("/names", ["a", "b"]),
            file => file.WriteGuarded("/a/first", new(rows.Length * ranks.Size), rows.Length * ranks.Rank, rows),
            file => file.WriteGuarded("/b/second", new(rows.Length * ranks.Size), rows.Length * ranks.Rank, rows),
            file => file.Commit(),
        ];
        _ = SetDisposition(SizeExceeded, Ignore);
        Assert.Equal(0, GetLimit(FileSize, out var free));
        var trials =
            from moment in Enumerable.Range(0, steps.Length)
            from bytes in new ulong[] { 0, 1000, 6000 }
            from spared in Enumerable.Range(-1, ranks.Size == 1 ? 1 : 2)
            where moment < steps.Length - 1 || bytes == 0
            select (moment, bytes, spared);
        foreach (var (moment, bytes, spared) in trials)
        {
            using (var file = new ParallelWriter(ranks, path, StoredFormat.Checkpoint))
            {
                Array.ForEach(steps[..moment], step => step(file));
                Assert.Equal(0, SetLimit(FileSize, ranks.Rank == spared ? free : free with { Soft = bytes }));
                var error = Assert.Throws<SimulationException>(() => Array.ForEach(steps[moment..], step => step(file)));
                Assert.StartsWith($"{path} cannot be written", error.Message);
            }
            Assert.Equal(0, SetLimit(FileSize, free));
            CheckpointTests.Read(ranks, path);
        }
        CheckpointTests.Write(ranks, path);
    }

    [LibraryImport("libc", EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, out Limit limit);

    [LibraryImport("libc", EntryPoint = "setrlimit")]
    private static partial int SetLimit(int resource, in Limit limit);

    [LibraryImport("libc", EntryPoint = "signal")]
    private static partial nint SetDisposition(int signal, nint handler);

    private readonly record struct Limit(ulong Soft, ulong Hard);
}
