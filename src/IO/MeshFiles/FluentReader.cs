namespace ParFsi.IO.MeshFiles;

/// <summary>
/// Reads the mesh of a Fluent .msh or .cas file, text or binary. It lists faces, each with the cells on its two sides, and
/// numbers everything from 1. Its zones are the groups.
/// </summary>
internal sealed class FluentReader(FluentCursor cursor)
{
    private const int InteriorZone = 2, MixedFaces = 0, Polygons = 5;

    private readonly FacedCells cells = new();
    private readonly ElementBatches<int> batches = new();
    private readonly Dictionary<int, string> names = [];
    private readonly List<(int Zone, int First, int Last)> cellZones = [];
    private double[] points = [];
    private int dimension;

    /// <exception cref="InputException">The bytes are no valid Fluent mesh.</exception>
    public static RawMesh Read(byte[] bytes, string source) => new FluentReader(new(bytes, source)).Read(source);

    private RawMesh Read(string source)
    {
        for (; cursor.Section() is { } section; cursor.EndSection())
        {
            switch (section)
            {
                case 2: dimension = cursor.Word() is "2" ? 2 : 3; break;
                case 10: ReadNodes(cursor.Header()); break;
                case 13: ReadFaces(cursor.Header()); break;
                case 12 when cursor.Header() is [> 0 and var zone, > 0 and var first, var last, ..]:
                    cellZones.Add((zone, first, last));
                    break;
                case 39 or 45 when cursor.Words() is [var number, _, var name, ..] && int.TryParse(number, out var named):
                    names[named] = name;
                    break;
                case 58 or 59:
                    throw cursor.Error("cells that adaption has split cannot be read. Save the mesh from before adaption");
            }
        }

        InputException Fault(string message) => new($"{source}: in the Fluent mesh: {message}.");
        if (cellZones.Count == 0 || cells.Count == 0)
            throw Fault("no cells are listed by their faces. Write the volume mesh from Fluent or its mesher");
        Span<int> room = stackalloc int[8];
        foreach (var (zone, first, last) in cellZones)
        {
            for (var cell = first; cell <= last; cell++)
            {
                var type = cells.Corners(cell - 1, dimension, room) ?? throw Fault(
                    $"cell {cell} is a polygon or polyhedron, or lacks faces. Mesh with standard cells, or copy it again");
                batches.Add(type, zone, cell, room[..type.Nodes]);
            }
        }
        if (cellZones.Sum(zone => zone.Last - zone.First + 1L) != cells.Count)
            throw Fault($"the zones do not hold the {cells.Count} cells that the faces name. Save or copy the file again");
        var blocks = batches.ToBlocks((_, zone) => [new Group(names.GetValueOrDefault(zone), zone)]);
        return blocks.SelectMany(block => block.Nodes).All(node => node < points.Length / 3 && !double.IsNaN(points[3 * node]))
            ? new(source, points, blocks)
            : throw Fault("a face uses a node that the file lacks. Save or copy it again");
    }

    // Zone 0 only announces a total.
    private void ReadNodes(int[] header)
    {
        if (header is not [> 0, > 0 and var first, var last, _, var axes])
            return;
        dimension = axes is 2 or 3 ? axes : dimension > 0 ? dimension : throw cursor.Error("the dimension is not given");
        var known = points.Length;
        Array.Resize(ref points, Math.Max(known, 3 * last));
        points.AsSpan(known).Fill(double.NaN);
        cursor.Open();
        for (var node = first - 1; node < last; node++)
        {
            for (var axis = 0; axis < 3; axis++)
                points[3 * node + axis] = axis < dimension ? cursor.Real() : 0;
        }
        cursor.CloseBody();
    }

    private void ReadFaces(int[] header)
    {
        if (header is not [> 0 and var zone, var first, var last, var condition, var kind])
            return;
        Span<int> room = stackalloc int[4];
        cursor.Open();
        for (var face = first; face <= last; face++)
        {
            var count = kind is MixedFaces or Polygons ? cursor.Int() : kind;
            var nodes = count is >= 2 and <= 4 ? room[..count] : throw cursor.Error(
                $"face {face} has {count} nodes. Polyhedra cannot be read: mesh with standard cells");
            foreach (ref var node in nodes)
                node = cursor.Int() is > 0 and var number ? number - 1 : throw cursor.Error($"face {face} lacks a node");
            var (left, right) = (cursor.Int(), cursor.Int());
            if (Math.Min(left, right) < 0 || Math.Max(left, right) > cursor.MostItems)
                throw cursor.Error($"face {face} names a cell that the file cannot hold. Save or copy it again");
            cells.AddFace(left - 1, nodes);
            cells.AddFace(right - 1, nodes);
            if (condition != InteriorZone || left == 0 || right == 0)
                batches.Add(ElementType.Of(count == 2 ? 1 : 2, count), zone, face, nodes);
        }
        cursor.CloseBody();
    }
}
