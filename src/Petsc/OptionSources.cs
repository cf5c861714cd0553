using System.Runtime.InteropServices;
using ParFsi.Parallel;

namespace ParFsi.Petsc;

/// <summary>Has PETSc read <c>.petscrc</c>, <c>PETSC_OPTIONS</c>, a command line, and the files that they name.</summary>
internal static unsafe partial class OptionSources
{
    /// <summary>Collective. The root reads for all, since ranks with different options would wait in different calls.</summary>
    public static Dictionary<string, string?> Read(Ranks ranks, IReadOnlyList<string> words)
    {
        var options = new Dictionary<string, string?>(StringComparer.OrdinalIgnoreCase);
        var texts = ranks.BroadcastAll(ranks.OnRoot(() => NamesAndValues(words)));
        for (var i = 0; i < texts.Length; i += 2)
            options[$"-{texts[i]}"] = texts[i + 1].Length == 0 ? null : texts[i + 1];
        return options;
    }

    private static List<string> NamesAndValues(IReadOnlyList<string> words)
    {
        using var arguments = new Arguments(words);
        using var texts = new GCHandle<List<string>>([]);
        PetscRuntime.CheckAlone(ReadOptions(arguments.Count, arguments.Words, &Take, GCHandle<List<string>>.ToIntPtr(texts)));
        return texts.Target;
    }

    [UnmanagedCallersOnly]
    private static void Take(nint texts, nint name, nint value) =>
        GCHandle<List<string>>.FromIntPtr(texts).Target
            .AddRange(Marshal.PtrToStringUTF8(name)!, Marshal.PtrToStringUTF8(value) ?? "");

    [LibraryImport(PetscRuntime.Library, EntryPoint = "parfsi_petsc_read_options")]
    private static partial int ReadOptions(
        int count, nint* arguments, delegate* unmanaged<nint, nint, nint, void> take, nint context);
}
