namespace ParFsi.Meshing;

/// <summary>Extrudes a plane mesh along z, keeping its wall layers and its curves.</summary>
internal static class Extrusion
{
    // The angle within which an edge lies along an axis.
    private const double Skew = 1e-9;

    public static Mesh Of(Mesh plane, double[] planes, MeshRequest request)
    {
        var prisms = new Prisms(plane.Order, plane.NodeCount, planes);
        var builder = prisms.Builder(plane.Cells, (node, z) => plane.Point(node) with { Z = z });
        foreach (var face in plane.Faces.OrderBy(face => face.Boundary))
        {
            var edge = FaceKey.Of(plane, face.Cell, face.Side);
            RoundSurface? surface = face.Surface < 0 ? null : plane.Surfaces[face.Surface];
            prisms.TagSide(builder, edge.A, edge.B, plane.Boundaries[face.Boundary], surface);
        }
        prisms.TagEnd(builder, plane.Cells, 0, "front");
        prisms.TagEnd(builder, plane.Cells, prisms.Layers, "back");

        // Curved cells with two boundary faces keep a free edge; straight ones do not keep enough.
        if (plane.Order == 1)
            return CornerCells.Split(builder.Build());
        var staysWhole = request.WantsPrisms && plane.Faces.All(face => Separates(plane, face, request));
        return builder.Build() with { CellsPerColumn = staysWhole ? 3 * prisms.Layers : 0 };
    }

    /// <summary>Whether the condition on an edge holds for each component of the velocity by itself.</summary>
    private static bool Separates(Mesh plane, BoundaryFace face, MeshRequest request)
    {
        var edge = FaceKey.Of(plane, face.Cell, face.Side);
        var along = (plane.Point(edge.B) - plane.Point(edge.A)).Unit();
        return !request.RoleOf(plane.Boundaries[face.Boundary]).Slips || (face.Surface < 0 && Math.Abs(along.X * along.Y) < Skew);
    }
}
