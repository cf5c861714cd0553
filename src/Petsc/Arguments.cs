using System.Runtime.InteropServices;

namespace ParFsi.Petsc;

/// <summary>A command line as C's <c>main</c> gets it.</summary>
internal readonly unsafe struct Arguments : IDisposable
{
    public Arguments(IReadOnlyList<string> options)
    {
        Count = options.Count + 1;
        Words = (nint*)NativeMemory.AllocZeroed((nuint)(Count + 1), (nuint)sizeof(nint));
        for (var i = 0; i < Count; i++)
            Words[i] = Marshal.StringToCoTaskMemUTF8(i == 0 ? "parfsi" : options[i - 1]);
    }

    public int Count { get; }

    public nint* Words { get; }

    public void Dispose()
    {
        for (var i = 0; i < Count; i++)
            Marshal.FreeCoTaskMem(Words[i]);
        NativeMemory.Free(Words);
    }
}
