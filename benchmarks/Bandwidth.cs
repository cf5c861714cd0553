using System.Diagnostics;
using System.Numerics.Tensors;

namespace ParFsi.Benchmarks;

/// <summary>The memory's bandwidth, by STREAM's triad a = s b + c, which counts 24 bytes an element.</summary>
internal static class Bandwidth
{
    // Of each array, over all cores: 512 MB, far beyond the caches.
    private const int Elements = 1 << 26, Passes = 10;

    public static void Triad()
    {
        var table = new Table($"Memory bandwidth of a triad, best of {Passes}", "cores", "GB/s", "on each");
        foreach (var cores in Machine.RankCounts)
        {
            var (ends, clock) = (new List<double>(), Stopwatch.StartNew());
            using var barrier = new Barrier(cores, _ => ends.Add(clock.Elapsed.TotalSeconds));
            var threads = Enumerable.Range(0, cores).Select(_ => new Thread(() => Stream(Elements / cores, barrier))).ToList();
            threads.ForEach(thread => thread.Start());
            threads.ForEach(thread => thread.Join());
            var rate = 3.0 * sizeof(double) * Elements / ends.Zip(ends.Skip(1), (start, end) => end - start).Min() / 1e9;
            table.Add(cores, rate, rate / cores);
        }
    }

    private static void Stream(int length, Barrier barrier)
    {
        // Each thread touches its own pages first, which puts them near its core.
        double[] a = new double[length], b = new double[length], c = new double[length];
        Array.Fill(b, 1);
        Array.Fill(c, 2);
        for (var pass = 0; pass <= Passes; pass++)
        {
            TensorPrimitives.MultiplyAdd(b, 3, c, a);
            barrier.SignalAndWait();
        }
    }
}
