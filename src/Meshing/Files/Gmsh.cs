using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using ParFsi.Cases;
using static System.FormattableString;

namespace ParFsi.Meshing.Files;

/// <summary>Runs Gmsh as a child process, on one thread, so that the same script always gives the same mesh.</summary>
public static class Gmsh
{
    private const int KilledByUser1 = 128 + 10, MshFormat = 1, FormatByEnding = 10, MostErrors = 1000;
    private const string Output = "mesh.msh";

    // A Gmsh that is linked to MPI would take these for its own, and try to join the job.
    private static readonly string[] LauncherVariables =
        ["OMPI_", "PMIX_", "PMI_", "ORTE_", "OPAL_", "HYDRA_", "I_MPI_", "SLURM_", "PALS_"];

    /// <summary><c>PARFSI_GMSH</c>, or else the <c>gmsh</c> on the path.</summary>
    public static string Program =>
        Environment.GetEnvironmentVariable("PARFSI_GMSH") is { Length: > 0 } program ? program : "gmsh";

    /// <summary>Meshes a script of our own. Only elements in physical groups come back, if it has any.</summary>
    /// <exception cref="SimulationException">Gmsh is missing, or failed.</exception>
    public static RawMesh MeshScript(string script, int dimension, int order = 1) => InFolder(folder =>
    {
        var path = Path.Combine(folder, "shape.geo");
        File.WriteAllText(path, script + "\n");
        return Mesh(folder, [path, $"-{dimension}", "-order", $"{order}"], "Gmsh's mesh",
            fault => new SimulationException($"Gmsh could not mesh the shape: {fault}. Try other sizes in [mesh]."));
    });

    /// <summary>Meshes a user's script in as many dimensions as it has, with every size divided by the refinement.</summary>
    /// <exception cref="InputException">The script is at fault.</exception>
    /// <param name="content">The script, where that is not what its file holds.</param>
    public static RawMesh MeshFile(string path, int order, double refinement = 1, byte[]? content = null) => InFolder(folder =>
    {
        // The factor is set before the script, which may mesh by itself, and again after it if the script has set its own.
        // It is a hair off, so that it cannot be mistaken for the script's.
        var factor = refinement == 1 ? 1 : (1 + 1e-13) / refinement;
        var (before, after) = (Path.Combine(folder, "before.geo"), Path.Combine(folder, "after.geo"));
        File.WriteAllText(before, $"Mesh.Format = {FormatByEnding};\n"
            + (refinement == 1 ? "" : Invariant($"Mesh.MeshSizeFactor = {factor:R}; Mesh.FlexibleTransfinite = 1;\n")));
        var settings = Invariant($"""
            If ({factor:R} != 1 && Mesh.MeshSizeFactor != {factor:R})
                Mesh.MeshSizeFactor *= {factor:R};
                Delete Meshes;
            EndIf
            Mesh.ElementOrder = {order};
            Mesh.Format = {MshFormat};
            Mesh.Binary = 1;
            Mesh.MshFileVersion = 4.1;
            Mesh.NbPartitions = 0;
            Mesh.PartitionSplitMeshFiles = 0;
            Mesh.SaveAll = 1;

            """);
        File.WriteAllText(after, settings);
        var script = new GeoScript(folder, $"{settings.ReplaceLineEndings(" ")} BoundingBox; Mesh 3; Save \"{Output}\";");
        var raw = Mesh(folder, [before, script.Runnable(Path.GetFullPath(path), content), after, "-3"], path, fault =>
            new InputException($"{path}: Gmsh could not mesh it: {script.Restore(fault)}. Open the script in Gmsh to mend it."));

        // Like Gmsh, keep only the cells of physical groups; unlike it, keep all if the script has grouped only its walls.
        var grouped = raw.Blocks.Where(block => block.Groups.Count > 0).Select(block => block.Type.Dimension).ToHashSet();
        var kept = raw.Blocks.Where(block => block.Groups.Count > 0 || !grouped.Contains(block.Type.Dimension));
        return raw with { Blocks = [.. kept] };
    });

