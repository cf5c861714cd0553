namespace ParFsi.Solver.Operators;

/// <summary>Visits the matrix of one cell, row by row, with the unknown of each row.</summary>
internal delegate void CellVisitor(ReadOnlySpan<int> unknowns, Span<double> matrix);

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

    /// <summary>Visits matrices whose sum is the operator. A cell may come more than once.</summary>
    /// <param name="values">Whether the entries are wanted, and not only their places.</param>
    public void Visit(Terms terms, bool values, CellVisitor visitor)
    {
        var size = Method.SlotsPerCell * Method.SlotsPerCell;
        var (unknowns, matrices) = (new int[Method.SlotsPerCell], new double[Cells.Width * size]);
        void Show(int cell, int lane = 0)
        {
            Method.Slots(cell, unknowns);
            visitor(unknowns, matrices.AsSpan(lane * size, size));
        }
        for (var cell = 0; cell < Method.Domain.CellCount; cell++)
        {
            var (batch, lane) = Math.DivRem(cell, Cells.Width);
            if (lane == 0 && values)
                Cells.Matrices(terms, batch, matrices);
            Show(cell, lane);
        }
        for (var face = 0; face < faces.Faces.Length; face++)
        {
            faces.Matrix(terms, face, matrices.AsSpan(0, size));
            Show(faces.Faces[face].Cell);
        }
        for (var face = 0; face < slips.Faces.Length; face++)
        {
            slips.Matrix(terms, face, matrices.AsSpan(0, size));
            Show(slips.Faces[face].Cell);
        }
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
