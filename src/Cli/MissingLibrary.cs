using System.Runtime.InteropServices;
using System.Runtime.Loader;
using ParFsi.Parallel;

namespace ParFsi.Cli;

/// <summary>Says which native library is missing. .NET's own message lists every file it tried, and buries the cause.</summary>
internal static class MissingLibrary
{
    private static readonly TimeSpan RootsHeadStart = TimeSpan.FromSeconds(3);

    /// <summary>From now on, a part of <c>native/</c> that cannot be loaded throws an exception that a user can act on.</summary>
    public static void Watch() => AssemblyLoadContext.Default.ResolvingUnmanagedDll +=
        (_, name) => name.StartsWith("parfsi_", StringComparison.Ordinal) ? Load(name) : 0;

    /// <summary>
    /// Ends all the ranks. Usually each of them lacks the library and the first speaks, but one node alone may.
    /// </summary>
    public static void Abort(Exception error)
    {
        if (!Terminal.Speaks)
            Thread.Sleep(RootsHeadStart);
        Terminal.ErrorOnAnyRank(error.Message);
        MpiRuntime.Abort((int)ExitStatus.Failed);
    }

    private static nint Load(string name)
    {
        var path = Path.Combine(AppContext.BaseDirectory, $"lib{name}.so");
        if (!File.Exists(path))
            throw new DllNotFoundException($"{path} is missing. Build or install ParFsi again.");
        try
        {
            return NativeLibrary.Load(path);
        }
        catch (DllNotFoundException error)
        {
            // The last line is the system loader's, and names the dependency or the symbol.
            throw new DllNotFoundException(
                $"a library that {Path.GetFileName(path)} needs cannot be loaded on {Environment.MachineName}: "
                + $"{error.Message.TrimEnd().Split('\n')[^1]}\n"
                + (error.Message.Contains("libstdc++", StringComparison.Ordinal)
                    ? "It needs a newer C++ library. Build ParFsi again, or add that library's folder to LD_LIBRARY_PATH."
                    : "Install it, or load the modules that ParFsi was built with, or add its folder to LD_LIBRARY_PATH."));
        }
    }
}
