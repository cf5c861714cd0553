namespace ParFsi.Solver.Spaces;

/// <summary>Writes a matrix on a cell's vertices, row by row.</summary>
internal delegate void CellMatrix(CellFrame frame, Span<double> values);

/// <summary>
/// The velocity, as field 0, and then the fields of the pressure over the density, with their shape functions. The ν̃ of a
/// turbulence model comes last, and is laid out as a pressure is.
/// </summary>
internal abstract class FlowSpace : FunctionSpace
{
    /// <summary>What multiplies the diagonal of a pinned pressure, which makes a Laplacian regular.</summary>
    protected const double Pinning = 1.01;

    /// <summary>Collective.</summary>
    protected FlowSpace(Subdomain domain, Entities velocity, Entities[] pressures, Quadrature faceRule, double wavenumber = 0)
        : base(
        domain,
        [
                new("velocity", velocity, wavenumber > 0 ? 3 : domain.Dimension),
                .. pressures.Select((nodes, i) => new Field($"pressure{i + 1}", nodes)),
            ])
    {
        (Components, NodesPerCell, Wavenumber) = (Fields[0].Components, velocity.PerCell, wavenumber);
        PressuresPerCell = pressures.Sum(nodes => nodes.PerCell);
        Cells = new(
            Components, NodesPerCell, PressuresPerCell, CellUnknowns, domain.Nodes.OfCells,
            domain.CellCount, domain.InteriorCells);
        FaceRules = [.. Enumerable.Range(0, Dimension + 1).Select(faceRule.OnSide)];
    }

    /// <summary>Of the velocity.</summary>
    public int Components { get; }

    /// <summary>Where not 0, the mesh is plane and the flow is one wave along z, with three components.</summary>
    public double Wavenumber { get; }

    public Entities VelocityNodes => Fields[0].Nodes;

    /// <summary>The owned velocities come before this index, and the owned pressures from it on.</summary>
    public int FirstPressure => Layout.Start(1);

    /// <summary>Velocity nodes.</summary>
    public int NodesPerCell { get; }

    public int PressuresPerCell { get; }

    public Elements Cells { get; }

    /// <summary>The quadrature on each side of a cell.</summary>
    public IReadOnlyList<Quadrature> FaceRules { get; }

    /// <summary>A field of pressures that repeats part of another, and is zero where the stress is given.</summary>
    public virtual int? RedundantField => null;

    /// <summary>That of ν̃, if there is one. It is linear in each cell.</summary>
    public virtual int? EddyField => null;

    /// <summary>The share of all cells' vertices for which <see cref="ReadsGradient"/> holds.</summary>
    public virtual double GradientsRead => 1;

    /// <summary>Whether a cell's shape functions give the flow's own gradient at one of its vertices.</summary>
    public virtual bool ReadsGradient(int cell, int vertex) => true;

    /// <summary>Where the velocity of each of a cell's nodes starts.</summary>
    public ReadOnlySpan<int> Nodes(int cell) => Unknowns(cell)[..NodesPerCell];

    public ReadOnlySpan<int> Pressures(int cell) => Unknowns(cell)[NodesPerCell..];

    /// <summary>The velocity of the node that starts at <paramref name="index"/>.</summary>
    public Vec3 Read(ReadOnlySpan<double> state, int index) => Vec3.At(state[index..], 0, Components);

    public void Write(Span<double> state, int index, Vec3 value) => value.Store(state[index..], 0, Components);

    /// <summary>Collective.</summary>
    public double GreatestSpeed(ReadOnlySpan<double> state)
    {
        var speed = 0.0;
        for (var index = 0; index < FirstPressure; index += Components)
            speed = Math.Max(speed, Read(state, index).Length);
        return Ranks.Max(speed);
    }

    /// <summary>Of the velocity at any node, between two states. Collective.</summary>
    public double GreatestChange(ReadOnlySpan<double> from, ReadOnlySpan<double> to)
    {
        var change = 0.0;
        for (var index = 0; index < FirstPressure; index += Components)
            change = Math.Max(change, (Read(to, index) - Read(from, index)).Length);
        return Ranks.Max(change);
    }

    /// <summary>Where a cell's velocity node is at rest.</summary>
    public Vec3 Rest(int cell, int node) => CellFrame.Position(Domain, Domain.Points, cell, NodeAt(node));

