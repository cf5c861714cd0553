namespace ParFsi.Solver.Linear;

/// <param name="Defect">The residual that it began with, over the one that would have needed no correction.</param>
/// <param name="Failure">The reason, if it failed.</param>
internal readonly record struct Correction(int Iterations, double Defect, string? Failure);

/// <summary>
/// Corrects one state after another so that each meets its equations. The preconditioner is kept from an earlier one, and built
/// again only once it has cost more iterations than that takes. Every method is collective.
/// </summary>
internal sealed class Corrector : IDisposable
{
    /// <summary>Of the residual, relative to the change in a step.</summary>
    public const double Tolerance = 1e-5;

    // What building takes, in iterations: of plane factors, and of all else.
    private const int PlaneFactorsCost = 100, BuildingCost = 200;

    // A shift that has changed by this share of itself needs a preconditioner of its own.
    private const double ShiftChange = 0.4;

    // So many iterations count as no excess. Without convection in it, the preconditioner's quality varies over a period, and a
    // new one seldom helps. Multigrid's iterations vary threefold anyway.
    private const int FewConvective = 4, FewSymmetric = 20, MultigridSpread = 3;

    // A short basis, or multigrid with factors in reserve, is given up after so many iterations. A solve has ten times as many.
    private const int Stalling = 100, MostIterations = 10 * Stalling;

    private readonly Func<bool, ShiftedSolver> build;
    private readonly double[] residual, correction, ofStructure;
    private ShiftedSolver solver;
    private bool isDirect, hasMatrix, hasReserve;
    private double builtShift;
    private int fewest, most, excess, builtBasis;

    /// <param name="border">Coordinates on which the Schur complement is wanted too.</param>
    public Corrector(RealSystem system, SolverChoice choice, PetscOptions options, Timings timings,
        IReadOnlyList<Coordinate> border)
    {
        (System, hasReserve) = (system, choice.HasReserve);
        (residual, correction, ofStructure) = (new double[system.Size], new double[system.Size], new double[system.Coordinates]);
        build = direct =>
        {
            var petsc = Preconditioners.Factors(system.Space.Domain, system.IsSymmetric);
            var factors = Factorisation.For(system.Equations.Problem, direct, options, petsc);
            (isDirect, hasMatrix) = (direct, factors is not Factorisation.None);
            hasReserve &= !hasMatrix;
            return new(system, Restart(), factors.WithBorder(border.Count == 0 ? Border.None : new(border, [])), options,
                timings);
        };
        solver = build(choice.IsDirect);
    }

    /// <inheritdoc cref="ShiftedSolver.Complement"/>
    public double[] Complement => solver.Complement;

    public RealSystem System { get; }

    /// <summary>That of the system as it was last factorised; null without factors.</summary>
    public LinearMap? Inverse => isDirect ? (b, x) => solver.Invert(b, x) : null;

    private Gmres Gmres
    {
        get
        {
            var usual = new Gmres(Tolerance, hasReserve ? Stalling : MostIterations, IsFlexible: isDirect);
            return (hasMatrix || most > Stalling ? null : System.Equations.Problem.Scheme.ShortBasis(System, usual)) ?? usual;
        }
    }

    /// <summary>Makes a state meet A x + b = 0, keeping its given values.</summary>
    /// <param name="structure">The residuals of the structure's own equations, without the fluid's force.</param>
    /// <param name="norm">Of the change to expect in the velocity.</param>
    /// <param name="reduction">Where not zero, only so much of the residual need be removed.</param>
    /// <param name="precision">The share of the tolerance to which the linear system is solved.</param>
    public Correction Correct(
        FlowState state, ReadOnlySpan<double> load, ReadOnlySpan<double> structure, double norm, double reduction = 0,
        double precision = 1)
    {
        var space = System.Space;
        using (var fluid = space.Scratch.Take())
        {
            System.Operator.Residual(state.Fluid, load, fluid);
            System.Reduce(fluid, structure, residual);
        }
        var size = Vectors.Norm(space.Ranks, residual);
        if (!double.IsFinite(size))
            return new(0, size, "the equations hold a value that is not a number");
        var (iterations, failure) = SolveWithRebuilds(precision * Math.Max(norm, reduction * size / Tolerance));

        using var change = space.Scratch.Take();
        System.Expand(correction, change, ofStructure);
        Vectors.AddScaled(state.Fluid[..space.Owned], -1, change);
        Vectors.AddScaled(state.Velocities[..ofStructure.Length], -1, ofStructure);
        System.Equations.Level.Centre(state.Fluid);
        return new(iterations, size == 0 ? 0 : size / (Tolerance * norm), failure);
    }

    /// <summary>
    /// The equations have changed so much that the next solve is to have a new preconditioner, unless this is unused.
    /// </summary>
    public void Renew() => excess = fewest == int.MaxValue ? 0 : int.MaxValue;

    public void Dispose() => solver.Dispose();

    private (int Iterations, string? Failure) SolveWithRebuilds(double scale)
    {
        var cost = System.Space.Dimension == 2 && isDirect ? PlaneFactorsCost : BuildingCost;
        if (excess > cost || builtBasis < Gmres.Basis || Math.Abs(System.Operator.Shift - builtShift) > ShiftChange * builtShift)
            solver.Rebuild(Restart());
        else if (!System.IsSymmetric)
            solver.Follow();

        var (isFresh, first) = (fewest == int.MaxValue, Solve(scale));
        if (first.Failure is null || (isFresh && builtBasis >= Gmres.Basis && !hasReserve))
            return first;
        if (hasReserve)
        {
            solver.Dispose();
            solver = build(true);
        }
        else
        {
            solver.Rebuild(Restart());
        }
        var second = Solve(scale);
        return (first.Iterations + second.Iterations, second.Failure);
    }

    private (int Iterations, string? Failure) Solve(double scale)
    {
        var (iterations, failure) = solver.Solve(residual, correction, scale);
        most = Math.Max(most, iterations);
        fewest = Math.Min(fewest, Math.Max(iterations, System.IsSymmetric ? FewSymmetric : FewConvective));
        excess += Math.Max(0, iterations - (isDirect ? fewest : MultigridSpread * fewest));
        return (iterations, failure);
    }

    /// <summary>Starts the account of a new preconditioner, and gives the GMRES that goes with it.</summary>
    private Gmres Restart()
    {
        (builtShift, builtBasis, fewest, excess) = (System.Operator.Shift, Gmres.Basis, int.MaxValue, 0);
        return Gmres;
    }
}
