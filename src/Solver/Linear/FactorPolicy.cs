namespace ParFsi.Solver.Linear;

/// <summary>When factorisations pay. They stop doing so as they outgrow the memory, in 3D, and on many ranks.</summary>
public static class FactorPolicy
{
    // Plane fronts take about the memory of multigrid at any size, so the limit on triangles is for MUMPS alone.
    private const double MostTriangles = 600_000, MostTetrahedra = 90_000, MostRanks = 64;

    // As measured, in time steps by multigrid: factorising takes √N/1150 in the plane and N/4000 in space, for N unknowns.
    // Factors then save about two thirds of each step, and all of a matrix's column, which takes eight steps.
    private const double PlaneWork = 1.0 / 1150, SolidWork = 1.0 / 4000, SavedInStep = 2.0 / 3, SavedInColumn = 8;

    // Multigrid's own set-up, in its steps. In the plane the linear part of factorising takes as long.
    private const double SolidSetUp = 4;

    // The share of that work which lies in the fronts at the top of the tree, and so on one rank.
    private const double PlaneTop = 0.2, SolidTop = 0.4;

    // A complex matrix costs as much to factorise as the real one of so many times the cells.
    private const double PlaneComplex = 1.3, SolidComplex = 6;

    // PETSc's own factors solve several times faster than MUMPS's where fronts are small, but take one rank, and longer to make.
    private const double MostTrianglesForOwn = 100_000;

    // One rank eliminates each front. In 3D the few largest are much of the work, which MUMPS shares out.
    private const int MostSolidFrontRanks = 4;

    // The mesh's motion is solved for only a few times, so its factors pay at fewer vertices and ranks.
    private const double MostPlaneVertices = 200_000, MostSolidVertices = 20_000, MostMeshRanks = 16;

    /// <summary>Multigrid serves a steady flow so badly that its factors pay on any number of ranks.</summary>
    public static bool Affords(Workload work) => (work.Ranks <= MostRanks || work.Kind == SolveKind.Steady)
        && (work.Dimension == 3 ? work.Cells <= MostTetrahedra : work.HasFronts || work.Cells <= MostTriangles);

    /// <summary>Whether the solves to come win back the time of the factorisation.</summary>
    public static bool Repays(Workload work)
    {
        var (steps, top, setUp) = work.Dimension == 2
            ? (PlaneWork * Math.Sqrt(work.Unknowns), PlaneTop, 0)
            : (SolidWork * work.Unknowns, SolidTop, SolidSetUp);
        var saved = setUp + work.Solves * (work.Kind == SolveKind.Harmonic ? SavedInColumn : SavedInStep);
        return work.Kind == SolveKind.Steady || steps * (1 + top * (work.Ranks - 1)) <= saved;
    }

    public static bool AffordsMeshMotion(Subdomain domain) =>
        domain.Vertices.Map.Total <= (domain.Dimension == 2 ? MostPlaneVertices : MostSolidVertices)
        && domain.Ranks.Size <= MostMeshRanks && HasPetscFactors(domain);

    public static Workload AsComplex(Workload work) =>
        work with { Cells = work.Cells * (work.Dimension == 2 ? PlaneComplex : SolidComplex) };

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
