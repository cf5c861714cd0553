namespace ParFsi.IO.MeshFiles;

/// <summary>The sections of MSH 2.2, where an element names its group itself, and is repeated for each further one.</summary>
internal sealed class Msh2Reader(MshCursor cursor, bool binary) : MshReader(cursor, binary)
{
    private readonly ElementBatches<(int Physical, int Entity)> batches = new();

    protected override bool ReadSection(string section)
    {
        switch (section)
        {
            case "$Nodes": ReadNodes(parametric: false); return true;
            case "$ParametricNodes": ReadNodes(parametric: true); return true;
            case "$Elements": ReadElements(); return true;
            default: return false;
        }
    }

    protected override RawMesh Finish(string source)
    {
        // Tag 0 means no group, unless the file uses it like any other.
        var tagged = batches.Kinds.Where(kind => kind.Key.Physical != 0).Select(kind => kind.Type.Dimension).ToHashSet();
        bool Counts(Group group, int dimension) => group.Name is not null || tagged.Contains(dimension);
        var blocks = batches.ToBlocks(
            (type, key) => GroupOf(type.Dimension, key.Physical) is var group && Counts(group, type.Dimension) ? [group] : []);
        return new(source, Nodes.Points, blocks)
        {
            RepeatsElements = true,
            Warnings = HasNames && blocks.All(block => block.Groups.Count == 0)
                ? [$"{source} names groups, but no element is in one: in MSH 2.2, "
                    + "saving all elements loses them. Save as MSH 4.1."]
                : [],
        };
    }

    private int ReadCount(string items)
    {
        var count = Cursor.Count(items, 4);
        if (IsBinary)
            Cursor.Line();
        Cursor.Binary = IsBinary;
        return count;
    }

    private void ReadNodes(bool parametric)
    {
        for (var count = ReadCount("nodes"); count > 0; count--)
        {
            Nodes.Add(Cursor.Size());
            Nodes.ReadPoint();
            if (!parametric)
                continue;
            var (dimension, _) = (Cursor.Int(), Cursor.Int());
            Cursor.SkipReals(dimension < 3 ? dimension : 0);
        }
    }

    private void ReadElements()
    {
        for (var left = ReadCount("elements"); left > 0;)
        {
            if (!IsBinary)
            {
                ReadElement(Cursor.Size(), ReadType(), Cursor.Count("tags"));
                left--;
                continue;
            }
            var (type, count, tags) = (ReadType(), Cursor.Count("elements", 2), Cursor.Count("tags"));
            if (count > left)
                throw Cursor.Error($"{count} elements follow, where {left} are left. The file is corrupt: save it again");
            for (var i = 0; i < count; i++, left--)
                ReadElement(Cursor.Size(), type, tags);
        }
    }

    private void ReadElement(long number, ElementType type, int tags)
    {
        var key = (tags > 0 ? Cursor.Int() : 0, tags > 1 ? Cursor.Int() : 0);
        for (var tag = 2; tag < tags; tag++)
            Cursor.Int();
        Span<int> nodes = stackalloc int[type.Nodes];
        Nodes.ReadElement(number, nodes);
        batches.Add(type, key, number, nodes);
    }
}
