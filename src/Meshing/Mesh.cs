namespace ParFsi.Meshing;

/// <summary>A whole mesh of positively oriented triangles or tetrahedra, numbered as in <see cref="Simplex"/>.</summary>
/// <param name="Order">1 for straight cells, 2 for curved ones.</param>
/// <param name="Points">Coordinates in metres, <paramref name="Dimension"/> for each node. Every node is used.</param>
/// <param name="Cells"><see cref="NodesPerCell"/> nodes for each cell.</param>
/// <param name="Faces">Every face of the boundary, once.</param>
/// <param name="Boundaries">The names that faces refer to. Each has a face.</param>
/// <param name="Surfaces">The true shapes that faces refer to.</param>
public sealed record Mesh(
    int Dimension, int Order, double[] Points, int[] Cells,
    BoundaryFace[] Faces, IReadOnlyList<string> Boundaries, IReadOnlyList<RoundSurface> Surfaces)
{
    /// <summary>
    /// Where not 0, each run of so many cells is a column of prisms along z, and the solver takes each prism as one element.
    /// </summary>
    public int CellsPerColumn { get; init; }

    public int NodesPerCell => Simplex.Nodes(Dimension, Order);

    public int CellCount => Cells.Length / NodesPerCell;

    public int NodeCount => Points.Length / Dimension;

    public ReadOnlySpan<int> Cell(int cell) => Cells.AsSpan(cell * NodesPerCell, NodesPerCell);

    public Vec3 Point(int node) => Vec3.At(Points, node, Dimension);

    public double ShortestEdge() => Simplex.ShortestEdge(Dimension, Points, Cells, NodesPerCell);
}

/// <summary>The face of <paramref name="Cell"/> that is opposite its vertex <paramref name="Side"/>.</summary>
/// <param name="Surface">Its true shape, or -1 where that is flat or unknown.</param>
public readonly record struct BoundaryFace(int Cell, int Side, int Boundary, int Surface = -1);

/// <summary>A circle, a cylinder along z, or a sphere.</summary>
public readonly record struct RoundSurface(Vec3 Centre, double Radius, bool IsSphere = false)
{
    /// <summary>The nearest point on the surface.</summary>
    public Vec3 Project(Vec3 point)
    {
        var centre = IsSphere ? Centre : Centre with { Z = point.Z };
        return centre + Radius * (point - centre).Unit();
    }
}
