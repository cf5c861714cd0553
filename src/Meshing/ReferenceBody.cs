namespace ParFsi.Meshing;

/// <summary>The boundary of a mesh file whose size makes results dimensionless.</summary>
public static class ReferenceBody
{
    /// <summary>The first body that moves, or else the walls that move, the first body, or the first boundary.</summary>
    public static BoundaryShape Of(MeshRequest request, Mesh mesh, IReadOnlyList<BoundaryShape> shapes)
    {
        var moving = shapes.Where(shape => request.RoleOf(shape.Name).Moves).ToList();
        return moving.Find(shape => shape is { IsBody: true, IsClosed: true })
            ?? (moving.Count > 1 && mesh.Dimension == 2 ? BoundaryShape.Of(mesh, moving.ConvertAll(shape => shape.Name)) : null)
            ?? moving.Find(shape => shape.IsBody) ?? moving.FirstOrDefault()
            ?? shapes.FirstOrDefault(shape => shape.IsBody)
            ?? shapes.FirstOrDefault(shape => request.RoleOf(shape.Name).IsInlet)
            ?? shapes[0];
    }

    /// <summary>The user's own, or else that of the body; of a flat boundary, its breadth. For built-in shapes too.</summary>
    /// <param name="body">What <see cref="Of"/> gave, if it is at hand.</param>
    public static double Diameter(MeshRequest request, Mesh mesh, BoundaryShape? body = null)
    {
        if (request.Diameter is not null || request.Geometry is not MeshFile)
            return request.Diameter ?? request.Geometry.Bodies()[0].Diameter;
        body ??= Of(request, mesh, BoundaryShape.Of(mesh));
        return body.Diameter > 0 ? body.Diameter : mesh.Dimension == 2 ? body.Area : Math.Sqrt(body.Area);
    }
}
