namespace ParFsi.Solver.Operators;

/// <summary>The discrete equations over all ranks, on the grid as it now stands, with no condition imposed.</summary>
internal sealed class FlowOperator
{
    private readonly FaceTerms faces;
    private readonly SlipFaces slips;

    /// <summary>Collective.</summary>
    /// <param name="speed">What stabilisation scales with.</param>
    public FlowOperator(Problem problem, double speed, bool inviscid = false)
    {
        var viscosity = Viscosity = inviscid ? 0 : problem.Case.Fluid.KinematicViscosity;
        Method = Discretisation.Create(problem.Domain, problem.Case.Method);
        Cells = Method.Dimension == 2
            ? Method.CreateOperator<Lanes, Two>(viscosity, speed)
            : Method.CreateOperator<Lanes, Three>(viscosity, speed);
        faces = new FaceTerms(Method, problem.Conditions, viscosity);
        Constraints = new Constraints(Method, problem.Conditions, inviscid);
        slips = new SlipFaces(Method, Constraints);
        Level = new PressureLevel(Method, Constraints.IsClosed);
        Exchange = new GhostExchange(Method.Layout.Map, 1);
        Points = problem.Domain.Points;
        Input = new double[Method.Size];
        Output = new double[Method.Size];
    }

    public Discretisation Method { get; }

    public double Viscosity { get; }

    public CellOperator Cells { get; }

    public Constraints Constraints { get; }

    public PressureLevel Level { get; }

    public GhostExchange Exchange { get; }

    public Ranks Ranks => Method.Domain.Ranks;

    /// <summary>The operator is the sum of so many parts: batches of cells, then faces.</summary>
    public int Parts => Cells.Batches + faces.Faces.Length + slips.Faces.Length;

    /// <summary>Where the subdomain's nodes are now.</summary>
    public double[] Points { get; private set; }

    /// <summary>Work space with room for ghosts, shared by all who apply the operator: large cases cannot afford more.</summary>
    public double[] Input { get; }

    /// <inheritdoc cref="Input"/>
    public double[] Output { get; }

    /// <summary>Gives a local cell that is now inverted, or -1.</summary>
    public int Move(double[] points)
    {
        Points = points;
        faces.Update(points, []);
        return Cells.Move(points);
    }

    /// <inheritdoc cref="CellOperator.Convect"/>
    public void Convect(ReadOnlySpan<double> velocity, ReadOnlySpan<double> relative, double inertia, Span<double> load)
    {
        faces.Update(Points, relative);
        Cells.Convect(velocity, relative, inertia, load);
    }

    /// <summary>
    /// Updates the ghosts of <paramref name="input"/>, and leaves the product plus any load in the owned part of
    /// <see cref="Output"/>. Interior cells are worked on while the messages travel. Collective.
    /// </summary>
    /// <param name="load">This rank's contributions, to ghosts too.</param>
    public void Apply(in Terms terms, Span<double> input, ReadOnlySpan<double> load = default)
    {
        var (half, interior) = (Cells.InteriorBatches / 2, Cells.InteriorBatches);
        Exchange.BeginUpdate(input);
        if (load.IsEmpty)
            Array.Clear(Output);
        else
            load.CopyTo(Output);
        Cells.Apply(terms, input, Output, 0, half);
        Exchange.EndUpdate(input);
        Cells.Apply(terms, input, Output, interior, Cells.Batches);
        faces.Apply(terms, input, Output);
        slips.Apply(terms, input, Output);
        Exchange.BeginAccumulate(Output);
        Cells.Apply(terms, input, Output, half, interior);
        Exchange.EndAccumulate(Output);
    }

    /// <summary>Writes the matrices of a part's cells, one after another, row by row, and says which cells they are.</summary>
    /// <param name="matrices">Room for a batch's, or empty where only the cells are wanted.</param>
    public (int First, int Count) Matrices(in Terms terms, int part, Span<double> matrices)
    {
        var (face, slip) = (part - Cells.Batches, part - Cells.Batches - faces.Faces.Length);
        if (!matrices.IsEmpty)
        {
            if (face < 0)
                Cells.Matrices(terms, part, matrices);
            else if (slip < 0)
                faces.Matrix(terms, face, matrices);
            else
                slips.Matrix(terms, slip, matrices);
        }
        return face < 0 ? (part * Cells.Width, Math.Min(Cells.Width, Method.Domain.CellCount - part * Cells.Width))
            : ((slip < 0 ? faces.Faces[face] : slips.Faces[slip]).Cell, 1);
    }

    /// <summary>
    /// For each local velocity, the diagonal of the velocity block A, as a mean over its node. For each pressure, about that
    /// of the Schur complement D diag(A)⁻¹ G. Collective.
    /// </summary>
    public double[] Diagonal(Terms terms)
    {
        var (diagonal, schur) = (new double[Method.Size], Output);
        Cells.AddDiagonal(terms with { Convection = 0, Upwind = false }, diagonal);
        Exchange.Sum(diagonal);
        Array.Clear(schur);
        Cells.AddSchurDiagonal(diagonal, schur);
        Exchange.Sum(schur);
        Vectors.AddScaled(diagonal, 1, schur);

        // The pressures of ghost cells belong to no cell here, and fve's redundant ones may meet no free velocity.
        foreach (ref var value in diagonal.AsSpan())
            value = value == 0 ? 1 : value;
        return diagonal;
    }
}
