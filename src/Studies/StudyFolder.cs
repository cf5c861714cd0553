using ParFsi.IO.Results;
using ParFsi.Parallel;

namespace ParFsi.Studies;

/// <summary>The result folder of a run or a matrix, as a group of ranks uses it. Every method is collective.</summary>
internal sealed class StudyFolder : IDisposable
{
    private readonly StudyOptions options;
    private readonly Ranks ranks;
    private readonly ResultFolder? held;

    private StudyFolder(StudyOptions options, string output)
    {
        (this.options, ranks) = (options, options.Ranks);
        held = ranks.OnRoot(() => ResultFolder.Open(output, options.Overwrite, options.Resume));
        Path = ranks.Broadcast(held?.FullPath);
        Store = new(ranks, Path);
    }

    public string Path { get; }

    public ResultStore Store { get; }

    public string this[string name] => System.IO.Path.Combine(Path, name);

    /// <summary>Locks the folder, or refuses it, and changes nothing in it. Null if no files are wanted.</summary>
    public static StudyFolder? Open(StudyOptions options) => options.Output is { } output ? new(options, output) : null;

    /// <summary>As the root sees it, since other nodes may learn late of a new file.</summary>
    public bool Has(string name) => ranks.Any(ranks.IsRoot && File.Exists(this[name]));

    /// <summary>The summary that the folder holds, if any.</summary>
    public Summary? Earlier() =>
        !Has(ResultFolder.SummaryFile) ? null
        : ranks.Together(() => SweepFiles.IsSweep(Path) ? new Summary { Command = "sweep" } : SummaryFiles.Read(Path));

    /// <summary>
    /// Removes earlier results, so call it only once the case has proved valid. Until it is concluded, the study counts
    /// as interrupted, which is all that a killed one can say.
    /// </summary>
    /// <param name="resumed">Whether the results up to the checkpoint stay.</param>
    public void Begin(Provenance provenance, Summary start, bool resumed = false) => ranks.OnRoot(() =>
    {
        if (resumed)
            held!.Tidy();
        else
            held!.Clear();
        SummaryFiles.WriteJson(Path, start with { Status = RunStatus.Interrupted });
        AtomicFile.Write(this[ResultFolder.CaseFile], provenance.Case);
    });

    /// <summary>Removes what a killed or failed run wrote after its checkpoint, once nothing refers to it.</summary>
    public void Trim() => ranks.OnRoot(() => held!.Trim(Store.Stretches));

    /// <summary>Removes a matrix's solves after a given one.</summary>
    public void TrimSolves(int last) => ranks.OnRoot(() => held!.TrimSolves(last));

    public void Write(Summary summary) => ranks.OnRoot(() => SummaryFiles.Write(Path, summary));

    /// <summary>Writes the report, if one is wanted, and its pictures first.</summary>
    /// <param name="pictures">Writes the pictures of the fields. Collective.</param>
    public Summary Report(Summary summary, Action pictures)
    {
        var drawn = Draw(summary, pictures);
        return Report(drawn == summary ? drawn : Try(drawn, "That warning was not stored", () => Write(drawn)));
    }

    /// <summary>Writes the pictures for the report. Their failure costs no result: the summary gains a warning.</summary>
    public Summary Draw(Summary summary, Action pictures) => Try(summary, "The report's pictures were not drawn", pictures);

    /// <summary>Writes the report from the files that the folder has. Its failure, too, is a warning.</summary>
    public Summary Report(Summary summary) =>
        Try(summary, "The report was not written", () => ranks.OnRoot(() => ReportStudy.Run(Path)));

    /// <summary>Likewise, without reading back a summary that may have millions of entries.</summary>
    public Summary ReportMatrices(Summary summary) =>
        Try(summary, "The report was not written", () => ranks.OnRoot(() => Reports.Report.Write(Path, summary)));

    public void Dispose()
    {
        Store.Dispose();
        held?.Dispose();
    }

    private Summary Try(Summary summary, string what, Action work)
    {
        try
        {
            if (options.Report)
                work();
            return summary;
        }
        catch (Exception error) when (Ranks.IsAgreed(error) || ranks.Size == 1)
        {
            return summary with { Warnings = [.. summary.Warnings, $"{what}: {error.Message}"] };
        }
    }
}
