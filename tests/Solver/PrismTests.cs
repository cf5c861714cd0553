using ParFsi.Cases;
using ParFsi.Parallel;
using ParFsi.Partition;
using ParFsi.Studies;
using ParFsi.Tests.Studies;

namespace ParFsi.Tests.Solver;

/// <summary>Extruded shapes, whose equations separate along z.</summary>
public class PrismTests
{
    private static Case Rod(params string[] settings) => SmallCases.Coaxial(
        ["geometry.length=0.04", "mesh.refinement=0.3", "matrix.error_estimate=false", .. settings]);

    [Fact]
    public void Between_slip_ends_a_rigid_tube_has_the_plane_matrix()
    {
        var plane = SmallCases.Coaxial("mesh.refinement=0.3").Matrix();
        var solid = Rod("boundary.front.type=slip", "boundary.back.type=slip").Matrix();
        Expect.Same(plane.Coefficients, solid.Coefficients, 1e-6, 1e-5);
    }

    [Fact]
    public void Prisms_and_their_tetrahedra_give_nearly_the_same_force()
    {
        var problem = Rod("time.steps=6", "boundary.inner.shape=sin(pi * z / 0.04)", "boundary.back.type=stress-free");
        var (prisms, tetrahedra) = (problem.Run(), (problem with { Sizing = Sizing.CheckpointVersion1 }).Run());
        Assert.Equal(tetrahedra.Cells, prisms.Cells);
        Assert.NotEqual(tetrahedra.Forces["inner"].Last[0], prisms.Forces["inner"].Last[0], 1e-9);
        Expect.Close(tetrahedra.Forces["inner"].Last[0], prisms.Forces["inner"].Last[0], 0.01);
    }

    /// <summary>On so many tetrahedra one step does not repay factors. Multigrid is then spoilt by an option.</summary>
    [Fact, Trait("Category", "Validation")]
    public void Factors_take_over_where_multigrid_stalls()
    {
        var problem = Rod("time.steps=1", "mesh.refinement=1.2") with { Sizing = Sizing.CheckpointVersion1 };
        var direct = (problem with { Method = new() { LinearSolver = LinearSolver.Direct } }).Run();
        var chosen = problem.Run("-velocity_pc_type", "none");
        Assert.InRange(chosen.IterationsPerStep, 100, 100 + 2 * direct.IterationsPerStep);
        Expect.Close(direct.Forces["inner"].Last[0], chosen.Forces["inner"].Last[0], 1e-4);
    }

    [Fact]
    public void The_iterations_do_not_grow_with_the_length_of_the_cells()
    {
        double Iterations(double length) => Rod("time.steps=4", $"geometry.length={length}").Run().IterationsPerStep;
        Assert.InRange(Iterations(4), 1, 1.3 * Math.Min(Iterations(0.04), 5));
    }

    [Fact]
    public void Every_rank_gets_whole_columns_or_else_there_is_a_warning()
    {
        var problem = Rod("mesh.refinement=1");
        var mesh = Study.Run.Mesh(problem).Mesh;
        var most = Partitioner.MostColumnParts(mesh);
        for (var ranks = 2; ranks <= most; ranks += 1 + ranks / 8)
        {
            var columns = Partitioner.Parts(mesh, ranks).Chunk(mesh.CellsPerColumn).Select(parts => parts.Distinct().Single());
            Assert.Equal(Enumerable.Range(0, ranks), columns.Distinct().Order());
        }
        Assert.Empty(CheckStudy.Run(problem, most).Warnings);
        Assert.Contains($"at most {most} ranks", Assert.Single(CheckStudy.Run(problem, most + 1).Warnings));
    }

    /// <summary>The runtime takes its heap's limit for the machine's memory. As tetrahedra these cells would not fit.</summary>
    [Fact]
    public void A_run_is_admitted_where_check_says_that_it_fits()
    {
        using var scratch = new Scratch();
        var problem = Rod("time.steps=1", "mesh.refinement=1.5", "method.linear_solver=direct");
        var limit = $"DOTNET_GCHeapHardLimit={(long)CheckStudy.Run(problem).Bytes:X}";
        scratch.Write("case.toml", CaseFile.ToToml(problem));
        Command.Run(1, scratch.Folder, "env", limit, Command.Program, "run", "case.toml", "--no-report").Expect(0);
    }

    [Theory, InlineData(2), InlineData(3)]
    public void Ranks_change_neither_the_results_nor_the_iterations(int ranks) => OnRanks.Run(ranks, AloneAndTogether);

    private static void AloneAndTogether(Ranks world)
    {
        using var alone = world.Split(world.Rank);
        var problem = Rod("time.steps=4", "boundary.inner.shape=sin(pi * z / 0.04)");
        var (run, matrix) = (RunStudy.Run(problem, new() { Ranks = world }), MatrixStudy.Run(problem, new() { Ranks = world }));
        if (!world.IsRoot)
            return;
        var serial = RunStudy.Run(problem, new() { Ranks = alone });
        Expect.Close(serial.Forces["inner"].Last[0], run.Forces["inner"].Last[0], 1e-5);
        Expect.Close(serial.IterationsPerStep, run.IterationsPerStep, 0.1);
        Expect.Same(MatrixStudy.Run(problem, new() { Ranks = alone }).Coefficients, matrix.Coefficients, 1e-6, 1e-5);
    }
}
