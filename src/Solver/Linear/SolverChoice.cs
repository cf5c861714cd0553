namespace ParFsi.Solver.Linear;

public enum SolveKind { Transient, Steady, Harmonic }

/// <summary>What the choice of a preconditioner rests on. All but the flow's numbers are known before there is a mesh.</summary>
public sealed record Workload(SpatialScheme Scheme, LinearSolver Asked, SolveKind Kind, int Dimension, double Cells, int Ranks)
{
    // The fluid passes a tube at twice the speed of either.
    private const double Passing = 2;

    /// <inheritdoc cref="FlowProblem.HasStream"/>
    public bool HasStream { get; init; }

    /// <inheritdoc cref="FlowProblem.KeuleganCarpenter"/>
    public double KeuleganCarpenter { get; init; }

    /// <summary>Whether the elements are prisms, whose equations separate along z.</summary>
    public bool HasColumns { get; init; }

    /// <summary>About how many of the smallest cells the fluid crosses in a step.</summary>
    public double Courant { get; private init; }

    /// <summary>Of the smallest cell.</summary>
    public double Peclet { get; private init; }

    public double Unknowns => Cells * Scheme.UnknownsPerCell(Dimension);

    public Workload InFlow(double speed, double viscosity, double step, double shortestEdge) =>
        this with { Courant = CourantOf(speed, step, shortestEdge), Peclet = Passing * speed * shortestEdge / viscosity };

    internal static double CourantOf(double speed, double step, double shortestEdge) => Passing * speed * step / shortestEdge;

    internal static Workload Of(FlowProblem problem, SolveKind kind) =>
        new(problem.Scheme, problem.LinearSolver, kind, problem.Domain.Dimension, problem.Domain.Cells.Map.Total,
            problem.Domain.Ranks.Size)
        {
            HasStream = problem.HasStream,
            HasColumns = problem.Domain.HasColumns,
            KeuleganCarpenter = problem.KeuleganCarpenter,
        };
}

/// <summary>The one rule for a preconditioner, by which both the solver and the estimate of its memory go.</summary>
/// <param name="IsDirect">Whether it is the factors of the coupled matrix, and not the discretisation's own.</param>
/// <param name="IsConvective">Whether convection is strong enough to belong in it.</param>
public readonly record struct SolverChoice(bool IsDirect, bool IsConvective)
{
    // From this amplitude over the diameter on, an oscillation's convection rivals its inertia.
    private const double ConvectiveAmplitude = 0.3;

    // As measured: the runtime and the libraries of a rank; and the complex system over a real one, by factors and by multigrid.
    private const double BytesPerRank = 130e6, ComplexFactors = 3, ComplexMultigrid = 2.5;

    // Nested dissection fills N log N entries in the plane, and N^(4/3) in space. Measured bytes: of those, and beside them.
    private const double PlaneFill = 60, SolidFill = 200, BesideFactors = 1000;

    // LU over Cholesky, with all that does not grow by it.
    private const double UnsymmetricFactors = 1.6;

    /// <param name="hasFastFactors">Whether the PETSc at hand has factors that suit the mesh.</param>
    public static SolverChoice For(Workload work, bool hasFastFactors = true)
    {
        if (work.HasColumns)
            return new(IsDirect: false, IsConvective: false);
        var swings = work.Scheme.FollowsConvection(work);
        var isDirect = work.Asked == LinearSolver.Automatic
            ? hasFastFactors && !swings && work.Scheme.PrefersFactors(work)
            : work.Asked == LinearSolver.Direct;
        return new(isDirect, work.HasStream || work.KeuleganCarpenter > ConvectiveAmplitude || (swings && !isDirect));
    }

    /// <summary>About how much memory all the ranks together will need.</summary>
    public static double Bytes(Workload work)
    {
        var (choice, unknowns) = (For(work), work.Unknowns);
        var fill = work.Dimension == 2 ? PlaneFill * Math.Log2(unknowns + 2) : SolidFill * Math.Cbrt(unknowns);
        var ofFactors = (BesideFactors + fill) * (choice.IsConvective ? UnsymmetricFactors : 1);
        var each = work.Scheme.BytesPerUnknown(work, choice, ofFactors);
        var complex = work.Kind != SolveKind.Harmonic ? 1 : choice.IsDirect ? ComplexFactors : ComplexMultigrid;
        return unknowns * each * complex + work.Ranks * BytesPerRank;
    }
}
