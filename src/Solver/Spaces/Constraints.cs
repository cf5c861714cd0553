namespace ParFsi.Solver.Spaces;

/// <summary>A velocity node whose value is given, wholly or across a slip wall.</summary>
/// <param name="Index">Where its velocity starts.</param>
/// <param name="Patch">The one that owns it.</param>
/// <param name="Rest">Where it is at rest.</param>
internal sealed record BoundaryNode(int Index, int Patch, Vec3 Rest);

/// <summary>The Dirichlet and slip conditions, and what they leave free of a correction to the unknowns.</summary>
internal sealed class Constraints
{
    private readonly FlowSpace space;
    private readonly bool[] slides;
    private readonly int[] ownedDirichlet;
    private readonly KeyValuePair<int, ConstrainedDirections>[] ownedSliding;

    /// <summary>Collective.</summary>
    public Constraints(FlowSpace space, FlowProblem problem)
    {
        this.space = space;
        var (domain, nodes, patches) = (space.Domain, space.VelocityNodes, problem.Patches);
        var isInviscid = problem.Fluid.KinematicViscosity == 0;
        slides = [.. patches.Select(patch => patch.Kind == PatchKind.Slip || (isInviscid && patch.Kind >= PatchKind.Wall))];
        Owners = OwningPatches.Of(domain, nodes, (node, side) => space.NodeAt(node)[side] == 0,
            patch => patches[patch].IsNatural ? 0 : (int)patches[patch].Kind);
        NaturalFaces = Array.FindAll(domain.BoundaryFaces, face => patches[face.Boundary].IsNatural);
        IsClosed = !patches.Any(patch => patch.IsNatural) && space.Wavenumber == 0;
        IsDirichlet = new bool[space.Size];

        var normals = slides.Contains(true) ? SumNormals() : [];
        var (local, seen) = (new List<BoundaryNode>(), new bool[Owners.Length]);
        foreach (var (i, node) in nodes.OfCells.Index())
        {
            if (Owners[node] < 0 || seen[node] || patches[Owners[node]].IsNatural)
                continue;
            seen[node] = true;
            var index = space.Layout.Index(0, node);
            if (Slides(Owners[node]))
                Sliding[index] = ConstrainedDirections.Of(normals, node);
            else
                IsDirichlet.AsSpan(index, space.Components).Fill(true);
            local.Add(new(index, Owners[node], space.Rest(i / nodes.PerCell, i % nodes.PerCell)));
        }
        (Nodes, GhostNodes) =
            ([.. local.Where(node => node.Index < space.Owned)], [.. local.Where(node => node.Index >= space.Owned)]);
        if (space.RedundantField is { } field && !IsClosed)
            FixOnNaturalPatches(field, patches);
        Eddies = space.EddyField is { } eddies ? FixEddies(eddies, patches) : [];
        ownedDirichlet = [.. Enumerable.Range(0, space.Owned).Where(index => IsDirichlet[index])];
        ownedSliding = [.. Sliding.Where(node => node.Key < space.Owned)];
    }

    /// <summary>For each local velocity node, its owning patch or -1.</summary>
    public int[] Owners { get; }

    /// <summary>Those that this rank owns.</summary>
    public BoundaryNode[] Nodes { get; }

    public BoundaryNode[] GhostNodes { get; }

    /// <summary>The owned vertices at which a turbulence model's ν̃ is given: those where the velocity is.</summary>
    public BoundaryNode[] Eddies { get; }

    /// <summary>For each local unknown, whether its value is given.</summary>
    public bool[] IsDirichlet { get; }

    /// <summary>The local nodes on slip walls, by where their velocity starts.</summary>
    public Dictionary<int, ConstrainedDirections> Sliding { get; } = [];

    /// <summary>The local faces where the stress is given.</summary>
    public BoundaryFace[] NaturalFaces { get; }

    /// <summary>
    /// Whether no rank has such a face, and no wave takes fluid along z, so that the pressure has no level of its own.
    /// </summary>
    public bool IsClosed { get; }

    /// <summary>Whether the fluid slips along a patch.</summary>
    public bool Slides(int patch) => slides[patch];

    /// <summary>Whether the velocity of a node is free along an axis, or on a slanting slip wall mostly so.</summary>
    public bool IsFree(int node, int axis) =>
        !IsDirichlet[node] && (!Sliding.TryGetValue(node, out var constrained) || constrained.Free(Vec3.Axis(axis))[axis] > 0.5);

    /// <summary>Removes what is not free from the owned values.</summary>
    public void KeepFree(Span<double> values)
    {
        foreach (var index in ownedDirichlet)
            values[index] = 0;
        foreach (var (index, constrained) in ownedSliding)
            space.Write(values, index, constrained.Free(space.Read(values, index)));
    }

    /// <summary>Gives a node its patch's velocity, or on a slip wall only the constrained part of it.</summary>
    public void Impose(Span<double> state, BoundaryNode node, Vec3 velocity)
    {
        if (!IsDirichlet[node.Index])
            velocity += Sliding[node.Index].Free(space.Read(state, node.Index) - velocity);
        space.Write(state, node.Index, velocity);
    }

    /// <summary>
    /// The fluid's force on each of <see cref="Nodes"/>, over its density: the momentum residual there, negated.
    /// </summary>
    public void Reactions(ReadOnlySpan<double> residual, Span<Vec3> reactions)
    {
        for (var i = 0; i < Nodes.Length; i++)
            reactions[i] = -space.Read(residual, Nodes[i].Index);
    }

    private double[] SumNormals()
    {
        var (domain, nodes) = (space.Domain, space.VelocityNodes);
        var sums = new double[9 * nodes.Map.Count];
        foreach (var face in domain.BoundaryFaces)
        {
            for (var k = 0; k < nodes.PerCell && Slides(face.Boundary); k++)
            {
                if (space.NodeAt(k)[face.Side] == 0)
                {
                    var normal = new CellFrame(domain, domain.Points, face.Cell, space.NodeAt(k)).Area(face.Side).Unit();
                    ConstrainedDirections.Add(sums, nodes.Of(face.Cell)[k], normal);
                }
            }
        }
        new GhostExchange(nodes.Map, 9).Sum(sums);
        return sums;
    }

    private BoundaryNode[] FixEddies(int field, IReadOnlyList<Patch> patches)
    {
        var (domain, corners, given) = (space.Domain, space.Dimension + 1, new Dictionary<int, BoundaryNode>());
        foreach (var (i, vertex) in domain.Vertices.OfCells.Index())
        {
            var (node, index) = (space.VelocityNodes.Of(i / corners)[i % corners], space.Layout.Index(field, vertex));
            IsDirichlet[index] = Owners[node] >= 0 && patches[Owners[node]].Kind >= PatchKind.Inflow;
            if (IsDirichlet[index] && index < space.Owned)
                given[index] = new(index, Owners[node], domain.Point(node));
        }
        return [.. given.Values];
    }

    private void FixOnNaturalPatches(int field, IReadOnlyList<Patch> patches)
    {
        bool IsNatural(int patch) => patch >= 0 && patches[patch].IsNatural;
        var owners = OwningPatches.Of(
            space.Domain, space.Fields[field].Nodes, (vertex, side) => vertex != side, patch => IsNatural(patch) ? 1 : 0);
        for (var vertex = 0; vertex < owners.Length; vertex++)
            IsDirichlet[space.Layout.Index(field, vertex)] = IsNatural(owners[vertex]);
    }
}
