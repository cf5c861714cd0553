using ParFsi.IO.MeshFiles;
using ParFsi.IO.Results;
using ParFsi.Meshing;
using ParFsi.Partition;

namespace ParFsi.Studies;

/// <summary>A case's mesh, how good it is, and how it is shared out.</summary>
internal sealed record MeshReport(CaseReport Case, MeshQuality Quality, IReadOnlyList<PartitionCounts> Parts)
{
    /// <summary>The most cells in a part, over the mean.</summary>
    public double Imbalance => (double)Parts.Max(part => part.Cells) * Parts.Count / Quality.Cells;
}

/// <summary>Writes the mesh of a case with its partition: <c>parfsi mesh</c>. It is not collective, and starts no MPI.</summary>
internal static class MeshStudy
{
    public const string MeshFile = "mesh.msh", ReportFile = "mesh.json";

    /// <summary>Other results in the folder are left alone.</summary>
    /// <param name="ranks">The number of parts.</param>
    public static MeshReport Run(Case problem, string output, int ranks = 1, bool overwrite = false)
    {
        using var folder = ResultFolder.Lock(output);
        if (problem.Geometry is MeshFile source && Path.GetFullPath(source.Path) == folder[MeshFile])
            throw problem.Error("geometry.path", "this is the file that would be written. Name another folder with -o.");
        if (!overwrite && (File.Exists(folder[MeshFile]) || File.Exists(folder[ReportFile])))
            throw new InputException(
                $"{output} already holds a mesh. Replace it with --overwrite, or name another folder with -o.");

        var (meshed, facts) = CheckStudy.Examine(problem, ranks);
        var mesh = meshed.Mesh;
        if (meshed.Splits > 0)
        {
            var note = $"The file and its figures are those before the ranks halve every edge: mesh.splits = {meshed.Splits}.";
            facts = facts with { Warnings = [.. facts.Warnings, note] };
        }
        var parts = Partitioner.Parts(mesh, ranks);
        var report = new MeshReport(facts, MeshQuality.Of(mesh), PartitionCounts.Of(mesh, parts, ranks));
        AtomicFile.Write(folder[MeshFile], stream => MshWriter.Write(stream, mesh, parts));
        AtomicFile.Write(folder[ReportFile], stream => JsonOutput.Write(stream, CaseReportJson.Of(report)));
        return report;
    }
}
