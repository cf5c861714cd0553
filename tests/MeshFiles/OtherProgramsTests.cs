using ParFsi.Cases;
using static ParFsi.Tests.MeshFiles.MeshFacts;

namespace ParFsi.Tests.MeshFiles;

/// <summary>Other people's files, from the folder that PARFSI_MESHES names.</summary>
public class OtherProgramsTests
{
    [SkippableTheory]
    [InlineData("gridap_elastic_flag.msh", "fluid", "cylinder inlet interface noSlip outlet")]
    [InlineData("skfem_cylinder_stokes.msh", null, "boundary_1")]
    [InlineData("pyfr_inc_cylinder.msh", null, "inlet outlet wall")]
    [InlineData("redbkit_dfg3d_L0.msh", null, "10 2 3 6")]
    [InlineData("solverlab_naca25.med", null, "Airfoil_boundary Bottom Inlet Outlet Top")]
    [InlineData("meshio_cylinder.med", null, "Top Top and down boundary_1")]
    public void A_file_gives_its_boundaries_to_both_methods(string name, string? region, string boundaries)
    {
        var problem = CaseOf(Find(name) with { Region = region });
        foreach (var method in new[] { problem, problem.Fve() })
            Assert.Equal(boundaries, string.Join(' ', method.Load().Mesh.Boundaries.Order(StringComparer.Ordinal)));
    }

    [SkippableFact]
    public void The_cylinder_of_the_3D_benchmark_has_its_published_size()
    {
        var cylinder = CaseOf(Find("redbkit_dfg3d_L0.msh")).Load().Mesh.Shape("6");
        Near(0.1, cylinder.Diameter, 1e-4);
        Near(Math.PI / 4 * 0.1 * 0.1 * 0.41, cylinder.Volume, 1e-4);
    }

    [SkippableFact]
    public void A_group_of_nodes_is_a_boundary_where_the_case_names_it() =>
        Assert.Contains("Side", CaseOf(Find("meshio_cylinder.med"), new BoundaryRule("Side", new Slip())).Load().Mesh.Boundaries);

    private static MeshFile Find(string name)
    {
        var folder = Environment.GetEnvironmentVariable("PARFSI_MESHES");
        Skip.If(folder is null, "PARFSI_MESHES is not set");
        return new(Path.Combine(folder, name));
    }
}
