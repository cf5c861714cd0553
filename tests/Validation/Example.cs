using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;

namespace ParFsi.Tests.Validation;

/// <summary>Runs cases through the program, as a user would. The results stay in <c>build/validation</c>.</summary>
internal static class Example
{
    private const int MostMinutes = 180;

    /// <param name="file">Within <c>examples</c>.</param>
    /// <param name="name">Of the result folder.</param>
    /// <param name="settings">Each as <c>--set</c> takes it.</param>
    public static Summary Run(string file, string name, params string[] settings) =>
        SummaryFiles.Read(Execute("run", Source(file), name, Options(settings)));

    /// <inheritdoc cref="Run(string, string, string[])"/>
    public static Summary Matrix(string file, string name, params string[] settings) =>
        SummaryFiles.Read(Execute("matrix", Source(file), name, Options(settings)));

    /// <inheritdoc cref="Run(string, string, string[])"/>
    public static SweepSummary Sweep(string file, string name, params string[] settings) =>
        SweepFiles.Read(Execute("sweep", Source(file), name, Options(settings)));

    /// <inheritdoc cref="Run(string, string, string[])"/>
    public static Summary Stability(string file, string name, int ranks, params string[] settings) =>
        SummaryFiles.Read(Execute("stability", Source(file), name, Options(settings), ranks));

    public static Summary Stability(Case problem, string name) => Solve("stability", problem, name);

    public static Summary Run(Case problem, string name) => Solve("run", problem, name);

    public static Summary Matrix(Case problem, string name) => Solve("matrix", problem, name);

    public static string Source(string file) => Path.Combine(Command.Repository, "examples", file);

    public static string Results(string name) => Path.Combine(Command.Repository, "build", "validation", name);

    private static IEnumerable<string> Options(string[] settings) => settings.SelectMany(setting => new[] { "--set", setting });

    private static Summary Solve(string command, Case problem, string name)
    {
        using var scratch = new Scratch();
        return SummaryFiles.Read(Execute(command, scratch.Write("case.toml", CaseFile.ToToml(problem)), name, ["--no-report"]));
    }

    private static string Execute(string command, string path, string name, IEnumerable<string> options, int ranks = 1)
    {
        string[] arguments = [command, path, "-o", Results(name), "--overwrite", .. options];
        using var process = Command.Start(ranks, Command.Repository, Command.Program, arguments);
        Command.Finish(process, MostMinutes).Expect(0);
        return Results(name);
    }
}
