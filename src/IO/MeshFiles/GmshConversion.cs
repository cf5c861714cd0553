using System.Text;
using System.Text.RegularExpressions;
using ParFsi.Meshing;

namespace ParFsi.IO.MeshFiles;

/// <summary>
/// The formats that Gmsh converts for us. It passes quietly over cells that it does not know, and over most groups, so each
/// conversion is held against what the file announces.
/// </summary>
internal static partial class GmshConversion
{
    public static RawMesh OldMsh(byte[] bytes, string path) => Convert(bytes, ".msh", path, "an old MSH file");

    public static RawMesh Medit(byte[] bytes, string path)
    {
        var announced = MeditCount().Matches(Text(bytes, path)).Sum(block => Number(block.Groups[1]));
        return ByEntity(Convert(bytes, ".mesh", path, "a Medit mesh", announced));
    }

    public static RawMesh Nastran(byte[] bytes, string path)
    {
        var text = Text(bytes, path);
        if (NastranElsewhere().IsMatch(text))
        {
            throw new InputException($"{path} is a Nastran deck with INCLUDE, or with nodes in a local coordinate system. "
                + "Gmsh ignores both. Export it as one file, in the basic coordinate system.");
        }
        return ByEntity(Convert(bytes, ".bdf", path, "a Nastran deck", NastranCard().Count(text)));
    }

    public static RawMesh Vtk(byte[] bytes, string path)
    {
        var text = Text(bytes, path);
        if (VtkCount().Match(text) is not { Success: true } cells || text.Contains("\nOFFSETS ", StringComparison.Ordinal))
            throw new InputException($"{path} is a VTK file of version 5, or no unstructured grid. {MeshFormats.ByVtu}");
        var raw = Convert(bytes, ".vtk", path, "a VTK file", Number(cells.Groups[1]));
        return !text.Contains("\nCELL_DATA ", StringComparison.Ordinal) ? raw : raw with
        {
            Warnings = [$"The cell data of {path} are not read, so any groups in them are lost. {MeshFormats.ByVtu}"],
        };
    }

    // A string holds half as much as an array.
    private static string Text(byte[] bytes, string path) => bytes.Length <= 1e9
        ? Encoding.Latin1.GetString(bytes)
        : throw new InputException($"{path} holds more than the limit of 1 GB for its format. Save it as MSH 4.1, in binary.");

    private static double Number(Capture digits) => double.Parse(digits.Value, null);

    /// <param name="ending">By which Gmsh knows the format.</param>
    /// <param name="format">For messages, such as "a Medit mesh".</param>
    private static RawMesh Convert(byte[] bytes, string ending, string path, string format) => Gmsh.InFolder(folder =>
    {
        var copy = Path.Combine(folder, $"given{ending}");
        File.WriteAllBytes(copy, bytes);
        var saved = Gmsh.Mesh(folder, [copy, "-save", "-save_all"], fault => new InputException(
            $"{path} is {format}, and Gmsh could not convert it: {fault.Replace(copy, path)}. Save or copy it again."));
        return MshReader.Read(saved, path);
    });

    private static RawMesh Convert(byte[] bytes, string ending, string path, string format, double announced)
    {
        var raw = Convert(bytes, ending, path, format);
        var found = raw.Blocks.Sum(block => block.Count);
        return found >= announced && found > 0
            ? raw
            : throw new InputException($"{path} is {format} of {announced} elements, of which Gmsh converts {found}. "
                + $"It is truncated, or has cells that this Gmsh does not read in that format. {MeshFormats.ByMeshio}");
    }

    /// <summary>Gmsh keeps Medit's references and Nastran's properties as the numbers of entities, not as groups.</summary>
    private static RawMesh ByEntity(RawMesh raw) => raw with
    {
        Blocks = [.. raw.Blocks.Select(block => block with { Groups = block.Entity > 0 ? [new(null, block.Entity)] : [] })],
    };

    [GeneratedRegex(@"(?m)^ *(?:Edges|Triangles|Quadrilaterals|Tetrahedra|Pyramids|Prisms|Hexahedra)\w*\s+([0-9]+)")]
    private static partial Regex MeditCount();

    [GeneratedRegex("^C(?:TRIA|QUAD|TETRA|PYRA|PENTA|HEXA|BAR|BEAM|ROD)", RegexOptions.Multiline | RegexOptions.IgnoreCase)]
    private static partial Regex NastranCard();

    // Another file, or a node whose third field names a coordinate system, in free, large or small fields.
    [GeneratedRegex(@"(?m)^(?:INCLUDE\b|GRID(?:\*? *,[^,\n]*, *|\*[^,\n]{19} {0,15}| [^,\n]{11} {0,7})[1-9])")]
    private static partial Regex NastranElsewhere();

    [GeneratedRegex(@"^CELL_TYPES +([0-9]+)", RegexOptions.Multiline)]
    private static partial Regex VtkCount();
}
