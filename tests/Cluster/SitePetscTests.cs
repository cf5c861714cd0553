using ParFsi.Tests.Studies;

namespace ParFsi.Tests.Cluster;

/// <summary>A PETSc that was built with fewer packages, or whose packages do not work.</summary>
public sealed class SitePetscTests : IDisposable
{
    private static readonly string[] Bare = ["MOCK_WITHOUT=mumps hypre suitesparse"];
    private readonly MockSite site = new();

    public void Dispose() => site.Dispose();

    [Theory, InlineData(1), InlineData(2)]
    public void Without_MUMPS_and_hypre_a_matrix_is_the_same(int ranks)
    {
        var ofFve = ranks == 1 ? "type: cholesky" : "type: gamg";
        foreach (var (method, kind) in new[] { ("taylor-hood", "type: shell"), ("fve", ofFve) })
        {
            var setting = $"method.discretization={method}";
            var log = site.Parfsi(ranks, Bare, MockSite.Solve(
                "matrix", method, "--set", setting, "--", "-ksp_view", "-real_ksp_view", "-pressure_ksp_view")).Expect(0).Output;
            Assert.Contains(kind, log);
            Assert.DoesNotMatch("mumps|hypre", log);
            var usual = SmallCases.Coaxial("mesh.refinement=0.4", setting).Matrix().Coefficients[0];
            var found = site.Summary(method).Coefficients[0];
            Assert.Equal(1, found.Mass / usual.Mass, 1e-5);
            Assert.Equal(1, found.Damping / usual.Damping, 1e-5);
        }
    }

    [Fact]
    public void Without_MUMPS_a_direct_solver_on_several_ranks_is_refused_for_fve_alone()
    {
        var direct = MockSite.Solve("run", "out", "--set", "method.linear_solver=direct");
        var refused = site.Parfsi(2, Bare, [.. direct, "--set", "method.discretization=fve"]).Expect(2);
        Assert.Matches("method.linear_solver.*needs MUMPS", refused.Error);
        site.Parfsi(2, Bare, [.. direct, "--set", "time.steps=2"]).Expect(0);
    }

    [Theory, InlineData(1), InlineData(3), Trait("Category", "Validation")]
    public void Doctor_passes_without_MUMPS_and_hypre_and_says_what_that_costs(int ranks)
    {
        var log = site.Parfsi(ranks, Bare, "doctor").Expect(0).Output;
        Assert.All(["has no MUMPS", "has no hypre", "gamg"], text => Assert.Contains(text, log));
        Assert.DoesNotContain("/mumps", log);
    }

    [Fact]
    public void Doctor_names_a_solver_that_fails_and_one_that_is_wrong()
    {
        var error = site.Parfsi(1, [], "doctor", "--", "-ripple_pc_type", "broken", "-ksp_rtol", "0.3").Expect(1).Error;
        Assert.Matches("fve, multigrid: PETSc error .*broken", error);
        Assert.Contains("taylor-hood, matrix, multigrid: it found", error);
    }
}
