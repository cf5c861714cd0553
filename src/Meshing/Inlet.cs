namespace ParFsi.Meshing;

/// <summary>The inflow boundaries of a mesh, taken together.</summary>
public sealed class Inlet(MeshRequest request, Mesh mesh)
{
    private readonly BoundaryFace[] faces = FacesOf(request, mesh, role => role.IsInlet);

    /// <summary>Quadrature points, each with its share of the area. In 2D and in 3D the rule is exact for a parabola.</summary>
    public IEnumerable<(string Boundary, Vec3 Point, double Area)> Samples() =>
        from face in faces
        let cell = WallCell.Of(mesh, face)
        from vertex in FaceMap.Nodes(mesh, face)[..mesh.Dimension]
        let offset = (mesh.Dimension == 2 ? Math.Sqrt(1.0 / 3) : 0.5) * (mesh.Point(vertex) - cell.Centre)
        select (mesh.Boundaries[face.Boundary], cell.Centre + offset, cell.Area / mesh.Dimension);

    /// <summary>
    /// Four times its area over its wetted perimeter, if the flow runs along every body: there is none, or one ends on the inlet.
    /// </summary>
    public double? HydraulicDiameter(IReadOnlyCollection<string> bodies)
    {
        var rim = new Dictionary<FaceKey, double>();
        foreach (var (face, edge) in new FaceLinks(mesh, faces).Rims().SelectMany(loop => loop))
        {
            var map = FaceMap.Of(mesh, faces[face]);
            rim[Edge(faces[face], edge)] =
                mesh.Dimension == 2 ? 1 : FaceMap.Gauss.Sum(point => point.Weight * map.AlongEdge(edge, point.At).Tangent.Length);
        }
        var (perimeter, isAxial) = (0.0, bodies.Count == 0);
        foreach (var face in FacesOf(request, mesh, role => role.IsNoSlip))
        {
            for (var edge = 0; edge < mesh.Dimension; edge++)
            {
                if (rim.Remove(Edge(face, edge), out var length))
                    (perimeter, isAxial) = (perimeter + length, isAxial || bodies.Contains(mesh.Boundaries[face.Boundary]));
            }
        }
        return isAxial && perimeter > 0
            ? 4 * faces.Sum(face => FaceMap.Of(mesh, face).Samples().Sum(sample => sample.Area.Length)) / perimeter
            : null;
    }

    private static BoundaryFace[] FacesOf(MeshRequest request, Mesh mesh, Func<BoundaryRole, bool> test)
    {
        var passes = mesh.Boundaries.Select(name => test(request.RoleOf(name))).ToArray();
        return Array.FindAll(mesh.Faces, face => passes[face.Boundary]);
    }

    private FaceKey Edge(BoundaryFace face, int edge) => FaceLinks.Key(FaceMap.Nodes(mesh, face), edge, mesh.Dimension);
}
