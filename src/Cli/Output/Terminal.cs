using System.Runtime.InteropServices;
using System.Text;
using ParFsi.IO.Results;
using ParFsi.Parallel;

namespace ParFsi.Cli.Output;

/// <summary>
/// All that the program prints. Only the first rank is heard. Never use <see cref="Console"/>: see <see cref="RawStream"/>.
/// </summary>
internal static partial class Terminal
{
    public static bool Speaks => MpiRuntime.IsStarted ? MpiRuntime.World.IsRoot : MpiRuntime.LauncherRank is null or 0;

    public static TextWriter Out => Speaks ? field ??= Writer(1) : TextWriter.Null;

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
    public static void Json(object record) => JsonOutput.Write(Speaks ? new RawStream(1) : Stream.Null, record);

    public static void Error(string message)
    {
        if (Speaks)
            ErrorOnAnyRank(message);
    }

    public static void ErrorOnAnyRank(string message) => Writer(2).WriteLine($"error: {Printable(message)}");

    /// <summary>Speaks on any rank, since the others may know nothing of it.</summary>
    public static void Bug(Exception error)
    {
        var rank = MpiRuntime.LauncherRank is { } number ? $" on rank {number}" : "";
        Writer(2).WriteLine(error is OutOfMemoryException
            ? $"error: out of memory{rank}. Use a coarser mesh, or more nodes. 'parfsi check' tells the memory to expect."
            : $"error: a fault in ParFsi itself{rank}. Please report it, with the case and these lines.\n{error}");
    }

    private static StreamWriter Writer(int descriptor) =>
        new(new RawStream(descriptor), new UTF8Encoding(false), 1 << 14) { AutoFlush = true };

    // Names come from users' files, and must not steer the terminal.
    private static string Printable(string text) => string.Create(text.Length, text, static (letters, text) =>
    {
        for (var i = 0; i < letters.Length; i++)
            letters[i] = char.IsControl(text[i]) && text[i] is not ('\n' or '\t') ? '?' : text[i];
    });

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
