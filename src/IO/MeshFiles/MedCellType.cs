namespace ParFsi.IO.MeshFiles;

/// <summary>
/// One of MED's element types, and where each node of <paramref name="Type"/> is among its <paramref name="Nodes"/>.
/// </summary>
internal sealed record MedCellType(ElementType Type, int Nodes, int[] Places)
{
    /// <summary>The type that a MED group's name stands for; null for polygons, polyhedra and cubic lines.</summary>
    public static MedCellType? Named(string name) => name switch
    {
        "PO1" => Of(ElementShape.Point, 1),
        "SE2" => Of(ElementShape.Line, 2),
        "SE3" => Of(ElementShape.Line, 3),
        "TR3" => Of(ElementShape.Triangle, 3),
        "TR6" => Of(ElementShape.Triangle, 6),
        "TR7" => Of(ElementShape.Triangle, 6) with { Nodes = 7 },
        "QU4" => Of(ElementShape.Quadrilateral, 4),
        "QU8" => Of(ElementShape.Quadrilateral, 8),
        "QU9" => Of(ElementShape.Quadrilateral, 9),
        "TE4" => Of(ElementShape.Tetrahedron, 4),
        "T10" => Of(ElementShape.Tetrahedron, 10),
        "PY5" => Of(ElementShape.Pyramid, 5),
        "P13" => Of(ElementShape.Pyramid, 13),
        "PE6" => Of(ElementShape.Prism, 6),
        "P15" => Of(ElementShape.Prism, 15),
        "P18" => Of(ElementShape.Prism, 18),
        "HE8" => Of(ElementShape.Hexahedron, 8),
        "H20" => Of(ElementShape.Hexahedron, 20),
        "H27" => Of(ElementShape.Hexahedron, 27),
        _ => null,
    };

    // MED's volumes are the mirror images of Gmsh's, which does not matter, but list their further nodes in another order.
    private static MedCellType Of(ElementShape shape, int nodes)
    {
        var type = ElementType.Of(shape, nodes);
        var amid = shape switch
        {
            ElementShape.Tetrahedron => ElementType.MasksOf("01 12 20 03 13 23"),
            ElementShape.Pyramid => ElementType.MasksOf("01 12 23 30 04 14 24 34"),
            ElementShape.Prism => ElementType.MasksOf("01 12 20 34 45 53 03 14 25 0143 1254 2035"),
            ElementShape.Hexahedron =>
                ElementType.MasksOf("01 12 23 30 45 56 67 74 04 15 26 37 0123 0154 1265 2376 3047 4567 01234567"),
            _ => type.Amid.ToArray(),
        };
        var places = Enumerable.Range(0, nodes)
            .Select(node => node < type.Corners ? node : type.Corners + Array.IndexOf(amid, type.Amid[node - type.Corners]));
        return new(type, nodes, [.. places]);
    }
}
