using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Parallel;
using ParFsi.Partition;

namespace ParFsi.Tests.Reports;

/// <summary>Snapshots of given functions, on real meshes cut into slabs.</summary>
internal static class Snapshots
{
    public static Snapshot Of(Mesh mesh, Ranks ranks, Func<Vec3, double> pressure, Func<Vec3, Vec3> vorticity)
    {
        var (dimension, nodesPerCell) = (mesh.Dimension, Simplex.Nodes(mesh.Dimension, mesh.Order));
        var points = Enumerable.Range(0, mesh.Points.Length / dimension).Select(node => Vec3.At(mesh.Points, node, dimension))
            .ToList();
        var cells = mesh.Cells.Chunk(nodesPerCell).OrderBy(cell => cell.Sum(node => points[node].X)).ToList();
        var own = cells.Where((_, index) => (long)index * ranks.Size / cells.Count == ranks.Rank).SelectMany(cell => cell);
        double[] Vectors(Func<Vec3, Vec3> field, int first, int count) =>
            [.. points.Select(field).SelectMany(vector => Enumerable.Range(first, count).Select(axis => vector[axis]))];
        return new(dimension, mesh.Order, new(ranks, points.Count, []), [.. own], mesh.Points,
        [
            new("velocity", dimension, Vectors(point => point, 0, dimension)),
            new("pressure", 1, [.. points.Select(pressure)]),
            dimension == 2 ? new("vorticity", 1, Vectors(vorticity, 2, 1)) : new("vorticity", 3, Vectors(vorticity, 0, 3)),
        ]);
    }
}
