using System.Runtime.InteropServices;
using System.Text;

namespace ParFsi.IO.Results;

/// <summary>
/// Writes a file aside, syncs it and renames it, so that whenever the process or the node dies, its name holds either all
/// the old content or all the new. A failure of the disk is a <see cref="SimulationException"/>.
/// </summary>
public static partial class AtomicFile
{
    internal const string AsideSuffix = ".part";

    public static void Write(string path, string text) => Write(path, stream => stream.Write(Encoding.UTF8.GetBytes(text)));

    public static void Write(string path, Action<Stream> write)
    {
        Attempt(path, () =>
        {
            using var stream = new FileStream(Prepare(path), FileMode.CreateNew, FileAccess.Write, FileShare.Read, 1 << 16);
            write(stream);
        });
        Commit(path);
    }

    /// <summary>The name under which a file is written until it is whole.</summary>
    internal static string Aside(string path) => path + AsideSuffix;

    /// <summary>Makes way for a new file aside. A process left from a killed run may still hold the old one open.</summary>
    internal static string Prepare(string path)
    {
        Directory.CreateDirectory(FolderOf(path));
        File.Delete(Aside(path));
        return Aside(path);
    }

    /// <summary>Gives the file aside its name.</summary>
    internal static void Commit(string path) => Attempt(path, () =>
    {
        using (var file = File.OpenHandle(Aside(path), FileMode.Open, FileAccess.Write, FileShare.ReadWrite))
            RandomAccess.FlushToDisk(file);
        File.Move(Aside(path), path, overwrite: true);
        SyncFolder(FolderOf(path));
    });

    /// <summary>Does work on the file aside, and removes that if the disk fails.</summary>
    internal static void Attempt(string path, Action work)
    {
        try
        {
            work();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException || IsTooLarge(error))
        {
            Discard(path);
            throw Failure(path, error);
        }
    }

    internal static void Discard(string path) => _ = Unlink(Aside(path));

    internal static SimulationException Failure(string path, Exception error)
    {
        var reason = error is ArgumentOutOfRangeException ? "File too large" : error.Message.Split(" : '")[0].TrimEnd('.');
        return new($"{path} cannot be written: {reason}. See to that disk, or choose another with -o.");
    }

    // This is how .NET reports a limit on the size of files.
    private static bool IsTooLarge(Exception error) => error is ArgumentOutOfRangeException { ParamName: "value" };

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path))!;

    // A rename lasts only once its folder is synced, and .NET opens no folder. Not every file system can, nor needs to.
    private static void SyncFolder(string folder)
    {
        var descriptor = Open(folder, 0);
        if (descriptor < 0)
            return;
        _ = Sync(descriptor);
        _ = Close(descriptor);
    }

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);

    [LibraryImport("libc", EntryPoint = "fsync")]
    private static partial int Sync(int descriptor);

    [LibraryImport("libc", EntryPoint = "close")]
    private static partial int Close(int descriptor);

    [LibraryImport("libc", EntryPoint = "unlink", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Unlink(string path);
}
