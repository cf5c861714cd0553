using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;

namespace ParFsi.Tests.Reports;

/// <summary>Stores results in a folder, draws its report, and gives the path of the page.</summary>
internal static class Stored
{
    public static string Report(string folder, Summary summary, TimeSeries? series = null)
    {
        SummaryFiles.WriteJson(folder, summary);
        if (series is not null)
            SeriesCsv.Write(Path.Combine(folder, ResultFolder.ForcesFile), series);
        return ReportStudy.Run(folder);
    }

    public static string Report(string folder, SweepSummary sweep, params string[] measured)
    {
        SweepFiles.Write(folder, sweep);
        return ReportStudy.Run(folder, measured);
    }
}
