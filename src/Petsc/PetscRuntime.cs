using System.Runtime.InteropServices;
using ParFsi.Parallel;

namespace ParFsi.Petsc;

/// <summary>PETSc refused a call, most often for an option that it was given. Every rank throws it.</summary>
public sealed class PetscException(string message) : Exception(message);

/// <summary>Starts PETSc, which ends with MPI.</summary>
public static unsafe partial class PetscRuntime
{
    internal const string Library = "parfsi_petsc";
    private static bool started;

    public static string Version => $"{Number() / 10000}.{Number() / 100 % 100}.{Number() % 100}";

    /// <summary>Whether PETSc was built with a package such as <c>mumps</c> or <c>hypre</c>.</summary>
    public static bool Has(string package) => HasPackage(package) != 0;

    /// <summary>Collective. Options that act at the start, such as <c>-log_view</c>, count on the first call only.</summary>
    internal static void Start(Ranks ranks, IReadOnlyList<string> options)
    {
        var isFirst = !ranks.Any(started);
        if (started)
            return;
        var arguments = new Arguments(["-no_signal_handler", .. options]);
        ranks.Check(Initialise(ranks.Handle, isFirst ? 1 : 0, arguments.Count, arguments.Words));
        started = true;
        MpiRuntime.Finishing += () => CheckAlone(Finish());
    }

    /// <summary>For a call in the midst of collective work, where PETSc may fail on some ranks only.</summary>
    internal static void Check(this Ranks ranks, int code)
    {
        if (code != 0)
            ranks.AgreeOrAbort(Failure(code));
    }

    /// <summary>For a call whose failure the caller brings to the other ranks.</summary>
    internal static void CheckAlone(int code)
    {
        if (code != 0)
            throw Failure(code);
    }

    private static PetscException Failure(int code) => new($"PETSc error {code}: {Marshal.PtrToStringUTF8(LastError())}");

    [LibraryImport(Library, EntryPoint = "parfsi_petsc_version")]
    private static partial int Number();

    [LibraryImport(Library, EntryPoint = "parfsi_petsc_has", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int HasPackage(string package);

    [LibraryImport(Library, EntryPoint = "parfsi_petsc_start")]
    private static partial int Initialise(int communicator, int isFirst, int count, nint* arguments);

    [LibraryImport(Library, EntryPoint = "parfsi_petsc_finish")]
    private static partial int Finish();

    [LibraryImport(Library, EntryPoint = "parfsi_petsc_error")]
    private static partial nint LastError();
}
