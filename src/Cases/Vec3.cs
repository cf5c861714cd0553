namespace ParFsi.Cases;

/// <summary>A point or a vector. Plane cases leave <see cref="Z"/> at zero.</summary>
public readonly record struct Vec3(double X, double Y, double Z = 0)
{
    public double this[int axis] => axis == 0 ? X : axis == 1 ? Y : Z;

    public double Length => Math.Sqrt(Dot(this));

    public static Vec3 Axis(int axis) => new(axis == 0 ? 1 : 0, axis == 1 ? 1 : 0, axis == 2 ? 1 : 0);

    /// <summary>The name of an axis in case files and results.</summary>
    internal static string AxisName(int axis) => axis == 0 ? "x" : axis == 1 ? "y" : "z";

    /// <summary>Item <paramref name="index"/> of a flat array that has <paramref name="dimension"/> values for each.</summary>
    internal static Vec3 At(ReadOnlySpan<double> values, int index, int dimension) =>
        new(values[index * dimension], values[index * dimension + 1], dimension == 3 ? values[index * 3 + 2] : 0);

    /// <summary>The reverse of <see cref="At"/>.</summary>
    internal void Store(Span<double> values, int index, int dimension)
    {
        values[index * dimension] = X;
        values[index * dimension + 1] = Y;
        if (dimension == 3)
            values[index * 3 + 2] = Z;
    }

    public double Dot(Vec3 other) => X * other.X + Y * other.Y + Z * other.Z;

    public Vec3 Cross(Vec3 other) => new(Y * other.Z - Z * other.Y, Z * other.X - X * other.Z, X * other.Y - Y * other.X);

    public Vec3 Unit() => this / Length;

    public static Vec3 operator +(Vec3 a, Vec3 b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vec3 operator -(Vec3 a, Vec3 b) => new(a.X - b.X, a.Y - b.Y, a.Z - b.Z);

    public static Vec3 operator -(Vec3 a) => new(-a.X, -a.Y, -a.Z);

    public static Vec3 operator *(double s, Vec3 a) => new(s * a.X, s * a.Y, s * a.Z);

    public static Vec3 operator /(Vec3 a, double s) => new(a.X / s, a.Y / s, a.Z / s);

    /// <summary>The point as messages show it.</summary>
    public override string ToString() =>
        Z == 0 ? FormattableString.Invariant($"({X:G6}, {Y:G6})") : FormattableString.Invariant($"({X:G6}, {Y:G6}, {Z:G6})");
}
