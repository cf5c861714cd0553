using System.Runtime.InteropServices;
using ParFsi.IO.Results;
using ParFsi.Parallel;

namespace ParFsi.Cli.Output;

/// <summary>
/// All that the program prints. Only the first rank is heard. Never use <see cref="Console"/>: see <see cref="RawWriter"/>.
/// </summary>
internal static partial class Terminal
{
    public static bool Speaks => MpiRuntime.IsStarted ? MpiRuntime.World.IsRoot : MpiRuntime.LauncherRank is null or 0;

    public static TextWriter Out => Speaks ? new RawWriter(1) : TextWriter.Null;

    /// <summary>
    /// Whether a person is watching. Under mpiexec a rank always has a terminal, so it is mpiexec's own that tells.
    /// </summary>
    public static bool IsInteractive =>
        Speaks && IsTerminal(1) == 1 && Environment.GetEnvironmentVariable("TERM") is not (null or "" or "dumb")
        && (MpiRuntime.LauncherRank is null || LauncherHasTerminal());

    public static void Line(string text = "") => Out.WriteLine(Printable(text));

    public static void Warnings(IEnumerable<string> warnings)
    {
        foreach (var (index, warning) in warnings.Index())
            Line($"{(index == 0 ? "\n" : "")}warning: {warning}");
    }

    /// <summary>Prints one JSON object.</summary>
    public static void Json(object record)
    {
        var text = new MemoryStream();
        JsonOutput.Write(text, record);
        (Out as RawWriter)?.Send(text.ToArray());
    }

    public static void Error(string message)
    {
        if (Speaks)
            ErrorOnAnyRank(message);
    }

    public static void ErrorOnAnyRank(string message) => new RawWriter(2).WriteLine($"error: {Printable(message)}");

    /// <summary>Speaks on any rank, since the others may know nothing of it.</summary>
    public static void Bug(Exception error)
    {
        var rank = MpiRuntime.LauncherRank is { } number ? $" on rank {number}" : "";
        new RawWriter(2).WriteLine(error is OutOfMemoryException
            ? $"error: out of memory{rank}. Use a coarser mesh, or more nodes. 'parfsi check' tells the memory to expect."
            : $"error: a fault in ParFsi itself{rank}. Please report it, with the case and these lines.\n{error}");
    }

    // Names come from users' files, and must not steer the terminal.
    private static string Printable(string text) =>
        string.Concat(text.Select(letter => char.IsControl(letter) && letter is not ('\n' or '\t') ? '?' : letter));

    private static bool LauncherHasTerminal()
    {
        try
        {
            var parent = $"/proc/{ParentProcess()}";
            return File.ReadAllText($"{parent}/comm").Trim() is "mpiexec" or "mpirun" or "orterun" or "prterun"
                && new FileInfo($"{parent}/fd/1").LinkTarget is { } output
                && output.StartsWith("/dev/pts/", StringComparison.Ordinal);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    [LibraryImport("libc", EntryPoint = "isatty")]
    private static partial int IsTerminal(int descriptor);

    [LibraryImport("libc", EntryPoint = "getppid")]
    private static partial int ParentProcess();
}
