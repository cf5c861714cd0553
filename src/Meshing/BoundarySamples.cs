using ParFsi.Cases;

namespace ParFsi.Meshing;

/// <summary>A few hundred points spread over each boundary of a mesh, at which to sample formulas.</summary>
/// <param name="length">By which a plane mesh is to be extruded, if it is.</param>
public sealed class BoundarySamples(Mesh mesh, double? length = null)
{
    private const int Most = 256, Planes = 16;

    private readonly ILookup<string, BoundaryFace> faces = mesh.Faces.ToLookup(face => mesh.Boundaries[face.Boundary]);

    /// <summary>The scales of a case on a mesh that has all its boundaries.</summary>
    public static FlowScales Scales(Case problem, Mesh mesh) =>
        FlowScales.Of(problem, mesh.Boundaries, new BoundarySamples(mesh).On, () => ReferenceBody.Diameter(problem, mesh));

    public IReadOnlyList<Vec3> On(string boundary)
    {
        if (length is not { } depth)
            return Points([.. faces[boundary].Select(face => FaceKey.Of(mesh, face.Cell, face.Side).A)], Most);
        if (!faces.Contains(boundary))
            return [.. Points(mesh.Cells, Most).Select(point => point with { Z = boundary == "back" ? depth : 0 })];
        return
        [
            .. from point in Points([.. faces[boundary].Select(face => FaceKey.Of(mesh, face.Cell, face.Side).A)], Most / Planes)
               from plane in Enumerable.Range(0, Planes + 1)
               select point with { Z = depth * plane / Planes },
        ];
    }

    /// <summary>At most so many of some items, by a stride that falls in step with no pattern of a mesh.</summary>
    internal static IEnumerable<T> Spread<T>(T[] items, int most) => items.Length <= most
        ? items
        : Enumerable.Range(0, most).Select(i => items[(int)(Golden.Fraction(i) * items.Length)]);

    private List<Vec3> Points(int[] nodes, int most) => [.. Spread(nodes, most).Select(mesh.Point)];
}
