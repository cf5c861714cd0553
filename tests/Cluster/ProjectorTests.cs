using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Parallel;
using ParFsi.Solver.Equations;
using ParFsi.Solver.Frontal;
using ParFsi.Solver.Linear;
using ParFsi.Solver.TaylorHood;
using ParFsi.Solver.TaylorHood.Prisms;
using ParFsi.Structures;
using ParFsi.Studies;
using ParFsi.Studies.Problems;
using ParFsi.Studies.Scaling;

namespace ParFsi.Tests.Cluster;

public class ProjectorTests
{
    private static Case Plane => CaseFile.Load(Example.Case);

    private static Case Extruded => Plane with { Geometry = Plane.Geometry with { Length = 0.03 } };

    [Fact]
    public void Partitions_cover_the_mesh_and_grow_with_its_splits()
    {
        var mesh = Mesher.Generate(Plane.MeshRequest()).Mesh;
        var whole = Projector.Partitions(mesh, 0, 4096, ProjectedSolver.Factors).ToList();
        var split = Projector.Partitions(mesh, 2, 4096, ProjectedSolver.Factors).ToList();
        Assert.InRange(mesh.CellCount / whole[^1].Parts, 8, 15);
        Assert.All(whole, point => Assert.InRange(point.MaxCells * point.Parts, mesh.CellCount, 2L * mesh.CellCount));
        Assert.Equal(
            whole.Select(point => (16 * point.MaxCells, 4 * point.MaxHalo)),
            split.Select(point => (point.MaxCells, point.MaxHalo)));
        Assert.Equal(16, (double)split[^1].SerialEntries!.Value / whole[^1].SerialEntries!.Value, 0.01);
    }

    [Fact]
    public void The_mesh_is_split_until_the_most_parts_have_enough_cells()
    {
        var (projection, warnings) = Project(Plane, new() { MaxParts = 16 });
        Assert.Equal((ProjectedSolver.Factors, 16), (projection.Solver, projection.Points[^1].Parts));
        Assert.InRange(projection.Cells!.Value / 16, 5000, 20_000);
        Assert.Equal(projection.Cells, projection.Points[0].MaxCells);
        Assert.Empty(warnings);
        Assert.Equal(
            projection.Cells >> (2 * projection.Splits), Project(Plane, new() { MaxParts = 16, Splits = 0 }).Projection.Cells);
    }

    [Fact]
    public void It_says_when_its_case_would_get_another_solver_or_could_not_be_run()
    {
        var warnings = Project(Plane, new() { MaxParts = 16, Splits = 10 }).Warnings;
        Assert.Collection(warnings, text => Assert.Contains("multigrid", text), text => Assert.Contains("32-bit", text));
    }

    [Fact]
    public void Modes_along_z_end_where_ranks_no_longer_get_whole_columns()
    {
        var (mesh, (projection, warnings)) = (Study.Run.Mesh(Extruded).Mesh, Project(Extruded, new()));
        Assert.Equal((ProjectedSolver.Modes, 0), (projection.Solver, projection.Splits));
        Assert.InRange(mesh.CellCount / mesh.CellsPerColumn / projection.Points[^1].Parts, 4, 7);
        Assert.All(projection.Points, point => Assert.Equal(0, point.MaxCells % (3 * projection.Layers!.Value)));
        Assert.Contains("too few columns", Assert.Single(warnings));
    }

    [Theory, Trait("Category", "Validation")]
    [InlineData("bundle.toml", "Multigrid"), InlineData("bundle-2d.toml", "Multigrid"), InlineData("bundle-3d.toml", "Modes")]
    public void Each_bundle_of_the_jobs_is_large_enough_for_4096_ranks(string file, string solver)
    {
        var (projection, warnings) = Project(CaseFile.Load(Path.Combine(Command.Repository, "jobs", file)), new());
        Assert.Equal((solver, 4096), ($"{projection.Solver}", projection.Points[^1].Parts));
        Assert.InRange(projection.Points[^1].MaxCells, 5000, 50_000);
        Assert.Empty(warnings);
    }

    [Fact]
    public void The_serial_entries_are_those_of_the_solvers_own_plans() => OnRanks.Run(4, ComparePlans);

    private static void ComparePlans(Ranks ranks)
    {
        FlowEquations Equations(Case problem) => new(PreparedCase.Create(problem, ranks, new()).Problem.AtRest());
        double Projected(Case problem) =>
            Project(problem, new() { MaxParts = 4, Splits = 0 }).Projection.Points[^1].SerialEntries!.Value;

        var plane = Equations(Plane);
        var system = new RealSystem(100 * plane.Mass + plane.Stokes, isSymmetric: true, Structure.None);
        var real = LongestPath(new(ranks, system.Size, plane.Space.FirstPressure, system.Matrix()));
        Assert.InRange(Projected(Plane) / real, 0.8, 1.25);

        // Between end walls, the pressure's modes are one more than the layers, and the rest one fewer.
        var solid = Equations(Extruded);
        var columns = ((TaylorHoodSpace)solid.Space).Columns!;
        var problems = new PlaneProblems(solid, columns);
        real = (columns.Layers + 1) * LongestPath(problems.Plan(hasPressure: true))
            + (columns.Layers - 1) * LongestPath(problems.Plan(hasPressure: false));
        Assert.InRange(Projected(Extruded) / real, 0.8, 1.25);
    }

    /// <summary>On four ranks: the larger of the fronts of two pairs, and then the root's.</summary>
    private static double LongestPath(EliminationPlan plan)
    {
        double Entries(int level) => plan.Ranks.Max(plan.Fronts.Where(front => front.Partner == plan.Ranks.Rank + level)
            .Sum(front => front.Pivots * (front.Unknowns.Length - front.Pivots / 2.0)));
        return Entries(1) + Entries(2);
    }

    private static (ScalingProjection Projection, List<string> Warnings) Project(Case problem, ScalingProjection asked)
    {
        List<string> warnings = [];
        return (Projector.Project(Study.Run.Mesh(problem), new() { Ranks = 1 }, isTimed: false, asked, warnings), warnings);
    }
}
