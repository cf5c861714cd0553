using ParFsi.Cases;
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
        var small = new Workload(
            SpatialScheme.Of(new() { Discretization = method }), LinearSolver.Automatic, SolveKind.Transient, dimension, 5000, 1);
        Assert.True(SolverChoice.For(small).IsDirect);
        foreach (var ranks in new[] { 1, 2, 256 })
        {
            var work = small with { Cells = large, Ranks = ranks };
            Assert.False(SolverChoice.For(work).IsDirect);
            Assert.False(SolverChoice.For(work with { Kind = SolveKind.Harmonic }).IsDirect);
            Assert.True(SolverChoice.For(work with { Asked = LinearSolver.Direct }).IsDirect);
        }
    }
}
