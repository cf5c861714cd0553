namespace ParFsi.Solver.Linear;

/// <summary>
/// iΩ M + A for a real PETSc, with A = σ M + J. Real and imaginary parts alternate, and the imaginary equations change sign,
/// which keeps a symmetric A symmetric. Every method is collective.
/// </summary>
internal sealed class ComplexSystem : IShiftedSystem
{
    // A + Ω M: the equations of a time step, which give the scales and precondition these.
    private readonly RealSystem step;
    private readonly FlowOperator real, imaginary;
    private readonly Factorisation stepFactors;
    private readonly double[] part;
    private readonly FlowState[] expanded;

    /// <param name="stepFactors">Of A + Ω M.</param>
    public ComplexSystem(FlowOperator real, double omega, bool isSymmetric, Factorisation stepFactors)
    {
        var mass = isSymmetric ? real.Equations.Mass : real.Equations.Mass.Stabilised;
        (this.real, imaginary, this.stepFactors) = (real, omega * mass, stepFactors);
        step = new RealSystem(real + imaginary, isSymmetric, Structure.None);
        (part, expanded) = (new double[step.Size], [new(real.Equations), new(real.Equations)]);
    }

    public int Size => 2 * step.Size;

    public bool IsSymmetric => step.IsSymmetric;

    /// <summary>The real (0) or the imaginary (1) part of the residual of a state's two parts.</summary>
    /// <param name="loads">Each with its factor.</param>
    public void Residual(FlowState[] state, (CellLoad, double)[] loads, int which, Span<double> residual)
    {
        using var load = step.Space.Scratch.TakeZeros();
        foreach (var (own, factor) in loads)
            own.AddTo(load, step.Equations.Cells.Elements, which, factor);
        step.Space.Exchange.Update(state[1 - which].Fluid);
        ((which == 0 ? -1 : 1) * imaginary).AddTo(load, state[1 - which].Fluid);
        real.Residual(state[which].Fluid, load, residual);
    }

    public void ReducedResidual(FlowState[] state, (CellLoad, double)[] loads, Span<double> reduced)
    {
        using var residual = step.Space.Scratch.Take();
        for (var which = 0; which < 2; which++)
        {
            Residual(state, loads, which, residual);
            step.Reduce(residual, [], part);
            for (var i = 0; i < part.Length; i++)
                reduced[2 * i + which] = which == 0 ? part[i] : -part[i];
        }
    }

    /// <summary>Adds a multiple of what a reduced vector stands for.</summary>
    public void Add(FlowState[] state, double factor, ReadOnlySpan<double> reduced)
    {
        using var change = step.Space.Scratch.Take();
        for (var which = 0; which < 2; which++)
        {
            for (var i = 0; i < part.Length; i++)
                part[i] = reduced[2 * i + which];
            step.Expand(part, change, []);
            Vectors.AddScaled(state[which].Fluid[..step.Size], factor, change);
        }
    }

    public void Multiply(ReadOnlySpan<double> x, Span<double> y)
    {
        expanded[0].Fluid.Clear();
        expanded[1].Fluid.Clear();
        Add(expanded, 1, x);
        ReducedResidual(expanded, [], y);
    }

    public Action<BlockMatrix> Matrix()
    {
        var unknowns = step.Unknowns([]);
        var (first, second, frozen) = (unknowns.Part(0), unknowns.Part(1), IsSymmetric ? real.SymmetricPart : real);
        return matrix =>
        {
            matrix.AddCoupled(frozen, first);
            matrix.AddCoupled(frozen, second, sign: -1);
            new OperatorBlock(step.Equations, first, second).AddTo(matrix, -1 * imaginary);
            new OperatorBlock(step.Equations, second, first).AddTo(matrix, -1 * imaginary);
        };
    }

    public FrontalPreconditioner Factorise(Border border)
    {
        var unknowns = step.Unknowns(border.Coordinates);
        var block = new OperatorBlock(step.Equations, unknowns, unknowns);
        Action<BlockMatrix> Part(int part) => matrix =>
        {
            if (part == 0)
                matrix.AddCoupled(IsSymmetric ? real.SymmetricPart : real, unknowns);
            else
                block.AddTo(matrix, imaginary);
            foreach (var (k, load) in border.Loads.Index())
                block.AddTo(matrix, step.FirstCoordinate + k, load, part);
        };
        return new(step, border.Coordinates, imaginary.Shift == 0 ? [Part(0)] : [Part(0), Part(1)]) { IsComplex = true };
    }

    public IPreconditioner Approximate(PetscOptions options) => stepFactors switch
    {
        Factorisation.Frontal => new Presb(this, step.Factorise(Border.None)),
        Factorisation.Petsc petsc => new Presb(
            this, new Factors(new Krylov(options, "real_", "-ksp_type preonly " + petsc.Options, step.Assemble(options.Ranks)))),
        _ => step.Scheme.CreatePreconditioner(step, real, imaginary, options) ?? new Presb(this, step.Approximate(options)),
    };

    private sealed class Factors(Krylov factors) : IPreconditioner
    {
        public void Apply(ReadOnlySpan<double> x, Span<double> y) => factors.Solve(x, y);

        public void Dispose() => factors.Dispose();
    }

    /// <summary>PRESB (Axelsson and others): two solves of a time step's equations leave eigenvalues between ½ and 1.</summary>
    private sealed class Presb(ComplexSystem system, IPreconditioner step) : IPreconditioner
    {
        private readonly double[] first = new double[system.step.Size], second = new double[system.step.Size];
        private readonly double[] source = new double[system.step.Size];

        public void Apply(ReadOnlySpan<double> x, Span<double> y)
        {
            for (var i = 0; i < source.Length; i++)
                source[i] = x[2 * i] - x[2 * i + 1];
            step.Apply(source, first);
            system.step.Multiply(-1 * system.imaginary, first, source);
            for (var i = 0; i < source.Length; i++)
                source[i] -= x[2 * i + 1];
            step.Apply(source, second);
            for (var i = 0; i < source.Length; i++)
                (y[2 * i], y[2 * i + 1]) = (first[i] - second[i], second[i]);
        }

        public void Dispose() => step.Dispose();
    }
}
