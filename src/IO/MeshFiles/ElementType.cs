namespace ParFsi.IO.MeshFiles;

public enum ElementShape { Point, Line, Triangle, Quadrilateral, Tetrahedron, Pyramid, Prism, Hexahedron }

/// <summary>An element of the first or second order. Its nodes are numbered as in the Gmsh manual: corners first.</summary>
public sealed class ElementType
{
    // For each node after the corners, the corners that it lies amid.
    private const string Line = "01", Triangle = "01 12 20", Quadrilateral = "01 12 23 30 0123";
    private const string Tetrahedron = "01 12 20 30 32 31", Pyramid = "01 03 04 12 14 23 24 34 0123";
    private const string Prism = "01 02 03 12 14 25 34 35 45 0134 0235 1245";
    private const string Hexahedron = "01 03 04 12 15 23 26 37 45 47 56 67 0123 0145 0347 1256 2367 4567 01234567";

    private static readonly ElementType[] InGmshOrder =
    [
        new(ElementShape.Line, 2), new(ElementShape.Triangle, 3), new(ElementShape.Quadrilateral, 4),
        new(ElementShape.Tetrahedron, 4), new(ElementShape.Hexahedron, 8), new(ElementShape.Prism, 6),
        new(ElementShape.Pyramid, 5), new(ElementShape.Line, 3), new(ElementShape.Triangle, 6),
        new(ElementShape.Quadrilateral, 9), new(ElementShape.Tetrahedron, 10), new(ElementShape.Hexahedron, 27),
        new(ElementShape.Prism, 18), new(ElementShape.Pyramid, 14), new(ElementShape.Point, 1),
        new(ElementShape.Quadrilateral, 8), new(ElementShape.Hexahedron, 20), new(ElementShape.Prism, 15),
        new(ElementShape.Pyramid, 13),
    ];

    private readonly int[] amid;

    private ElementType(ElementShape shape, int nodes)
    {
        (Shape, Nodes) = (shape, nodes);
        (Dimension, Corners, var middles) = shape switch
        {
            ElementShape.Point => (0, 1, ""),
            ElementShape.Line => (1, 2, Line),
            ElementShape.Triangle => (2, 3, Triangle),
            ElementShape.Quadrilateral => (2, 4, Quadrilateral),
            ElementShape.Tetrahedron => (3, 4, Tetrahedron),
            ElementShape.Pyramid => (3, 5, Pyramid),
            ElementShape.Prism => (3, 6, Prism),
            _ => (3, 8, Hexahedron),
        };
        amid = MasksOf(middles);
    }

    public ElementShape Shape { get; }

    public int Dimension { get; }

    public int Corners { get; }

    public int Nodes { get; }

    public int Order => Nodes > Corners ? 2 : 1;

    public int GmshNumber => Array.IndexOf(InGmshOrder, this) + 1;

    /// <summary>
    /// For each node after the corners of the complete second-order element, a bit for each corner that it lies amid.
    /// This type has the first <see cref="Nodes"/> − <see cref="Corners"/> of them.
    /// </summary>
    public ReadOnlySpan<int> Amid => amid;

    public static ElementType? FromGmsh(int number) =>
        number >= 1 && number <= InGmshOrder.Length ? InGmshOrder[number - 1] : null;

    public static ElementType Of(ElementShape shape, int nodes) =>
        InGmshOrder.First(type => type.Shape == shape && type.Nodes == nodes);

    /// <summary>Turns "01 12" into the bits of corners 0 and 1, and of corners 1 and 2.</summary>
    public static int[] MasksOf(string corners)
    {
        var words = corners.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var masks = new int[words.Length];
        for (var i = 0; i < words.Length; i++)
        {
            foreach (var digit in words[i])
                masks[i] |= 1 << (digit - '0');
        }
        return masks;
    }
}
