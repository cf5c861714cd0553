namespace ParFsi.Solver.Linear;

/// <summary>Which preconditioners suit a case, and what they will cost.</summary>
public static class SolverChoice
{
    public static bool HasMumps => PetscRuntime.Has("mumps");

    public static bool HasHypre => PetscRuntime.Has("hypre");

    /// <summary>About how many unknowns a mesh of so many cells has.</summary>
    public static double Unknowns(Discretization method, int dimension, double cells) =>
        cells * (method == Discretization.Fve ? (dimension == 2 ? 4.5 : 7.3) : dimension == 2 ? 4.6 : 4.7);

    /// <summary>
    /// Factorisations stop paying as they outgrow the caches, sooner in 3D, and on many ranks. fve's projection is cheap, so
    /// in plane time steps only PETSc's own factors beat it.
    /// </summary>
    /// <param name="harmonic">For the frequency domain.</param>
    public static bool IsDirect(Case problem, int dimension, double cells, int ranks, bool harmonic = false) =>
        problem.Method.LinearSolver switch
        {
            LinearSolver.Automatic when problem.Method.Discretization == Discretization.Fve && !problem.Time.Steady =>
                dimension == 2 && !harmonic ? HasOwnFactors(dimension, cells, ranks)
                : cells <= (dimension == 2 ? 150_000 : 40_000) && ranks <= 16,
            LinearSolver.Automatic => cells <= (dimension == 2 ? 600_000 : 90_000) && (ranks <= 64 || problem.Time.Steady),
            var chosen => chosen == LinearSolver.Direct,
        };

    /// <summary>
    /// As <see cref="IsDirect(Case, int, double, int, bool)"/>, with the PETSc at hand. Without MUMPS, multigrid stands in
    /// wherever PETSc's own factors would not have been chosen.
    /// </summary>
    /// <param name="cost">How many times its cells the mesh counts for.</param>
    internal static bool IsDirect(Problem problem, bool harmonic = false, double cost = 1)
    {
        var domain = problem.Domain;
        if (!IsDirect(problem.Case, domain.Dimension, cost * domain.Cells.Map.Total, domain.Ranks.Size, harmonic))
            return false;
        if (problem.Case.Method.LinearSolver == LinearSolver.Automatic)
            return HasFastFactors(domain);
        return HasMumps || domain.Ranks.Size == 1 ? true : throw problem.Case.Error("method.linear_solver",
            "direct needs MUMPS on more than one rank, and this PETSc was built without it: leave the key out, or use one rank");
    }

    /// <summary>About how much memory all the ranks together will need.</summary>
    /// <param name="harmonic">For the frequency domain, whose factors are four times as large.</param>
    public static double Bytes(Case problem, int dimension, double cells, int ranks, bool harmonic = false)
    {
        var unknowns = Unknowns(problem.Method.Discretization, dimension, cells);
        var separable = problem.Method.Discretization == Discretization.Fve;
        var factors = dimension == 2 ? 60 * Math.Log2(unknowns + 2) : 200 * Math.Cbrt(unknowns);
        var unsymmetric = problem.Boundaries.Any(rule => rule.Condition is Inflow);

        // fve keeps more to precondition convection: that of a stream, or of a swing through ten wall layers.
        var convective = unsymmetric || problem.Boundaries.Any(rule => rule.Condition is Oscillating swing
            && swing.Amplitude > 10 * Math.Sqrt(problem.Fluid.KinematicViscosity / (Math.PI * swing.Frequency)));
        var each = IsDirect(problem, dimension, cells, ranks, harmonic)
            ? (1000 + factors) * (harmonic ? 3 : unsymmetric ? 1.6 : 1) * (separable ? 0.6 : 1)
            : (separable ? (dimension == 2 ? 380 : 280) : 1200 * dimension)
                * (harmonic ? 2.5 : separable && convective ? 1.5 : 1);
        return unknowns * each + ranks * 130e6;
    }

    /// <summary>The complex matrix is factorised where a real one of so many times the cells would be.</summary>
    internal static double HarmonicCost(int dimension) => dimension == 2 ? 1.3 : 6;

    /// <summary>Whether the PETSc at hand has factors that suit the mesh.</summary>
    internal static bool HasFastFactors(Subdomain domain) => HasMumps || HasOwnFactors(domain);

    /// <summary>
    /// Options that factorise a matrix for many solves. PETSc's own factors solve several times faster than MUMPS's where
    /// fronts are small, as on a plane mesh of moderate size, but they take one rank only, and longer to make.
    /// </summary>
    internal static string Factors(Subdomain domain, bool symmetric) =>
        HasOwnFactors(domain) ? OwnFactors(symmetric) : FrontalFactors(domain.Dimension, symmetric);

    /// <summary>
    /// MUMPS's, where PETSc has it. Saddle points delay pivots, which takes more room than MUMPS expects. On a plane mesh,
    /// minimum fill (2) orders as well as dissection, and sooner.
    /// </summary>
    internal static string FrontalFactors(int dimension, bool symmetric) => !HasMumps ? OwnFactors(symmetric) :
        $"-pc_type {(symmetric ? "cholesky" : "lu")} -pc_factor_mat_solver_type mumps -mat_mumps_icntl_14 100"
        + (dimension == 2 ? " -mat_mumps_icntl_7 2" : "");

    /// <summary>Options for one cycle of algebraic multigrid on a Laplacian.</summary>
    internal static string Multigrid(int dimension) => !HasHypre ? "-pc_type gamg" :
        "-pc_type hypre -pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i -pc_hypre_boomeramg_P_max 4"
        + $" -pc_hypre_boomeramg_strong_threshold {(dimension == 2 ? "0.25" : "0.5")} -pc_hypre_boomeramg_no_CF"
        + (dimension == 3 ? " -pc_hypre_boomeramg_agg_nl 1" : "")
        + " -pc_hypre_boomeramg_relax_type_down l1-Gauss-Seidel -pc_hypre_boomeramg_relax_type_up backward-l1-Gauss-Seidel";

    private static string OwnFactors(bool symmetric) =>
        $"-pc_type {(symmetric ? "cholesky" : "lu")} -pc_factor_mat_solver_type petsc -pc_factor_zeropivot 1e-300"
        + $" -pc_factor_mat_ordering_type {(PetscRuntime.Has("suitesparse") ? "amd" : "nd")}";

    private static bool HasOwnFactors(Subdomain domain) =>
        HasOwnFactors(domain.Dimension, domain.CellCount * domain.Order, domain.Ranks.Size);

    private static bool HasOwnFactors(int dimension, double cells, int ranks) => ranks == 1 && dimension == 2 && cells <= 100_000;
}
