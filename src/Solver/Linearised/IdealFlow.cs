namespace ParFsi.Solver.Linearised;

/// <summary>
/// Without viscosity only inertia and the pressure are left: (M + S) x = 0 for a unit acceleration, which is real.
/// </summary>
internal sealed class IdealFlow : LinearisedFlow
{
    private readonly Corrector corrector;

    public IdealFlow(FlowEquations equations, IReadOnlyList<Coordinate> coordinates, PetscOptions options, Timings timings)
        : base(equations, coordinates, equations.Problem.Observed, timings)
    {
        var problem = equations.Problem;
        var work = Workload.Of(problem, SolveKind.Harmonic, coordinates.Count);
        var choice = SolverChoice.For(work, FactorPolicy.HasFastFactors(problem));
        var system = new RealSystem(Equations.Mass + Equations.Stokes, isSymmetric: true, Structure.None);
        corrector = new(system, choice, options, timings, coordinates);
    }

    private protected override double[] Complement => corrector.Complement;

    public override void Dispose() => corrector.Dispose();

    private protected override Response Column(double[] complement, int coordinate) => new(
        Coordinates[coordinate], complement.AsSpan(coordinate * Coordinates.Count, Coordinates.Count).ToArray(),
        new double[Coordinates.Count], Fields: null);

    private protected override IEnumerable<Solution> Solve(Vibration[] vibrations) => vibrations.Select(Solve);

    private Solution Solve(Vibration vibration)
    {
        using var phase = Timings.Enter("linear solver");
        var (space, flow) = (Equations.Space, Imposed(vibration));
        var correction = corrector.Correct(flow[0], load: [], structure: [], norm: 0);
        vibration.Require(correction.Failure);
        Iterations += correction.Iterations;
        using var residual = space.Scratch.Take();
        corrector.System.Operator.Apply(flow[0].Fluid, residual);
        var mass = Forces(flow[0], residual, -1);

        // The pressure goes with the acceleration, which is a quarter period ahead of the velocity.
        var (real, imaginary) = (flow[0].Values, flow[1].Values);
        for (var cell = 0; cell < space.Domain.CellCount; cell++)
        {
            foreach (var index in space.Pressures(cell))
                (real[index], imaginary[index]) = (0, real[index] + imaginary[index]);
        }
        return new(flow, mass, Damping: new double[mass.Length]);
    }
}
