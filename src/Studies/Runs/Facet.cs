using ParFsi.Meshing;
using ParFsi.Partition;

namespace ParFsi.Studies.Runs;

/// <summary>A flat piece of a wall, to measure distances from: a segment in 2D, a triangle in 3D.</summary>
internal sealed class Facet
{
    private readonly Vec3[] corners;
    private readonly Vec3 centre, normal;

    /// <param name="nodes">As many as there are dimensions.</param>
    public Facet(double[] points, int[] nodes)
    {
        corners = Array.ConvertAll(nodes, node => Vec3.At(points, node, nodes.Length));
        centre = corners.Aggregate((a, b) => a + b) / corners.Length;
        normal = (corners[1] - corners[0]).Cross(corners.Length == 2 ? Vec3.Axis(2) : corners[2] - corners[0]).Unit();
        Radius = corners.Max(corner => (corner - centre).Length);
    }

    /// <summary>Of a ball that holds it.</summary>
    public double Radius { get; }

    /// <summary>The nodes of each facet of a face. A curved face is cut at the middles of its edges.</summary>
    public static IEnumerable<int[]> Pieces(Subdomain domain, BoundaryFace face)
    {
        var onFace = Enumerable.Range(0, domain.Nodes.PerCell).Where(k => domain.IsOnSide(k, face.Side)).ToArray();
        var (vertices, middles) = (onFace[..domain.Dimension], onFace[domain.Dimension..]);
        int[] Corner(int vertex) => [vertex, .. middles.Where(middle => !domain.IsOnSide(middle, vertex))];
        int[][] pieces = domain.Order == 1 ? [vertices] : [.. vertices.Select(Corner), middles];
        return pieces.Where(piece => piece.Length == domain.Dimension)
            .Select(piece => Array.ConvertAll(piece, k => domain.Nodes.Of(face.Cell)[k]));
    }

    /// <summary>Whether it is sure to lie outside a ball.</summary>
    public bool IsBeyond(Vec3 middle, double radius) => (centre - middle).Length > radius + Radius;

    /// <summary>The distance from its plane.</summary>
    public double Height(Vec3 point) => Math.Abs((point - centre).Dot(normal));

    /// <summary>The index of the nearest of some points, or -1 if none is at a finite distance.</summary>
    public (int Index, double Distance) Nearest(Vec3[] points)
    {
        var (nearest, least) = (-1, double.PositiveInfinity);
        for (var i = 0; i < points.Length; i++)
        {
            var offset = points[i] - centre;
            if (offset.Dot(offset) < (least + Radius) * (least + Radius) && Distance(points[i]) is var found && found < least)
                (nearest, least) = (i, found);
        }
        return (nearest, least);
    }

    private double Distance(Vec3 point)
    {
        var (toEdges, isAbove) = (double.PositiveInfinity, corners.Length == 3);
        for (var i = 0; i < corners.Length; i++)
        {
            var (edge, offset) = (corners[(i + 1) % corners.Length] - corners[i], point - corners[i]);
            toEdges = Math.Min(toEdges, (offset - Math.Clamp(offset.Dot(edge) / edge.Dot(edge), 0, 1) * edge).Length);
            isAbove &= edge.Cross(offset).Dot(normal) > 0;
        }
        return isAbove ? Height(point) : toEdges;
    }
}
