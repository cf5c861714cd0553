namespace ParFsi.Solver.Ale;

/// <summary>
/// Extends a displacement of the walls into the fluid by Laplace's equation on the vertices. Small cells are stiffer, so
/// that wall layers travel whole.
/// </summary>
internal sealed class MeshExtension : IDisposable
{
    // A motion that is kept near its walls ends where it would have fallen to this share.
    private const double Fringe = 0.1;

    private readonly Subdomain domain;
    private readonly Krylov solver;
    private readonly GhostExchange exchange;
    private readonly int corners;

    // The nodes on walls that move or hold the mesh, and the nodes on flat walls that let it slide.
    private readonly (int Node, int Boundary)[] driven;
    private readonly (int Node, ConstrainedDirections Directions)[] sliding;

    // The node of each vertex, whether it is driven, and the matrix entries that join free vertices to driven nodes.
    private readonly int[] nodeOf;
    private readonly bool[] isDriven;
    private readonly List<(int Vertex, int Node, double Value)> coupling = [];
    private readonly double[] load, solution;

    /// <summary>Collective.</summary>
    public MeshExtension(FlowProblem problem, PetscOptions options)
    {
        (domain, corners) = (problem.Domain, problem.Domain.Dimension + 1);
        var (vertices, planes) = (domain.Vertices, SlidingPlanes(problem));
        var owners = OwningPatches.Of(domain, domain.Nodes, domain.IsOnSide,
            boundary => problem.Patches[boundary].Moves ? 2 : planes[boundary] is null ? 1 : 0);
        isDriven = Array.ConvertAll(owners, owner => owner >= 0 && planes[owner] is null);
        driven = [.. Enumerable.Range(0, owners.Length).Where(node => isDriven[node]).Select(node => (node, owners[node]))];
        sliding = Array.Exists(planes, plane => plane is not null) ? FindSliding(planes, owners) : [];
        nodeOf = new int[vertices.Map.Count];
        for (var i = 0; i < vertices.OfCells.Length; i++)
            nodeOf[vertices.OfCells[i]] = domain.Nodes.Of(i / corners)[i % corners];
        (exchange, load, solution) = (new GhostExchange(vertices.Map, 1), new double[nodeOf.Length], new double[nodeOf.Length]);

        var matrix = SparseMatrix.Assemble(domain.Ranks, vertices.Map.Owned, Fill);
        matrix.DeclareSymmetric(definite: true);
        solver = new Krylov(options, "mesh_", FactorPolicy.AffordsMeshMotion(domain)
            ? "-ksp_type preonly " + Preconditioners.Factors(domain, symmetric: true)
            : "-ksp_type gmres -ksp_rtol 1e-11 " + Preconditioners.Multigrid(domain.Dimension), matrix);
    }

    /// <summary>Fills a vector field at the subdomain's nodes from its values on the boundaries. Collective.</summary>
    /// <param name="weights">What multiplies it at each vertex; null for 1.</param>
    public void Extend(Func<int, Vec3, Vec3> onBoundary, double[] field, double[]? weights = null)
    {
        var dimension = domain.Dimension;
        foreach (var (node, boundary) in driven)
            onBoundary(boundary, domain.Point(node)).Store(field, node, dimension);
        for (var axis = 0; axis < dimension; axis++)
        {
            Solve(field.AsSpan(axis), dimension);
            for (var vertex = 0; vertex < nodeOf.Length; vertex++)
            {
                if (!isDriven[nodeOf[vertex]])
                    field[nodeOf[vertex] * dimension + axis] = (weights?[vertex] ?? 1) * solution[vertex];
            }
        }
        foreach (var (node, constrained) in sliding)
            constrained.Free(Vec3.At(field, node, dimension)).Store(field, node, dimension);
        for (var cell = 0; cell < domain.CellCount && domain.Order == 2; cell++)
        {
            var nodes = domain.Nodes.Of(cell);
            for (var k = corners; k < nodes.Length; k++)
            {
                var (a, b) = Simplex.Edges(dimension)[k - corners];
                if (!isDriven[nodes[k]])
                {
                    var middle = 0.5 * (Vec3.At(field, nodes[a], dimension) + Vec3.At(field, nodes[b], dimension));
                    middle.Store(field, nodes[k], dimension);
                }
            }
        }
    }

