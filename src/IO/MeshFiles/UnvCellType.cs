namespace ParFsi.IO.MeshFiles;

/// <summary>An element of a universal file, and where each node of <paramref name="Type"/> is among those listed.</summary>
internal sealed record UnvCellType(ElementType Type, int[] Places)
{
    public const int MostNodes = 20;

    // Each node as the corners that it lies amid. Curved elements list their nodes round the base, up, and round the top.
    private static readonly UnvCellType[] All =
    [
        Listing(ElementShape.Line, "0 1"),
        Listing(ElementShape.Line, "0 01 1"),
        Listing(ElementShape.Triangle, "0 1 2"),
        Listing(ElementShape.Triangle, "0 01 1 12 2 20"),
        Listing(ElementShape.Quadrilateral, "0 1 2 3"),
        Listing(ElementShape.Quadrilateral, "0 01 1 12 2 23 3 30"),
        Listing(ElementShape.Tetrahedron, "0 1 2 3"),
        Listing(ElementShape.Tetrahedron, "0 01 1 12 2 20 03 13 23 3"),
        Listing(ElementShape.Pyramid, "0 1 2 3 4"),
        Listing(ElementShape.Pyramid, "0 01 1 12 2 23 3 30 04 14 24 34 4"),
        Listing(ElementShape.Prism, "0 1 2 3 4 5"),
        Listing(ElementShape.Prism, "0 01 1 12 2 20 03 14 25 3 34 4 45 5 53"),
        Listing(ElementShape.Hexahedron, "0 1 2 3 4 5 6 7"),
        Listing(ElementShape.Hexahedron, "0 01 1 12 2 23 3 30 04 15 26 37 4 45 5 56 6 67 7 74"),
    ];

    /// <summary>Null for cubic elements, springs and masses.</summary>
    /// <param name="descriptor">The element's physics, of which only its dimension counts.</param>
    public static UnvCellType? Of(int descriptor, int nodes)
    {
        var dimension = descriptor switch { >= 11 and <= 32 => 1, >= 41 and <= 96 => 2, (>= 101 and <= 119) or 312 => 3, _ => 0 };
        return Array.Find(All, cell => cell.Type.Dimension == dimension && cell.Type.Nodes == nodes);
    }

    private static UnvCellType Listing(ElementShape shape, string nodes)
    {
        var listed = ElementType.MasksOf(nodes);
        var type = ElementType.Of(shape, listed.Length);
        return new(type, [.. Enumerable.Range(0, type.Nodes)
            .Select(node => Array.IndexOf(listed, node < type.Corners ? 1 << node : type.Amid[node - type.Corners]))]);
    }
}
