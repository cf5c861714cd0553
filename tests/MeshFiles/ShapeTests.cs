using ParFsi.Cases;
using ParFsi.IO.MeshFiles;
using ParFsi.Meshing;
using static ParFsi.Tests.MeshFiles.MeshFacts;

namespace ParFsi.Tests.MeshFiles;

public sealed class ShapeTests : IDisposable
{
    private const string Disc = """
        SetFactory("OpenCASCADE"); Disk(1) = {3, 1, 0, 1}; Mesh.MeshSizeMin = 0.4; Mesh.MeshSizeMax = 0.4;

        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Curved_hexahedra_prisms_and_pyramids_are_split_to_match_and_stay_round()
    {
        // Hexahedra and prisms, with tetrahedra on top that meet the quadrilaterals through pyramids.
        RunGmsh(scratch, Disc + """
            Mesh.RecombinationAlgorithm = 0; Recombine Surface{1};
            low[] = Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; };
            Extrude {0, 0, 1} { Surface{low[0]}; }
            Mesh 3; Mesh.MshFileVersion = 4.1; Save "1.msh"; SetOrder 2; Save "2.msh";
            Delete Meshes; Mesh 3; Mesh.SecondOrderIncomplete = 1; SetOrder 2; Save "incomplete.msh";
            """);
        var shapes = ForeignFiles.Read(scratch["1.msh"]).Blocks.Select(block => block.Type.Shape).ToHashSet();
        Assert.Superset(new HashSet<ElementShape> { ElementShape.Hexahedron, ElementShape.Prism, ElementShape.Pyramid }, shapes);
        ForeignFiles.Read(scratch["1.msh"]).WriteMed(scratch["1.med"]);
        ForeignFiles.Read(scratch["incomplete.msh"]).WriteMed(scratch["incomplete.med"]);
        var complete = ForeignFiles.Read(scratch["2.msh"]);
        (complete with
        {
            Blocks =
            [.. complete.Blocks.Where(block => block.Type.Corners is 8 or 6)]
        })
            .WriteMed(scratch["lower half.med"]);

        foreach (var name in new[] { "1.msh", "2.msh", "incomplete.msh", "1.med", "incomplete.med", "lower half.med" })
        {
            var (mesh, warnings) = CaseOf(scratch[name]).Load();
            var height = name == "lower half.med" ? 1 : 2;
            Assert.Empty(warnings);
            Near(Math.PI * height, mesh.Volume(), 3e-4);
            Assert.Equal(mesh.Faces.Length, mesh.Faces.DistinctBy(face => face.Cell).Count());
            // Faces that did not match would add to the boundary.
            Near(2 * Math.PI * (1 + height), BoundaryShape.Of(mesh).Single().Area, 3e-4);
            Near(1, Assert.Single(mesh.Surfaces).Radius, 1e-6);
        }
    }

    [Fact]
    public void A_ball_in_a_box_is_a_closed_sphere_and_survives_writing()
    {
        var problem = CaseOf(scratch.Write("ball.geo", """
            SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 3, 3, 3}; Sphere(2) = {1.5, 1.4, 1.3, 0.5};
            BooleanDifference{ Volume{1}; Delete; }{ Volume{2}; Delete; }
            Mesh.MeshSizeFromCurvature = 16; Physical Surface("ball") = {7};

            """));
        foreach (var method in new[] { problem, problem.Fve() })
        {
            var (mesh, warnings) = method.Load();
            Assert.Contains("boundary_1", Assert.Single(warnings));
            var ball = mesh.Shape("ball");
            Assert.True(ball is { IsClosed: true, IsBody: true, Surface.IsSphere: true });
            Near(1, ball.Diameter, 1e-3);
            Assert.True((ball.Centre - new Vec3(1.5, 1.4, 1.3)).Length < 1e-3);
            Assert.True(mesh.Shape("boundary_1") is { IsBody: false, Surface: null });

            var again = RoundTrip(mesh with { Boundaries = ["a \"b\"\n%41 $EndPhysicalNames", new string('é', 200)] }, method);
            Assert.Equal(["a \"b\"\n%41 $EndPhysicalNames", new string('é', 200)], again.Boundaries);
            Assert.Equal(mesh.Cells.Select(mesh.Point), again.Cells.Select(again.Point));
            Assert.Equal(mesh.Faces.OrderBy(face => face.Cell), again.Faces.OrderBy(face => face.Cell));
        }
    }

    [Theory]
    [InlineData(4, false)]
    [InlineData(6, false)]
    [InlineData(8, false)]
    [InlineData(12, true)]
    [InlineData(100, true)]
    public void A_polygon_of_few_sides_is_no_circle(int sides, bool isRound)
    {
        var mesh = CaseOf(Rings(sides, [1, 1.4, 2])).Load().Mesh;
        Assert.Equal(isRound ? 2 : 0, mesh.Surfaces.Count);
        Near(3 * (isRound ? Math.PI : sides / 2.0 * Math.Sin(2 * Math.PI / sides)), mesh.Volume(), 2e-4);
    }

    [Fact]
    public void Layers_thinner_than_the_wall_bulges_are_curved_with_it()
    {
        var path = Rings(24, [1, 1.0001, 1.001, 1.01, 1.1, 1.4, 2]);
        var mesh = CaseOf(path).Load().Mesh;
        Near(2, mesh.Shape("boundary_2").Diameter, 1e-5);
        Assert.Equal(48, Enumerable.Range(0, mesh.NodeCount).Count(node => Math.Abs(mesh.Point(node).Length - 1.0001) < 1e-5));

        // Straight cells cannot follow that wall when they are halved.
        var straight = CaseOf(path).Fve().Load().Mesh;
        Assert.True(straight.Shape("boundary_2").Surface is null && straight.Shape("boundary_1").Surface is not null);

        // A file that curves the wall alone is mended.
        var wall = mesh.Faces.SelectMany(face => FaceMap.Nodes(mesh, face)).ToHashSet();
        for (var cell = 0; cell < mesh.CellCount; cell++)
        {
            var nodes = mesh.Cell(cell).ToArray();
            foreach (var edge in Enumerable.Range(0, 3).Where(edge => !wall.Contains(nodes[3 + edge])))
                (0.5 * (mesh.Point(nodes[edge]) + mesh.Point(nodes[(edge + 1) % 3]))).Store(mesh.Points, nodes[3 + edge], 2);
        }
        Assert.NotEmpty(Curving.Inverted(mesh));
        Near(2, RoundTrip(mesh, CaseOf(path)).Shape("boundary_2").Diameter, 1e-5);
    }

    [Fact]
    public void A_large_mesh_is_reordered_whole_and_its_neighbours_share_their_faces()
    {
        var mesh = CaseOf(Rings(1000, [.. Enumerable.Range(0, 52).Select(ring => 1 + ring / 51.0)])).Load().Mesh;
        Assert.Equal((102_000, 2000), (mesh.CellCount, mesh.Faces.Length));
        Near(3 * Math.PI, mesh.Volume(), 1e-9);

        var neighbours = Adjacency.Neighbours(mesh);
        Assert.Equal(2000, neighbours.Count(cell => cell < 0));
        foreach (var (face, other) in neighbours.Index().Where(face => face.Item >= 0))
        {
            var side = neighbours.AsSpan(3 * other, 3).IndexOf(face / 3);
            Assert.True(side >= 0 && FaceKey.Of(mesh, other, side) == FaceKey.Of(mesh, face / 3, face % 3));
        }
    }

    [Fact]
    public void A_half_tube_on_a_flat_wall_is_round_and_an_ellipse_is_not()
    {
        RunGmsh(scratch, """
            SetFactory("OpenCASCADE"); Rectangle(1) = {0, 0, 0, 4, 4};
            Disk(2) = {0, 2, 0, 0.5}; Disk(3) = {2.5, 2, 0, 0.5, 0.499};
            BooleanDifference{ Surface{1}; Delete; }{ Surface{2, 3}; Delete; }
            Mesh.MeshSizeMax = 0.15; Mesh 2; Save "half.msh";
            """);
        var mesh = CaseOf(scratch["half.msh"]).Load().Mesh;
        Near(0.5, Assert.Single(mesh.Surfaces).Radius, 1e-9);
        Near(16 - Math.PI / 8, mesh.Shape("boundary_1").Volume, 1e-6);
    }

    [Theory]
    [InlineData("")]
    [InlineData("Mesh.MeshSizeFactor = 0.5;")]
    [InlineData("Mesh 2;")]
    [InlineData("Mesh.ElementOrder = 2; Mesh 2;")]
    [InlineData("Mesh 2; RefineMesh;")]
    [InlineData("Mesh.MeshSizeFactor = 0.5; Mesh 2;")]
    public void Refinement_halves_the_cells_of_any_script(string ending)
    {
        var problem = CaseOf(scratch.Write("a disc.geo", $"{Disc}{ending}\n"));
        var (coarse, fine) = (problem.Load().Mesh, (problem with { Mesh = new() { Refinement = 2 } }).Fve().Load().Mesh);
        Assert.InRange(fine.Faces.Length - 2 * coarse.Faces.Length, -2, 2);
    }

    [Fact]
    public void A_faulty_script_is_refused_with_its_line() =>
        Assert.Contains("line 2", CaseOf(scratch.Write("bad.geo", Disc + "Circle(5 = {1};\n")).Refusal());

    [Fact]
    public void A_missing_Gmsh_is_named_with_the_remedy()
    {
        var before = Environment.GetEnvironmentVariable("PARFSI_GMSH");
        Environment.SetEnvironmentVariable("PARFSI_GMSH", scratch["no gmsh"]);
        try
        {
            Assert.Contains("set PARFSI_GMSH", Assert.Throws<SimulationException>(() => Gmsh.MeshScript(Disc)).Message);
        }
        finally
        {
            Environment.SetEnvironmentVariable("PARFSI_GMSH", before);
        }
    }

    private Mesh RoundTrip(Mesh mesh, Case problem)
    {
        using (var stream = File.Create(scratch["written.msh"]))
            MshWriter.Write(stream, mesh, [.. Enumerable.Range(0, mesh.CellCount).Select(cell => cell % 3)]);
        RunGmsh(scratch, """
            Merge "written.msh"; If (PostProcessing.NbViews != 1 || View[0].Max != 2) Error("no partition"); EndIf
            """);
        return (problem with { Geometry = new MeshFile(scratch["written.msh"]) }).Load().Mesh;
    }

    /// <summary>Quadrilaterals between regular polygons.</summary>
    private string Rings(int sides, double[] radii)
    {
        var points = from radius in radii
                     from side in Enumerable.Range(0, sides)
                     from value in new[] { radius * Math.Cos(2 * Math.PI * side / sides),
                         radius * Math.Sin(2 * Math.PI * side / sides), 0 }
                     select value;
        var cells = Enumerable.Range(0, sides * (radii.Length - 1)).ToArray();
        int Next(int node) => node - node % sides + (node + 1) % sides;
        var block = new ElementBlock(ElementType.Of(2, 4), 1, [],
            [.. cells.SelectMany(node => new[] { node, Next(node), Next(node) + sides, node + sides })],
                [.. cells.Select(cell => cell + 1L)]);
        return scratch.Write("rings.msh", new RawMesh("", [.. points], [block]).Msh2());
    }
}