    /// <summary>
    /// The weights that keep the motion of some walls near them, so that few bodies move any one cell. Collective.
    /// </summary>
    public double[] Near(Func<int, bool> isMoving)
    {
        var share = new double[isDriven.Length];
        foreach (var (node, boundary) in driven)
            share[node] = isMoving(boundary) ? 1 : 0;
        Solve(share, stride: 1);
        return Array.ConvertAll(solution, own => own <= Fringe ? 0 : (own - Fringe) / (1 - Fringe) / own);
    }

    public void Dispose() => solver.Dispose();

    /// <summary>The normal of each fixed, flat boundary on which a moving wall ends.</summary>
    private static Vec3?[] SlidingPlanes(FlowProblem problem)
    {
        var (domain, touched) = (problem.Domain, new double[problem.Patches.Count]);
        var owners = OwningPatches.Of(domain, domain.Vertices, domain.IsOnSide,
            boundary => problem.Patches[boundary].Moves ? 1 : 0);
        foreach (var face in domain.BoundaryFaces)
        {
            for (var k = 0; k <= domain.Dimension; k++)
            {
                if (k != face.Side && problem.Patches[owners[domain.Vertices.Of(face.Cell)[k]]].Moves)
                    touched[face.Boundary] = 1;
            }
        }
        domain.Ranks.Max(touched);
        return [.. ConstrainedDirections.Planes(domain)
            .Select((plane, boundary) => touched[boundary] > 0 && !problem.Patches[boundary].Moves ? plane : null)];
    }

    /// <summary>Finds a scalar at the free vertices from its values at the driven nodes.</summary>
    private void Solve(ReadOnlySpan<double> values, int stride)
    {
        Array.Clear(load);
        foreach (var (vertex, node, value) in coupling)
            load[vertex] -= value * values[node * stride];
        exchange.Accumulate(load);
        if (solver.Solve(load, solution).Failure is { } failure && double.IsFinite(domain.Ranks.Sum(load.Sum())))
            throw new SimulationException($"the solver of the mesh's motion did not converge ({failure})");
        exchange.Update(solution);
    }

    private (int, ConstrainedDirections)[] FindSliding(Vec3?[] planes, int[] owners)
    {
        var sums = new double[9 * owners.Length];
        foreach (var face in domain.BoundaryFaces)
        {
            for (var k = 0; k < corners; k++)
            {
                if (k != face.Side && planes[face.Boundary] is { } normal)
                    ConstrainedDirections.Add(sums, domain.Nodes.Of(face.Cell)[k], normal);
            }
        }
        new GhostExchange(domain.Nodes.Map, 9).Sum(sums);
        var sliding = Enumerable.Range(0, owners.Length).Where(node => owners[node] >= 0 && !isDriven[node]);
        return [.. sliding.Select(node => (node, ConstrainedDirections.Of(sums, node, ConstrainedDirections.Edge)))];
    }

    private void Fill(SparseMatrix matrix)
    {
        var map = domain.Vertices.Map;
        var rows = new int[corners];
        var values = new double[corners * corners];
        coupling.Clear();
        for (var cell = 0; cell < domain.CellCount; cell++)
        {
            var vertices = domain.Vertices.Of(cell);
            var frame = CellFrame.AtRest(domain, cell);
            frame.Laplacian(Math.Pow(Math.Abs(frame.Volume), -1.0 / domain.Dimension), values);
            for (var k = 0; k < corners; k++)
                rows[k] = isDriven[nodeOf[vertices[k]]] ? -1 : checked((int)map.Global(vertices[k]));
            matrix.Add(rows, rows, values);
            for (var i = 0; i < values.Length; i++)
            {
                if (rows[i / corners] >= 0 && rows[i % corners] < 0)
                    coupling.Add((vertices[i / corners], nodeOf[vertices[i % corners]], values[i]));
            }
        }
        for (var vertex = 0; vertex < map.Owned; vertex++)
        {
            if (isDriven[nodeOf[vertex]])
                matrix.Add((int)map.Global(vertex), (int)map.Global(vertex), 1);
        }
    }
}
