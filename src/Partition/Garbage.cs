using System.Runtime.InteropServices;

namespace ParFsi.Partition;

/// <summary>Setting up a large case leaves much memory unused that neither the collector nor malloc would give back.</summary>
public static unsafe class Garbage
{
    /// <summary>Lets the next array take the place of one of so many values that is done with, if it is large.</summary>
    public static void Collect(int values)
    {
        if (values > 200_000)
            GC.Collect();
    }

    /// <summary>Hands that memory back to the system, if the subdomain is large enough for it to matter.</summary>
    public static void Release(Subdomain domain)
    {
        if (domain.CellCount * domain.Order < 100_000)
            return;
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);

        // Only GNU's C library has this.
        if (NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "malloc_trim", out var trim))
            ((delegate* unmanaged<nuint, int>)trim)(0);
    }
}
