namespace ParFsi.Solver.Linear;

/// <summary>
/// Up to what size factorisations pay. They stop doing so as they outgrow the caches, sooner in 3D, and on many ranks.
/// </summary>
public static class FactorPolicy
{
    private const double MostTriangles = 600_000, MostTetrahedra = 90_000, MostRanks = 64;

    // PETSc's own factors solve several times faster than MUMPS's where fronts are small, but take one rank, and longer to make.
    private const double MostTrianglesForOwn = 100_000;

    // One rank eliminates each front. In 3D the few largest are much of the work, which MUMPS shares out.
    private const int MostSolidFrontRanks = 4;

    // The mesh's motion is solved for only a few times, so its factors pay at fewer vertices and ranks.
    private const double MostPlaneVertices = 200_000, MostSolidVertices = 20_000, MostMeshRanks = 16;

    /// <summary>Multigrid serves a steady flow so badly that its factors pay on any number of ranks.</summary>
    public static bool Affords(Workload work) => work.Cells <= (work.Dimension == 2 ? MostTriangles : MostTetrahedra)
        && (work.Ranks <= MostRanks || work.Kind == SolveKind.Steady);

    public static bool AffordsMeshMotion(Subdomain domain) =>
        domain.Vertices.Map.Total <= (domain.Dimension == 2 ? MostPlaneVertices : MostSolidVertices)
        && domain.Ranks.Size <= MostMeshRanks && HasPetscFactors(domain);

    /// <summary>The complex matrix costs as much to factorise as the real one of so many times the cells.</summary>
    public static Workload AsComplex(Workload work) => work with { Cells = work.Cells * (work.Dimension == 2 ? 1.3 : 6) };

    public static bool HasOwnFactors(int dimension, double cells, int ranks) =>
        ranks == 1 && dimension == 2 && cells <= MostTrianglesForOwn;

    /// <summary>A curved cell counts as two.</summary>
    public static bool HasOwnFactors(Subdomain domain) =>
        HasOwnFactors(domain.Dimension, domain.CellCount * domain.Order, domain.Ranks.Size);

    /// <summary>Whether any factors at hand suit the problem.</summary>
    public static bool HasFastFactors(FlowProblem problem) => HasFronts(problem) || HasPetscFactors(problem.Domain);

    public static bool HasFronts(FlowProblem problem) => problem.Scheme.SuitsFronts && Blas.IsFound
        && (problem.Domain.Dimension == 2 || problem.Domain.Ranks.Size <= MostSolidFrontRanks || !Preconditioners.HasMumps);

    private static bool HasPetscFactors(Subdomain domain) => Preconditioners.HasMumps || HasOwnFactors(domain);
}
