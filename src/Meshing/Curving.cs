using System.Runtime.CompilerServices;

namespace ParFsi.Meshing;

/// <summary>Gives a mesh mid-edge nodes, and moves them in place.</summary>
internal static class Curving
{
    /// <summary>Makes straight cells curved ones, which follow the round surfaces wherever that inverts no cell.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Mesh Raise(Mesh mesh)
    {
        // Euler's formula, for a domain with few holes.
        var edges = mesh.NodeCount + mesh.CellCount + mesh.Faces.Length;
        var (middles, next) = (new EdgeNodes(mesh.Dimension, mesh.Points, edges), 0);
        var cells = new int[mesh.CellCount * Simplex.Nodes(mesh.Dimension, 2)];
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var vertices = mesh.Cell(cell);
            foreach (var vertex in vertices)
                cells[next++] = vertex;
            foreach (var (a, b) in Simplex.Edges(mesh.Dimension))
                cells[next++] = middles.Between(vertices[a], vertices[b]);
        }
        var raised = mesh with { Order = 2, Points = middles.Points(), Cells = cells };
        if (mesh.Surfaces.Count == 0)
            return raised;
        FollowSurfaces(raised);
        return StraightenInverted(raised).Mesh;
    }

    /// <summary>
    /// Bends the edges on round surfaces, and the straight ones in the thin cells beside them, which would else be crushed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FollowSurfaces(Mesh mesh)
    {
        var (surfaceOf, range) = NearestSurfaces(mesh);
        var onWalls = mesh.Faces.SelectMany(face => Edges(mesh, face.Cell, face.Side), (_, edge) => edge.Middle)
            .Distinct().ToDictionary(middle => middle, mesh.Point);
        var done = new bool[mesh.NodeCount];
        for (int cell = 0, count = mesh.CellCount; cell < count; cell++)
        {
            foreach (var (a, b, middle) in Edges(mesh, cell))
            {
                if (range[a] <= 0 || range[b] <= 0 || done[middle] || !IsStraight(mesh, a, b, middle))
                    continue;
                done[middle] = true;
                var surface = mesh.Surfaces[surfaceOf[Math.Min(a, b)]];
                var (p, q) = (mesh.Point(a), mesh.Point(b));
                var (chord, height) = (0.5 * (p + q), 0.5 * (Height(surface, p) + Height(surface, q)));
                var weight = 1 - Math.Abs(height) / Math.Min(range[a], range[b]);
                var arc = (surface with { Radius = surface.Radius + height }).Project(chord);
                if (weight > 0 && (arc - chord).Length < 0.25 * (q - p).Length)
                    (chord + weight * (arc - chord)).Store(mesh.Points, middle, mesh.Dimension);
            }
        }
        // A wall keeps its shape: nodes may slide along a flat one, and go exactly on a round one.
        foreach (var face in mesh.Faces.OrderBy(face => face.Surface >= 0))
        {
            var normal = FaceMap.Of(mesh, face).Normal;
            foreach (var (a, b, middle) in Edges(mesh, face.Cell, face.Side))
            {
                var before = onWalls[middle];
                var move = mesh.Point(middle) - before;
                if (face.Surface >= 0)
                    mesh.Surfaces[face.Surface].Project(before).Store(mesh.Points, middle, mesh.Dimension);
                else if (Math.Abs(move.Dot(normal)) > 1e-6 * move.Length)
                    before.Store(mesh.Points, middle, mesh.Dimension);
            }
        }
    }

    public static List<int> Inverted(Mesh mesh) =>
        [.. Enumerable.Range(0, mesh.CellCount).Where(cell => !CellMap.IsValid(mesh, cell))];

    /// <summary>Straightens inverted cells until none is left. Faces that are no longer round lose their surface.</summary>
    public static (Mesh Mesh, List<int> Straightened) StraightenInverted(Mesh mesh)
    {
        var (straightened, moved) = (new HashSet<int>(), new HashSet<int>());
        while (Inverted(mesh).FindAll(straightened.Add) is { Count: > 0 } cells)
        {
            foreach (var (a, b, middle) in cells.SelectMany(cell => Edges(mesh, cell)))
            {
                (0.5 * (mesh.Point(a) + mesh.Point(b))).Store(mesh.Points, middle, mesh.Dimension);
                moved.Add(middle);
            }
        }
        bool HasMoved(BoundaryFace face) => Edges(mesh, face.Cell, face.Side).Any(edge => moved.Contains(edge.Middle));
        var faces = Array.ConvertAll(mesh.Faces, face => HasMoved(face) ? face with { Surface = -1 } : face);
        return (mesh with { Faces = faces }, [.. straightened]);
    }

    /// <summary>
    /// For each vertex, a surface that is nearer than the length of that surface's edges there, and that length (else 0).
    /// They spread from the walls along edges, so that a surface never acts across a solid.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Surface, double[] Range) NearestSurfaces(Mesh mesh)
    {
        var (surfaceOf, range) = (new int[mesh.NodeCount], new double[mesh.NodeCount]);
        var front = new Queue<int>();
        foreach (var face in mesh.Faces.Where(face => face.Surface >= 0))
        {
            foreach (var (a, b, _) in Edges(mesh, face.Cell, face.Side))
            {
                foreach (var vertex in (ReadOnlySpan<int>)[a, b])
                {
                    if (range[vertex] == 0)
                        front.Enqueue(vertex);
                    (surfaceOf[vertex], range[vertex]) = (face.Surface,
                        Math.Max(range[vertex], (mesh.Point(a) - mesh.Point(b)).Length));
                }
            }
        }
        var (first, next) = CornersAround(mesh);
        var corners = mesh.Dimension + 1;
        while (front.TryDequeue(out var vertex))
        {
            for (var corner = first[vertex] - 1; corner >= 0; corner = next[corner] - 1)
            {
                foreach (var other in mesh.Cell(corner / corners)[..corners])
                {
                    if (range[other] > 0
                        || Math.Abs(Height(mesh.Surfaces[surfaceOf[vertex]], mesh.Point(other))) >= range[vertex])
                        continue;
                    (surfaceOf[other], range[other]) = (surfaceOf[vertex], range[vertex]);
                    front.Enqueue(other);
                }
            }
        }
        return (surfaceOf, range);
    }

    /// <summary>For each vertex, a chain of the cell corners at it, counted from 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] First, int[] Next) CornersAround(Mesh mesh)
    {
        var first = new int[mesh.NodeCount];
        var next = new int[mesh.CellCount * (mesh.Dimension + 1)];
        var corner = 0;
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            foreach (var vertex in mesh.Cell(cell)[..(mesh.Dimension + 1)])
            {
                next[corner] = first[vertex];
                first[vertex] = ++corner;
            }
        }
        return (first, next);
    }

    private static double Height(RoundSurface surface, Vec3 point) =>
        (point - (surface.IsSphere ? surface.Centre : surface.Centre with { Z = point.Z })).Length - surface.Radius;

    private static bool IsStraight(Mesh mesh, int a, int b, int middle) =>
        (mesh.Point(middle) - 0.5 * (mesh.Point(a) + mesh.Point(b))).Length < 1e-6 * (mesh.Point(a) - mesh.Point(b)).Length;

    /// <summary>The ends and the middle of each edge of a cell, or of its face opposite <paramref name="side"/>.</summary>
    private static IEnumerable<(int A, int B, int Middle)> Edges(Mesh mesh, int cell, int side = -1)
    {
        var first = cell * mesh.NodesPerCell;
        for (var middle = mesh.Dimension + 1; middle < mesh.NodesPerCell; middle++)
        {
            if (Simplex.Ends(mesh.Dimension, middle) is var (a, b) && a != side && b != side)
                yield return (mesh.Cells[first + a], mesh.Cells[first + b], mesh.Cells[first + middle]);
        }
    }
}
