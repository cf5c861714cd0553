namespace ParFsi.Solver.Linearised;

/// <summary>(iΩ M + S) x = 0, with v = d(x) on the walls of one coordinate after another.</summary>
internal sealed class ViscousFlow : LinearisedFlow
{
    // Enough columns to read the factors at the speed of matrix products.
    private const int Block = 16;

    // A damping may be a thousandth of its mass, and is wanted to four digits.
    private static readonly Gmres Gmres = new(Tolerance: 1e-7, MostIterations: 2000, IsFlexible: true);

    private readonly double omega;
    private readonly ComplexSystem system;
    private readonly ShiftedSolver solver;

    public ViscousFlow(
        double omega, FlowProblem problem, IReadOnlyList<Coordinate> coordinates, PetscOptions options, Timings timings)
        : base(problem, coordinates, timings)
    {
        var (work, factors) =
            (Workload.Of(problem, SolveKind.Harmonic), Preconditioners.FrontalFactors(problem.Domain.Dimension, true));
        var ofStep = SolverChoice.For(work, FactorPolicy.HasFastFactors(problem.Domain)).IsDirect;

        // PETSc's own factors do not pivot, which the complex matrix needs.
        var whole =
            (Preconditioners.HasMumps && SolverChoice.For(FactorPolicy.AsComplex(work)).IsDirect) || options.IsGiven("-pc_type");
        this.omega = omega;
        system = new ComplexSystem(Equations.Stokes, omega, isSymmetric: true, ofStep ? factors : null);
        solver = new ShiftedSolver(system, Gmres, whole ? factors : null, options, timings);
    }

    public override IEnumerable<Response> Solve(bool withFields)
    {
        var (size, width) = (system.Size, solver.IsFactorised ? Math.Min(Block, Coordinates.Count) : 1);
        var (loads, solutions, norms) = (new double[width * size], new double[width * size], new double[width]);
        foreach (var block in Enumerable.Range(0, Coordinates.Count).Chunk(width))
        {
            using (Timings.Enter("linear solver"))
            {
                for (var k = 0; k < block.Length; k++)
                {
                    Impose(block[k]);
                    system.ReducedResidual(State, loads.AsSpan(k * size, size));
                    norms[k] = Vectors.Norm(Equations.Space.Ranks, loads.AsSpan(k * size, size));
                }
                if (solver.IsFactorised)
                    solver.Precondition(block.Length, loads, solutions);
            }
            for (var k = 0; k < block.Length; k++)
            {
                Finish(block[k], loads.AsSpan(k * size, size), solutions.AsSpan(k * size, size), norms[k]);
                yield return new(Coordinates[block[k]], Mass: Forces(1), Damping: Forces(0), withFields ? Fields() : null);
            }
        }
    }

    public override void Dispose() => solver.Dispose();

    /// <summary>GMRES checks what the factors gave against the true operator, and mends it if need be.</summary>
    private void Finish(int coordinate, Span<double> load, Span<double> solution, double norm)
    {
        using var phase = Timings.Enter("linear solver");
        Impose(coordinate);
        if (solver.IsFactorised)
        {
            system.Add(State, -1, solution);
            system.ReducedResidual(State, load);
        }
        var (iterations, failure) = solver.Solve(load, solution, norm);
        Require(coordinate, failure);
        Iterations += iterations + (solver.IsFactorised ? 1 : 0);
        system.Add(State, -1, solution);
        Equations.Level.Centre(State[0].Fluid);
        Equations.Level.Centre(State[1].Fluid);
    }

    /// <summary>For a unit velocity the force is −ρΩ (c + i m).</summary>
    private double[] Forces(int part)
    {
        using var residual = Equations.Space.Scratch.Take();
        system.Residual(State, part, residual);
        return Forces(State[part], residual, -omega);
    }
}
