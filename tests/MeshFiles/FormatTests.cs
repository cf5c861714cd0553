using System.Text;
using ParFsi.Cases;
using ParFsi.IO.MeshFiles;
using ParFsi.Meshing;
using ParFsi.Studies;
using ParFsi.Studies.Problems;
using ParFsi.Tests.Results;
using static ParFsi.Tests.MeshFiles.MeshFacts;

namespace ParFsi.Tests.MeshFiles;

/// <summary>Formats other than MSH and MED: each is read with its groups, or refused with a way that works.</summary>
[Collection(nameof(AnnulusFiles))]
public sealed class FormatTests(AnnulusFiles files) : IDisposable
{
    // As SALOME lays it out: units, groups as dataset 2467, and curved edges as type 22. The edge "a lid" bulges by 0.3.
    private const string Salome = """
            -1
           164
                 1  SI: Meter (newton)         2
            1.0000000000000000E+0    1.0000000000000000E+0    1.0000000000000000E+0
            2.7314999999999998E+2
            -1
            -1
          2420
                 1
        SMESH_Mesh
                 1         0         0
            -1
            -1
          2411
        1 1 1 11
        0 0 0
        2 1 1 11
        1.0D+00 0 0
        3 1 1 11
        1 1 0
        4 1 1 11
        0 1 0
        15 1 1 11
        0.5 0 0
        16 1 1 11
        1 0.5 0
        17 1 1 11
        0.5 1.3 0
        18 1 1 11
        0 0.5 0
            -1
            -1
          2412
        1 22 2 1 7 3
        0 1 1
        3 17 4
        2 45 2 1 7 8
        1 15 2 16 3 17 4 18
            -1
            -1
          2467
        1 0 0 0 0 0 0 1
        a lid
        8 1 0 0
        2 0 0 0 0 0 0 3
        entrée
        7 1 0 0 7 4 0 0
        7 18 0 0
        3 0 0 0 0 0 0 1
        water
        8 2 0 0
            -1

        """;

    private const string Column = """
        SetFactory("OpenCASCADE"); Disk(1) = {3, 1, 0, 1}; Mesh.MeshSizeMin = 0.4; Mesh.MeshSizeMax = 0.4;
        Mesh.RecombinationAlgorithm = 0; Recombine Surface{1}; Mesh.SaveGroupsOfElements = 1; Mesh.SecondOrderIncomplete = 1;
        low[] = Extrude {0, 0, 1} { Surface{1}; Layers{2}; Recombine; }; up[] = Extrude {0, 0, 1} { Surface{low[0]}; };
        Physical Surface("floor") = {1}; Physical Surface("rest") = {low[2], up[2], up[0]};
        Physical Volume("water") = {low[1], up[1]}; Mesh 3; Save "mixed.msh"; Save "mixed.su2";
        Delete Physicals; Physical Surface("floor") = {1}; Physical Volume("water") = {low[1]}; SetOrder 2; Save "lower.unv";
        Delete All; SetFactory("OpenCASCADE"); Cylinder(1) = {0, 0, 0, 0, 0, 1, 1};
        Physical Surface("floor") = {3}; Physical Volume("water") = {1}; Mesh 3; SetOrder 2; Save "tetrahedra.unv";
        """;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void A_universal_file_from_SALOME_keeps_its_curves_and_its_groups_of_edges_nodes_and_cells()
    {
        var file = new MeshFile(scratch.Write("a.unv", Salome.ReplaceLineEndings("\r\n"))) { Region = "water" };
        var mesh = CaseOf(file, new BoundaryRule("entrée", new Slip())).Load().Mesh;
        Assert.Equal(["a lid", "entrée", "boundary_1"], mesh.Boundaries);
        Near(1, mesh.Shape("entrée").Area, 1e-12);
        Near(1 + 2.0 / 3 * 0.3, mesh.Volume(), 1e-12);
    }

    [Fact]
    public void A_declared_unit_that_the_case_ignores_gets_a_warning()
    {
        var file = new MeshFile(scratch.Write("a.unv", Salome.Replace("2\n    1.0000000000000000E+0", "2\n 39.37007874015748")));
        Assert.Contains(CaseOf(file).Load().Warnings, warning => warning.Contains("set scale = 0.0254"));
        Assert.DoesNotContain(CaseOf(file with { Scale = 0.0254 }).Load().Warnings, warning => warning.Contains("scale"));
    }

    [Fact]
    public void Solid_cells_of_every_shape_come_through_with_their_groups()
    {
        RunGmsh(scratch, Column);
        ForeignFiles.Read(scratch["mixed.msh"]).WriteFluent(scratch["mixed.cas"], binary: true);
        foreach (var (name, height) in new[] { ("mixed.su2", 2), ("mixed.cas", 2), ("lower.unv", 1), ("tetrahedra.unv", 1) })
        {
            var mesh = CaseOf(scratch[name]).Load().Mesh;
            Near(Math.PI * height, mesh.Volume(), 3e-4);
            Near(Math.PI, mesh.Shape("floor").Area, 3e-4);
            Near(2 * Math.PI * (1 + height), BoundaryShape.Of(mesh).Sum(shape => shape.Area), 3e-4);
        }
    }

