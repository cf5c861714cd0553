using ParFsi.IO.CaseFiles;
using ParFsi.IO.MeshFiles;
using ParFsi.IO.Results;

namespace ParFsi.Studies.Sweeps;

/// <summary>The folder of one point of a sweep: what it holds, and what it still needs. Not collective.</summary>
internal sealed class PointFolder(string path, SweptCase point, Study study)
{
    public string Path => path;

    public bool IsFinished => Read().Status == RunStatus.Finished;

    /// <summary>Whether a finished run was killed before it drew its fields, which its checkpoint still has.</summary>
    public bool LacksPictures =>
        Has(ResultFolder.CheckpointFile) && !Has(ResultFolder.ReportFile) && !Has(ResultFolder.PreviewFile);

    /// <summary>Whether its summary is damaged, and it has nothing else to go on from.</summary>
    public bool IsLost => !Has(ResultFolder.CheckpointFile) && !Has(StoredSolve.FileOf(1))
        && Has(ResultFolder.SummaryFile) && StoredSummary() is null;

    /// <summary>The results of some other case count as none.</summary>
    public SweepPoint Read()
    {
        var summary = StoredSummary();
        var fits = summary?.Command == study.Command && StoredCase(summary) is { } stored
            && CaseDifference.FirstOfAny(stored, point.Case) is null && MeshSource.Change(point.Case, summary.MeshDigest) is null;
        return new(point.Values, point.Folder, fits ? summary!.Status : RunStatus.Interrupted, fits ? summary : null);
    }

    /// <summary>Why an unfinished point cannot go on from what the folder holds, or null.</summary>
    public string? Obstacle()
    {
        // A point that failed before its first step has nothing to lose, and the case may have been changed to mend it.
        var summary = StoredSummary();
        if (summary is { Status: RunStatus.Failed, Steps: 0 } || StoredCase(summary) is not { } stored)
            return null;
        return summary is not null && summary.Command != study.Command
            ? $"{path} holds a {summary.Command}, and this sweep asks for a {study.Command}"
            : study.Obstacle(point, stored, summary?.Status == RunStatus.Finished)
                ?? MeshSource.Change(point.Case, summary?.MeshDigest);
    }

    /// <summary>Notes what the point is about to solve, unless a finished summary would then pass for the answer.</summary>
    public void Begin()
    {
        if (StoredSummary()?.Status != RunStatus.Finished)
            End(null);
    }

    /// <summary>Notes what the point's results answer, and its failure if the study left no word of that.</summary>
    public void End(string? error)
    {
        if (error is not null && (StoredSummary() ?? new()) is var summary && summary.Error != error)
            SummaryFiles.WriteJson(path, summary with { Command = study.Command, Status = RunStatus.Failed, Error = error });
        AtomicFile.Write(FileOf(SweepLayout.RequestFile), CaseWriter.Write(point.Case));
    }

    private Summary? StoredSummary() => IfReadable(ResultFolder.SummaryFile, _ => SummaryFiles.Read(path));

    /// <summary>The case that was asked for, unless another has since been solved in the folder.</summary>
    private Case? StoredCase(Summary? summary)
    {
        static Case Load(string file) => CaseSource.Read(file).ToCase();
        var asked = IfReadable(SweepLayout.RequestFile, Load);
        return asked is not null && summary?.Status == RunStatus.Finished && IfReadable(ResultFolder.CaseFile, Load) is { } solved
            ? study.Answered(asked, solved)
            : asked;
    }

    // A damaged point is simply done again.
    private T? IfReadable<T>(string name, Func<string, T> read) where T : class
    {
        try
        {
            return Has(name) ? read(FileOf(name)) : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private bool Has(string name) => File.Exists(FileOf(name));

    private string FileOf(string name) => System.IO.Path.Combine(path, name);
}
