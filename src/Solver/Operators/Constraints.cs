namespace ParFsi.Solver.Operators;

/// <summary>A velocity node on the boundary that this rank owns.</summary>
/// <param name="Index">Where its velocity starts.</param>
/// <param name="Rest">Where it is at rest.</param>
internal sealed record BoundaryNode(int Index, int Boundary, Vec3 Rest);

/// <summary>What the boundaries leave free of a correction to the unknowns.</summary>
internal sealed class Constraints
{
    private readonly Discretisation method;
    private readonly bool[] slides;
    private readonly int[] ownedHeld, ownedSliding;
    private readonly HeldDirections[] ownedDirections;

    /// <summary>Collective.</summary>
    /// <param name="inviscid">Whether every wall lets the fluid slip.</param>
    public Constraints(Discretisation method, IReadOnlyList<Condition> conditions, bool inviscid)
    {
        this.method = method;
        var (domain, nodes) = (method.Domain, method.Blocks[0]);
        slides = [.. conditions.Select(condition => condition is Slip || (inviscid && condition.IsNoSlip))];
        bool IsOnSide(int node, int side) => method.NodeAt(node)[side] == 0;
        Leader = Leaders.Of(domain, nodes, IsOnSide, boundary => conditions[boundary] switch
        {
            { Moves: true } => 4,
            Wall => 3,
            Inflow => 2,
            Slip => 1,
            _ => 0,
        });
        OpenFaces = Array.FindAll(domain.BoundaryFaces, face => conditions[face.Boundary] is Outflow or StressFree);
        IsClosed = !conditions.Any(condition => condition is Outflow or StressFree);
        IsHeld = new bool[method.Size];

        var normals = slides.Contains(true) ? SumNormals() : [];
        var (owned, seen) = (new List<BoundaryNode>(), new bool[Leader.Length]);
        for (var i = 0; i < nodes.OfCells.Length; i++)
        {
            var node = nodes.OfCells[i];
            if (Leader[node] < 0 || seen[node] || conditions[Leader[node]] is Outflow or StressFree)
                continue;
            seen[node] = true;
            var index = method.Layout.Index(0, node);
            if (Slides(Leader[node]))
                Sliding[index] = HeldDirections.Of(normals, node);
            else
                IsHeld.AsSpan(index, method.Dimension).Fill(true);
            if (node < nodes.Map.Owned)
            {
                var rest = CellFrame.Position(domain, domain.Points, i / nodes.PerCell, method.NodeAt(i % nodes.PerCell));
                owned.Add(new(index, Leader[node], rest));
            }
        }
        Nodes = [.. owned];
        if (method.RedundantBlock is { } block && !IsClosed)
            HoldOpenVertices(block, conditions);

        ownedHeld = [.. Enumerable.Range(0, method.Owned).Where(index => IsHeld[index])];
        ownedSliding = [.. Sliding.Keys.Where(index => index < method.Owned)];
        ownedDirections = new HeldDirections[ownedSliding.Length];
        for (var i = 0; i < ownedSliding.Length; i++)
            ownedDirections[i] = Sliding[ownedSliding[i]];
    }

    /// <summary>For each local velocity node, its leading boundary or -1.</summary>
    public int[] Leader { get; }

    /// <summary>The owned nodes whose velocity is given, wholly or across a slip wall.</summary>
    public BoundaryNode[] Nodes { get; }

    /// <summary>For each local unknown, whether its value is given.</summary>
    public bool[] IsHeld { get; }

    /// <summary>The local nodes on slip walls, by where their velocity starts.</summary>
    public Dictionary<int, HeldDirections> Sliding { get; } = [];

    /// <summary>The local faces where the stress is given.</summary>
    public BoundaryFace[] OpenFaces { get; }

    /// <summary>Whether no rank has such a face, so that the pressure has no level of its own.</summary>
    public bool IsClosed { get; }

    /// <summary>Whether the fluid slips along a boundary.</summary>
    public bool Slides(int boundary) => slides[boundary];

    /// <summary>Removes what is not free from the owned values.</summary>
    public void KeepFree(Span<double> values)
    {
        foreach (var index in ownedHeld)
            values[index] = 0;
        for (var i = 0; i < ownedSliding.Length; i++)
            method.Write(values, ownedSliding[i], ownedDirections[i].Free(method.Read(values, ownedSliding[i])));
    }

    /// <summary>Gives a node the boundary's velocity, or only the part of it that is held.</summary>
    public void Impose(Span<double> state, BoundaryNode node, Vec3 velocity)
    {
        if (!IsHeld[node.Index])
            velocity += Sliding[node.Index].Free(method.Read(state, node.Index) - velocity);
        method.Write(state, node.Index, velocity);
    }

    private double[] SumNormals()
    {
        var (domain, nodes) = (method.Domain, method.Blocks[0]);
        var sums = new double[9 * nodes.Map.Count];
        foreach (var face in domain.BoundaryFaces)
        {
            for (var k = 0; k < nodes.PerCell && Slides(face.Boundary); k++)
            {
                if (method.NodeAt(k)[face.Side] == 0)
                {
                    var normal = new CellFrame(domain, domain.Points, face.Cell, method.NodeAt(k)).Area(face.Side).Unit();
                    HeldDirections.Add(sums, nodes.Of(face.Cell)[k], normal);
                }
            }
        }
        new GhostExchange(nodes.Map, 9).Sum(sums);
        return sums;
    }

    private void HoldOpenVertices(int block, IReadOnlyList<Condition> conditions)
    {
        bool IsOpen(int boundary) => boundary >= 0 && conditions[boundary] is Outflow or StressFree;
        var leaders = Leaders.Of(
            method.Domain, method.Blocks[block], (vertex, side) => vertex != side, boundary => IsOpen(boundary) ? 1 : 0);
        for (var vertex = 0; vertex < leaders.Length; vertex++)
            IsHeld[method.Layout.Index(block, vertex)] = IsOpen(leaders[vertex]);
    }
}
