using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.IO;
using ParFsi.IO.Reports;
using ParFsi.IO.Reports.Fields;
using ParFsi.IO.Reports.Sweeps;
using ParFsi.IO.Results;

namespace ParFsi.Studies;

/// <summary>Writes <c>report.html</c>. Nothing here is collective, and nothing starts MPI.</summary>
public static class ReportStudy
{
    /// <summary>Draws the report of a run, a matrix or a sweep from the files in its folder, and gives its path.</summary>
    /// <param name="measured">Results of <c>parfsi fit</c> to set beside the computed ones: JSON files, or their folders.</param>
    public static string Run(string folder, params IEnumerable<string> measured)
    {
        if (!File.Exists(Path.Combine(folder, ResultFolder.SummaryFile)))
        {
            const string Advice = "Name the result folder of a run, a matrix or a sweep.";
            throw new InputException(
                !Directory.Exists(folder) ? $"{folder} is not a folder. {Advice}"
                : SweepLayout.CountPoints(folder) == 0 ? $"{folder} holds no {ResultFolder.SummaryFile}. {Advice}"
                : $"{folder} holds a sweep that has not gathered its points. Repeat its command with --gather.");
        }
        List<MeasuredPoint> points = [.. measured.SelectMany(MeasuredPoint.Read)];
        if (ScalingFiles.IsScaling(folder))
            return ScalingReport.Write(folder, ScalingStudy.Read(folder));
        if (SweepFiles.IsSweep(folder))
            return Write(folder, SweepFiles.Read(folder), points);
        var summary = SummaryFiles.Read(folder);
        var forces = Path.Combine(folder, ResultFolder.ForcesFile);
        return Write(folder, summary, summary.Command == "run" && File.Exists(forces) ? SeriesCsv.Read(forces) : null, points);
    }

    /// <summary>For a run or a matrix whose results are still in memory. The case and the preview come from the folder.</summary>
    internal static string Write(
        string folder, Summary summary, TimeSeries? series = null, IReadOnlyList<MeasuredPoint>? measured = null)
    {
        var sources = SourcesIn(folder, measured);
        return summary.Command == "matrix" ? MatrixReport.Write(summary, sources) : RunReport.Write(summary, series, sources);
    }

    internal static string Write(string folder, SweepSummary sweep, IReadOnlyList<MeasuredPoint>? measured = null) =>
        SweepReport.Write(sweep, SourcesIn(folder, measured), (point, key, value) =>
        {
            try
            {
                var path = Path.Combine(folder, point.Folder, ResultFolder.CaseFile);
                return Theory.For(CaseFile.Load(path, FormattableString.Invariant($"{key}={value:R}")));
            }
            catch (InputException)
            {
                return [];
            }
        });

    private static Sources SourcesIn(string folder, IReadOnlyList<MeasuredPoint>? measured)
    {
        var path = Path.Combine(folder, ResultFolder.CaseFile);
        var sources = new Sources(folder) { Case = File.Exists(path) ? TextFile.Read(path) : null, Measured = measured ?? [] };
        try
        {
            return sources with { Preview = Preview.Read(folder) };
        }
        catch (InputException error)
        {
            return sources with { Warnings = [$"The fields are not shown. {error.Message}"] };
        }
    }
}
