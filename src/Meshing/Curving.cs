using System.Runtime.CompilerServices;

namespace ParFsi.Meshing;

/// <summary>Moves the mid-edge nodes of a second-order mesh, in place.</summary>
internal static class Curving
{
    /// <summary>
    /// Bends the edges on round surfaces, and the straight ones in the thin cells beside them, which would else be crushed.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FollowSurfaces(Mesh mesh)
    {
        var (surfaceOf, reach) = NearestSurfaces(mesh);
        var onWalls = new Dictionary<int, Vec3>();
        foreach (var face in mesh.Faces)
        {
            foreach (var (_, _, middle) in new CellEdges(mesh, face.Cell, face.Side))
                onWalls[middle] = mesh.Point(middle);
        }
        var done = new bool[mesh.NodeCount];
        for (int cell = 0, count = mesh.CellCount; cell < count; cell++)
        {
            foreach (var (a, b, middle) in new CellEdges(mesh, cell))
            {
                if (reach[a] <= 0 || reach[b] <= 0 || done[middle] || !IsStraight(mesh, a, b, middle))
                    continue;
                done[middle] = true;
                var surface = mesh.Surfaces[surfaceOf[Math.Min(a, b)]];
                var (p, q) = (mesh.Point(a), mesh.Point(b));
                var (chord, height) = (0.5 * (p + q), 0.5 * (Height(surface, p) + Height(surface, q)));
                var weight = 1 - Math.Abs(height) / Math.Min(reach[a], reach[b]);
                var arc = (surface with { Radius = surface.Radius + height }).Project(chord);
                if (weight > 0 && (arc - chord).Length < 0.25 * (q - p).Length)
                    (chord + weight * (arc - chord)).Store(mesh.Points, middle, mesh.Dimension);
            }
        }
        // A wall keeps its shape: nodes may slide along a flat one, and go exactly on a round one.
        foreach (var face in mesh.Faces.OrderBy(face => face.Surface >= 0))
        {
            var normal = FaceMap.Of(mesh, face).Normal;
            foreach (var (a, b, middle) in new CellEdges(mesh, face.Cell, face.Side))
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
            foreach (var cell in cells)
            {
                foreach (var (a, b, middle) in new CellEdges(mesh, cell))
                {
                    (0.5 * (mesh.Point(a) + mesh.Point(b))).Store(mesh.Points, middle, mesh.Dimension);
                    moved.Add(middle);
                }
            }
        }
        var faces = (BoundaryFace[])mesh.Faces.Clone();
        foreach (ref var face in faces.AsSpan())
        {
            foreach (var (_, _, middle) in new CellEdges(mesh, face.Cell, face.Side))
                face = moved.Contains(middle) ? face with { Surface = -1 } : face;
        }
        return (mesh with { Faces = faces }, [.. straightened]);
    }

    /// <summary>
    /// For each vertex, a surface that is nearer than the length of that surface's edges there, and that length (else 0).
    /// They spread from the walls along edges, so that a surface never acts across a solid.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static (int[] Surface, double[] Reach) NearestSurfaces(Mesh mesh)
    {
        var (surfaceOf, reach) = (new int[mesh.NodeCount], new double[mesh.NodeCount]);
        var front = new Queue<int>();
        foreach (var face in mesh.Faces.Where(face => face.Surface >= 0))
        {
            foreach (var (a, b, _) in new CellEdges(mesh, face.Cell, face.Side))
            {
                foreach (var vertex in (ReadOnlySpan<int>)[a, b])
                {
                    if (reach[vertex] == 0)
                        front.Enqueue(vertex);
                    (surfaceOf[vertex], reach[vertex]) = (face.Surface,
                        Math.Max(reach[vertex], (mesh.Point(a) - mesh.Point(b)).Length));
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
                    if (reach[other] > 0
                        || Math.Abs(Height(mesh.Surfaces[surfaceOf[vertex]], mesh.Point(other))) >= reach[vertex])
                        continue;
                    (surfaceOf[other], reach[other]) = (surfaceOf[vertex], reach[vertex]);
                    front.Enqueue(other);
                }
            }
        }
        return (surfaceOf, reach);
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
    private ref struct CellEdges(Mesh mesh, int cell, int side = -1)
    {
        private readonly ReadOnlySpan<int> nodes = mesh.Cell(cell);
        private readonly ReadOnlySpan<(int, int)> edges = Simplex.Edges(mesh.Dimension);
        private int edge = -1;

        public (int A, int B, int Middle) Current { get; private set; }

        public readonly CellEdges GetEnumerator() => this;

        public bool MoveNext()
        {
            while (++edge < edges.Length)
            {
                var (a, b) = edges[edge];
                if (a == side || b == side)
                    continue;
                Current = (nodes[a], nodes[b], nodes[^(edges.Length - edge)]);
                return true;
            }
            return false;
        }
    }
}
