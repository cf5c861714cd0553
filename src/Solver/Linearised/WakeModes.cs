using System.Numerics;

namespace ParFsi.Solver.Linearised;

/// <summary>
/// The free disturbances of a steady flow: (s M + J) x = 0. They are the eigenvectors of (σ M + J)⁻¹ M, with the eigenvalues
/// 1/(σ − s). Every method is collective.
/// </summary>
internal static class WakeModes
{
    // σ over the greatest speed over D, which is about the angular frequency of shedding.
    private const double Shedding = 0.75;

    // The endless fast modes gather at 0, where round-off would let them grow. They are ranked as if so much further right.
    private const double Fast = 1e-3;

    // The residual that a mode may keep: this share of its distance from the circle, and at least the second.
    private const double Share = 0.01, Least = 1e-6;

    // The residual, over the eigenvalue, of a mode that need only be known to be there.
    private const double Glimpsed = 0.05;

    private static readonly EigenSearch Thorough = new(Wanted: 1, Basis: 50, MostRestarts: 30), Brief = new(1, 16, 1);
    private static readonly Gmres Gmres = new(Tolerance: 1e-8, MostIterations: 2000, IsFlexible: true, Gmres.Convective);

    /// <summary>Without them, the search takes far longer than the steady flow.</summary>
    public static bool HasFactors(FlowProblem problem) => SolverChoice.For(
        Workload.Of(problem, SolveKind.Steady, solves: double.PositiveInfinity), FactorPolicy.HasFastFactors(problem)).IsDirect;

    /// <summary>
    /// s of the least stable; null if the search does not converge. For a real σ, σ/(σ − s) of all that decay lies in the circle
    /// through 0 and 1, so Arnoldi's method finds those that grow first, whatever their frequency.
    /// </summary>
    /// <param name="state">The one that the equations are linearised about.</param>
    public static Complex? Leading(FlowEquations equations, ReadOnlySpan<double> state, PetscOptions options, Timings timings)
    {
        using var phase = timings.Enter("wake modes");

        // In a creeping flow, diffusion sets the rates.
        var (problem, speed, diameter) = (equations.Problem, equations.Space.GreatestSpeed(state), equations.Problem.Diameter);
        var rate = (Shedding * speed + problem.Fluid.KinematicViscosity / diameter) / diameter;
        var system = new RealSystem(rate * equations.Mass + equations.Tangent, isSymmetric: false, Structure.None);
        var petsc = Preconditioners.Factors(problem.Domain, symmetric: false);
        var factors = Factorisation.For(problem, HasFactors(problem), options, petsc);
        using var solver = new ShiftedSolver(system, Gmres, factors, options, timings);
        void Invert(ReadOnlySpan<double> b, Span<double> x)
        {
            if (solver.Invert(b, x) is { } failure)
                throw new SimulationException($"for the modes of the flow, {failure}");
        }
        var (start, map) = Operator(system, Invert, rate);
        var values = Eigensolver.Solve(
            options, start, map, Thorough, theta => -(1 / (theta + Fast)).Real,
            theta => Math.Max(Least, Share * Math.Abs((theta - 0.5).Magnitude - 0.5)));
        return values is [var first, ..] && rate * (1 - 1 / first) is var s ? new Complex(s.Real, Math.Abs(s.Imaginary)) : null;
    }

    /// <summary>
    /// Whether a disturbance that does not oscillate is seen to grow, so that the flow would give way to another steady one.
    /// </summary>
    /// <param name="inverse">Of the system, whose σ is 0 or small.</param>
    public static bool Swerves(RealSystem system, LinearMap inverse, PetscOptions options)
    {
        if (!Eigensolver.IsFound)
            return false;
        var (start, map) = Operator(system, inverse, rate: 1);
        static double Leftness(Complex theta) => -theta.Real - Math.Abs(theta.Imaginary);
        return Eigensolver.Solve(options, start, map, Brief, Leftness, theta => Glimpsed * theta.Magnitude + double.Epsilon)
            is [var first, ..] && Leftness(first) > 0;
    }

    /// <summary>The map, times a rate, and a vector to start from.</summary>
    private static (double[], LinearMap) Operator(RealSystem system, LinearMap inverse, double rate)
    {
        var (space, mass) = (system.Space, rate * system.Equations.Mass.Stabilised);
        var (product, start) = (new double[system.Size], new double[system.Size]);
        void Apply(ReadOnlySpan<double> x, Span<double> y)
        {
            system.Multiply(mass, x, product);
            inverse(product, y);
        }

        // Noise has a part of every mode, and two steps take out what is no flow.
        for (var i = 0; i < space.FirstPressure; i++)
            start[i] = Math.Sin(Math.Pow(space.VelocityNodes.Ids[i / space.Components] % 100_003 * 3 + i % space.Components, 2));
        Apply(start, start);
        Apply(start, start);
        return (start, Apply);
    }
}
