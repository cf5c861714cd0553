namespace ParFsi.Structures;

/// <summary>How a wall is displaced by a unit value of a coordinate.</summary>
/// <param name="Wall">The name of its boundary.</param>
/// <param name="Translation">The displacement before any bending shape.</param>
/// <param name="At">The displacement of the point that lies there at rest.</param>
public sealed record WallField(string Wall, Vec3 Translation, Func<Vec3, Vec3> At)
{
    /// <summary>Of a rotation: the axis about which the wall turns there, as long as the angle.</summary>
    public Func<Vec3, Vec3>? Turn { get; init; }

    public static WallField Along(string wall, Vec3 direction, Formula? shape = null) =>
        new(wall, direction, shape is null ? _ => direction : rest => shape.Evaluate(rest) * direction);
}

/// <summary>
/// A generalised coordinate q, which displaces some walls by q d(x). The fluid's generalised force on it is ∮ f·d.
/// </summary>
/// <param name="Label">Tells it from the body's other coordinates, such as <c>x</c>.</param>
public sealed record Coordinate(string Body, string Label, IReadOnlyList<WallField> Fields)
{
    /// <summary>One wall's, along an axis.</summary>
    public static Coordinate Translation(string wall, int axis, Formula? shape = null) =>
        new(wall, Vec3.AxisName(axis), [WallField.Along(wall, Vec3.Axis(axis), shape)]);
}
