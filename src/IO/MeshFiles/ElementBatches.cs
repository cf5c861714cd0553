namespace ParFsi.IO.MeshFiles;

/// <summary>Sorts elements that come one by one into blocks: one for each type and key, in the order of their first.</summary>
internal sealed class ElementBatches<TKey> where TKey : notnull
{
    private readonly Dictionary<(ElementType Type, TKey Key), Batch> batches = [];

    public IEnumerable<(ElementType Type, TKey Key)> Kinds => batches.Keys;

    public void Add(ElementType type, TKey key, long number, ReadOnlySpan<int> nodes)
    {
        if (!batches.TryGetValue((type, key), out var batch))
            batches.Add((type, key), batch = new([], []));
        batch.Nodes.AddRange(nodes);
        batch.Numbers.Add(number);
    }

    public List<ElementBlock> ToBlocks(Func<ElementType, TKey, IReadOnlyList<Group>> groups) =>
    [
        .. from batch in batches
           let type = batch.Key.Type
           select new ElementBlock(type, 0, groups(type, batch.Key.Key), [.. batch.Value.Nodes], [.. batch.Value.Numbers]),
    ];

    private sealed record Batch(List<int> Nodes, List<long> Numbers);
}
