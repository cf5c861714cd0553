namespace ParFsi.Meshing;

/// <summary>The cell on a boundary face.</summary>
/// <param name="Area">Of the face; its length in 2D.</param>
/// <param name="Height">Of the cell's far vertex above the wall.</param>
/// <param name="Width">The face's longest edge.</param>
internal readonly record struct WallCell(Vec3 Centre, double Area, double Height, double Width)
{
    public static WallCell Of(Mesh mesh, BoundaryFace face)
    {
        var key = FaceKey.Of(mesh, face.Cell, face.Side);
        var (a, b, c) = (mesh.Point(key.A), mesh.Point(key.B), mesh.Point(key.C));
        var apex = mesh.Point(mesh.Cell(face.Cell)[face.Side]);
        var normal = (b - a).Cross(mesh.Dimension == 2 ? Vec3.Axis(2) : (c - a) / 2);
        var height = mesh.Order == 2 && face.Surface >= 0
            ? (apex - mesh.Surfaces[face.Surface].Project(apex)).Length
            : Math.Abs((apex - a).Dot(normal.Unit()));
        var width = Math.Max((b - a).Length, Math.Max((c - a).Length, (c - b).Length));
        return new(mesh.Dimension == 2 ? (a + b) / 2 : (a + b + c) / 3, normal.Length, height, width);
    }
}
