using ParFsi.Cases;
using ParFsi.Meshing;

namespace ParFsi.Tests.Solver;

/// <summary>Small meshes whose size a test chooses, made without Gmsh.</summary>
internal static class SimpleMeshes
{
    private static readonly string[] Sides = ["left", "right", "bottom", "top", "front", "back"];

    // The ways along the axes from a cube's first corner to its last: each is a simplex.
    private static readonly int[][] PlanePaths = [[0, 1], [1, 0]];
    private static readonly int[][] SpacePaths = [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]];

    /// <summary>
    /// The unit square or cube, with so many cells along a side. Inner vertices are shaken, so that no errors cancel.
    /// </summary>
    public static Mesh Box(int dimension, int cells, Discretization method, int seed = 1)
    {
        var (random, size) = (new Random(seed), cells + 1);
        var points = new double[(int)Math.Pow(size, dimension) * dimension];
        var simplices = new List<int>();
        int[] strides = [1, size, size * size];
        for (var node = 0; node < points.Length / dimension; node++)
        {
            var place = Array.ConvertAll(strides[..dimension], stride => node / stride % size);
            var shake = place.All(index => index > 0 && index < cells) ? 0.2 : 0;
            for (var axis = 0; axis < dimension; axis++)
                points[node * dimension + axis] = (place[axis] + shake * (random.NextDouble() - 0.5)) / cells;
            foreach (var path in place.Contains(cells) ? [] : dimension == 2 ? PlanePaths : SpacePaths)
                simplices.AddRange(
                    Enumerable.Range(0, dimension + 1).Select(steps => node + path[..steps].Sum(axis => strides[axis])));
        }
        return Finish(dimension, points, simplices, Sides[..(2 * dimension)], [], method, corners =>
            Enumerable.Range(0, 2 * dimension).First(side => corners.All(corner => corner[side / 2] == side % 2)));
    }

    /// <summary>Between the circles <c>inner</c> and <c>outer</c>, with a ring of vertices at each radius.</summary>
    public static Mesh Ring(int around, double[] radii, Discretization method)
    {
        var (points, triangles) = (new List<double>(), new List<int>());
        for (var node = 0; node < around * radii.Length; node++)
        {
            var (ring, place) = Math.DivRem(node, around);
            var (sine, cosine) = Math.SinCos(Math.Tau * place / around);
            points.AddRange(radii[ring] * cosine, radii[ring] * sine);
            var next = ring * around + (place + 1) % around;
            if (ring + 1 < radii.Length)
                triangles.AddRange(node, next, next + around, node, next + around, node + around);
        }
        return Finish(2, [.. points], triangles, ["inner", "outer"], [new(default, radii[0]), new(default, radii[^1])], method,
            corners => corners[0].Length < (radii[0] + radii[^1]) / 2 ? 0 : 1);
    }

    /// <summary>From radius ½ to 1, in cells about as long as wide.</summary>
    public static Mesh Ring(int across, Discretization method) =>
        Ring(8 * across, [.. Enumerable.Range(0, across + 1).Select(ring => 0.5 * Math.Pow(2, (double)ring / across))], method);

    private static Mesh Finish(
        int dimension, double[] points, List<int> cells, string[] names, RoundSurface[] surfaces, Discretization method,
            Func<Vec3[], int> boundaryOf)
    {
        var mesh = new MeshBuilder(dimension, 1, points, [.. cells]).Build();
        var faces = Array.ConvertAll(mesh.Faces, face =>
        {
            var boundary = boundaryOf([.. mesh.Cell(face.Cell).ToArray().Where((_, k) => k != face.Side).Select(mesh.Point)]);
            return face with { Boundary = boundary, Surface = surfaces.Length > 0 ? boundary : -1 };
        });
        mesh = CornerCells.Split(mesh with { Faces = faces, Boundaries = names, Surfaces = surfaces });
        return method == Discretization.Fve ? mesh : Curving.Raise(mesh);
    }
}
