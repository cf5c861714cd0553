namespace ParFsi.Solver.Elements;

/// <summary>Writes a matrix on a cell's vertices, row by row.</summary>
internal delegate void CellMatrix(CellFrame frame, Span<double> values);

/// <summary>
/// All that tells one method from the other: where the unknowns are, their shape functions, and the cell operators.
/// A vector holds the velocity as block 0, then the pressure's blocks.
/// </summary>
internal abstract class Discretisation
{
    protected const double Grounding = 1.01;

    private readonly int[] cellUnknowns;

    /// <summary>Collective.</summary>
    protected Discretisation(Subdomain domain, Entities velocity, Entities[] pressures, Quadrature faceRule)
    {
        (Domain, Blocks) = (domain, [velocity, .. pressures]);
        Layout = new Layout([(velocity.Map, Dimension), .. pressures.Select(block => (block.Map, 1))]);
        (NodesPerCell, PressuresPerCell) = (velocity.PerCell, pressures.Sum(block => block.PerCell));
        FaceRules = [.. Enumerable.Range(0, Dimension + 1).Select(faceRule.OnSide)];
        cellUnknowns = new int[checked(domain.CellCount * (NodesPerCell + PressuresPerCell))];
        for (int cell = 0, at = 0; cell < domain.CellCount; cell++)
        {
            for (var block = 0; block < Blocks.Count; block++)
            {
                foreach (var entity in Blocks[block].Of(cell))
                    cellUnknowns[at++] = Layout.Index(block, entity);
            }
        }
    }

    public Subdomain Domain { get; }

    public int Dimension => Domain.Dimension;

    /// <summary>What carries each block of unknowns.</summary>
    public IReadOnlyList<Entities> Blocks { get; }

    public Layout Layout { get; }

    /// <summary>The values on this rank, ghosts too.</summary>
    public int Size => Layout.Map.Count;

    public int Owned => Layout.Map.Owned;

    /// <summary>The owned velocities come before this index, and the owned pressures from it on.</summary>
    public int FirstPressure => Layout.Start(1);

    /// <summary>Velocity nodes.</summary>
    public int NodesPerCell { get; }

    public int PressuresPerCell { get; }

    /// <summary>The rows of a cell's matrix: the components of each node, then the pressures.</summary>
    public int SlotsPerCell => NodesPerCell * Dimension + PressuresPerCell;

    /// <summary>The quadrature on each side of a cell.</summary>
    public IReadOnlyList<Quadrature> FaceRules { get; }

    /// <summary>Whether the mass matrix is diagonal, and the velocity's components meet only through the pressure.</summary>
    public abstract bool IsSeparable { get; }

    /// <summary>A block of pressures that repeats part of another, and is held at zero on open boundaries.</summary>
    public virtual int? RedundantBlock => null;

    /// <summary>For each cell, where each node's velocity starts, then where each pressure is.</summary>
    public ReadOnlySpan<int> CellUnknowns => cellUnknowns;

    public static Discretisation Create(Subdomain domain, Method method) =>
        method.Discretization == Discretization.Fve ? new Fve(domain, method.Limiter) : new TaylorHood(domain);

    public ReadOnlySpan<int> Nodes(int cell) => cellUnknowns.AsSpan(cell * (NodesPerCell + PressuresPerCell), NodesPerCell);

    public ReadOnlySpan<int> Pressures(int cell) =>
        cellUnknowns.AsSpan(cell * (NodesPerCell + PressuresPerCell) + NodesPerCell, PressuresPerCell);

    /// <summary>The unknown of each row of a cell's matrix.</summary>
    public void Slots(int cell, Span<int> unknowns)
    {
        var nodes = Nodes(cell);
        for (var slot = 0; slot < nodes.Length * Dimension; slot++)
            unknowns[slot] = nodes[slot / Dimension] + slot % Dimension;
        Pressures(cell).CopyTo(unknowns[(nodes.Length * Dimension)..]);
    }

    /// <summary>The velocity of the node that starts at <paramref name="index"/>.</summary>
    public Vec3 Read(ReadOnlySpan<double> state, int index) => Vec3.At(state[index..], 0, Dimension);

    public void Write(Span<double> state, int index, Vec3 value) => value.Store(state[index..], 0, Dimension);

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

    /// <summary>Over the density.</summary>
    public abstract double Pressure(ReadOnlySpan<double> state, int cell, ReadOnlySpan<double> lambda);

    /// <summary>The barycentric coordinates of a cell's velocity node.</summary>
    public abstract ReadOnlySpan<double> NodeAt(int node);

    public abstract void VelocityShapes(ReadOnlySpan<double> lambda, Span<double> values);

    /// <summary>Takes a vector field at the subdomain's nodes to the velocity's.</summary>
    public abstract void FromGrid(ReadOnlySpan<double> field, Span<double> velocity);

    /// <summary>Adds a Laplacian that is close to D M⁻¹ G, and as sparse as multigrid likes.</summary>
    /// <param name="rows">The matrix's row for each unknown, or -1.</param>
    /// <param name="mass">The mass matrix's diagonal.</param>
    public abstract void AddPressureLaplacian(
        SparseMatrix matrix, int[] rows, double[] mass, IEnumerable<BoundaryFace> open, int[] grounds);

    /// <summary>
    /// Adds to the continuity equations what the nodes of a face cannot tell of the velocity that is given on it.
    /// </summary>
    /// <param name="given">For a boundary, and a point of it at rest.</param>
    public virtual void AddGivenFlux(
        BoundaryFace face, ReadOnlySpan<double> points, Func<int, Vec3, Vec3> given, Span<double> load)
    {
    }

    /// <param name="speed">What stabilisation scales with.</param>
    public abstract CellOperator CreateOperator<T, TDim>(double viscosity, double speed)
        where T : unmanaged, ILanes<T> where TDim : IDimension;

    protected abstract void VelocityDerivatives(ReadOnlySpan<double> lambda, int axis, Span<double> values);

    /// <summary>Adds the Laplacian of the pressures at the vertices, which come last in each cell.</summary>
    /// <param name="grounds">Unknowns whose diagonal grows a little, which makes the matrix regular.</param>
    public void AddVertexLaplacian(SparseMatrix matrix, int[] rows, CellMatrix ofCell, int[] grounds)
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
                values[k * (corners + 1)] *= grounds.Contains(Pressures(cell)[^(corners - k)]) ? Grounding : 1;
            matrix.Add(indices, indices, values);
        }
    }
}
