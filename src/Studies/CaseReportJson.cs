using System.Text.Json;
using ParFsi.Cases;
using ParFsi.IO.CaseFiles;
using ParFsi.IO.Results;

namespace ParFsi.Studies;

/// <summary>The JSON of <c>check</c> and of <c>mesh</c>, which adds to it. Lengths are in metres.</summary>
internal static class CaseReportJson
{
    private const int Version = 1;

    public static void Fields(Utf8JsonWriter json, CaseReport report) => Fields(json, report, "parfsi-check");

    public static void Fields(Utf8JsonWriter json, MeshReport report)
    {
        Fields(json, report.Case, "parfsi-mesh");
        json.Record("quality", report.Quality, static (json, quality) =>
        {
            json.Number("cells", quality.Cells);
            json.Number("nodes", quality.Nodes);
            json.Number("shortest_edge", quality.ShortestEdge);
            json.Number("longest_edge", quality.LongestEdge);
            json.Number("least_angle", quality.LeastAngle);
            json.Number("most_angle", quality.MostAngle);
            json.Number("most_aspect", quality.MostAspect);
            json.Number("least_jacobian_ratio", quality.LeastJacobianRatio);
            json.Rows("first_cells", quality.Boundaries, static (row, boundary) =>
            {
                row.Text("boundary", boundary.Name);
                row.Number("least_height", boundary.LeastHeight);
                row.Number("mean_height", boundary.MeanHeight);
                row.Number("most_height", boundary.MostHeight);
            });
        });
        json.Number("imbalance", report.Imbalance);
        json.Rows("parts", report.Parts, static (row, part) =>
        {
            row.Number("cells", part.Cells);
            row.Number("halo", part.Halo);
            row.Number("neighbours", part.Neighbours);
        });
    }

    private static void Fields(Utf8JsonWriter json, CaseReport report, string format)
    {
        double[] Point(Vec3 point) => report.Dimension == 3 ? [point.X, point.Y, point.Z] : [point.X, point.Y];
        json.Text("format", format);
        json.Number("format_version", Version);
        json.Number("dimension", report.Dimension);
        json.Text("discretization", CaseWriter.WordOf(report.Discretization));
        json.Number("diameter", report.Scales.Diameter);
        json.Number("volume", report.Scales.Volume);
        json.Number("velocity", report.Scales.Velocity);
        json.Number("stokes", report.Scales.Stokes);
        json.Number("keulegan_carpenter", report.Scales.KeuleganCarpenter);
        json.Number("reynolds", report.Scales.Reynolds);
        json.Number("gap_reynolds", report.Scales.GapReynolds);
        json.Number("hydraulic_reynolds", report.Scales.HydraulicReynolds);
        json.Number("frontal_area", report.Scales.FrontalArea);
        json.Number("cells", report.Cells);
        json.Number("unknowns", report.Unknowns);
        json.Text("command", report.Command);
        json.Number("ranks", report.Ranks);
        json.Number("memory_bytes", Math.Round(report.Bytes));
        json.Rows("boundaries", report.Boundaries, (row, boundary) =>
        {
            row.Text("name", boundary.Name);
            row.Text("type", CaseWriter.TypeOf(boundary.Condition));
            row.Number("faces", boundary.Faces);
            row.Number("size", boundary.Size);
            row.Number("diameter", boundary.Diameter);
            row.Vector("centre", Point(boundary.Centre));
            row.Vector("lower", Point(boundary.Extent.Lower));
            row.Vector("upper", Point(boundary.Extent.Upper));
        });
        json.Texts("warnings", report.Warnings);
    }
}
