using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using ParFsi.Parallel;

namespace ParFsi.Petsc;

/// <summary>
/// Counts the entries in each row of a square matrix from the blocks that will be added to it. PETSc's own preallocator
/// hashes every entry, which takes longer than a factorisation on a large plane mesh.
/// </summary>
internal sealed class Pattern
{
    private readonly Ranks ranks;
    private readonly int[] starts;
    private readonly int first, size;

    // Each block is its width, then its columns. Each row heads a chain of the blocks that cross it, which 0 ends.
    private readonly List<int> blocks = [];
    private readonly List<(int Block, int Next)> links = [default];
    private readonly int[] heads;

    // Entries in the rows of other ranks.
    private readonly HashSet<(int Row, int Column)> abroad = [];

    /// <summary>Collective.</summary>
    /// <param name="size">How many rows this rank owns.</param>
    public Pattern(Ranks ranks, int size)
    {
        (this.ranks, this.size) = (ranks, size);
        starts = Ranks.Starts(ranks.AllGather(size));
        (first, heads) = (starts[ranks.Rank], new int[size]);
    }

    /// <summary>Takes global indices, and passes over negative ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(ReadOnlySpan<int> rows, ReadOnlySpan<int> columns)
    {
        var block = blocks.Count;
        blocks.Add(columns.Length);
        blocks.AddRange(columns);
        foreach (var row in rows)
        {
            if (IsOwn(row))
            {
                links.Add((block, heads[row - first]));
                heads[row - first] = links.Count - 1;
            }
            else if (row >= 0)
            {
                foreach (var column in columns)
                    abroad.Add((row, column));
            }
        }
    }

    /// <summary>For each owned row, its entries in this rank's columns and in the others'. Collective.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int[] Own, int[] Foreign) Count()
    {
        (int Row, int Column)[] sent = [.. abroad];
        var routing = new Routing(ranks, Array.ConvertAll(sent, entry => Owner(entry.Row)));
        foreach (var (row, column) in routing.Send<(int, int)>(sent))
            Add([row], [column]);

        var (own, foreign, lastSeenIn, seen) = (new int[size], new int[size], new int[size], new HashSet<int>());
        var stored = CollectionsMarshal.AsSpan(blocks);
        Array.Fill(lastSeenIn, -1);
        for (var row = 0; row < size; row++)
        {
            for (var link = heads[row]; link != 0; link = links[link].Next)
            {
                foreach (var column in stored.Slice(links[link].Block + 1, stored[links[link].Block]))
                {
                    if (IsOwn(column) && lastSeenIn[column - first] != row)
                        (lastSeenIn[column - first], own[row]) = (row, own[row] + 1);
                    else if (!IsOwn(column) && column >= 0)
                        seen.Add(column);
                }
            }
            foreign[row] = seen.Count;
            seen.Clear();
        }
        return (own, foreign);
    }

    private bool IsOwn(int index) => (uint)(index - first) < size;

    private int Owner(int row) => starts.AsSpan().IndexOfAnyExceptInRange(0, row) - 1;
}