    [Theory]
    [InlineData("a.dat", "\u0089HDF\r\n CGNSLibraryVersion", "a CGNS file")]
    [InlineData("a.cgns", "\u0089HDF\r\n", "a CGNS file")]
    [InlineData("a.nc", "CDF\u0002 num_el_blk", "an Exodus file")]
    [InlineData("a.cas.h5", "\u0089HDF\r\n", "a Fluent file in HDF5")]
    [InlineData("a.msh", "<?xml version=\"1.0\"?>\n<Xdmf>", "an XDMF file")]
    [InlineData("a.msh", "<VTKFile>", "a VTK XML file")]
    [InlineData("a.txt", "** by hand\n*NODE, NSET=all", "an Abaqus input file")]
    [InlineData("points", "/* */\nFoamFile\n{", "foamMeshToFluent")]
    [InlineData("a.STP", "ISO-10303-21;", "STEP geometry")]
    [InlineData("a.stl", "binary", "an STL surface")]
    [InlineData("a.msh", "PK\u0003\u0004", "a packed archive")]
    [InlineData("a.msh", "(0 \"polyhedra\")(2 3)(13 (3 1 1 2 5)(5 1 2 3 4 5 1 2))", "in the Fluent mesh: face 1 has 5 nodes")]
    [InlineData("a.su2", "NZONE= 2\n", "in the SU2 mesh: there are 2 zones")]
    [InlineData("a.uff", "    -1\n    58\na record\n    -1\n", "holds no elements")]
    [InlineData("a.dat", "GRID    1       7       0.      0.      0.\n", "local coordinate system")]
    [InlineData("a.bdf", "BEGIN BULK\nINCLUDE 'b.bdf'\n", "INCLUDE")]
    [InlineData(
        "a.mesh", "MeshVersionFormatted 2\nDimension\n3\nVertices\n3\n0 0 0 1\n1 0 0 1\n0 1 0 1\nTriangles\n1\n1 2 3 1\n"
        + "TrianglesP9\n1\n1 2 3 1\nEnd\n", "a Medit mesh of 2 elements, of which Gmsh converts 1")]
    public void What_cannot_be_read_is_refused_by_name(string name, string content, string message)
    {
        File.WriteAllText(scratch[name], content, Encoding.Latin1);
        Assert.Contains(message, CaseOf(scratch[name]).Refusal());
        Assert.Contains(message, CaseOf(ForeignFiles.Gzip(scratch[name])).Refusal());
    }

    [Fact]
    public void A_folder_of_OpenFOAM_is_refused_by_name()
    {
        Directory.CreateDirectory(scratch["constant/polyMesh"]);
        Assert.Contains("OpenFOAM", Assert.Throws<InputException>(() => CaseFile.Checked(CaseOf(scratch.Folder))).Message);
    }

    [Theory]
    [InlineData("a.vtu", "FILE new.mesh", "1 2")]
    [InlineData("a.inp", "-o gmsh22 FILE new.msh", "boundary_1 boundary_2")]
    public void The_conversion_that_a_refusal_gives_works(string name, string arguments, string boundaries)
    {
        Command.Run(1, scratch.Folder, "meshio", "convert", "-i", "gmsh", files.PathOf("msh2 text.msh"), name).Expect(0);
        Assert.Contains($"'meshio convert {arguments}'", CaseOf(scratch[name]).Refusal());
        Command.Run(1, scratch.Folder, "meshio", ["convert", .. arguments.Replace("FILE", name).Split(' ')]).Expect(0);
        var mesh = CaseOf(scratch[arguments.Split(' ')[^1]]).Load().Mesh;
        Assert.Equal((768, boundaries), (mesh.CellCount, string.Join(' ', mesh.Boundaries.Order())));
    }

    [Fact]
    public void Meshio_reads_a_written_mesh_with_each_rank_on_its_own_cells()
    {
        const string Script = """
            import meshio
            mesh = meshio.read("mesh.msh", "gmsh")
            cells, ranks = mesh.cells_dict, mesh.cell_data_dict["partition"]
            sides = {(min(cell[i], cell[i - 1]), max(cell[i], cell[i - 1])): rank
                     for cell, rank in zip(cells["triangle6"][:, :3], ranks["triangle6"]) for i in range(3)}
            assert all(sides[min(face[:2]), max(face[:2])] == rank for face, rank in zip(cells["line3"], ranks["line3"]))
            print(*mesh.field_data, *(sum(ranks["triangle6"] == rank) for rank in range(3)))
            """;
        var report = MeshStudy.Run(CaseOf(files.PathOf("msh4 text.msh")), scratch.Folder, ranks: 3);
        Assert.Equal(
            $"inner outer fluid {string.Join(' ', report.Parts.Select(part => part.Cells))}",
            Command.Run(1, scratch.Folder, Readers.Python, "-c", Script).Expect(0).Output.Trim());
    }

    [Theory]
    [InlineData("groups.unv"), InlineData("markers.su2"), InlineData("fluent.msh"), InlineData("fluent binary.cas")]
    [InlineData("msh4 text.msh.gz")]
    public void A_damaged_file_is_refused_or_else_whole(string name)
    {
        var (sound, random, refusals) = (File.ReadAllBytes(files.PathOf(name)), new Random(4), 0);
        for (var trial = 0; trial < 100; trial++)
        {
            var (bytes, at) = ((byte[])sound.Clone(), random.Next(trial % 4 < 2 ? 300 : sound.Length));
            bytes[at] = "0123456789af -()\n"u8[random.Next(17)];
            File.WriteAllBytes(scratch[name], trial % 2 == 0 ? bytes : sound[..at]);
            var error = Record.Exception(() => CaseOf(scratch[name]).LoadMesh());
            Assert.True(error is InputException || (error is null && trial % 2 == 0), $"at byte {at}: {error}");
            refusals += error is null ? 0 : 1;
        }
        Assert.InRange(refusals, 60, 100);
    }
}
