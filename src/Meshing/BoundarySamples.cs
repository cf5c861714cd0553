namespace ParFsi.Meshing;

/// <summary>A few hundred points spread over each boundary of a mesh, at which to sample formulas.</summary>
/// <param name="diameter">Gives the reference one.</param>
/// <param name="length">By which a plane mesh is to be extruded, if it is.</param>
public sealed class BoundarySamples(Mesh mesh, Func<double> diameter, double? length = null)
{
    private const int Most = 256, Planes = 16;

    private readonly ILookup<string, BoundaryFace> faces = mesh.Faces.ToLookup(face => mesh.Boundaries[face.Boundary]);

    public IReadOnlyList<string> Boundaries => length is null ? mesh.Boundaries : [.. mesh.Boundaries, "front", "back"];

    public double Diameter() => diameter();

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
