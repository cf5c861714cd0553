using ParFsi.Cases;
using ParFsi.Tests.Studies;

namespace ParFsi.Tests.Cluster;

public class PetscOptionsTests
{
    [Theory, InlineData(1), InlineData(2)]
    public void Each_source_of_options_goes_over_the_defaults_and_over_the_sources_before_it(int ranks)
    {
        using var site = new MockSite();
        File.WriteAllText(site[".petscrc"], "-ksp_gmres_restart 17\n-ksp_max_it 1\n-for_another_program 1\n");
        File.WriteAllText(site["options"], "-ksp_rtol 3e-9\n-ksp_atol 1\n-ksp_misspelt\n");
        var log = site.Parfsi(
            ranks, ["PETSC_OPTIONS=-ksp_max_it 77 -ksp_rtol 0.5"],
            MockSite.Solve("run", "out", "--", "-options_file", "options", "-ksp_atol", "1e-40", "-ksp_view")).Expect(0).Output;
        Assert.All(["restart=17", "iterations=77", "relative=3e-09", "absolute="], text => Assert.Contains(text, log));
        Assert.DoesNotContain("absolute=1.,", log);
        Assert.Equal(
            [
                "PETSc did not use the option -ksp_misspelt: check its spelling and its prefix.",
                "PETSc took the option -ksp_gmres_restart 17 from PETSC_OPTIONS or a .petscrc.",
                "PETSc took the option -ksp_max_it 77 from PETSC_OPTIONS or a .petscrc.",
            ],
            site.Summary("out").Warnings.Where(warning => warning.StartsWith("PETSc", StringComparison.Ordinal)).Order());
    }

    [Fact]
    public void A_bad_option_from_the_environment_is_named()
    {
        using var site = new MockSite();
        var error = site.Parfsi(2, ["PETSC_OPTIONS=-ksp_type nonsense"], MockSite.Solve("matrix", "out")).Expect(2).Error;
        Assert.Contains("PETSC_OPTIONS or a .petscrc: -ksp_type nonsense", error);
    }

    [Fact]
    public void A_file_of_options_holds_for_its_own_study_only()
    {
        using var scratch = new Scratch();
        var problem = SmallCases.Coaxial("mesh.refinement=0.4", "method.linear_solver=multigrid");
        var file = scratch.Write("options", "-ksp_max_it 1\n");
        Assert.Throws<SimulationException>(() => problem.Matrix("-options_file", file));
        Assert.Equal(RunStatus.Finished, problem.Matrix().Status);
        Assert.Contains("no file", Assert.Throws<InputException>(() => problem.Matrix("-options_file", scratch["none"])).Message);
    }
}
