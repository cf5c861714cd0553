using System.Runtime.CompilerServices;

namespace ParFsi.Solver.Frontal;

/// <summary>Many lists of indices, one after another.</summary>
internal sealed record Lists(int[] Starts, int[] Items)
{
    public int Count => Starts.Length - 1;

    public ReadOnlySpan<int> this[int list] => Items.AsSpan(Starts[list], Starts[list + 1] - Starts[list]);

    /// <summary>For each of so many indices, the lists that hold it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Lists Transposed(int count)
    {
        var sizes = new int[count];
        foreach (var item in Items.AsSpan(0, Starts[^1]))
            sizes[item]++;
        var (next, lists) = (Ranks.Starts(sizes), new int[Starts[^1]]);
        for (var list = 0; list < Count; list++)
        {
            foreach (var item in this[list])
                lists[next[item]++] = list;
        }
        return new(Ranks.Starts(sizes), lists);
    }
}