    /// <summary>Adds a velocity that is given as a function of the place at rest.</summary>
    public void AddVelocity(Span<double> state, Func<Vec3, Vec3> velocity)
    {
        using var added = Scratch.TakeZeros();
        for (var cell = 0; cell < Domain.CellCount; cell++)
        {
            for (var k = 0; k < NodesPerCell; k++)
                Write(added, Nodes(cell)[k], velocity(Rest(cell, k)));
        }
        Vectors.AddScaled(state[..Size], 1, added);
    }

    /// <summary>Adds a uniform one. Allocates nothing.</summary>
    public void AddVelocity(Span<double> state, Vec3 velocity)
    {
        for (var node = 0; node < VelocityNodes.Map.Count; node++)
            Write(state, Layout.Index(0, node), Read(state, Layout.Index(0, node)) + velocity);
    }

    public Vec3 Velocity(ReadOnlySpan<double> state, int cell, ReadOnlySpan<double> lambda)
    {
        Span<double> shapes = stackalloc double[NodesPerCell];
        VelocityShapes(lambda, shapes);
        var nodes = Nodes(cell);
        Vec3 sum = default;
        for (var k = 0; k < nodes.Length; k++)
            sum += shapes[k] * Read(state, nodes[k]);
        return sum;
    }

    /// <summary>The gradient of each velocity shape function.</summary>
    public void VelocityGradients(in CellFrame frame, ReadOnlySpan<double> lambda, Span<Vec3> gradients)
    {
        Span<double> slopes = stackalloc double[NodesPerCell];
        gradients.Clear();
        for (var axis = 0; axis < Dimension; axis++)
        {
            VelocityDerivatives(lambda, axis, slopes);
            for (var k = 0; k < slopes.Length; k++)
                gradients[k] += slopes[k] * frame.Gradient(axis + 1);
        }
    }

    /// <summary>ν_t, in a fluid of this ν.</summary>
    public virtual double EddyViscosity(ReadOnlySpan<double> state, int cell, ReadOnlySpan<double> lambda, double viscosity) => 0;

    /// <summary>Over the density.</summary>
    public abstract double Pressure(ReadOnlySpan<double> state, int cell, ReadOnlySpan<double> lambda);

    /// <summary>The barycentric coordinates of a cell's velocity node.</summary>
    public abstract ReadOnlySpan<double> NodeAt(int node);

    public abstract void VelocityShapes(ReadOnlySpan<double> lambda, Span<double> values);

    /// <summary>Takes a vector field at the subdomain's nodes to the velocity's.</summary>
    public abstract void FromMesh(ReadOnlySpan<double> field, Span<double> velocity);

    /// <summary>Adds a Laplacian that is close to D M⁻¹ G, and as sparse as multigrid likes.</summary>
    /// <param name="rows">The matrix's row for each unknown, or -1.</param>
    /// <param name="mass">The mass matrix's diagonal.</param>
    public abstract void AddPressureLaplacian(
        SparseMatrix matrix, int[] rows, double[] mass, IEnumerable<BoundaryFace> open, int[] pinned);

    /// <summary>
    /// Adds to the continuity equations what the nodes of a face cannot tell of the velocity that is given on it.
    /// </summary>
    /// <param name="given">For a patch, and a point of it at rest.</param>
    public virtual void AddGivenFlux(
        BoundaryFace face, ReadOnlySpan<double> points, Func<int, Vec3, Vec3> given, Span<double> load)
    {
    }

    public abstract CellTerms CreateCellTerms<T, TDim>(FlowProblem problem)
        where T : unmanaged, ILanes<T> where TDim : IDimension;

    /// <summary>Adds the Laplacian of the pressures at the vertices, which come last in each cell.</summary>
    /// <param name="pinned">Unknowns whose diagonal grows a little, which makes the matrix regular.</param>
    public void AddVertexLaplacian(SparseMatrix matrix, int[] rows, CellMatrix ofCell, int[] pinned)
    {
        var corners = Dimension + 1;
        Span<int> indices = stackalloc int[corners];
        Span<double> values = stackalloc double[corners * corners];
        for (var cell = 0; cell < Domain.CellCount; cell++)
        {
            for (var k = 0; k < corners; k++)
                indices[k] = rows[Pressures(cell)[^(corners - k)]];
            if (!matrix.IsPattern)
                ofCell(CellFrame.AtRest(Domain, cell), values);
            for (var k = 0; k < corners; k++)
                values[k * (corners + 1)] *= pinned.Contains(Pressures(cell)[^(corners - k)]) ? Pinning : 1;
            matrix.Add(indices, indices, values);
        }
    }

    protected abstract void VelocityDerivatives(ReadOnlySpan<double> lambda, int axis, Span<double> values);
}
