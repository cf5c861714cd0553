using System.Runtime.CompilerServices;

namespace ParFsi.Meshing;

/// <summary>Adds mid-edge nodes to a mesh.</summary>
internal static class MeshOrder
{
    /// <summary>The second-order mesh, which follows the round surfaces wherever that inverts no cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Mesh Raise(Mesh mesh)
    {
        if (mesh.Order == 2)
            return mesh;
        // Euler's formula, for a domain with few holes.
        var edges = mesh.NodeCount + mesh.CellCount + mesh.Faces.Length;
        var (middles, next) = (new EdgeNodes(mesh.Dimension, mesh.Points, edges), 0);
        var cells = new int[mesh.CellCount * Simplex.Nodes(mesh.Dimension, 2)];
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var vertices = mesh.Cell(cell);
            foreach (var vertex in vertices)
                cells[next++] = vertex;
            foreach (var (a, b) in Simplex.Edges(mesh.Dimension))
                cells[next++] = middles.Between(vertices[a], vertices[b]);
        }
        var raised = mesh with { Order = 2, Points = middles.Points(), Cells = cells };
        if (mesh.Surfaces.Count == 0)
            return raised;
        Curving.FollowSurfaces(raised);
        return Curving.StraightenInverted(raised).Mesh;
    }
}
