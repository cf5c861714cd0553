using System.Text;
using System.Text.RegularExpressions;

namespace ParFsi.IO.MeshFiles;

/// <summary>Tells a mesh's format by its content, or failing that by its ending. Each is read, or refused by name.</summary>
internal static class MeshFormats
{
    public const string ByMeshio = "'meshio convert -o gmsh22 FILE new.msh' keeps the cells, but not the groups: "
        + "boundaries are then numbered by connected piece.";

    public const string ByVtu = $"Make it a VTU file, with 'meshio convert FILE new.vtu'. Of that, {ByMedit}";

    private const string ByMedit = "'meshio convert FILE new.mesh' keeps first-order cells, and makes numbered groups of "
        + "their first array of whole numbers.";

    public const string FromOpenFoam = "Run foamMeshToFluent in the case's folder, and name the .msh file that it writes in "
        + "fluentInterface. That keeps the patches' names. Polyhedra cannot be read.";

    private const string FromCad = "It has no cells. Name a Gmsh script that meshes it, such as: Merge \"FILE\"; "
        + "Mesh.MeshSizeFromCurvature = 32; and a Physical Surface for each boundary.";

    private const string Hdf = @"\A\x89HDF";
    private const int HeadBytes = 1 << 16;

    private static readonly Format[] Others =
    [
        new(@"\A\$(NOD|MeshFormat\s+[34](\.0)?\s)", "", GmshConversion.OldMsh),
        new(@"\A\s*-1\s*\n\s*\d+b?\s", ".unv .uff", UnvReader.Read),
        new(@"\A\s*\(\d+[\s(""]", ".cas", FluentReader.Read),
        new(@"\A(\s*%.*\n)*\s*(NDIME|NZONE) *=", ".su2", Su2Reader.Read),
        new(@"\A(\s*#.*\n)*\s*MeshVersionFormatted", ".mesh", GmshConversion.Medit),
        new(@"\A# vtk DataFile", ".vtk", GmshConversion.Vtk),
        new(@"(?m)^(BEGIN BULK|GRID[*, ] *\d)", ".bdf .nas .fem", GmshConversion.Nastran),
        Refused("a CGNS file", $@"(?s){Hdf}.*CGNSLibraryVersion|\A.{{4}}ADF Database", ".cgns",
            "Convert it with a Gmsh that has CGNS, as those from gmsh.info do: gmsh FILE -save -format msh41 -o new.msh. "
            + "Then see with 'parfsi check' which groups it has kept."),
        Refused("an Exodus file", $@"(?s)(\ACDF[\x01\x02\x05]|{Hdf}).*num_el_blk", ".e .exo .ex2 .g .gen", ByMeshio),
        Refused("a Fluent file in HDF5", null, ".cas.h5 .msh.h5",
            "Write it from Fluent in the legacy format, as .cas or .msh. That keeps the zones' names."),
        Refused("an XDMF file, or its data", @"\A\s*<(?s:.*)Xdmf", ".xdmf .xmf .h5", ByMedit),
        Refused("a VTK XML file", @"\A\s*<(?s:.*)VTKFile", ".vtu .pvtu .vtp .vtm .vts", ByMedit),
        Refused("an Abaqus input file", @"(?im)^\*(Heading|Node)\b", ".inp", ByMeshio),
        Refused("part of an OpenFOAM case", @"(?m)^FoamFile\s*\{", ".foam", FromOpenFoam),
        Refused("a Gambit neutral file", @"\*\* GAMBIT NEUTRAL FILE", ".neu", "Export it as a Fluent mesh."),
        Refused("a Netgen mesh", @"\A(\s*#.*\n)*\s*mesh3d\s", ".vol", ByMedit),
        Refused("a DOLFIN XML mesh", @"\A\s*<(?s:.*)dolfin", "", ByMeshio),
        Refused("a binary Medit mesh", null, ".meshb", ByMedit),
        Refused("STEP geometry", @"\AISO-10303-21", ".step .stp", FromCad),
        Refused("IGES geometry", @"\A.{72}S[ 0]{6}1\r?\n", ".iges .igs", FromCad),
        Refused("OpenCASCADE geometry", @"\A\s*(DBRep_DrawableShape|CASCADE Topology)", ".brep", FromCad),
        Refused("an STL surface", @"\A\s*solid\b(?s:.*)facet normal", ".stl",
            "It has no cells. If it is closed, name a Gmsh script that fills it: Merge \"FILE\"; "
            + "Surface Loop(1) = Surface{:}; Volume(1) = {1};"),
        Refused("a packed archive", @"\A(PK\x03\x04|BZh\d1AY|\xFD7zXZ|\x28\xB5\x2F\xFD|(?s:.{257})ustar)", "",
            "Unpack it. Only gzip of a single file is read as it is."),
    ];

    /// <param name="name">The file's, less any ending of gzip.</param>
    public static RawMesh Read(byte[] bytes, string path, string name)
    {
        if (bytes is [0xEF, 0xBB, 0xBF, ..])
            bytes = bytes[3..];
        else if (bytes is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..])
            bytes = Encoding.UTF8.GetBytes(TextFile.Decode(bytes, path));
        var isHdf = bytes is [0x89, (byte)'H', (byte)'D', (byte)'F', ..];
        if (isHdf && bytes.AsSpan().IndexOf("INFOS_GENERALES"u8) >= 0)
            return MedReader.Read(bytes, path);
        var head = Encoding.Latin1.GetString(bytes, 0, Math.Min(bytes.Length, HeadBytes));
        var words = head.Split((char[]?)null, 3, StringSplitOptions.RemoveEmptyEntries);
        if (words is [] or ["$Comments", ..] or ["$MeshFormat", not ("3" or "3.0" or "4" or "4.0"), _])
            return MshReader.Read(bytes, path);

        var format = Array.Find(Others, format => format.Signature is { } signature && Regex.IsMatch(head, signature))
            ?? Array.Find(Others, format => format.Endings.Split(' ', StringSplitOptions.RemoveEmptyEntries)
                .Any(ending => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase)));
        if (format is null && !isHdf && name.EndsWith(".med", StringComparison.OrdinalIgnoreCase))
            throw new InputException($"{path}: byte 0: this is no MED file, as it is not HDF5. Export or copy the mesh again.");
        return format?.Read(bytes, path) ?? (isHdf ? MedReader.Read(bytes, path) : MshReader.Read(bytes, path));
    }

    private static Format Refused(string what, string? signature, string endings, string advice) =>
        new(signature, endings, (_, path) => throw new InputException($"{path} is {what}, which cannot be read. {advice}"));

    /// <param name="Signature">A pattern in the head of the file, read as Latin-1.</param>
    private sealed record Format(string? Signature, string Endings, Func<byte[], string, RawMesh> Read);
}
