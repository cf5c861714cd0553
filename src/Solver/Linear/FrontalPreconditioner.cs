namespace ParFsi.Solver.Linear;

/// <summary>The frontal factors of a real or a complex system. Every method is collective.</summary>
internal sealed class FrontalPreconditioner : IPreconditioner
{
    private readonly FrontalFactors factors;
    private readonly Action<BlockMatrix>[] fills;

    /// <param name="system">Gives the unknowns.</param>
    /// <param name="border">The number of coordinates that the fills tie to the walls, and that are not eliminated.</param>
    /// <param name="fills">What adds the real part, and any imaginary one.</param>
    public FrontalPreconditioner(RealSystem system, int border, params Action<BlockMatrix>[] fills)
    {
        var plan = new EliminationPlan(system.Space.Ranks, system.Size, system.Space.FirstPressure, fills[0], border);
        Garbage.Release(system.Space.Domain);
        this.fills = fills; 
        factors = new FrontalFactors(plan, fills.Length, system.IsSymmetric) { IsScaled = true }.Factorise(fills);  }

 /// <inheritdoc cref="FrontalFactors.Complement"/>
    public double[] Complement => factors.Complement;

    public void Apply(ReadOnlySpan<double> x, Span<double> y)
    {
        x.CopyTo(y);

        // A complex system has its imaginary equations negated.
        for (var i = 1; i < y.Length && fills.Length == 2; i += 2)
            y[i] = -y[i];
        factors.Solve(y, y);
    }

    /// <summary>Factorises the system as it now is, in the same order.</summary>
    public void Refactorise() => factors.Factorise(fills);

    public void Dispose() => factors.Dispose();
}
