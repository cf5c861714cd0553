namespace ParFsi.Meshing;

internal static class Bounds
{
    /// <summary>The least box around some points.</summary>
    public static Box Of(IEnumerable<Vec3> points)
    {
        var (lower, upper) = (double.MaxValue * new Vec3(1, 1, 1), double.MinValue * new Vec3(1, 1, 1));
        foreach (var point in points)
        {
            lower = new(Math.Min(lower.X, point.X), Math.Min(lower.Y, point.Y), Math.Min(lower.Z, point.Z));
            upper = new(Math.Max(upper.X, point.X), Math.Max(upper.Y, point.Y), Math.Max(upper.Z, point.Z));
        }
        return new(lower, upper);
    }

    /// <summary>Likewise for a flat array of coordinates.</summary>
    public static Box Of(double[] points, int dimension) =>
        Of(Enumerable.Range(0, points.Length / dimension).Select(node => Vec3.At(points, node, dimension)));
}
