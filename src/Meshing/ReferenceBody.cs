using ParFsi.Cases;

namespace ParFsi.Meshing;

/// <summary>The boundary of a mesh file whose size makes results dimensionless.</summary>
public static class ReferenceBody
{
    /// <summary>The first body that moves, or else the walls that move, the first body, or the first boundary.</summary>
    public static BoundaryShape Of(Case problem, Mesh mesh, IReadOnlyList<BoundaryShape> shapes)
    {
        var moving = shapes.Where(shape => problem.ConditionOf(shape.Name).Moves).ToList();
        return moving.Find(shape => shape is { IsBody: true, IsClosed: true })
            ?? (moving.Count > 1 && mesh.Dimension == 2 ? BoundaryShape.Of(mesh, moving.ConvertAll(shape => shape.Name)) : null)
            ?? moving.Find(shape => shape.IsBody) ?? moving.FirstOrDefault()
            ?? shapes.FirstOrDefault(shape => shape.IsBody)
            ?? shapes.FirstOrDefault(shape => problem.ConditionOf(shape.Name) is Inflow)
            ?? shapes[0];
    }

    /// <summary>The case's own, or else that of the body; of a flat boundary, its breadth. For built-in shapes too.</summary>
    /// <param name="body">What <see cref="Of"/> gave, if it is at hand.</param>
    public static double Diameter(Case problem, Mesh mesh, BoundaryShape? body = null)
    {
        if (problem.Reference.Diameter is not null || problem.Geometry is not MeshFile)
            return problem.Reference.Diameter ?? problem.Geometry.Bodies()[0].Diameter;
        body ??= Of(problem, mesh, BoundaryShape.Of(mesh));
        return body.Diameter > 0 ? body.Diameter : mesh.Dimension == 2 ? body.Area : Math.Sqrt(body.Area);
    }
}
