namespace ParFsi.IO.MeshFiles;

/// <summary>What a mesh file holds, whatever its format, before any of it is judged.</summary>
/// <param name="Source">The file, as messages name it.</param>
/// <param name="Points">x, y and z for each node.</param>
public sealed record RawMesh(string Source, double[] Points, IReadOnlyList<ElementBlock> Blocks)
{
    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>Whether an element is listed once for each of its groups.</summary>
    public bool RepeatsElements { get; init; }

    /// <summary>The metres in the file's unit of length, where it names one.</summary>
    public double? DeclaredScale { get; init; }

    public Vec3 Point(int node) => Vec3.At(Points, node, 3);
}

/// <summary>Elements of one type that belong to the same groups.</summary>
/// <param name="Entity">The curve, surface or volume of MSH 4.1; 0 in other formats.</param>
/// <param name="Nodes">Indices of points, in Gmsh's order within each element.</param>
/// <param name="Numbers">The file's own number for each element.</param>
public sealed record ElementBlock(ElementType Type, int Entity, IReadOnlyList<Group> Groups, int[] Nodes, long[] Numbers)
{
    public int Count => Numbers.Length;

    public ReadOnlySpan<int> Element(int element) => Nodes.AsSpan(element * Type.Nodes, Type.Nodes);
}

/// <summary>A group of elements, which has a name, a number or both.</summary>
public sealed record Group(string? Name, int? Number)
{
    public string Label => Name ?? $"{Number}";
}
