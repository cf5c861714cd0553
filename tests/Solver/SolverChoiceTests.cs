using ParFsi.Cases;
using ParFsi.Partition;
using ParFsi.Solver;
using ParFsi.Solver.Linear;
using static ParFsi.Cases.Discretization;

namespace ParFsi.Tests.Solver;

public class SolverChoiceTests
{
    [Theory]
    [InlineData(TaylorHood, 2, 1e6), InlineData(TaylorHood, 3, 2e5), InlineData(Fve, 2, 2e5), InlineData(Fve, 3, 1e5)]
    public void Large_cases_get_multigrid_unless_they_ask_for_factors(Discretization method, int dimension, double large)
    {
        var small = Work(method, dimension, 5000) with { HasFronts = method == TaylorHood && dimension == 3 };
        Assert.True(SolverChoice.For(small).IsDirect);
        foreach (var ranks in new[] { 1, 2, 256 })
        {
            var work = small with { Cells = large, Ranks = ranks };
            Assert.False(SolverChoice.For(work).IsDirect);
            Assert.False(SolverChoice.For(work with { Kind = SolveKind.Harmonic }).IsDirect);
            Assert.True(SolverChoice.For(work with { Asked = LinearSolver.Direct }).IsDirect);
        }
    }

    [Fact]
    public void Plane_fronts_serve_any_size_but_not_any_number_of_ranks()
    {
        var large = Work(TaylorHood, 2, 3e6) with { Solves = 200, Ranks = 8 };
        Assert.True(SolverChoice.For(large).IsDirect);
        Assert.False(SolverChoice.For(large with { Ranks = 256 }).IsDirect);
    }

    [Fact]
    public void Factors_are_weighed_against_the_solves_to_come()
    {
        var work = Work(TaylorHood, 3, 40_000);
        Assert.False(SolverChoice.For(work with { Solves = 10 }).IsDirect);
        Assert.True(SolverChoice.For(work with { Solves = 500 }).IsDirect);
        Assert.False(SolverChoice.For(work with { Solves = 500, Ranks = 32 }).IsDirect);
        Assert.True(SolverChoice.For(work with { Solves = 10, Kind = SolveKind.Steady }).IsDirect);
        Assert.False(SolverChoice.For(work with { Solves = 2, Kind = SolveKind.Harmonic }).IsDirect);
        Assert.True(SolverChoice.For(work with { Solves = 30, Kind = SolveKind.Harmonic }).IsDirect);
    }

    /// <summary>A tetrahedron's vertices all meet. Dissecting a cube of n³ vertices fills as n⁴, with fronts of n².</summary>
    [Fact]
    public void The_fill_is_counted_on_the_mesh()
    {
        var box = SimpleMeshes.Box(3, 1, Fve);
        Assert.Equal(new Fill(10, 4), Fill.Of(box with { Cells = box.Cell(0).ToArray() }));
        var (coarse, fine) = (Fill.Of(SimpleMeshes.Box(3, 10, Fve)), Fill.Of(SimpleMeshes.Box(3, 20, Fve)));
        Assert.InRange(fine.Tallest, 21 * 21, 3 * 21 * 21);
        Expect.Close(fine.Entries, coarse.Finer(3, 2).Entries, 0.25);
    }

    private static Workload Work(Discretization method, int dimension, double cells) => new(
        SpatialScheme.Of(new() { Discretization = method }), LinearSolver.Automatic, SolveKind.Transient, dimension, cells, 1);
}
