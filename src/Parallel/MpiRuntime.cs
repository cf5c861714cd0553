using System.Runtime.InteropServices;

namespace ParFsi.Parallel;

/// <summary>Starts and ends MPI, and points MPI.NET at the adapter in <c>native/</c>.</summary>
public static unsafe partial class MpiRuntime
{
    internal const string Adapter = "parfsi_mpi";
    private static Ranks? world;

    /// <summary>This process's rank as mpiexec or srun gave it, known without starting MPI; null when run alone.</summary>
    public static int? LauncherRank => Launcher.Current?.Rank;

    public static bool IsStarted => world is not null;

    /// <summary>All the ranks. Starts MPI on first use, which is collective.</summary>
    public static Ranks World => world ??= Start();

    /// <summary>Once MPI has started.</summary>
    public static string Version =>
        string.Join(' ', Marshal.PtrToStringUTF8(LibraryVersion())!.Split(',', '\n')[0]
            .Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries));

    /// <summary>Raised before MPI ends, for the libraries built on it.</summary>
    public static event Action? Finishing;

    /// <summary>Ends MPI if it was started. Collective. It is also called when the process exits.</summary>
    public static void Finish()
    {
        if (world is null)
            return;
        Finishing?.Invoke();
        world = null;
        Check(MPI.Unsafe.MPI_Finalize());
    }

    /// <summary>
    /// Ends every rank at once. For bugs: an expected failure goes through <see cref="Ranks.Together(Action)"/>.
    /// </summary>
    public static void Abort(int status)
    {
        if (world is { Size: > 1 })
            Check(MPI.Unsafe.MPI_Abort(MPI.Unsafe.MPI_COMM_WORLD, status));
        Environment.Exit(status);
    }

    internal static void Check(int code)
    {
        if (code != 0)
            throw new InvalidOperationException($"MPI failed with code {code}");
    }

    [LibraryImport(Adapter, EntryPoint = "parfsi_mpi_fortran_handle")]
    internal static partial int FortranHandle(int communicator);

    private static Ranks Start()
    {
        NativeLibrary.SetDllImportResolver(
            typeof(MPI.Unsafe).Assembly, (_, _, _) => NativeLibrary.Load(Adapter, typeof(MpiRuntime).Assembly, null));

        // This loads MPI before the adapter. Loaded for the adapter, MPI would bind its own calls to the adapter's names.
        MpiIo.Install();
        Prepare(Launcher.Current is null ? 0 : 1);
        var count = 0;
        byte** arguments = null;
        Check(MPI.Unsafe.MPI_Init_thread(ref count, ref arguments, MPI.Unsafe.MPI_THREAD_SERIALIZED, out _));
        AppDomain.CurrentDomain.ProcessExit += (_, _) => Finish();
        var all = new Ranks(MPI.Unsafe.MPI_COMM_WORLD);
        if (Launcher.Current?.Mismatch(all.Size, Version) is not { } mismatch)
            return all;
        Check(MPI.Unsafe.MPI_Finalize());
        throw mismatch;
    }

    [LibraryImport(Adapter, EntryPoint = "parfsi_mpi_prepare")]
    private static partial void Prepare(int launched);

    [LibraryImport(Adapter, EntryPoint = "parfsi_mpi_version")]
    private static partial nint LibraryVersion();
}
