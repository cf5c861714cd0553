using System.Diagnostics;

[assembly: CollectionBehavior(DisableTestParallelization = true)]

namespace ParFsi.Tests.Support;

internal sealed record Outcome(int Status, string Output, string Error)
{
    /// <summary>Fails the test, showing all that was printed, unless the status is the expected one.</summary>
    public Outcome Expect(int status)
    {
        Assert.True(Status == status, $"status {Status}, not {status}\n{Output}\n{Error}");
        return this;
    }
}

/// <summary>Runs programs as a user would: alone on one rank, under mpiexec on more.</summary>
internal static class Command
{
    /// <summary>The published program where the build script names it, or else the one built with the tests.</summary>
    public static string Program { get; } =
        Environment.GetEnvironmentVariable("PARFSI_PROGRAM") ?? Path.Combine(AppContext.BaseDirectory, "parfsi");

    public static string Repository { get; } = FindRepository(AppContext.BaseDirectory);

    public static Outcome Parfsi(int ranks, string folder, params string[] arguments) => Run(ranks, folder, Program, arguments);

    public static Outcome Run(int ranks, string folder, string program, params string[] arguments)
    {
        using var process = Start(ranks, folder, program, arguments);
        return Finish(process);
    }

    public static Process Start(int ranks, string folder, string program, params string[] arguments)
    {
        var start = ranks == 1
            ? new ProcessStartInfo(program, arguments)
            : new ProcessStartInfo("mpiexec", ["--oversubscribe", "--bind-to", "none", "-n", $"{ranks}", program, .. arguments]);
        start.WorkingDirectory = folder;
        start.RedirectStandardInput = start.RedirectStandardOutput = start.RedirectStandardError = true;
        start.Environment["OMPI_ALLOW_RUN_AS_ROOT"] = start.Environment["OMPI_ALLOW_RUN_AS_ROOT_CONFIRM"] = "1";
        start.Environment["OMPI_MCA_mpi_yield_when_idle"] = "1";

        // On one node it saves Open MPI the search for a network.
        start.Environment["OMPI_MCA_pml"] = "ob1";
        var process = Process.Start(start)!;
        process.StandardInput.Close();
        return process;
    }

    public static Outcome Finish(Process process, int minutes = 5)
    {
        var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        if (!process.WaitForExit(TimeSpan.FromMinutes(minutes)))
        {
            process.Kill(entireProcessTree: true);
            Assert.Fail($"{process.StartInfo.FileName} hung\n{output.Result}\n{error.Result}");
        }
        return new(process.ExitCode, output.Result, error.Result);
    }

    private static string FindRepository(string folder) =>
        File.Exists(Path.Combine(folder, "ParFsi.sln")) ? folder : FindRepository(Path.GetDirectoryName(folder)!);
}
