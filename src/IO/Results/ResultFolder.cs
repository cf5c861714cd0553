using System.Runtime.InteropServices;

namespace ParFsi.IO.Results;

/// <summary>
/// A folder of results, held against other processes until disposed. Opening it changes nothing in it: call
/// <see cref="Clear"/> once the new case has proved valid. Not collective: one rank holds it for its group.
/// </summary>
public sealed class ResultFolder : IDisposable
{
    public const string SummaryFile = "summary.json", CoefficientsFile = "coefficients.csv", ForcesFile = "forces.csv";
    public const string CaseFile = "case.toml", ReportFile = "report.html", PreviewFile = "preview.bin";
    public const string SpectraFile = "spectra.csv", SpeedsFile = "speeds.csv";
    public const string ResultsFile = "results.h5", XdmfFile = "results.xdmf", CheckpointFile = "checkpoint.h5";
    internal const string StretchFolder = "stretches", MatrixFolder = "matrices", SolveFolder = "solves";
    private const string LockFile = ".parfsi.lock", StretchPattern = $"{StretchFolder}/stretch-*.h5";
    private const string SolvePattern = $"{SolveFolder}/solve-*.h5";
    private const int WouldBlock = 11;
    private const PosixSignal FileTooLarge = (PosixSignal)25;

    // In the order of removal: each file goes before those that it refers to.
    private static readonly string[] Common =
    [
        CheckpointFile, SolvePattern, ReportFile, PreviewFile, XdmfFile, ResultsFile, StretchPattern, .. MatrixFiles.Patterns,
        .. SweepFiles.Tables, SpectraFile, SpeedsFile, ForcesFile, CoefficientsFile, CaseFile, SummaryFile,
    ];

    private readonly string[] patterns;
    private readonly FileStream? held;
    private readonly bool created;

    // A limit on the size of files should fail a write, as a full disk does, and not end the process. The signal is handled on
    // another thread, perhaps once the folder is closed, so this lasts as long as the process.
    private static readonly PosixSignalRegistration Limit =
        PosixSignalRegistration.Create(FileTooLarge, signal => signal.Cancel = true);

    private ResultFolder(string path, string[] others)
    {
        GC.KeepAlive(Limit);
        (Name, patterns) = (path, [.. others, .. Common]);
        try
        {
            FullPath = Path.GetFullPath(path);
            created = !Directory.Exists(path);
            Directory.CreateDirectory(path);

            // The system lets go of this lock when the process ends, however it ends.
            held = new(this[LockFile], FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                error.HResult == WouldBlock ? InUse(path)
                : File.Exists(path) ? $"{path} is a file, and results need a folder. Name another with -o."
                : $"Results cannot be written to '{path}': {error.Message.TrimEnd('.')}. Name another folder with -o.");
        }
    }

    /// <summary>The path as the user gave it.</summary>
    public string Name { get; }

    public string FullPath { get; }

    /// <summary>Whether any of ParFsi's files are there.</summary>
    public bool HasResults => OwnFiles("").Count > 0;

    /// <summary>The path of a file in the folder.</summary>
    public string this[string name] => Path.Combine(FullPath, name);

    /// <summary>
    /// Makes the folder if need be, and locks it. Refuses one in use, or one with results that nobody asked to touch.
    /// </summary>
    /// <param name="others">The command's own files besides the usual ones, as patterns such as <c>mesh.*</c>.</param>
    public static ResultFolder Open(string path, bool overwrite, bool resume, params string[] others)
    {
        if (overwrite && resume)
            throw new InputException("--overwrite starts again and --resume goes on: give only one of them.");
        return new ResultFolder(path, others).Unless(folder =>
            folder.SweepAtWork() ?? folder.UsersCase() ?? (overwrite ? null : folder.Earlier(resume)));
    }

    /// <summary>Locks the folder for files that replace no results. Refuses one in use.</summary>
    public static ResultFolder Lock(string path) => new ResultFolder(path, []).Unless(folder => folder.SweepAtWork());

    /// <summary>Locks the folder for one of the jobs of a sweep, which take turns at it.</summary>
    public static ResultFolder Share(string path) => new ResultFolder(path, []).Unless(folder => folder.UsersCase());

    /// <summary>Whether a process holds the folder. Asking locks it for an instant, so its takers must not be starting.</summary>
    public static bool IsHeld(string path)
    {
        try
        {
            File.OpenHandle(Path.Combine(path, LockFile), FileMode.Open, FileAccess.Read, FileShare.ReadWrite).Dispose();
            return false;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return error.HResult == WouldBlock;
        }
    }

