using System.Diagnostics;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;

namespace ParFsi.Benchmarks;

/// <summary>One start of the published program, as a user would make it.</summary>
/// <param name="Seconds">Of the whole process, with its start-up, its files and its report.</param>
internal sealed record Trial(Summary Summary, double Seconds)
{
    private static readonly string Program =
        Path.GetFullPath(Environment.GetEnvironmentVariable("PARFSI_PROGRAM") ?? "build/bin/parfsi");

    public static int Failures { get; private set; }

    /// <summary>Cells × steps in a second of the time loop.</summary>
    public double Rate => Summary.Cells * Summary.Steps / Summary.Seconds;

    public double Gigabytes => Summary.Partition!.TotalMemoryBytes / 1e9;

    /// <summary>The moving body's own coefficients.</summary>
    public Coefficient Own => Summary.Coefficients.First(entry => entry.On == entry.Moving && entry.Force == entry.Motion);

    /// <summary>The quickest of a few starts, where they are short enough for noise to matter. Null if one fails.</summary>
    public static Trial? Best(string command, Case problem, int ranks = 1)
    {
        var trials = new List<Trial>();
        while (trials.Count < 3 && trials.Sum(trial => trial.Seconds) < 20)
        {
            if (Once(command, problem, ranks) is not { } trial)
                return null;
            trials.Add(trial);
        }
        return trials.MinBy(trial => trial.Seconds);
    }

    /// <summary>Null if it fails, so that a case too large for this machine does not cost the others their turn.</summary>
    public static Trial? Once(string command, Case problem, int ranks = 1, params string[] options)
    {
        var folder = Directory.CreateTempSubdirectory("parfsi-bench-");
        try
        {
            File.WriteAllText(Path.Combine(folder.FullName, "case.toml"), CaseFile.ToToml(problem));
            var clock = Stopwatch.StartNew();
            using var process = Start(folder.FullName, ranks, [command, "case.toml", "-o", "results", .. options]);
            process.StandardInput.Close();
            var error = process.StandardError.ReadToEndAsync();
            process.StandardOutput.ReadToEnd();
            process.WaitForExit();
            var seconds = clock.Elapsed.TotalSeconds;
            if (process.ExitCode == 0)
                return new(SummaryFiles.Read(Path.Combine(folder.FullName, "results")), seconds);
            Console.Error.WriteLine($"parfsi {command} ended with status {process.ExitCode}: {error.Result}");
            Failures++;
            return null;
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private static Process Start(string folder, int ranks, string[] arguments)
    {
        var start = ranks == 1 ? new ProcessStartInfo(Program, arguments) : new(
            "mpiexec", ["-n", $"{ranks}", Program, .. arguments]);
        start.WorkingDirectory = folder;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;

        // Open MPI refuses root, and more ranks than physical cores, unless told otherwise. Other MPIs ignore these.
        foreach (var name in (string[])["OMPI_ALLOW_RUN_AS_ROOT", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM",
            "OMPI_MCA_rmaps_base_oversubscribe"])
            start.Environment[name] = "1";
        start.Environment["PRTE_MCA_rmaps_default_mapping_policy"] = ":oversubscribe";
        return Process.Start(start)!;
    }
}