    /// <summary>All the elements of a mesh in a format that Gmsh reads.</summary>
    /// <param name="ending">By which Gmsh knows the format.</param>
    /// <param name="format">For messages, such as "a Medit mesh".</param>
    /// <exception cref="InputException">The file is at fault.</exception>
    public static RawMesh Convert(byte[] content, string ending, string source, string format) => InFolder(folder =>
    {
        var path = Path.Combine(folder, $"given{ending}");
        File.WriteAllBytes(path, content);
        return Mesh(folder, [path, "-save", "-save_all"], source, fault => new InputException(
            $"{source} is {format}, and Gmsh could not convert it: {fault.Replace(path, source)}. Save or copy it again."));
    });

    /// <summary>Such as "4.8.4".</summary>
    public static string Version() => InFolder(folder => Run(folder, ["-version"]).Log.Trim());

    private static RawMesh Mesh(string folder, string[] arguments, string source, Func<string, Exception> failure)
    {
        var output = Path.Combine(folder, Output);
        var (status, log) = Run(folder, [.. arguments, "-nt", "1", "-v", "1", "-format", "msh41", "-bin", "-o", output]);
        var errors = log.Split('\n').Where(IsError)
            .Select(line => line[(line.IndexOf(':') + 1)..].Trim()).TakeWhile(line => !line.StartsWith('-')).Take(3).ToList();
        if (errors.Count > 0)
            throw failure(string.Join("; ", errors));
        if (status != 0 || !File.Exists(output))
            throw failure($"it ended with status {status} and no mesh. {log.Trim().Split('\n')[^1]}".TrimEnd(' ', '.'));
        return MshReader.Read(File.ReadAllBytes(output), source);
    }

    private static (int Status, string Log) Run(string folder, string[] arguments)
    {
        var start = new ProcessStartInfo(Program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (var name in start.Environment.Keys.ToList())
        {
            if (LauncherVariables.Any(prefix => name.StartsWith(prefix, StringComparison.Ordinal)))
                start.Environment.Remove(name);
        }
        // Keeps the user's saved options out of the mesh.
        start.Environment["GMSH_HOME"] = folder;
        start.Environment["OMP_NUM_THREADS"] = start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        try
        {
            using var process = Process.Start(start)!;
            process.StandardInput.Close();
            var output = process.StandardOutput.ReadToEndAsync();
            var errors = ReadErrors(process);
            process.WaitForExit();

            // A SIGUSR1 to the whole process group asks for a checkpoint, which needs the mesh that it has just cost.
            return process.ExitCode == KilledByUser1 ? Run(folder, arguments) : (process.ExitCode, output.Result + errors);
        }
        catch (Win32Exception error)
        {
            var reason = new Win32Exception(error.NativeErrorCode).Message;
            throw new SimulationException($"Gmsh could not be started as \"{Program}\": {reason}. "
                + "Install it (apt install gmsh), or set PARFSI_GMSH to its path.");
        }
    }

    private static bool IsError(string line) => line.StartsWith("Error", StringComparison.Ordinal);

    // Some faults in a script make Gmsh repeat one error for ever.
    private static string ReadErrors(Process process)
    {
        var (log, errors) = (new StringBuilder(), 0);
        while (process.StandardError.ReadLine() is { } line)
        {
            log.Append(line).Append('\n');
            if (IsError(line) && ++errors == MostErrors)
                process.Kill();
        }
        return log.ToString();
    }

    private static T InFolder<T>(Func<string, T> work)
    {
        DirectoryInfo? folder = null;
        try
        {
            folder = Directory.CreateTempSubdirectory("parfsi-gmsh-");
            return work(folder.FullName);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new SimulationException($"Gmsh's files could not be kept in {Path.GetTempPath()}: {error.Message} "
                + "Set TMPDIR to a folder with room.");
        }
        finally
        {
            folder?.Delete(recursive: true);
        }
    }
}
