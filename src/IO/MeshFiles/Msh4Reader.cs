namespace ParFsi.IO.MeshFiles;

/// <summary>The sections of MSH 4.1, where elements come in blocks and get their groups from an entity.</summary>
internal sealed class Msh4Reader(MshCursor cursor, bool binary) : MshReader(cursor, binary)
{
    private readonly Dictionary<(int Dimension, int Tag), int[]> physicals = [];
    private readonly List<ElementBlock> blocks = [];

    protected override bool ReadSection(string section)
    {
        Cursor.Binary = IsBinary;
        switch (section)
        {
            case "$Entities": ReadEntities(null); return true;
            case "$PartitionedEntities": ReadPartitions(); return true;
            case "$Nodes": ReadBlocks("nodes", 4, ReadNodes); return true;
            case "$Elements": ReadBlocks("elements", 2, ReadElements); return true;
            default: return false;
        }
    }

    protected override RawMesh Finish(string source) =>
        new(source, Nodes.Points, [.. blocks.Select(block => block with { Groups = GroupsOf(block) })]);

    private Group[] GroupsOf(ElementBlock block) =>
        Array.ConvertAll(physicals.GetValueOrDefault((block.Type.Dimension, block.Entity), []),
            tag => GroupOf(block.Type.Dimension, tag));

    private void ReadPartitions()
    {
        var count = Cursor.Size();
        for (var ghosts = Cursor.Count("ghost entities", 2); ghosts > 0; ghosts--)
            _ = (Cursor.Int(), Cursor.Int());
        var present = new HashSet<int>();
        ReadEntities(present);
        if (count > 1 && present.Count == 1)
            throw Cursor.Error($"this is one part of a mesh in {count}. "
                + "Save them in one file (Mesh.PartitionSplitMeshFiles = 0)");
    }

    /// <param name="partitions">Gathers the partitions that own an entity; null where entities have none.</param>
    private void ReadEntities(HashSet<int>? partitions)
    {
        int[] counts = [Cursor.Count("points"), Cursor.Count("curves"), Cursor.Count("surfaces"), Cursor.Count("volumes")];
        for (var dimension = 0; dimension <= 3; dimension++)
        {
            for (var i = 0; i < counts[dimension]; i++)
            {
                var (tag, parentDimension) = (Cursor.Int(), dimension);
                if (partitions is not null)
                {
                    (parentDimension, _) = (Cursor.Int(), Cursor.Int());
                    if (ReadTags() is [var only])
                        partitions.Add(only);
                }
                Cursor.SkipReals(dimension == 0 ? 3 : 6);
                // A cut between partitions repeats the groups of the region that it cuts.
                var groups = ReadTags();
                physicals[(dimension, tag)] = parentDimension == dimension ? groups : [];
                if (dimension > 0)
                    ReadTags();
            }
        }
    }

    private int[] ReadTags() => [.. Enumerable.Range(0, Cursor.Count("tags")).Select(_ => Cursor.Int())];

    private void ReadBlocks(string items, int values, Func<int> readBlock)
    {
        var (count, total) = (Cursor.Count("blocks", 4), Cursor.Count(items, values));
        _ = (Cursor.Size(), Cursor.Size());
        var found = Enumerable.Range(0, count).Sum(_ => readBlock());
        if (found != total)
            throw Cursor.Error($"the section announces {total} {items}, but holds {found}. The file is corrupt: save it again");
    }

    private int ReadNodes()
    {
        var (dimension, _, parametric, count) = (Cursor.Int(), Cursor.Int(), Cursor.Int(), Cursor.Count("nodes", 4));
        for (var i = 0; i < count; i++)
            Nodes.Add(Cursor.Size());
        for (var i = 0; i < count; i++)
        {
            Nodes.ReadPoint();
            Cursor.SkipReals(parametric == 0 ? 0 : dimension);
        }
        return count;
    }

    private int ReadElements()
    {
        var (_, entity, type) = (Cursor.Int(), Cursor.Int(), ReadType());
        var numbers = new long[Cursor.Count("elements", 1 + type.Nodes)];
        var nodes = new int[numbers.Length * type.Nodes];
        for (var i = 0; i < numbers.Length; i++)
            Nodes.ReadElement(numbers[i] = Cursor.Size(), nodes.AsSpan(i * type.Nodes, type.Nodes));
        if (numbers.Length > 0)
            blocks.Add(new(type, entity, [], nodes, numbers));
        return numbers.Length;
    }
}
