namespace ParFsi.Solver.Linearised;

/// <summary>Solves a <see cref="Linearisation"/> for one coordinate after another.</summary>
internal sealed class ViscousFlow : LinearisedFlow
{
    // Enough columns to read the factors at the speed of matrix products.
    private const int Block = 16;

    // A damping may be a thousandth of its mass, and is wanted to four digits.
    private static readonly Gmres Gmres = new(Tolerance: 1e-7, MostIterations: 2000, IsFlexible: true);

    // With factors in reserve, multigrid is given up after a few times its usual iterations.
    private const int Stalling = 300;

    private readonly Linearisation linear;
    private readonly PetscOptions options;
    private ComplexSystem system;
    private ShiftedSolver solver;
    private Workload? reserve;

    public ViscousFlow(Linearisation linear, PetscOptions options, Timings timings)
        : base(linear.Jacobian.Equations, linear.Border.Coordinates, linear.Observed, timings)
    {
        (this.linear, this.options) = (linear, options);

        // Multigrid serves convection so badly that factors always repay.
        var work = Workload.Of(Equations.Problem, SolveKind.Harmonic, Coordinates.Count);
        (system, solver, reserve) = Build(Equations.Problem.HasStream ? work.Endless : work);
    }

    private protected override double Rate => linear.S.Magnitude;

    private protected override double[] Complement => solver.Complement;

    public override void Dispose() => solver.Dispose();

    private protected override Response Column(double[] complement, int coordinate)
    {
        double[] Part(int part) =>
            [.. Coordinates.Select((_, k) => complement[2 * (coordinate * Coordinates.Count + k) + part] / Rate)];
        var (mass, damping) = (Part(1), Part(0));
        AddTurning(coordinate, 1, mass, damping);
        return new(Coordinates[coordinate], mass, damping, Fields: null);
    }

    private protected override IEnumerable<Solution> Solve(Vibration[] vibrations)
    {
        var (size, width) = (system.Size, solver.SolvesInBlocks ? Math.Min(Block, vibrations.Length) : 1);
        var (loads, solutions, norms) = (new double[width * size], new double[width * size], new double[width]);
        foreach (var block in vibrations.Chunk(width))
        {
            using (Timings.Enter("linear solver"))
            {
                for (var k = 0; k < block.Length; k++)
                {
                    system.ReducedResidual(Imposed(block[k]), Loads(block[k]), loads.AsSpan(k * size, size));
                    norms[k] = Vectors.Norm(Equations.Space.Ranks, loads.AsSpan(k * size, size));
                }
                if (solver.SolvesInBlocks)
                    solver.Precondition(block.Length, loads, solutions);
            }
            for (var k = 0; k < block.Length; k++)
            {
                var flow = Finish(block[k], loads.AsSpan(k * size, size), solutions.AsSpan(k * size, size), norms[k]);
                var (mass, damping) = (Forces(block[k], flow, 1), Forces(block[k], flow, 0));
                foreach (var turned in linear.Turning)
                    AddTurning(turned.Key, block[k].Velocity(turned.Key), mass, damping);
                yield return new(flow, mass, damping);
            }
        }
    }

    /// <summary>At fixed places, so that they do not depend on how the mesh moves.</summary>
    private protected override Snapshot Fields(int coordinate, FlowState[] flow)
    {
        if (linear.Swept?.Invoke(coordinate) is { } swept)
        {
            Vectors.AddScaled(flow[0].Fluid, -(1 / linear.S).Real, swept);
            Vectors.AddScaled(flow[1].Fluid, -(1 / linear.S).Imaginary, swept);
        }
        var own = base.Fields(coordinate, flow);
        var eddies = linear.Steady is { } steady ? NodalFields.Eddies(Equations, steady) : [];
        return own with { Fields = [.. own.Fields, .. eddies] };
    }

    private (ComplexSystem, ShiftedSolver, Workload? Reserve) Build(Workload work)
    {
        var (problem, isSymmetric) = (Equations.Problem, !work.HasStream);
        var petsc = Preconditioners.Mumps(work.Dimension, isSymmetric);
        var ofStep = SolverChoice.For(work, FactorPolicy.HasFastFactors(problem));

        // PETSc's own factors do not pivot, which the complex matrix needs in its real form.
        var isReal = linear.S.Imaginary == 0 && work.HasFronts;
        var whole = SolverChoice.For(isReal ? work : FactorPolicy.AsComplex(work), work.HasFronts || Preconditioners.HasMumps);
        var factors = Factorisation.For(problem, whole.IsDirect, options, petsc).WithBorder(linear.Border);
        var stepFactors = Factorisation.For(problem, ofStep.IsDirect, options, petsc);
        var complex =
            new ComplexSystem(linear.S.Real * Equations.Mass + linear.Jacobian, linear.S.Imaginary, isSymmetric, stepFactors);
        var gmres = ofStep.HasReserve ? Gmres with { MostIterations = Stalling }
            : isSymmetric ? Gmres
            : Gmres with { Basis = Gmres.Convective };
        return (complex, new(complex, gmres, factors, options, Timings), ofStep.HasReserve ? work.Endless : null);
    }

    /// <summary>GMRES checks what a block's solve gave against the true operator, and mends it if need be.</summary>
    private FlowState[] Finish(Vibration vibration, Span<double> load, Span<double> solution, double norm)
    {
        using var phase = Timings.Enter("linear solver");
        var flow = Imposed(vibration);
        if (solver.SolvesInBlocks)
        {
            system.Add(flow, -1, solution);
            system.ReducedResidual(flow, Loads(vibration), load);
        }
        var (iterations, failure) = solver.Solve(load, solution, norm);
        if (failure is not null && reserve is not null)
        {
            Iterations += iterations;
            solver.Dispose();
            (system, solver, reserve) = Build(reserve);
            (iterations, failure) = solver.Solve(load, solution, norm);
        }
        vibration.Require(failure);
        Iterations += iterations + (solver.SolvesInBlocks ? 1 : 0);
        system.Add(flow, -1, solution);
        Equations.Level.Centre(flow[0].Fluid);
        Equations.Level.Centre(flow[1].Fluid);
        return flow;
    }

    private (CellLoad, double)[] Loads(Vibration vibration) =>
        [.. linear.Border.Loads.Select((load, k) => (load, Factor: vibration.Velocity(k))).Where(own => own.Factor != 0)];

    private void AddTurning(int coordinate, double velocity, double[] mass, double[] damping)
    {
        foreach (var (row, force) in linear.Turning[coordinate].Where(entry => entry.Row < mass.Length))
        {
            var added = -velocity * force / linear.S / Rate;
            (mass[row], damping[row]) = (mass[row] + added.Imaginary, damping[row] + added.Real);
        }
    }

    private double[] Forces(Vibration vibration, FlowState[] flow, int part)
    {
        using var residual = Equations.Space.Scratch.Take();
        system.Residual(flow, Loads(vibration), part, residual);
        return Forces(flow[part], residual, -Rate);
    }
}
