namespace ParFsi.Meshing;

/// <summary>Extrudes a plane mesh along z, keeping its wall layers and its curves.</summary>
internal static class Extrusion
{
    public static Mesh Of(Mesh plane, double[] planes)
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
        return plane.Order == 1 ? CornerCells.Split(builder.Build()) : builder.Build();
    }
}
