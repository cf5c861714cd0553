using System.Diagnostics;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Tests.Studies;

namespace ParFsi.Tests.Cluster;

/// <summary>A folder with a small case, in which the program runs with a site's variables and with <c>mocks.c</c>.</summary>
internal sealed class MockSite : IDisposable
{
    private readonly Scratch scratch = new();

    public MockSite()
    {
        scratch.Write("case.toml", $"""
            {SmallCases.CoaxialText}

            [mesh]
            refinement = 0.4

            [time]
            steps = 6

            [matrix]
            error_estimate = false
            """);
        var source = Path.Combine(Command.Repository, "tests", "Cluster", "mocks.c");
        Command.Run(1, scratch.Folder, "cc", "-D_GNU_SOURCE", "-shared", "-fPIC", source, "-o", "mocks.so", "-ldl").Expect(0);
    }

    public string this[string name] => scratch[name];

    /// <summary>The command that solves the case into a folder.</summary>
    public static string[] Solve(string command, string output, params string[] more) =>
        [command, "case.toml", "-o", output, "--no-report", .. more];

    public Process Start(int ranks, string[] variables, params string[] arguments) => Command.Start(
        ranks, scratch.Folder, "env",
        [$"LD_PRELOAD={scratch["mocks.so"]}", $"HOME={scratch.Folder}", .. variables, Command.Program, .. arguments]);

    public Outcome Parfsi(int ranks, string[] variables, params string[] arguments)
    {
        using var process = Start(ranks, variables, arguments);
        return Command.Finish(process);
    }

    public Summary Summary(string output) => SummaryFiles.Read(scratch[output]);

    public void Dispose() => scratch.Dispose();
}
