namespace ParFsi.Solver.Linear;

/// <summary>The frontal factors of a real or a complex system. Every method is collective.</summary>
internal sealed class FrontalPreconditioner : IPreconditioner
{
    private readonly FrontalFactors factors;
    private readonly Action<BlockMatrix>[] fills;
    private readonly int size;
    private double[] part = [];

    /// <param name="system">Gives the unknowns.</param>
    /// <param name="border">The coordinates that the fills tie to the walls, and that are not eliminated.</param>
    /// <param name="fills">What adds the real part, and any imaginary one.</param>
    public FrontalPreconditioner(RealSystem system, IReadOnlyList<Coordinate> border, params Action<BlockMatrix>[] fills)
    {
        var kept = system.Equations.Plans;
        if (kept?.GetValueOrDefault(border) is not { } plan)
        {
            plan = new EliminationPlan(system.Space.Ranks, system.Size, system.Space.FirstPressure, fills[0], border.Count);
            kept?.Add(border, plan);
            Garbage.Release(system.Space.Domain);
        }
        (this.fills, size) = (fills, system.Size);
        factors = new FrontalFactors(plan, fills.Length, system.IsSymmetric) { IsScaled = true }.Factorise(fills);
    }

    /// <summary>Whether its vectors and its complement are complex, as they may be with real factors too.</summary>
    public bool IsComplex { get; init; }

    /// <inheritdoc cref="FrontalFactors.Complement"/>
    public double[] Complement =>
        IsComplex && fills.Length == 1 ? [.. factors.Complement.SelectMany(entry => new[] { entry, 0 })] : factors.Complement;

    public void Apply(ReadOnlySpan<double> x, Span<double> y)
    {
        x.CopyTo(y);

        // A complex system has its imaginary equations negated.
        for (var i = 1; i < y.Length && IsComplex; i += 2)
            y[i] = -y[i];
        if (!IsComplex || fills.Length == 2)
            factors.Solve(y, y);
        else
            SolveByParts(y);
    }

    /// <summary>Factorises the system as it now is, in the same order.</summary>
    public void Refactorise() => factors.Factorise(fills);

    public void Dispose() => factors.Dispose();

    private void SolveByParts(Span<double> values)
    {
        part = part.Length == size ? part : new double[size];
        for (var which = 0; which < 2; which++)
        {
            for (var i = 0; i < size; i++)
                part[i] = values[2 * i + which];
            factors.Solve(part, part);
            for (var i = 0; i < size; i++)
                values[2 * i + which] = part[i];
        }
    }
}
