using System.ComponentModel;
using System.Diagnostics;
using System.IO.Pipes;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace ParFsi.Meshing;

/// <summary>Runs Gmsh as a child process, on one thread, so that the same script always gives the same mesh.</summary>
public static class Gmsh
{
    private const int KilledByUser1 = 128 + 10, MostErrors = 1000;
    internal const string Output = "mesh.msh";

    // A Gmsh that is linked to MPI would take these for its own, and try to join the job.
    private static readonly string[] LauncherVariables =
        ["OMPI_", "PMIX_", "PMI_", "ORTE_", "OPAL_", "HYDRA_", "I_MPI_", "SLURM_", "PALS_"];

    /// <summary><c>PARFSI_GMSH</c>, or else the <c>gmsh</c> on the path.</summary>
    public static string Program =>
        Environment.GetEnvironmentVariable("PARFSI_GMSH") is { Length: > 0 } program ? program : "gmsh";

    /// <summary>The binary MSH 4.1 file of a plane script of our own.</summary>
    /// <exception cref="SimulationException">Gmsh is missing, or failed.</exception>
    internal static byte[] MeshScript(string script) => InFolder(folder =>
    {
        var path = Path.Combine(folder, "shape.geo");
        File.WriteAllText(path, script + "\n");
        return Mesh(folder, [path, "-2", "-order", "1"],
            fault => new SimulationException($"Gmsh could not mesh the shape: {fault}. Try other sizes in [mesh]."));
    });

    /// <summary>Such as "4.8.4".</summary>
    public static string Version() => InFolder(folder => Run(folder, ["-version"]).Log.Trim());

    /// <summary>What Gmsh saves, as binary MSH 4.1.</summary>
    internal static byte[] Mesh(string folder, string[] arguments, Func<string, Exception> failure)
    {
        var output = Path.Combine(folder, Output);
        var (status, log) = Run(folder, [.. arguments, "-nt", "1", "-v", "1", "-format", "msh41", "-bin", "-o", output]);
        var errors = log.Split('\n').Where(IsError)
            .Select(line => line[(line.IndexOf(':') + 1)..].Trim()).TakeWhile(line => !line.StartsWith('-')).Take(3).ToList();
        if (errors.Count > 0)
            throw failure(string.Join("; ", errors));
        if (status != 0 || !File.Exists(output))
            throw failure($"it ended with status {status} and no mesh. {log.Trim().Split('\n')[^1]}".TrimEnd(' ', '.'));
        return File.ReadAllBytes(output);
    }

    private static (int Status, string Log) Run(string folder, string[] arguments)
    {
        var start = new ProcessStartInfo(Program, arguments)
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        static bool IsLaunchers(string name) => LauncherVariables.Any(key => name.StartsWith(key, StringComparison.Ordinal));
        foreach (var name in start.Environment.Keys.Where(IsLaunchers).ToList())
            start.Environment.Remove(name);
        // Keeps the user's saved options out of the mesh.
        start.Environment["GMSH_HOME"] = folder;
        start.Environment["OMP_NUM_THREADS"] = start.Environment["OPENBLAS_NUM_THREADS"] = "1";
        try
        {
            using var process = Process.Start(start)!;
            process.StandardInput.Close();
            var output = Task.Run(AsFile(process.StandardOutput).ReadToEnd);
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

    // A pipe's own stream would start .NET's sockets, which costs every run time and memory.
    private static StreamReader AsFile(StreamReader pipe)
    {
        var descriptor = ((PipeStream)pipe.BaseStream).SafePipeHandle.DangerousGetHandle();
        return new(new FileStream(new SafeFileHandle(descriptor, ownsHandle: false), FileAccess.Read));
    }

    private static bool IsError(string line) => line.StartsWith("Error", StringComparison.Ordinal);

    // Some faults in a script make Gmsh repeat one error for ever.
    private static string ReadErrors(Process process)
    {
        var (stream, log, errors) = (AsFile(process.StandardError), new StringBuilder(), 0);
        while (stream.ReadLine() is { } line)
        {
            log.Append(line).Append('\n');
            if (IsError(line) && ++errors == MostErrors)
                process.Kill();
        }
        return log.ToString();
    }

    internal static T InFolder<T>(Func<string, T> work)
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
