using ParFsi.Meshing;
using ParFsi.Parallel;
using ParFsi.Solver;
using ParFsi.Studies.Errors;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Matrices;

/// <summary>
/// Chooses the meshes of a matrix at one frequency: two for the estimate of its errors, and more until those meet a tolerance.
/// Every method is collective.
/// </summary>
/// <param name="solve">Takes a mesh, and whether its solve is to be reported.</param>
internal sealed class ErrorControl(MatrixPlan plan, double? frequency, Ranks ranks, Func<MeshLevel, bool, MatrixPair> solve)
{
    // The mesh that is split has this refinement, so the reported one is 1.5 times as fine as a run's, with a fifth of its error.
    private const double BeforeSplit = 0.75;

    // A section with more cells than this keeps its own sizes, which take under half the memory.
    private const double MostCellsToSplit = 180_000;

    // Refinement ends after so many meshes, or at so many times the cells of the first reported one.
    private const int MostMeshes = 40;
    private const double MostGrowth = 64;

    // The residual is cut to this share of what the tolerance would allow, so that one more estimate is enough.
    private const double Aim = 0.7;

    // An estimate from a coarse mesh may be far too large. So it is renewed once the residual has fallen to this share, or the
    // cells have grown by this factor.
    private const double LeastShare = 0.1, RoundGrowth = 3;

    private readonly Case problem = plan.Case;
    private int number = 1;

    public List<string> Warnings { get; } = [];

    /// <summary>The case's sizes, over those of the mesh that is reported at first.</summary>
    public static double Fineness(MatrixPlan plan, double? frequency) =>
        plan.Case.Matrix is { ErrorEstimate: false, Tolerance: null } ? 1
        : !plan.Case.MakesItsMesh ? 2
        : Splits(plan, frequency) ? 2 * BeforeSplit
        : 1;

    /// <summary>The two meshes whose difference gives an error, and the ratio of their sizes. Collective.</summary>
    /// <param name="number">Of the finer. The coarser has its negative.</param>
    /// <param name="factor">On the inflow that they are made for.</param>
    public static (MeshLevel Coarse, MeshLevel Fine, double Ratio) Pair(MatrixPlan plan, int number, double factor, Ranks ranks)
    {
        var (sizes, isGiven) = (plan.Case.Mesh, !plan.Case.MakesItsMesh);
        var isSplit = isGiven || ranks.Any(ranks.OnRoot(() => Splits(plan, null, factor)));
        var coarser = isGiven ? sizes : sizes.Finer(isSplit ? BeforeSplit : 1 / MeshLevel.Apart);
        var coarse = new MeshLevel(-number, coarser) { Factor = factor };
        return isSplit ? (coarse, coarse.Split(number), 2) : (coarse, new(number, sizes) { Factor = factor }, MeshLevel.Apart);
    }

    public MatrixPair Solve() => problem.Matrix is { ErrorEstimate: false, Tolerance: null }
        ? solve(new(0, problem.Mesh), true)
        : Solve(isSplit: !problem.MakesItsMesh || ranks.Any(ranks.OnRoot(() => Splits(plan, frequency))));

    private MatrixPair Solve(bool isSplit)
    {
        var (own, tolerance, isGiven) = (new MeshLevel(0, problem.Mesh), problem.Matrix.Tolerance, !problem.MakesItsMesh);
        var level = isGiven ? own : new MeshLevel(-1, problem.Mesh.Finer(isSplit ? BeforeSplit : 1 / MeshLevel.Apart));
        var (coarse, result) = (solve(level, isGiven), default(MatrixPair));
        try
        {
            var finer = isSplit ? level.Split(number++) : own;
            result = Estimate(coarse, finer, isSplit);
            var most = MostGrowth * Cells(result);
            while (result.RelativeError > tolerance && number < MostMeshes && Cells(result) < most)
            {
                (level, coarse) = isSplit && coarse.Solve.Residual is not null && plan.Span != SpanMethod.Mesh
                    ? Cut(level, coarse, Aim * tolerance.Value / result.RelativeError, most)
                    : (finer, result);
                finer = isSplit ? level.Split(number++) : new(number++, level.Sizes.Finer(MeshLevel.Apart));
                result = Estimate(coarse, finer, isSplit);
            }
        }
        catch (InputException) when (result is null && isSplit && !isGiven)
        {
            // There may still be memory for the case's own sizes.
            return Solve(isSplit: false);
        }
        catch (InputException refusal) when (result is not null || isGiven)
        {
            Warnings.Add(
                $"A finer mesh was not tried{(result is null ? ", so there is no error estimate" : "")}: {refusal.Message}");
        }
        Warnings.AddRange(result?.Doubts ?? []);
        if (tolerance is not null && !(result?.RelativeError <= tolerance))
        {
            var estimate = result is null ? "" : $": the estimated error is {result.RelativeError:G2}";
            Warnings.Add($"The tolerance of {tolerance:G3} was not met{FluidSolver.At(frequency)}{estimate}.");
        }
        return result ?? coarse;
    }

    private static double Cells(MatrixPair pair) => pair.Solve.Summary.Cells;

    /// <summary>
    /// Whether a mesh that is made for the case is the split one of a coarser. Sizes that the user gives are kept.
    /// </summary>
    private static bool Splits(MatrixPlan plan, double? frequency, double factor = 1)
    {
        var request = plan.Mesh(plan.Bodies, frequency, plan.Case.Mesh, factor).Request;
        return MeshLevel.Nests(plan.Case, request.Geometry.Dimension ?? 2)
            && plan.Case.Mesh is { Size: null, WallSize: null, Growth: null }
            && Mesher.EstimateCells(plan.Case.Outlined(request, plan.File))
            * Math.Pow(4, plan.Case.Mesh.Splits ?? 0) <= MostCellsToSplit;
    }

    private MatrixPair Estimate(MatrixPair coarse, MeshLevel finer, bool isSplit)
    {
        var (fine, ratio) = (solve(finer, true), isSplit ? 2 : MeshLevel.Apart);
        return fine.Against(coarse, fine.Solve.Order is { } order ? Convergence.AtOrder(order, ratio)
            : Convergence.Between(coarse.Solve.Residual, fine.Solve.Residual, ratio, SpatialScheme.Of(problem.Method)));
    }

    /// <summary>Divides the cells where the error is, until the residual has fallen to a share.</summary>
    /// <param name="most">The cells that the mesh may have once it is split.</param>
    private (MeshLevel, MatrixPair) Cut(MeshLevel level, MatrixPair pair, double share, double most)
    {
        var wanted = Math.Max(share, LeastShare) * pair.Solve.Residual!.Relative;
        var cells = Math.Min(RoundGrowth * Cells(pair), most / (plan.IsOnSection ? 4 : 1 << pair.Solve.Summary.Dimension));
        do
        {
            level = level.Cut(number++, pair.Solve.WorstCells);
            pair = solve(level, false);
        }
        while (pair.Solve.Residual!.Relative > wanted && number < MostMeshes && Cells(pair) < cells);
        return (level, pair);
    }
}
