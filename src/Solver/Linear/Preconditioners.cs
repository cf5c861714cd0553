namespace ParFsi.Solver.Linear;

/// <summary>PETSc's options for each kind of preconditioner, with the packages that the PETSc at hand has.</summary>
public static class Preconditioners
{
    private const string Shifted = "-sub_pc_factor_shift_type positive_definite ";

    public static bool HasMumps => PetscRuntime.Has("mumps");

    public static bool HasHypre => PetscRuntime.Has("hypre");

    internal static string IncompleteCholesky => Shifted + "-pc_type bjacobi -sub_pc_type icc";

    /// <param name="across">How the ranks' factors are joined: <c>bjacobi</c>, or with an overlap <c>asm</c>.</param>
    internal static string Incomplete(int fill, string across) =>
        Shifted + $"-sub_pc_type ilu -sub_pc_factor_mat_ordering_type rcm -sub_pc_factor_levels {fill} -pc_type {across}";

    /// <summary>For many solves with one matrix.</summary>
    internal static string Factors(Subdomain domain, bool symmetric) =>
        FactorPolicy.HasOwnFactors(domain) ? OwnFactors(symmetric) : Mumps(domain.Dimension, symmetric);

    /// <summary>
    /// MUMPS's, where PETSc has it. Saddle points delay pivots, which takes more room than MUMPS expects. On a plane mesh,
    /// minimum fill (2) orders as well as dissection, and sooner.
    /// </summary>
    internal static string Mumps(int dimension, bool symmetric) => !HasMumps ? OwnFactors(symmetric) :
        $"-pc_type {(symmetric ? "cholesky" : "lu")} -pc_factor_mat_solver_type mumps -mat_mumps_icntl_14 100"
        + (dimension == 2 ? " -mat_mumps_icntl_7 2" : "");

    /// <summary>One cycle of algebraic multigrid on a Laplacian.</summary>
    internal static string Multigrid(int dimension) => !HasHypre ? "-pc_type gamg" :
        "-pc_type hypre -pc_hypre_boomeramg_coarsen_type HMIS -pc_hypre_boomeramg_interp_type ext+i -pc_hypre_boomeramg_P_max 4"
        + $" -pc_hypre_boomeramg_strong_threshold {(dimension == 2 ? "0.25" : "0.5")} -pc_hypre_boomeramg_no_CF"
        + (dimension == 3 ? " -pc_hypre_boomeramg_agg_nl 1" : "")
        + " -pc_hypre_boomeramg_relax_type_down l1-Gauss-Seidel -pc_hypre_boomeramg_relax_type_up backward-l1-Gauss-Seidel";

    private static string OwnFactors(bool symmetric) =>
        $"-pc_type {(symmetric ? "cholesky" : "lu")} -pc_factor_mat_solver_type petsc -pc_factor_zeropivot 1e-300"
        + $" -pc_factor_mat_ordering_type {(PetscRuntime.Has("suitesparse") ? "amd" : "nd")}";
}
