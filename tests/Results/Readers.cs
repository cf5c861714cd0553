namespace ParFsi.Tests.Results;

/// <summary>Runs <c>readers.py</c>, which opens results with h5py, SciPy, ParaView's readers and Python's own modules.</summary>
internal static class Readers
{
    private const int Missing = 77;

    // Debian installs h5py for its own Python.
    public static readonly string Python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";
    private static readonly string Script = Path.Combine(Command.Repository, "tests", "Results", "readers.py");

    /// <summary>Fails the test if a check of the script does, and gives what it printed.</summary>
    public static string Check(params string[] arguments) => Command.Run(1, "/", Python, [Script, .. arguments]).Expect(0).Output;

    /// <summary>Uses the ParaView that <c>build.sh</c> unpacks, or else the system's. Skips the test if there is none.</summary>
    public static void CheckInParaView(params string[] folders)
    {
        var libraries = Path.Combine(Command.Repository, "build", "paraview", "usr", "lib");
        string[] paths = !Directory.Exists(libraries) ? [] :
        [
            $"PYTHONPATH={libraries}/python3/dist-packages",
            $"LD_LIBRARY_PATH={string.Join(':', Directory.GetDirectories(libraries))}",
        ];
        var outcome = Command.Run(1, "/", "env", [.. paths, Python, Script, "paraview", .. folders]);
        Skip.If(outcome.Status == Missing, "ParaView's XDMF readers are not installed");
        outcome.Expect(0);
    }
}
