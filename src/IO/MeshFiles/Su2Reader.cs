namespace ParFsi.IO.MeshFiles;

/// <summary>Reads SU2's own text format, whose markers are the boundaries. Nodes count from 0, in the order listed.</summary>
internal sealed class Su2Reader(MshCursor cursor)
{
    // By VTK's numbers, which SU2 uses: each dimension and number of nodes.
    private static readonly Dictionary<int, ElementType> Types = new()
    {
        [3] = ElementType.Of(1, 2),
        [5] = ElementType.Of(2, 3),
        [9] = ElementType.Of(2, 4),
        [10] = ElementType.Of(3, 4),
        [12] = ElementType.Of(3, 8),
        [13] = ElementType.Of(3, 6),
        [14] = ElementType.Of(3, 5),
    };

    private readonly MshNodes nodes = new(cursor);
    private readonly ElementBatches<int> batches = new();
    private readonly List<string> markers = [];

    /// <exception cref="InputException">The bytes are no valid SU2 mesh.</exception>
    public static RawMesh Read(byte[] bytes, string source) =>
        new Su2Reader(new(bytes, source) { Section = "the SU2 mesh" }).Read(source);

    private RawMesh Read(string source)
    {
        var (dimension, announced, read) = (0, -1, 0);
        while (!cursor.AtEnd())
        {
            if (cursor.Line().Split('%')[0].Split('=', 2, StringSplitOptions.TrimEntries) is not [var key, var value])
                continue;
            int Count() => int.TryParse(value.Split(' ', '\t')[0], out var count) && count >= 0
                ? count
                : throw cursor.Error($"{key} must be a whole number. Save the mesh again");
            switch (key)
            {
                case "NZONE" when Count() > 1:
                    throw cursor.Error($"there are {value} zones. Save the fluid's alone");
                case "NDIME":
                    dimension = Count();
                    break;
                case "NPOIN" when dimension is not (2 or 3):
                    throw cursor.Error("NDIME must come first, and be 2 or 3. Save the mesh again");
                case "NPOIN":
                    for (var left = Count(); left > 0; left--, cursor.Line())
                        nodes.ReadPoint(dimension);
                    break;
                case "NELEM":
                    ReadElements(Count(), 0);
                    break;
                case "NMARK":
                    announced = Count();
                    break;
                case "MARKER_TAG":
                    markers.Add(value);
                    break;
                case "MARKER_ELEMS":
                    ReadElements(Count(), markers.Count);
                    read++;
                    break;
            }
        }
        if (announced != read || announced != markers.Count)
            throw cursor.Error("NMARK is missing, or does not count the markers. The file is truncated: save or copy it again");

        var points = nodes.Points;
        var blocks = batches.ToBlocks((_, marker) => marker == 0 ? [] : [new Group(markers[marker - 1], null)]);
        return blocks.SelectMany(block => block.Nodes).Where(node => node < 0 || node >= points.Length / 3).Take(1).ToList()
            is [var missing]
            ? throw new InputException($"{source}: an element of the SU2 mesh uses node {missing}, which the file lacks.")
            : new(source, points, blocks);
    }

    private void ReadElements(int count, int marker)
    {
        Span<int> room = stackalloc int[8];
        for (var element = 0; element < count; element++, cursor.Line())
        {
            var number = cursor.Int();
            var type = Types.GetValueOrDefault(number)
                ?? throw cursor.Error($"element type {number} cannot be read. Save the mesh whole, with first-order cells");
            foreach (ref var node in room[..type.Nodes])
                node = cursor.Int();
            batches.Add(type, marker, element, room[..type.Nodes]);
        }
    }
}
