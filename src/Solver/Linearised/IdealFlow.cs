namespace ParFsi.Solver.Linearised;

/// <summary>
/// Without viscosity only inertia and the pressure are left: (M + S) x = 0 for a unit acceleration, which is real.
/// </summary>
internal sealed class IdealFlow : LinearisedFlow
{
    private readonly Corrector corrector;

    public IdealFlow(FlowProblem problem, IReadOnlyList<Coordinate> coordinates, PetscOptions options, Timings timings)
        : base(problem, coordinates, timings)
    {
        var choice = SolverChoice.For(Workload.Of(problem, SolveKind.Harmonic), FactorPolicy.HasFastFactors(problem.Domain));
        corrector =
            new(new RealSystem(Equations.Mass + Equations.Stokes, isSymmetric: true, Structure.None), choice.IsDirect, options, timings);
    }

    public override IEnumerable<Response> Solve(bool withFields) => Coordinates.Select((_, k) => Solve(k, withFields));

    public override void Dispose() => corrector.Dispose();

    private Response Solve(int coordinate, bool withFields)
    {
        using var phase = Timings.Enter("linear solver");
        var space = Equations.Space;
        Impose(coordinate);
        var correction = corrector.Correct(State[0], load: [], structure: [], norm: 0);
        Require(coordinate, correction.Failure);
        Iterations += correction.Iterations;
        using var residual = space.Scratch.Take();
        corrector.System.Operator.Apply(State[0].Fluid, residual);
        var mass = Forces(State[0], residual, -1);

        // The pressure goes with the acceleration, which is a quarter period ahead of the velocity.
        var (real, imaginary) = (State[0].Values, State[1].Values);
        for (var cell = 0; cell < space.Domain.CellCount; cell++)
        {
            foreach (var index in space.Pressures(cell))
                (real[index], imaginary[index]) = (0, real[index] + imaginary[index]);
        }
        return new(Coordinates[coordinate], mass, new double[mass.Length], withFields ? Fields() : null);
    }
}
