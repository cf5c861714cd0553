using System.Diagnostics;
using System.Text.Json;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;

namespace ParFsi.Benchmarks;

/// <summary>A command of the published program, as a user would give it.</summary>
/// <param name="Toml">The text of its case.</param>
internal sealed record Job(string Command, string Toml)
{
    public Job(string command, Case problem) : this(command, CaseFile.ToToml(problem))
    {
    }

    public static int Failures { get; private set; }

    public string Program { get; init; } =
        Path.GetFullPath(Environment.GetEnvironmentVariable("PARFSI_PROGRAM") ?? "build/bin/parfsi");

    public int Ranks { get; init; } = 1;

    /// <summary>Whether even one rank is started by mpiexec, which takes time of its own.</summary>
    public bool IsLaunched { get; init; }

    public string[] Options { get; init; } = [];

    /// <summary>With more ranks than cores, its times mean nothing.</summary>
    public bool IsCrowded => Ranks > Environment.ProcessorCount;

    public Job On(int ranks) => this with { Ranks = ranks };

    public Job Set(params string[] settings) =>
        this with { Options = [.. Options, .. settings.SelectMany(setting => (string[])["--set", setting])] };

    /// <summary>What <c>parfsi check</c> says of the case on its ranks. Null if that fails.</summary>
    public Forecast? Check() => (this with { Command = "check", Ranks = 1 }).Execute(
        ["--json", "--ranks", $"{Ranks}"], (_, output, _) =>
        {
            var json = JsonElement.Parse(output);
            return new Forecast(
                json.GetProperty("command").GetString()!, json.GetProperty("cells").GetInt64(),
                json.GetProperty("memory_bytes").GetDouble() / 1e9);
        });

    /// <summary>Null if it fails, so that a case too large for this machine does not cost the others their turn.</summary>
    public Trial? Start()
    {
        var solves = Command != "theory";
        return Execute(solves ? ["-o", "results"] : [], (folder, _, seconds) => new Trial(
            solves ? SummaryFiles.Read(Path.Combine(folder, "results")) : new(), seconds,
            File.ReadLines(Path.Combine(folder, "peaks")).Sum(long.Parse) * 1024 / 1e9));
    }

    /// <summary>The quickest of a few starts, where they are short enough for noise to matter. Null if one fails.</summary>
    public Trial? Best()
    {
        var trials = new List<Trial>();
        while (trials.Count < 3 && trials.Sum(trial => trial.Seconds) < 20)
        {
            if (Start() is not { } trial)
                return null;
            trials.Add(trial);
        }
        return trials.MinBy(trial => trial.Seconds);
    }

    /// <param name="read">Is given its folder, its output and its seconds.</param>
    private T? Execute<T>(string[] more, Func<string, string, double, T> read) where T : class
    {
        var folder = Directory.CreateTempSubdirectory("parfsi-bench-");
        try
        {
            File.WriteAllText(Path.Combine(folder.FullName, "case.toml"), Toml);
            var clock = Stopwatch.StartNew();
            using var process = Launch(folder.FullName, [Command, "case.toml", .. Options, .. more]);
            process.StandardInput.Close();
            var error = process.StandardError.ReadToEndAsync();
            var output = process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            if (process.ExitCode == 0)
                return read(folder.FullName, output, clock.Elapsed.TotalSeconds);
            Console.Error.WriteLine($"{Program} {Command} ended with status {process.ExitCode}: {error.Result}");
            Failures++;
            return null;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private Process Launch(string folder, string[] arguments)
    {
        // GNU time gives each rank's peak over its whole life, in KiB. The summary's is from before the files and the report.
        string[] launcher = Ranks == 1 && !IsLaunched ? [] : ["mpiexec", "-n", $"{Ranks}"];
        string[] words = [.. launcher, "time", "--format=%M", "--append", "--output=peaks", Program, .. arguments];
        var start = new ProcessStartInfo(words[0], words[1..]) { WorkingDirectory = folder };
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        // Open MPI refuses root, and more ranks than physical cores, unless told otherwise. Other MPIs ignore these.
        foreach (var name in (string[])["OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM",
            "OMPI_MCA_rmaps_base_oversubscribe"])
            start.Environment[name] = "1";
        start.Environment["PRTE_MCA_rmaps_default_mapping_policy"] = ":oversubscribe";
        if (IsCrowded)
        {
            start.Environment["OMPI_MCA_mpi_yield_when_idle"] = "1";
            start.Environment["OMPI_MCA_hwloc_base_binding_policy"] = "none";
        }
        return Process.Start(start)!;
    }

    /// <param name="Command">The one that the case implies, which the memory is for.</param>
    internal sealed record Forecast(string Command, long Cells, double Gigabytes);
}
