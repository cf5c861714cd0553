using ParFsi.Reports;

namespace ParFsi.Studies;

/// <summary>Writes <c>report.html</c>. Nothing here is collective, and nothing starts MPI.</summary>
public static class ReportStudy
{
    /// <summary>Draws the report of a run, a matrix or a sweep from the files in its folder, and gives its path.</summary>
    /// <param name="measured">Results of <c>parfsi fit</c> to set beside the computed ones: JSON files, or their folders.</param>
    public static string Run(string folder, params IEnumerable<string> measured) => Report.Write(folder, measured);
}
