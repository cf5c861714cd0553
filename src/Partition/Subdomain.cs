using ParFsi.Meshing;
using ParFsi.Parallel;

namespace ParFsi.Partition;

/// <summary>
/// One rank's cells, numbered within as in <see cref="Simplex"/>. Its halo is the vertices, edges and faces that it shares
/// with lower ranks. One rank is the case of no halo.
/// </summary>
public sealed class Subdomain
{
    /// <summary>Collective.</summary>
    internal Subdomain(
        Ranks ranks, CellList list, IReadOnlyList<string> boundaries, IReadOnlyList<RoundSurface> surfaces, ulong identity)
    {
        Ranks = ranks;
        Dimension = list.Dimension;
        Order = list.Order;
        Boundaries = boundaries;
        Surfaces = surfaces;
        Identity = identity;
        var (count, corners) = (list.Ids.Length, Dimension + 1);
        var vertices = Entities.Identify(ranks, list.Vertices, 1, corners, ranks.Max(count == 0 ? 0L : list.Vertices.Max()) + 1);

        // Cells that touch no ghost come first, to be worked on while messages travel.
        bool IsInterior(int cell) =>
            !vertices.Of(cell).ContainsAnyExceptInRange(0, vertices.Map.Owned - 1) && vertices.Map.Owned > 0;
        var all = Enumerable.Range(0, count).ToArray();
        var interior = Array.FindAll(all, IsInterior);
        int[] order = [.. interior, .. Array.FindAll(all, cell => !IsInterior(cell))];
        InteriorCells = interior.Length;
        Cells = new(new IndexMap(ranks, count, []), Array.ConvertAll(order, cell => list.Ids[cell]), all, 1);
        Vertices = vertices with { OfCells = new int[count * corners] };
        for (var cell = 0; cell < count; cell++)
            vertices.Of(order[cell]).CopyTo(Vertices.OfCells.AsSpan(cell * corners));

        Nodes = Order == 1 ? Vertices : Entities.Join(Vertices, FindEdges());
        Points = new double[Nodes.Map.Count * Dimension];
        var faces = new List<BoundaryFace>();
        for (var cell = 0; cell < count; cell++)
        {
            for (var k = 0; k < Nodes.PerCell; k++)
                list.Point(order[cell], k).Store(Points, Nodes.Of(cell)[k], Dimension);
            for (var side = 0; side < corners; side++)
            {
                if (list.Sides[order[cell] * corners + side] is var tag and not 0)
                    faces.Add(CellList.Face(cell, side, tag));
            }
        }
        BoundaryFaces = [.. faces];
    }

    public Ranks Ranks { get; }

    public int Dimension { get; }

    /// <summary>1 for straight cells, 2 for curved ones.</summary>
    public int Order { get; }

    /// <summary>Whether its nodes are those of whole columns of prisms, which are to be the elements.</summary>
    public bool HasColumns { get; internal init; }

    public Entities Cells { get; }

    public int CellCount => Cells.Map.Owned;

    /// <summary>So many of the first cells have no ghost of any kind.</summary>
    public int InteriorCells { get; }

    public Entities Vertices { get; }

    /// <summary>What gives the cells their shape: vertices and, at order 2, a node on each edge.</summary>
    public Entities Nodes { get; }

    /// <summary>Where the local nodes are at rest.</summary>
    public double[] Points { get; }

    public BoundaryFace[] BoundaryFaces { get; }

    /// <summary>The names of all boundaries, on this rank or not.</summary>
    public IReadOnlyList<string> Boundaries { get; }

    public IReadOnlyList<RoundSurface> Surfaces { get; }

    /// <summary>A hash of the whole mesh, the same on any number of ranks.</summary>
    public ulong Identity { get; private set; }

    /// <summary>Folds into <see cref="Identity"/> a number that stands for a change of the whole mesh.</summary>
    internal void Mark(ulong change) => Identity = Identity * 1099511628211UL + change;

    public Vec3 Point(int node) => Vec3.At(Points, node, Dimension);

    /// <summary>Collective.</summary>
    public Entities FindEdges() => Find([.. Simplex.Edges(Dimension).ToArray().Select(edge => new[] { edge.A, edge.B })]);

    /// <summary>Face i of a cell is opposite its vertex i. Collective.</summary>
    public Entities FindFaces()
    {
        var corners = Enumerable.Range(0, Dimension + 1).ToArray();
        return Find([.. corners.Select(side => Array.FindAll(corners, corner => corner != side))]);
    }

    /// <summary>Over all ranks. Collective.</summary>
    public double FindShortestEdge() => Ranks.Min(Simplex.ShortestEdge(Dimension, Points, Nodes.OfCells, Nodes.PerCell));

    /// <summary>Whether a straight cell has lost three quarters of the volume that it had with other points.</summary>
    internal bool IsCrushed(int cell, double[] before)
    {
        var (now, then) = (Simplex.Frame(Dimension, Points, Nodes.Of(cell)), Simplex.Frame(Dimension, before, Nodes.Of(cell)));
        return !(now.U.Cross(now.V).Dot(now.W) > 0.25 * then.U.Cross(then.V).Dot(then.W));
    }

    /// <summary>Whether node <paramref name="node"/> of a cell lies on its face <paramref name="side"/>.</summary>
    public bool IsOnSide(int node, int side) => Simplex.Ends(Dimension, node) is var (a, b) && a != side && b != side;

    private Entities Find(int[][] parts)
    {
        var width = parts[0].Length;
        var keys = new int[checked(CellCount * parts.Length * width)];
        for (int cell = 0, at = 0; cell < CellCount; cell++)
        {
            var vertices = Vertices.Of(cell);
            foreach (var part in parts)
            {
                for (var k = 0; k < width; k++)
                    keys[at + k] = (int)Vertices.Ids[vertices[part[k]]];
                keys.AsSpan(at, width).Sort();
                at += width;
            }
        }
        return Entities.Identify(Ranks, keys, width, parts.Length, Vertices.Map.Total);
    }
}