    /// <summary>Whether the last process to hold the folder has not let go of it: it is at work, or it was killed.</summary>
    public static bool HasLockFile(string path) => File.Exists(Path.Combine(path, LockFile));

    /// <summary>Whether <see cref="Open"/> threw this because another process holds the folder.</summary>
    public static bool IsInUse(InputException error, string path) => error.Message == InUse(path);

    /// <summary>Removes ParFsi's own files, and no others.</summary>
    public void Clear() => Remove([.. OwnFiles(""), .. OwnFiles(AtomicFile.AsideSuffix)]);

    /// <summary>Lets go of the lock. A folder that was made for nothing is removed.</summary>
    public void Dispose()
    {
        held?.Dispose();
        if (created)
            RemoveIfEmpty(FullPath);
    }

    /// <summary>For a run that goes on: removes what a kill left unfinished, and the outdated report and spectra.</summary>
    public void Tidy() => Remove([.. OwnFiles(AtomicFile.AsideSuffix), this[ReportFile], this[SpectraFile]]);

    /// <summary>Removes the stretches after a given one.</summary>
    public void Trim(int lastStretch)
    {
        var kept = Enumerable.Range(1, lastStretch).Select(number => this[Stretch.FileOf(number)]);
        Remove(Matching(StretchPattern).Except(kept));
    }

    /// <summary>Removes the solves after a given one. The earliest goes first: without it the rest count as gone.</summary>
    public void TrimSolves(int last)
    {
        var kept = Enumerable.Range(1, last).Select(number => this[StoredSolve.FileOf(number)]);
        Remove(Matching(SolvePattern).Except(kept).Order(StringComparer.Ordinal));
    }

    private static string InUse(string path) =>
        $"Another run is writing to {path}. Wait until it ends, or name another folder with -o.";

    private static void RemoveIfEmpty(string folder)
    {
        try
        {
            if (new DirectoryInfo(folder) is { Exists: true, LinkTarget: null } found && found.GetFileSystemInfos() is [])
                Directory.Delete(folder);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // Somebody has a use for it after all.
        }
    }

    private ResultFolder Unless(Func<ResultFolder, string?> refusal)
    {
        if (refusal(this) is not { } reason)
            return this;
        Dispose();
        throw new InputException(reason);
    }

    // A sweep holds the folder itself only while it starts and gathers.
    private string? SweepAtWork() => Array.Exists(SweepLayout.Jobs(FullPath), IsHeld)
        ? $"A sweep is under way in {Name}. Wait until it ends, or name another folder with -o."
        : null;

    private string? UsersCase() => OwnFiles("") is [var only] && only == this[CaseFile]
        ? $"{Name} holds a {CaseFile} that is not a result, and results would replace it. Name another folder with -o."
        : null;

    // Until it has gathered, a sweep's only results are its points.
    private string? Earlier(bool resume) =>
        SweepLayout.CountPoints(FullPath) > 0 && (!HasResults || SweepFiles.IsSweep(FullPath))
            ? $"{Name} holds the results of a sweep, which 'parfsi sweep --resume' goes on with. Name another folder with -o. "
                + "With --overwrite, the sweep's tables and report are replaced, and its points stay."
        : HasResults && !resume
            ? $"{Name} already holds results. Replace them with --overwrite, go on with --resume, or name another folder with -o."
        : null;

    private void Remove(IEnumerable<string> files)
    {
        try
        {
            foreach (var file in files)
                File.Delete(file);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                $"The old results in {Name} cannot be removed: {error.Message} Name another folder with -o.");
        }
        RemoveIfEmpty(this[StretchFolder]);
        RemoveIfEmpty(this[MatrixFolder]);
        RemoveIfEmpty(this[SolveFolder]);
    }

    private List<string> OwnFiles(string suffix) => [.. patterns.SelectMany(pattern => Matching(pattern + suffix)).Distinct()];

    private string[] Matching(string pattern)
    {
        var (folder, name) = (this[Path.GetDirectoryName(pattern)!], Path.GetFileName(pattern));
        return Directory.Exists(folder)
            ? Directory.GetFiles(folder, name, new EnumerationOptions { AttributesToSkip = FileAttributes.None })
            : [];
    }
}
