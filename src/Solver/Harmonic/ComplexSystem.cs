namespace ParFsi.Solver.Harmonic;

/// <summary>
/// (iΩM + A) v + G p = 0, D v = 0 for a real PETSc: real and imaginary parts alternate, and the imaginary equations change
/// sign, which makes the matrix symmetric. Every method is collective.
/// </summary>
internal sealed class ComplexSystem : IDisposable
{
    private readonly ReducedSystem system;
    private readonly FlowOperator flow;
    private readonly double omega;
    private readonly double[] load, first, second, third;
    private readonly double[][] work;
    private readonly IDisposable? inner;
    private readonly LinearMap? approximate;

    /// <param name="whole">Whether the complex matrix is factorised.</param>
    /// <param name="direct">Otherwise, whether the real matrix of a time step is; multigrid stands in for it if not.</param>
    public ComplexSystem(FlowOperator flow, double omega, PetscOptions options, bool whole, bool direct)
    {
        this.flow = flow;
        this.omega = omega;
        IsFactorised = whole;
        system = new ReducedSystem(flow, Terms.Stokes(omega), [], []);
        (load, work) = (new double[flow.Method.Size], NewState());
        (first, second, third) = (new double[system.Size], new double[system.Size], new double[system.Size]);
        var gmres = "-ksp_type fgmres -ksp_gmres_restart 40 -ksp_rtol 1e-7 -ksp_max_it 2000 ";
        var frontal = SolverChoice.FrontalFactors(flow.Method.Dimension, symmetric: true);
        if (whole)
        {
            Solver = new Krylov(options, "", gmres + frontal, WholeMatrix(), Multiply);
            return;
        }
        if (direct)
        {
            var matrix = SparseMatrix.Assemble(flow.Ranks, system.Size, system.Matrix(system.Terms));
            matrix.DeclareSymmetric(definite: false);
            var factors = new Krylov(options, "real_", "-ksp_type preonly " + frontal, matrix);
            (inner, approximate) = (factors, (input, output) => factors.Solve(input, output));
        }
        else
        {
            var segregated = new SegregatedPreconditioner(system, system.Terms, options);
            (inner, approximate) = (segregated, segregated.Apply);
        }
        Solver = new Krylov(options, "", gmres, Size, Multiply, Precondition);
    }

    public Krylov Solver { get; }

    public bool IsFactorised { get; }

    /// <summary>Of a reduced vector on this rank.</summary>
    public int Size => 2 * system.Size;

    /// <summary>Room for the real and the imaginary part of the local unknowns.</summary>
    public double[][] NewState() => [new double[flow.Method.Size], new double[flow.Method.Size]];

    /// <summary>Leaves one part of the equations' residual in the operator's output.</summary>
    public void Apply(double[][] state, int part)
    {
        flow.Exchange.Update(state[1 - part]);
        Array.Clear(load);
        flow.Cells.Apply(Terms.Inertia(part == 0 ? -omega : omega), state[1 - part], load, 0, flow.Cells.Batches);
        flow.Apply(Terms.Stokes(0), state[part], load);
    }

    public void Residual(double[][] state, Span<double> reduced)
    {
        for (var part = 0; part < 2; part++)
        {
            Apply(state, part);
            system.Reduce(flow.Output, [], first);
            for (var i = 0; i < first.Length; i++)
                reduced[2 * i + part] = part == 0 ? first[i] : -first[i];
        }
    }

    /// <summary>Adds a multiple of what a reduced vector stands for.</summary>
    public void Add(double[][] state, double factor, ReadOnlySpan<double> reduced)
    {
        for (var part = 0; part < 2; part++)
        {
            for (var i = 0; i < first.Length; i++)
                first[i] = reduced[2 * i + part];
            system.Expand(first, flow.Input, []);
            Vectors.AddScaled(state[part].AsSpan(0, system.Size), factor, flow.Input);
        }
    }

    public void Dispose()
    {
        Solver.Dispose();
        inner?.Dispose();
    }

    private void Multiply(ReadOnlySpan<double> input, Span<double> output)
    {
        Array.Clear(work[0]);
        Array.Clear(work[1]);
        Add(work, 1, input);
        Residual(work, output);
    }

    /// <summary>PRESB (Axelsson and others): two solves of a time step's equations leave eigenvalues between ½ and 1.</summary>
    private void Precondition(ReadOnlySpan<double> input, Span<double> output)
    {
        for (var i = 0; i < first.Length; i++)
            first[i] = input[2 * i] - input[2 * i + 1];
        approximate!(first, second);
        system.Expand(second, flow.Input, []);
        flow.Apply(Terms.Inertia(-omega), flow.Input);
        system.Reduce(flow.Output, [], first);
        for (var i = 0; i < first.Length; i++)
            first[i] -= input[2 * i + 1];
        approximate(first, third);
        for (var i = 0; i < first.Length; i++)
            (output[2 * i], output[2 * i + 1]) = (second[i] - third[i], third[i]);
    }

    private SparseMatrix WholeMatrix()
    {
        var unknowns = Numbering.Of(flow, 0, system.Size) with { Scales = system.Scales };
        var (real, imaginary) = (unknowns.Part(0), unknowns.Part(1));
        var matrix = SparseMatrix.Assemble(flow.Ranks, Size, matrix =>
        {
            matrix.AddCoupled(flow, Terms.Stokes(0), real);
            matrix.AddCoupled(flow, Terms.Stokes(0), imaginary, sign: -1);
            new OperatorBlock(flow, real, imaginary).AddTo(matrix, Terms.Inertia(-omega));
            new OperatorBlock(flow, imaginary, real).AddTo(matrix, Terms.Inertia(-omega));
        });
        matrix.DeclareSymmetric(definite: false);
        return matrix;
    }
}
