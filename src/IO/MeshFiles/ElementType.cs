using static ParFsi.IO.MeshFiles.ElementShape;

namespace ParFsi.IO.MeshFiles;

/// <param name="Middles">For each node after the corners of the second-order element, the corners that it lies amid.</param>
public sealed record ElementShape(int Dimension, int Corners, string Middles)
{
    public static readonly ElementShape Point = new(0, 1, "");
    public static readonly ElementShape Line = new(1, 2, "01");
    public static readonly ElementShape Triangle = new(2, 3, "01 12 20");
    public static readonly ElementShape Quadrilateral = new(2, 4, "01 12 23 30 0123");
    public static readonly ElementShape Tetrahedron = new(3, 4, "01 12 20 30 32 31");
    public static readonly ElementShape Pyramid = new(3, 5, "01 03 04 12 14 23 24 34 0123");
    public static readonly ElementShape Prism = new(3, 6, "01 02 03 12 14 25 34 35 45 0134 0235 1245");
    public static readonly ElementShape Hexahedron =
        new(3, 8, "01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567 01234567");
}

/// <summary>An element of the first or second order. Its nodes are numbered as in the Gmsh manual: corners first.</summary>
public sealed class ElementType(ElementShape shape, int nodes)
{
    private static readonly ElementType[] InGmshOrder =
    [
        new(Line, 2), new(Triangle, 3), new(Quadrilateral, 4), new(Tetrahedron, 4), new(Hexahedron, 8), new(Prism, 6),
        new(Pyramid, 5), new(Line, 3), new(Triangle, 6), new(Quadrilateral, 9), new(Tetrahedron, 10), new(Hexahedron, 27),
        new(Prism, 18), new(Pyramid, 14), new(Point, 1), new(Quadrilateral, 8), new(Hexahedron, 20), new(Prism, 15),
        new(Pyramid, 13),
    ];

    private readonly int[] amid = MasksOf(shape.Middles);

    public ElementShape Shape => shape;

    public int Dimension => shape.Dimension;

    public int Corners => shape.Corners;

    public int Nodes => nodes;

    public int Order => Nodes > Corners ? 2 : 1;

    public int GmshNumber => Array.IndexOf(InGmshOrder, this) + 1;

    /// <summary>
    /// For each node after the corners of the complete second-order element, a bit for each corner that it lies amid.
    /// This type has the first <see cref="Nodes"/> − <see cref="Corners"/> of them.
    /// </summary>
    public ReadOnlySpan<int> Amid => amid;

    public static ElementType? FromGmsh(int number) =>
        number >= 1 && number <= InGmshOrder.Length ? InGmshOrder[number - 1] : null;

    /// <summary>No two shapes of one dimension have as many nodes.</summary>
    public static ElementType Of(int dimension, int nodes) =>
        InGmshOrder.First(type => type.Dimension == dimension && type.Nodes == nodes);

    /// <summary>Turns "01 12" into the bits of corners 0 and 1, and of corners 1 and 2.</summary>
    public static int[] MasksOf(string corners) =>
        [.. corners.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Sum(digit => 1 << (digit - '0')))];
}
