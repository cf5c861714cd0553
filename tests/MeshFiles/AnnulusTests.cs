using ParFsi.Cases;
using static ParFsi.Tests.MeshFiles.MeshFacts;

namespace ParFsi.Tests.MeshFiles;

[Collection(nameof(AnnulusFiles))]
public class AnnulusTests(AnnulusFiles files)
{
    [Theory]
    [MemberData(nameof(AnnulusFiles.Names), MemberType = typeof(AnnulusFiles))]
    public void Every_way_of_saving_gives_the_same_round_annulus(string name)
    {
        var (file, inner) = AnnulusFiles.Variant(files.PathOf(name));
        var mesh = CaseOf(file, new BoundaryRule(inner, Shaking)).Load().Mesh;

        Assert.Equal((2, 768, 2, 2), (mesh.Dimension, mesh.CellCount, mesh.Boundaries.Count, mesh.Surfaces.Count));
        var body = mesh.Shape(inner);
        Assert.True(body is { IsClosed: true, IsBody: true, Faces: 32 });
        Near(AnnulusFiles.Diameter, body.Diameter, 1e-5);
        Near(Math.PI * AnnulusFiles.Diameter, body.Area, 1e-5);
        Near(0.015, body.Surface!.Value.Radius, 1e-6);
        Near(Math.PI * (0.03 * 0.03 - 0.015 * 0.015), mesh.Volume(), 1e-5);
    }

    [Theory]
    [InlineData("msh4 binary order 2.msh")]
    [InlineData("script.geo")]
    public void Fve_gets_straight_cells_that_know_their_true_walls(string name)
    {
        var mesh = CaseOf(files.PathOf(name)).Fve().Load().Mesh;
        Assert.Equal((768, 32 * 13), (mesh.CellCount, mesh.NodeCount));
        Near(0.03, mesh.Shape("outer").Surface!.Value.Radius, 1e-9);
    }

    [Theory]
    [InlineData("msh4 text.msh", null)]
    [InlineData("millimetres.msh", "scale = 0.001")]
    [InlineData("msh2 text all.msh", "Save as MSH 4.1")]
    [InlineData("groups.unv", null), InlineData("fluent.msh", null), InlineData("numbers.bdf", null)]
    [InlineData("cells.vtk", "any groups in them are lost")]
    [InlineData("constant y.msh", "its x and z are the case's x and y")]
    public void Only_doubtful_files_get_a_warning(string name, string? warning)
    {
        var warnings = CaseOf(files.PathOf(name)).Load().Warnings;
        if (warning is null)
            Assert.Empty(warnings);
        else
            Assert.Contains(warning, Assert.Single(warnings));
    }

    [Fact]
    public void A_scale_applied_twice_gets_a_warning() =>
        Assert.Contains("leave scale out",
            Assert.Single(CaseOf(new MeshFile(files.PathOf("msh4 text.msh")) { Scale = 1e-3 }).Load().Warnings));

    [Theory]
    [InlineData("solid msh2.msh")]
    [InlineData("solid.med")]
    public void A_face_goes_to_the_group_that_the_case_names_and_else_to_the_smaller(string name)
    {
        var file = AnnulusFiles.Variant(files.PathOf(name)).File;
        Assert.Equal(["inner", "outer"], CaseOf(file).Load().Mesh.Boundaries.Order());
        Assert.Equal(["walls"], CaseOf(file, new BoundaryRule("walls", Shaking)).Load().Mesh.Boundaries);
        Assert.Equal(["inner", "outer"],
            CaseOf(file, new("*", new Wall()), new("inner", Shaking)).Load().Mesh.Boundaries.Order());
        Assert.Equal(32, CaseOf(file, new("walls", Shaking), new("inner", Shaking)).Load().Mesh.Shape("walls").Faces);
        Assert.Equal(["walls"], (CaseOf(file) with { Matrix = new() { Bodies = ["walls"] } }).Load().Mesh.Boundaries);

        Assert.Contains("different conditions", CaseOf(file, new("walls", new Slip()), new("inner", Shaking)).Refusal());
        Assert.Contains("names both", (CaseOf(file) with { Matrix = new() { Bodies = ["walls", "inner"] } }).Refusal());
    }

    [Fact]
    public void A_named_group_also_answers_to_its_number() =>
        Assert.Equal(["1", "outer"],
            CaseOf(files.PathOf("msh4 text.msh"), new BoundaryRule("1", Shaking)).Load().Mesh.Boundaries);

    [Theory]
    [InlineData("solid msh2.msh")]
    [InlineData("solid msh4.msh")]
    public void A_solid_is_never_taken_for_fluid_unasked(string name)
    {
        var file = new MeshFile(files.PathOf(name));
        Assert.Contains("\"steel\"", CaseOf(file).Refusal());
        Assert.Contains("no group of cells \"water\"", CaseOf(file with { Region = "water" }).Refusal());
        Assert.Contains("fluid on both sides",
            CaseOf(file with { Region = "all" }, new BoundaryRule("inner", Shaking)).Refusal());
        Assert.Contains("bounds the fluid", CaseOf(file with { Region = "steel" }, new BoundaryRule("outer", Shaking)).Refusal());
        Near(Math.PI * 0.03 * 0.03, CaseOf(file with { Region = "*" }).Load().Mesh.Volume(), 1e-5);
        Assert.Equal(768, CaseOf(file with { Region = "3" }).Load().Mesh.CellCount);
    }

    [Fact]
    public void One_part_of_a_split_file_is_refused() =>
        Assert.Contains("one part of a mesh in 3", CaseOf(files.PathOf("part_2.msh")).Refusal());

    [Fact]
    public void A_plane_file_is_extruded_by_its_length()
    {
        var problem = CaseOf(new MeshFile(files.PathOf("msh4 text.msh")) { Length = 0.1 },
            new("inner", Shaking), new("front", new Slip()), new("back", new Slip()));
        var tube = problem.Load().Mesh.Shape("inner");
        Assert.True(tube is { IsClosed: false, IsBody: true });
        Near(Math.PI / 4 * 0.03 * 0.03 * 0.1, tube.Volume, 1e-5);
        Near(0.03, tube.Diameter, 1e-5);
    }

    [Fact]
    public void Refinement_divides_the_counts_of_a_script() =>
        Assert.Equal(64, (CaseOf(files.PathOf("script.geo")) with { Mesh = new() { Refinement = 2 } }).Load().Mesh.Shape("inner")
            .Faces, 4.0);
}
