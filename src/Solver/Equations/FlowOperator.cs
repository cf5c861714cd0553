namespace ParFsi.Solver.Equations;

/// <summary>A combination of the equations' operators, such as s M + J, which is applied without a matrix.</summary>
internal readonly record struct FlowOperator(FlowEquations Equations, Weights Weights)
{
    /// <summary>s of s M + J.</summary>
    public double Shift => Weights.Mass;

    /// <summary>Tested as SUPG stabilisation does, where the discretisation has that.</summary>
    public FlowOperator Stabilised => this with { Weights = Weights with { Supg = true } };

    /// <summary>Without convection and its stabilisation.</summary>
    public FlowOperator SymmetricPart => this with { Weights = Weights with { Convection = 0, Newton = 0, Supg = false } };

    /// <summary>The block of the velocity on itself.</summary>
    public FlowOperator VelocityBlock => this with { Weights = Weights with { Pressure = 0 } };

    public static FlowOperator operator *(double s, FlowOperator a) => a with { Weights = default(Weights).Plus(s, a.Weights) };

    public static FlowOperator operator +(FlowOperator a, FlowOperator b) => a with { Weights = a.Weights.Plus(1, b.Weights) };

    /// <summary>y = A x, on the owned rows. It updates the ghosts of x. Collective.</summary>
    public void Apply(Span<double> x, Span<double> y) => Residual(x, [], y);

    /// <summary>r = A x + b, on the owned rows. It updates the ghosts of x, and works on while they travel. Collective.</summary>
    /// <param name="load">This rank's contributions to b, to ghosts too; or empty.</param>
    public void Residual(Span<double> x, ReadOnlySpan<double> load, Span<double> r)
    {
        var (cells, exchange, weights) = (Equations.Cells, Equations.Space.Exchange, Weights);
        var (half, interior) = (cells.InteriorBatches / 2, cells.InteriorBatches);
        exchange.BeginUpdate(x);
        if (load.IsEmpty)
            r.Clear();
        else
            load.CopyTo(r);
        cells.Apply(weights, x, r, 0, half);
        exchange.EndUpdate(x);
        cells.Apply(weights, x, r, interior, cells.Batches);
        foreach (var term in Equations.Terms.AsSpan(1))
            term.Apply(weights, x, r);
        exchange.BeginAccumulate(r);
        cells.Apply(weights, x, r, half, interior);
        exchange.EndAccumulate(r);
    }

    /// <summary>Adds this rank's contributions to A x to a load. The ghosts of x must be up to date.</summary>
    public void AddTo(Span<double> load, ReadOnlySpan<double> x)
    {
        foreach (var term in Equations.Terms)
            term.Apply(Weights, x, load);
    }

    /// <summary>
    /// For each local velocity, the diagonal of the velocity block A, as a mean over its node. For each pressure, about that
    /// of the Schur complement D diag(A)⁻¹ G. Collective.
    /// </summary>
    public double[] Diagonal()
    {
        var (space, cells) = (Equations.Space, Equations.Cells);
        var diagonal = new double[space.Size];
        cells.AddDiagonal(SymmetricPart.Weights, diagonal);
        space.Exchange.Sum(diagonal);
        using var schur = space.Scratch.TakeZeros();
        cells.AddSchurDiagonal(diagonal, schur);
        space.Exchange.Sum(schur);
        Vectors.AddScaled(diagonal, 1, schur);

        // The pressures of ghost cells belong to no cell here, and redundant ones may meet no free velocity.
        diagonal.AsSpan().Replace(0, 1);
        return diagonal;
    }
}
