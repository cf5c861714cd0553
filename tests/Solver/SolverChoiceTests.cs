using ParFsi.Cases;
using ParFsi.Solver.Linear;
using static ParFsi.Cases.Discretization;

namespace ParFsi.Tests.Solver;

public class SolverChoiceTests
{
    [Theory]
    [InlineData(TaylorHood, 2, 1e6), InlineData(TaylorHood, 3, 2e5), InlineData(Fve, 2, 2e5), InlineData(Fve, 3, 1e5)]
    public void Large_cases_get_multigrid_unless_they_ask_for_factors(Discretization method, int dimension, double large)
    {
        var automatic = Setups.Case(method, 0.01);
        var direct = automatic with { Method = automatic.Method with { LinearSolver = LinearSolver.Direct } };
        Assert.True(SolverChoice.IsDirect(automatic, dimension, 5000, ranks: 1));
        foreach (var ranks in new[] { 1, 2, 256 })
        {
            Assert.False(SolverChoice.IsDirect(automatic, dimension, large, ranks));
            Assert.False(SolverChoice.IsDirect(automatic, dimension, large, ranks, harmonic: true));
            Assert.True(SolverChoice.IsDirect(direct, dimension, large, ranks));
        }
    }
}
