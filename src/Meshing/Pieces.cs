namespace ParFsi.Meshing;

/// <summary>Items that are joined in pairs into connected pieces.</summary>
internal sealed class Pieces(int items)
{
    private readonly int[] parent = [.. Enumerable.Range(0, items)];

    public void Join(int a, int b)
    {
        (a, b) = (First(a), First(b));
        parent[Math.Max(a, b)] = Math.Min(a, b);
    }

    /// <summary>The lowest item in this one's piece.</summary>
    public int First(int item)
    {
        while (parent[item] != item)
            item = parent[item] = parent[parent[item]];
        return item;
    }
}
