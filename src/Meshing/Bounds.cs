using static System.Double;

namespace ParFsi.Meshing;

public static class Bounds
{
    /// <summary>The least box around some points. It passes over NaN, which the mesh of a failed step may hold.</summary>
    public static Box Of(IEnumerable<Vec3> points)
    {
        var (lower, upper) = (double.MaxValue * new Vec3(1, 1, 1), double.MinValue * new Vec3(1, 1, 1));
        foreach (var point in points)
        {
            lower = new(MinNumber(lower.X, point.X), MinNumber(lower.Y, point.Y), MinNumber(lower.Z, point.Z));
            upper = new(MaxNumber(upper.X, point.X), MaxNumber(upper.Y, point.Y), MaxNumber(upper.Z, point.Z));
        }
        return new(lower, upper);
    }

    /// <summary>Likewise for a flat array of coordinates.</summary>
    public static Box Of(double[] points, int dimension) =>
        Of(Enumerable.Range(0, points.Length / dimension).Select(node => Vec3.At(points, node, dimension)));
}
