using ParFsi.IO.Results;
using ParFsi.Reports.Sweeps;

namespace ParFsi.Reports;

/// <summary>Draws <c>report.html</c> from the files of a result folder, and from nothing else.</summary>
public static class Report
{
    /// <summary>Gives the path of the page.</summary>
    /// <param name="measured">Results of <c>parfsi fit</c>: JSON files, or their folders.</param>
    public static string Write(string folder, params IEnumerable<string> measured)
    {
        if (!File.Exists(Path.Combine(folder, ResultFolder.SummaryFile)))
        {
            const string Advice = "Name the result folder of a run, a matrix or a sweep.";
            throw new InputException(
                !Directory.Exists(folder) ? $"{folder} is not a folder. {Advice}"
                : SweepLayout.CountPoints(folder) == 0 ? $"{folder} holds no {ResultFolder.SummaryFile}. {Advice}"
                : $"{folder} holds a sweep that has not gathered its points. Repeat its command with --gather.");
        }
        var sources = new Sources(folder, measured);
        if (ScalingFiles.IsScaling(folder))
            return ScalingReport.Write(ScalingFiles.Current(folder), sources);
        if (SweepFiles.IsSweep(folder))
            return SweepReport.Write(SweepFiles.Read(folder), sources);
        return Write(SummaryFiles.Read(folder), sources);
    }

    /// <summary>For the study that has just written this summary to the folder.</summary>
    public static string Write(string folder, Summary summary) => Write(summary, new Sources(folder, []));

    private static string Write(Summary summary, Sources sources) =>
        summary.HoldsMatrices ? MatrixReport.Write(summary, sources)
        : summary.HoldsOnsets ? StabilityReport.Write(summary, sources)
        : RunReport.Write(summary, sources);
}
