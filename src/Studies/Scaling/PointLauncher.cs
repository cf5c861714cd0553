using System.ComponentModel;
using System.Diagnostics;
using ParFsi.IO.Results;

namespace ParFsi.Studies.Scaling;

/// <summary>
/// Starts the points of a scaling study, here or through SLURM. Commands run in the study's folder and name their files from
/// there, so no path of the user's meets a shell. A failure is an "error:" line in the point's log.
/// </summary>
internal sealed class PointLauncher(string folder, ScalingOptions options, IReadOnlyList<string> petscOptions)
{
    /// <summary>Gives the point's exit status; null if it was stopped.</summary>
    public int? Run(ScalingPoint point, CancellationToken stop)
    {
        var start = Command([.. options.Launcher, "-n", $"{point.Ranks}", options.Program, .. Arguments(point)]);

        // Open MPI refuses root, and more ranks than cores, unless told otherwise. Other MPIs ignore these.
        start.Environment.TryAdd("OMPI_ALLOW_RUN_AS_ROOT", "1");
        start.Environment.TryAdd("OMPI_ALLOW_RUN_AS_ROOT_CONFIRM", "1");
        start.Environment.TryAdd("OMPI_MCA_rmaps_base_oversubscribe", "1");
        start.Environment.TryAdd("PRTE_MCA_rmaps_default_mapping_policy", ":oversubscribe");
        if (point.CountsOnly)
        {
            start.Environment.TryAdd("OMPI_MCA_mpi_yield_when_idle", "1");
            start.Environment.TryAdd("OMPI_MCA_hwloc_base_binding_policy", "none");
        }
        var (status, output, error) = Finish(start, stop);
        if (stop.IsCancellationRequested)
            return null;
        Log(point, output + error + (status == 0 ? "" : $"error: {start.FileName} ended with status {status}\n"));
        return status;
    }

    /// <summary>Queues the points, and a job that gathers them. The folder must not be locked.</summary>
    public void Submit(IEnumerable<ScalingPoint> points, ScalingPoint first)
    {
        List<string> jobs = [];
        foreach (var point in points)
        {
            try
            {
                jobs.Add(Queue(["--timed", $"--ntasks={point.Ranks}", Output(ScalingFiles.LogOf(point)), .. Arguments(point)]));
            }
            catch (SimulationException error) when (jobs.Count > 0)
            {
                // The cluster may be too small for the last points, and the first are queued already.
                Log(point, $"error: {error.Message}\n");
            }
        }
        string[] after = jobs.Count > 0 ? [$"--dependency=afterany:{string.Join(':', jobs)}"] : [];
        Queue([.. after, Output(ScalingFiles.GatherLog), "gather", ScalingFiles.CaseOf(first), "-o", "."]);
    }

    private static (int Status, string Output, string Error) Finish(ProcessStartInfo start, CancellationToken stop)
    {
        try
        {
            using var process = Process.Start(start)!;
            process.StandardInput.Close();
            using var ending = stop.Register(() => process.Kill(entireProcessTree: true));
            var error = process.StandardError.ReadToEndAsync(CancellationToken.None);
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, output, error.Result);
        }
        catch (Win32Exception)
        {
            throw new SimulationException(
                $"{start.FileName} cannot be started. Load its module, or name another with --launcher.");
        }
    }

    private string[] Arguments(ScalingPoint point) =>
        [Study.Run.Command, ScalingFiles.CaseOf(point), "-o", point.Folder, "--overwrite", "--", .. petscOptions];

    // SLURM takes a log's whole path for a pattern, in which % stands for a field unless a backslash stands anywhere.
    private string Output(string log)
    {
        var path = Path.GetFullPath(Path.Combine(folder, log));
        var special = path.Contains('\\') ? "\\" : "%";
        return $"--output={path.Replace(special, special + special, StringComparison.Ordinal)}";
    }

    /// <summary>Gives the job's number.</summary>
    private string Queue(string[] arguments)
    {
        var start = Command([SubmitScript(), .. arguments]);
        start.Environment["PARFSI_PROGRAM"] = options.Program;
        if (start.Environment.TryGetValue("PARFSI_SITE", out var site) && !string.IsNullOrEmpty(site))
            start.Environment["PARFSI_SITE"] = Path.GetFullPath(site);
        var (status, output, error) = Finish(start, CancellationToken.None);
        return status == 0
            ? output.Trim()
            : throw new SimulationException($"A job was refused: {error.Trim().ReplaceLineEndings(" ")}");
    }

    private string SubmitScript()
    {
        var beside = Path.GetDirectoryName(options.Program);
        string[] places = Environment.GetEnvironmentVariable("PARFSI_JOBS") is { Length: > 0 } given
            ? [given]
            : [$"{beside}/../../share/parfsi/jobs", $"{beside}/../../jobs"];
        return places.Select(place => Path.GetFullPath(Path.Combine(place, "submit"))).FirstOrDefault(File.Exists)
            ?? throw new InputException("The job scripts were not found. Name their folder in PARFSI_JOBS.");
    }

    private ProcessStartInfo Command(string[] words) => new(words[0], words[1..])
    {
        WorkingDirectory = folder,
        RedirectStandardInput = true,
        RedirectStandardOutput = true,
        RedirectStandardError = true,
    };

    private void Log(ScalingPoint point, string text) => AtomicFile.Write(Path.Combine(folder, ScalingFiles.LogOf(point)), text);
}
