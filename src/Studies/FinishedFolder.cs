using ParFsi.IO.Results;

namespace ParFsi.Studies;

/// <summary>
/// A study writes its summary before its report, and lets go of its folder last. So one that is killed at its very end is
/// finished, but not whole. Not collective.
/// </summary>
internal static class FinishedFolder
{
    /// <param name="report">Whether one is wanted.</param>
    public static bool IsWhole(string path, bool report) =>
        !ResultFolder.HasLockFile(path) && (!report || File.Exists(Path.Combine(path, ResultFolder.ReportFile)));

    /// <summary>Removes what a killed study left, and draws its report. A folder in use is left to its holder.</summary>
    public static void Complete(string path, bool report)
    {
        try
        {
            using var held = ResultFolder.Lock(path);
            held.TrimSolves(0);
            if (report && !File.Exists(held[ResultFolder.ReportFile]))
                ReportStudy.Run(path);
        }
        catch (InputException error) when (ResultFolder.IsInUse(error, path))
        {
            // It is only now coming to its end.
        }
    }
}
