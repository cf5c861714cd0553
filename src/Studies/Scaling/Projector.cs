using ParFsi.Meshing;
using ParFsi.Partition;
using ParFsi.Solver.Linear;

namespace ParFsi.Studies.Scaling;

/// <summary>Chooses the mesh and the solver of a projection, and counts its partitions.</summary>
internal static class Projector
{
    // With fewer cells to a part, METIS leaves parts empty.
    private const int LeastCells = 8;

    // About 20,000 unknowns. With fewer on a rank, messages outweigh the work of any solver.
    private const double EnoughCells = 5000;

    // Taylor–Hood's unknowns for each face of a separator: of triangles, of tetrahedra, and of one mode along z.
    private const double OnEdge = 5, OnFace = 6.5, OnEdgeOfMode = 6.5;

    /// <param name="run">A finished run of the case.</param>
    /// <param name="isTimed">Whether its times mean anything.</param>
    public static ScalingProjection Project(
        MeshedCase meshed, Summary run, bool isTimed, ScalingProjection asked, List<string> warnings)
    {
        var (mesh, work) = (meshed.Mesh, meshed.Workload(Study.Run, run.Ranks));
        var solver = Partitioner.KeepsColumns(mesh, run.Ranks) ? ProjectedSolver.Modes
            : SolverChoice.For(work).IsDirect ? ProjectedSolver.Factors
            : ProjectedSolver.Multigrid;
        var most = Counts(mesh, solver, asked.MaxParts).LastOrDefault();
        var endsEarly = most <= asked.MaxParts / 2;

        // Ranks get their parts before the splits, so no splits would fit a coarse mesh for more ranks.
        var splits = asked.Splits
            ?? (endsEarly ? 0 : Math.Max(0, (int)Math.Ceiling(Math.Log2(EnoughCells * most / meshed.Cells) / mesh.Dimension)));
        var projection = asked with
        {
            Splits = splits,
            Cells = (long)meshed.Cells << (mesh.Dimension * splits),
            Solver = solver,
            Layers = solver == ProjectedSolver.Modes ? (mesh.CellsPerColumn / 3) << (meshed.Splits + splits) : null,
        };

        if (endsEarly && most > 0)
        {
            warnings.Add($"The projection ends at {most} parts, since the mesh has too few "
                + (solver == ProjectedSolver.Modes ? "columns for more to solve by modes along z." : "cells for more."));
        }
        var last = work with { Cells = projection.Cells.Value, Ranks = Math.Max(1, most) };
        if (solver == ProjectedSolver.Factors && !SolverChoice.For(last).IsDirect)
        {
            warnings.Add($"The projection keeps the factors that were timed, but on {most} ranks its case would get multigrid. "
                + "To project that, give --set method.linear_solver=multigrid.");
        }
        if (last.Unknowns > int.MaxValue)
            warnings.Add("The projected case has more unknowns than 32-bit indices can number, so it could not be run.");
        var points = Partitions(mesh, meshed.Splits + splits, asked.MaxParts, solver);
        if (isTimed)
            points = points.Select(point => CostModel.Timed(point, run, projection));
        return projection with { Points = [.. points] };
    }

    /// <summary>Cuts a mesh into 1, 2, 4, … parts.</summary>
    /// <param name="splits">How often the ranks halve its edges afterwards, which multiplies the counts.</param>
    public static IEnumerable<ProjectedPoint> Partitions(Mesh mesh, int splits, int maxParts, ProjectedSolver solver)
    {
        var (cells, faces) = (1L << (mesh.Dimension * splits), 1L << ((mesh.Dimension - 1) * splits));

        // The factors of a mode are those of the plane, where an edge stands for two faces in each layer.
        var (problems, unknowns) = solver == ProjectedSolver.Modes && (mesh.CellsPerColumn / 3) << splits is var layers
            ? (CostModel.Modes(layers), OnEdgeOfMode * faces / (2 * layers))
            : (1, (mesh.Dimension == 2 ? OnEdge : OnFace) * faces);
        foreach (var count in Counts(mesh, solver, maxParts))
        {
            var parts = Partitioner.Parts(mesh, count);
            var counts = PartitionCounts.Of(mesh, parts, count);
            var most = counts.Max(part => part.Cells);
            yield return new(
                count, most * cells, (double)most * count / mesh.CellCount, counts.Max(part => part.Halo) * faces,
                counts.Max(part => part.Neighbours))
            {
                SerialEntries = solver == ProjectedSolver.Multigrid
                    ? null
                    : (long)(problems * unknowns * unknowns * SeparatorTree.LongestPath(mesh, parts, count)),
            };
        }
    }

    private static IEnumerable<int> Counts(Mesh mesh, ProjectedSolver solver, int maxParts) =>
        ScalingPlan.PowersOfTwo(Math.Min(maxParts, mesh.CellCount / LeastCells))
            .Where(count => solver != ProjectedSolver.Modes || Partitioner.KeepsColumns(mesh, count));
}
