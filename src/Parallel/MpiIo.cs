using System.Runtime.InteropServices;

namespace ParFsi.Parallel;

/// <summary>Keeps the failures of MPI-IO from HDF5, which does not survive them: see <c>native/parfsi_mpiio.c</c>.</summary>
public static partial class MpiIo
{
    private const string Library = "parfsi_mpiio";

    /// <summary>Does work whose writes all seem to succeed, and gives the first of this rank's that did not.</summary>
    public static IOException? Guard(Action work)
    {
        nint failure;
        Begin();
        try
        {
            work();
        }
        finally
        {
            failure = Release();
        }
        return failure == 0 ? null : new(Marshal.PtrToStringUTF8(failure));
    }

    /// <summary>Before MPI starts.</summary>
    [LibraryImport(Library, EntryPoint = "parfsi_mpiio_install")]
    internal static partial void Install();

    [LibraryImport(Library, EntryPoint = "parfsi_mpiio_guard")]
    private static partial void Begin();

    [LibraryImport(Library, EntryPoint = "parfsi_mpiio_release")]
    private static partial nint Release();
}
