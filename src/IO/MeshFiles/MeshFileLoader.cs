using System.Text;
using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Meshing.Files;

namespace ParFsi.IO.MeshFiles;

/// <summary>Gives the mesh of a case whose shape is a file. It runs on one rank.</summary>
public static class MeshFileLoader
{
    /// <summary>
    /// The mesh in metres: of the second order for Taylor–Hood and of the first for FVE, whatever the file holds.
    /// </summary>
    /// <param name="content">What <see cref="Read(Case)"/> gave, if the file has been read for this case.</param>
    /// <exception cref="InputException">The file is no valid mesh, or the case does not fit it.</exception>
    public static GeneratedMesh Load(Case problem, RawMesh? content = null)
    {
        var (mesh, warnings) = MeshImport.Assemble(content ?? Read(problem), problem);
        return new(mesh, [.. warnings, .. IdleSettings(problem), .. WallResolution.Warnings(problem, mesh)]);
    }

    /// <summary>What the file holds, or Gmsh makes of it. It serves any boundary conditions and any splits.</summary>
    /// <exception cref="InputException">The file is missing or damaged.</exception>
    public static RawMesh Read(Case problem)
    {
        var path = ((MeshFile)problem.Geometry).Path;
        if (!File.Exists(path))
            throw problem.Error("geometry.path", $"there is no file {path}. The path is relative to the case file.");
        var order = problem.Method.Discretization == Discretization.Fve ? 1 : 2;
        return IsScript(problem) ? Gmsh.MeshFile(path, order, problem.Mesh.Refinement) : Read(path);
    }

    private static bool IsScript(Case problem) =>
        Path.GetExtension(((MeshFile)problem.Geometry).Path).ToLowerInvariant() is ".geo" or ".geo_unrolled";

    /// <summary>The format is told by the content.</summary>
    private static RawMesh Read(string path)
    {
        if (new FileInfo(path).Length > Array.MaxLength)
            throw new InputException($"{path} is larger than 2 GB. Save a coarser mesh, and refine it with splits in [mesh].");
        return TextFile.ReadBytes(path) switch
        {
            [0x89, (byte)'H', (byte)'D', (byte)'F', ..] bytes => MedReader.Read(bytes, path),
            { Length: > 0 } when Path.GetExtension(path).Equals(".med", StringComparison.OrdinalIgnoreCase) =>
                throw new InputException($"{path}: byte 0: this is no MED file, as it is not HDF5. "
                    + "Export or copy the mesh again."),
            ([0xFF, 0xFE, ..] or [0xFE, 0xFF, ..]) and var wide =>
                MshReader.Read(Encoding.UTF8.GetBytes(TextFile.Decode(wide, path)), path),
            var bytes => MshReader.Read(bytes, path),
        };
    }

    private static IEnumerable<string> IdleSettings(Case problem)
    {
        if (problem.Geometry.Length is not null)
            yield break;
        if (problem.Mesh is not { Size: null, WallSize: null, Growth: null })
            yield return "size, wall_size and growth in [mesh] have no effect on a mesh file, which sets its own sizes.";
        if (!IsScript(problem) && problem.Mesh.Refinement != 1)
            yield return "refinement in [mesh] does not change a stored mesh. To halve its cells, set splits = 1.";
    }
}
