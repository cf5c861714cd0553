using ParFsi.IO.CaseFiles;
using ParFsi.IO.Results;

namespace ParFsi.Studies;

/// <summary>The JSON of <c>check</c> and of <c>mesh</c>, which adds to it. Lengths are in metres.</summary>
internal static class CaseReportJson
{
    public static object Of(CaseReport report) => Of(report, "parfsi-check", new { });

    public static object Of(MeshReport report)
    {
        var firstCells = report.Quality.Boundaries.Select(
            wall => new { Boundary = wall.Name, wall.LeastHeight, wall.MeanHeight, wall.MostHeight });
        var quality = JsonOutput.Merge(report.Quality, new { FirstCells = firstCells }).Without("boundaries");
        return Of(report.Case, "parfsi-mesh", new { Quality = quality, report.Imbalance, report.Parts });
    }

    private static OrderedDictionary<string, object?> Of(CaseReport report, string format, object more)
    {
        double[] Point(Vec3 point) => report.Dimension == 3 ? [point.X, point.Y, point.Z] : [point.X, point.Y];
        var boundaries = report.Boundaries.Select(boundary => new
        {
            boundary.Name,
            Type = CaseWriter.TypeOf(boundary.Condition),
            boundary.Faces,
            boundary.Size,
            boundary.Diameter,
            Centre = Point(boundary.Centre),
            Lower = Point(boundary.Extent.Lower),
            Upper = Point(boundary.Extent.Upper),
        });
        var header = new { Format = format, FormatVersion = 1, report.Dimension };
        var fields = JsonOutput.Merge(header, report.Scales, new { MemoryBytes = Math.Round(report.Bytes) }, report, more);
        (fields["discretization"], fields["boundaries"]) = (CaseWriter.WordOf(report.Discretization), boundaries);
        return fields.Without("density", "scales", "bytes");
    }
}
