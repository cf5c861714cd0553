using ParFsi.Meshing;
using ParFsi.Parallel;

namespace ParFsi.Partition;

/// <summary>Cells that each carry all that is known of them, so that any can go to any rank.</summary>
/// <param name="Vertices">The ids of each cell's vertices.</param>
/// <param name="Points">The coordinates of each cell's nodes.</param>
/// <param name="Sides">For each side of each cell, 0 inside the fluid, or else what <see cref="Tag"/> gives.</param>
internal sealed record CellList(int Dimension, int Order, long[] Ids, int[] Vertices, double[] Points, long[] Sides)
{
    private int NodesPerCell { get; } = Simplex.Nodes(Dimension, Order);

    public static CellList Blank(int dimension, int order, int count) => new(
        dimension, order, new long[count], new int[count * (dimension + 1)],
        new double[count * Simplex.Nodes(dimension, order) * dimension], new long[count * (dimension + 1)]);

    public static long Tag(BoundaryFace face) => (long)(face.Surface + 1) << 32 | (uint)(face.Boundary + 1);

    public static BoundaryFace Face(int cell, int side, long tag) => new(cell, side, (int)tag - 1, (int)(tag >> 32) - 1);

    /// <summary>The mesh's cells in the given order, which also numbers them and their vertices.</summary>
    public static CellList Of(Mesh mesh, int[] order)
    {
        var (list, corners) = (Blank(mesh.Dimension, mesh.Order, order.Length), mesh.Dimension + 1);
        var vertexIds = new int[mesh.NodeCount];
        var vertices = 0;
        var places = new int[order.Length];
        for (var i = 0; i < order.Length; i++)
        {
            (list.Ids[i], places[order[i]]) = (i, i);
            var nodes = mesh.Cell(order[i]);
            for (var k = 0; k < nodes.Length; k++)
                list.SetPoint(i, k, mesh.Point(nodes[k]));
            for (var k = 0; k < corners; k++)
            {
                if (vertexIds[nodes[k]] == 0)
                    vertexIds[nodes[k]] = ++vertices;
                list.Vertices[i * corners + k] = vertexIds[nodes[k]] - 1;
            }
        }
        foreach (var face in mesh.Faces)
            list.Sides[places[face.Cell] * corners + face.Side] = Tag(face);
        return list;
    }

    public Vec3 Point(int cell, int node) => Vec3.At(Points, cell * NodesPerCell + node, Dimension);

    public void SetPoint(int cell, int node, Vec3 point) => point.Store(Points, cell * NodesPerCell + node, Dimension);

    /// <summary>The cells that arrive here. Collective.</summary>
    public CellList Send(Routing routing) => this with
    {
        Ids = routing.Send<long>(Ids),
        Vertices = routing.Send<int>(Vertices, Dimension + 1),
        Points = routing.Send<double>(Points, NodesPerCell * Dimension),
        Sides = routing.Send<long>(Sides, Dimension + 1),
    };
}
