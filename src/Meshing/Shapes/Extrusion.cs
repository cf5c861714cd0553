using ParFsi.Cases;
using ParFsi.Cases.Checks;

namespace ParFsi.Meshing;

/// <summary>Extrudes a plane mesh along z by the case's <c>length</c>, keeping its wall layers and its curves.</summary>
public static class Extrusion
{
    /// <summary>For a user's plane mesh, whose moving bodies have about the given diameter.</summary>
    public static Mesh Of(Mesh plane, Case problem, double diameter)
    {
        if (plane.Boundaries.FirstOrDefault(name => name is "front" or "back") is { } taken)
            throw problem.Error("geometry.length", $"the mesh has a boundary named {taken}, which extrusion adds. Rename it.");
        GeometryCheck.Length(problem, diameter);
        var samples = new BoundarySamples(plane, problem.Geometry.Length);
        var scales = FlowScales.Of(problem, [.. plane.Boundaries, "front", "back"], samples.On, () => diameter);
        var planes = ExtrusionPlanes.Of(problem, scales, diameter);
        LayerCheck.Extruded(problem, plane, planes.Length - 1);
        return Of(plane, planes);
    }

    internal static Mesh Of(Mesh plane, double[] planes)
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
