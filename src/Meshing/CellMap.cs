using System.Runtime.CompilerServices;

namespace ParFsi.Meshing;

/// <summary>The map from barycentric coordinates to a cell, straight or curved.</summary>
public static class CellMap
{
    // The Jacobian is sampled on a lattice with this many steps an edge, and must keep this part of the straight cell's.
    private const int Steps = 4;
    private const double Margin = 1e-3;

    public static Vec3 Position(Mesh mesh, int cell, ReadOnlySpan<double> lambda)
    {
        Span<double> shapes = stackalloc double[mesh.NodesPerCell];
        Simplex.Shapes(lambda, mesh.Order, shapes);
        Vec3 sum = default;
        for (var i = 0; i < shapes.Length; i++)
            sum += shapes[i] * mesh.Point(mesh.Cell(cell)[i]);
        return sum;
    }

    /// <summary>Whether the Jacobian is positive all over the cell.</summary>
    public static bool IsValid(Mesh mesh, int cell) => JacobianRatio(mesh, cell, 2 * Margin) > Margin;

    public static bool IsValid(int dimension, ReadOnlySpan<Vec3> points) => JacobianRatio(dimension, points, 2 * Margin) > Margin;

    /// <summary>
    /// The least Jacobian in the cell over that of the straight cell: 1 if it is straight, 0 or less if inverted.
    /// </summary>
    /// <param name="enough">Above this, a quick lower bound will do.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double JacobianRatio(Mesh mesh, int cell, double enough = 1 - 1e-8)
    {
        var nodes = mesh.Cell(cell);
        Span<Vec3> points = stackalloc Vec3[10];
        for (var i = 0; i < nodes.Length; i++)
            points[i] = mesh.Point(nodes[i]);
        return JacobianRatio(mesh.Dimension, points[..nodes.Length], enough);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double JacobianRatio(int dimension, ReadOnlySpan<Vec3> points, double enough)
    {
        Span<Vec3> straight =
            [points[1] - points[0], points[2] - points[0], dimension == 3 ? points[3] - points[0] : Vec3.Axis(2)];
        var volume = Determinant(straight);
        if (!(volume > 0) || points.Length == dimension + 1)
            return volume > 0 ? 1 : 0;

        // Each mid-edge node adds 4 λa λb times its offset from the chord, so the Jacobian matrix is linear in λ.
        Span<Vec3> slopes = stackalloc Vec3[4 * 4];
        var (edge, bulge) = (dimension + 1, 0.0);
        foreach (var (a, b) in Simplex.Edges(dimension))
        {
            var offset = slopes[4 * a + b] = slopes[4 * b + a] = 4 * (points[edge++] - 0.5 * (points[a] + points[b]));
            bulge = double.MaxNative(bulge, offset.Dot(offset));
        }
        // No column changes by more than twice the bulge, which settles all but thin cells.
        var (change, u, v, w) = (2 * Math.Sqrt(bulge), straight[0].Length, straight[1].Length, straight[2].Length);
        var bound = 1 - ((u + change) * (v + change) * (dimension == 3 ? w + change : w) - u * v * w) / volume;
        return bound > enough ? bound : LeastJacobian(dimension, straight, slopes) / volume;
    }

    private static double LeastJacobian(int dimension, ReadOnlySpan<Vec3> straight, ReadOnlySpan<Vec3> slopes)
    {
        var least = double.PositiveInfinity;
        Span<Vec3> columns = [.. straight];
        for (var i = 0; i <= Steps; i++)
        {
            for (var j = 0; i + j <= Steps; j++)
            {
                for (var k = 0; k <= (dimension == 3 ? Steps - i - j : 0); k++)
                {
                    ReadOnlySpan<int> weights = [Steps - i - j - k, i, j, k];
                    for (var axis = 0; axis < dimension; axis++)
                    {
                        columns[axis] = straight[axis];
                        for (var v = 0; v <= dimension; v++)
                            columns[axis] += (double)weights[v] / Steps * (slopes[4 * v + axis + 1] - slopes[4 * v]);
                    }
                    least = Math.Min(least, Determinant(columns));
                }
            }
        }
        return least;
    }

    private static double Determinant(ReadOnlySpan<Vec3> columns) => columns[0].Cross(columns[1]).Dot(columns[2]);
}
