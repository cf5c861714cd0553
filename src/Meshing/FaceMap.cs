using System.Runtime.CompilerServices;

namespace ParFsi.Meshing;

/// <summary>A boundary face as a second-order line or triangle, turned so that its normal points out of the fluid.</summary>
/// <param name="Points">Its vertices, then the middles of its edges. A straight face takes these from its true shape.</param>
internal readonly record struct FaceMap(int Dimension, Vec3[] Points)
{
    private static readonly int[][] OfTriangle = [[1, 2, 4], [2, 0, 5], [0, 1, 3]];
    private static readonly int[][] OfTetrahedron =
        [[1, 2, 3, 5, 9, 8], [0, 3, 2, 7, 9, 6], [0, 1, 3, 4, 8, 7], [0, 2, 1, 6, 5, 4]];

    /// <summary>Three Gauss points on the unit interval.</summary>
    public static readonly (double At, double Weight)[] Gauss =
        [(0.5 - Math.Sqrt(0.15), 5 / 18.0), (0.5, 8 / 18.0), (0.5 + Math.Sqrt(0.15), 5 / 18.0)];

    // At Gauss points on the triangle: a weight, and the six shape functions with their two derivatives.
    private static readonly (double Weight, double[] Shapes)[] TriangleRule = Tabulate();

    /// <summary>The unit normal of the straight face.</summary>
    public Vec3 Normal => (Points[1] - Points[0]).Cross(Dimension == 2 ? Vec3.Axis(2) : Points[2] - Points[0]).Unit();

    /// <summary>The mesh's own nodes on a face: its vertices, then any middles.</summary>
    public static int[] Nodes(Mesh mesh, BoundaryFace face)
    {
        var local = (mesh.Dimension == 2 ? OfTriangle : OfTetrahedron)[face.Side];
        return Array.ConvertAll(mesh.Order == 2 ? local : local[..mesh.Dimension], node => mesh.Cell(face.Cell)[node]);
    }

    public static FaceMap Of(Mesh mesh, BoundaryFace face)
    {
        var (nodes, dimension) = (Nodes(mesh, face), mesh.Dimension);
        var points = new Vec3[dimension == 2 ? 3 : 6];
        for (var i = 0; i < nodes.Length; i++)
            points[i] = mesh.Point(nodes[i]);
        for (var i = nodes.Length; i < points.Length; i++)
        {
            var halfway = 0.5 * (points[i - dimension] + points[(i + 1) % dimension]);
            points[i] = face.Surface < 0 ? halfway : mesh.Surfaces[face.Surface].Project(halfway);
        }
        return new(dimension, points);
    }

    /// <summary>The point and the tangent at <paramref name="t"/> along the edge from a vertex to the next.</summary>
    public (Vec3 Point, Vec3 Tangent) AlongEdge(int edge, double t)
    {
        var (a, b) = (Points[edge], Points[(edge + 1) % Dimension]);
        var bulge = 4 * (Points[Dimension + edge] - 0.5 * (a + b));
        return (a + t * (b - a) + t * (1 - t) * bulge, b - a + (1 - 2 * t) * bulge);
    }

    /// <summary>Quadrature points, each with its outward share of the area. They give enclosed volumes exactly.</summary>
    public (Vec3 Point, Vec3 Area)[] Samples() =>
        Dimension == 2 ? Array.ConvertAll(Gauss, OnLine) : Array.ConvertAll(TriangleRule, OnTriangle);

    private static (double, double[])[] Tabulate()
    {
        var rule = new (double, double[])[Gauss.Length * Gauss.Length];
        for (var i = 0; i < rule.Length; i++)
        {
            var ((s, outer), (t, inner)) = (Gauss[i / Gauss.Length], Gauss[i % Gauss.Length]);
            double[] lambda = [(1 - s) * (1 - t), s, (1 - s) * t], shapes = new double[18];
            Simplex.Shapes(lambda, 2, shapes);
            Simplex.Derivatives(lambda, 2, 0, shapes.AsSpan(6));
            Simplex.Derivatives(lambda, 2, 1, shapes.AsSpan(12));
            rule[i] = (outer * inner * (1 - s), shapes);
        }
        return rule;
    }

    private (Vec3 Point, Vec3 Area) OnLine((double At, double Weight) sample)
    {
        var (point, tangent) = AlongEdge(0, sample.At);
        return (point, sample.Weight * tangent.Cross(Vec3.Axis(2)));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private (Vec3 Point, Vec3 Area) OnTriangle((double Weight, double[] Shapes) sample)
    {
        var (weight, values) = sample;
        Vec3 point = default, u = default, v = default;
        for (var i = 0; i < 6; i++)
            (point, u, v) = (point + values[i] * Points[i], u + values[6 + i] * Points[i], v + values[12 + i] * Points[i]);
        return (point, weight * u.Cross(v));
    }
}
