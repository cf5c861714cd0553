using System.Runtime.InteropServices;
using static MPI.Unsafe;
using static ParFsi.Parallel.MpiRuntime;

namespace ParFsi.Parallel;

/// <summary>
/// Passes <paramref name="width"/> values for each item between owners and ghosts, with neighbours only. Every method is
/// collective and allocates nothing. Work that touches no ghost may be done between a Begin and its End.
/// </summary>
public sealed class GhostExchange(IndexMap map, int width)
{
    // Pinned, since MPI holds on to them between calls.
    private readonly double[] shared = GC.AllocateArray<double>(map.Shared.Length * width, pinned: true);
    private readonly double[] ghosts = GC.AllocateArray<double>((map.Count - map.Owned) * width, pinned: true);
    private readonly int[] requests = new int[map.GhostRuns.Length + map.SharedRuns.Length];

    /// <summary>Copies the owners' values to their ghosts.</summary>
    public void Update(Span<double> values)
    {
        BeginUpdate(values);
        EndUpdate(values);
    }

    /// <summary>Adds the ghosts' values to their owners'.</summary>
    public void Accumulate(Span<double> values)
    {
        BeginAccumulate(values);
        EndAccumulate(values);
    }

    /// <summary>Gives owners and ghosts alike the sum of all their values.</summary>
    public void Sum(Span<double> values)
    {
        Accumulate(values);
        Update(values);
    }

    /// <summary>Gives owners and ghosts alike the greatest of all their values.</summary>
    public void Max(Span<double> values)
    {
        BeginAccumulate(values);
        Wait();
        for (var i = 0; i < shared.Length; i++)
        {
            ref var value = ref values[map.Shared[i / width] * width + i % width];
            value = Math.Max(value, shared[i]);
        }
        Update(values);
    }

    public void BeginUpdate(ReadOnlySpan<double> values)
    {
        var items = map.Shared;
        for (var i = 0; i < items.Length; i++)
        {
            for (var k = 0; k < width; k++)
                shared[i * width + k] = values[items[i] * width + k];
        }
        Post(shared, map.SharedRuns, ghosts, map.GhostRuns);
    }

    public void EndUpdate(Span<double> values)
    {
        Wait();
        ghosts.CopyTo(values[(map.Owned * width)..]);
    }

    public void BeginAccumulate(ReadOnlySpan<double> values)
    {
        values.Slice(map.Owned * width, ghosts.Length).CopyTo(ghosts);
        Post(ghosts, map.GhostRuns, shared, map.SharedRuns);
    }

    public void EndAccumulate(Span<double> values)
    {
        Wait();
        var items = map.Shared;
        for (var i = 0; i < items.Length; i++)
        {
            for (var k = 0; k < width; k++)
                values[items[i] * width + k] += shared[i * width + k];
        }
    }

    // One tag serves all: every rank posts its exchanges in the same order, and MPI keeps that order.
    private void Post(double[] sent, IndexMap.Run[] to, double[] received, IndexMap.Run[] from)
    {
        var (next, group) = (0, map.Ranks.Communicator);
        foreach (var run in from)
            Check(MPI_Irecv(Address(received, run), run.Count * width, MPI_DOUBLE, run.Rank, 0, group, out requests[next++]));
        foreach (var run in to)
            Check(MPI_Isend(Address(sent, run), run.Count * width, MPI_DOUBLE, run.Rank, 0, group, out requests[next++]));
    }

    private nint Address(double[] buffer, IndexMap.Run run) => Marshal.UnsafeAddrOfPinnedArrayElement(buffer, run.Start * width);

    private void Wait()
    {
        for (var i = 0; i < requests.Length; i++)
            Check(MPI_Wait(ref requests[i], out _));
    }
}
