using ParFsi.Cases;
using ParFsi.IO.CaseFiles;
using ParFsi.IO.Results;

namespace ParFsi.Studies.Sweeps;

/// <summary>
/// A sweep's result folder. Its state is nothing but its points' own folders, so that jobs can share it: each touches only its
/// own points, and holds the folder itself only for a moment. Not collective.
/// </summary>
/// <param name="command">What each point runs.</param>
internal sealed class SweepFolder(string path, Sweep sweep, string command)
{
    // The point as it was asked for. Its case.toml also holds what the study chose, and so cannot be compared.
    private const string RequestFile = "point.toml";

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2);

    private bool HoldsAnotherStudy => File.Exists(Path.Combine(path, ResultFolder.SummaryFile)) && !SweepFiles.IsSweep(path);

    public string PathOf(SweptCase point) => Path.Combine(path, point.Folder);

    /// <summary>
    /// Makes way for work on these points, and gives those that need some. It removes nothing unless all is well.
    /// </summary>
    public List<SweptCase> Prepare(List<SweptCase> points, StudyOptions options, bool whole)
    {
        using var held = Hold();
        var all = Directory.GetDirectories(path, Sweep.FolderPrefix + "*");
        var own = whole ? all : [.. all.Intersect(points.Select(PathOf))];
        if (!options.Overwrite && HoldsAnotherStudy)
            throw NotASweep();
        if (!options.Overwrite && !options.Resume && (own.Length > 0 || (whole && held.HasResults)))
        {
            throw new InputException(
                $"{path} already holds results. Replace them with --overwrite, go on with --resume, "
                + $"or name another folder with -o.");
        }

        var pending = options.Resume ? points.FindAll(NeedsWork) : points;
        if (options.Overwrite)
            Array.ForEach(own, Remove);
        if (pending.Count > 0)
            held.Clear();
        return pending;
    }

    /// <summary>What the point's folder holds. The results of some other case count as none.</summary>
    public SweepPoint Read(SweptCase point)
    {
        var summary = StoredSummary(point);
        var fits = summary?.Command == command && StoredCase(point) is { } stored
            && CaseDifference.FirstOfAny(stored, point.Case) is null;
        return new(point.Values, point.Folder, fits ? summary!.Status : RunStatus.Interrupted, fits ? summary : null);
    }

    public SweepSummary Summarize(IEnumerable<SweptCase> points) =>
        new(sweep.Keys, [.. points.Select(Read)]) { Command = command, Axes = sweep.Axes };

    /// <summary>Writes the tables and the report of all the points, as they stand.</summary>
    public SweepSummary Gather(bool report)
    {
        using var held = Hold();
        if (HoldsAnotherStudy)
            throw NotASweep();
        var summary = Summarize(sweep.Points);
        SweepFiles.Write(path, summary);
        AtomicFile.Write(held[ResultFolder.CaseFile], sweep.ToToml());
        if (report)
            ReportStudy.Write(path, summary);
        return summary;
    }

    /// <summary>Notes what a point is about to solve, unless a finished summary would then pass for the answer to that.</summary>
    public void Begin(SweptCase point)
    {
        if (StoredSummary(point)?.Status != RunStatus.Finished)
            End(point, null);
    }

    /// <summary>Notes what the point's results answer, and its failure if the study left no word of that.</summary>
    public void End(SweptCase point, string? error)
    {
        if (error is not null && (StoredSummary(point) ?? new()) is var summary && summary.Error != error)
            SummaryFiles.WriteJson(PathOf(point), summary with { Command = command, Status = RunStatus.Failed, Error = error });
        AtomicFile.Write(Path.Combine(PathOf(point), RequestFile), CaseWriter.Write(point.Case));
    }

    private bool NeedsWork(SweptCase point)
    {
        if (Read(point).Status == RunStatus.Finished)
            return false;

        // A point that failed before its first step has nothing to lose, and the case may have been changed to mend it.
        var summary = StoredSummary(point);
        if (summary is { Status: RunStatus.Failed, Steps: 0 } || StoredCase(point) is not { } stored)
            return true;
        var difference = summary is not null && summary.Command != command
            ? $"{PathOf(point)} holds a {summary.Command}, and this sweep asks for a {command}"
            : command == "matrix" ? CaseDifference.FirstOfAny(stored, point.Case)
            : summary?.Status == RunStatus.Finished && IsShorter(point.Case.Time, stored.Time)
            ? $"{point.Case.Origin.Locate("time")}: {point.Folder} has already run for longer"
            : CaseDifference.First(stored, point.Case);
        return difference is null
            ? true
            : throw new InputException(
                $"{difference}, so {path} cannot be resumed. Start again with --overwrite, or name another folder with -o.");
    }

    private static bool IsShorter(TimeSettings now, TimeSettings before) =>
        now.Periods < before.Periods || now.End < before.End || now.Steps < before.Steps;

    private Summary? StoredSummary(SweptCase point) =>
        IfReadable(() => SummaryFiles.Read(PathOf(point)), point, ResultFolder.SummaryFile);

    private Case? StoredCase(SweptCase point) =>
        IfReadable(() => CaseSource.Read(Path.Combine(PathOf(point), RequestFile)).ToCase(), point, RequestFile);

    // A damaged point is simply done again.
    private T? IfReadable<T>(Func<T> read, SweptCase point, string file) where T : class
    {
        try
        {
            return File.Exists(Path.Combine(PathOf(point), file)) ? read() : null;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private InputException NotASweep() =>
        new($"{path} holds results that are not a sweep's. Replace them with --overwrite, or name another folder with -o.");

    private static void Remove(string point)
    {
        using (var held = ResultFolder.Open(point, overwrite: true, resume: false, RequestFile))
            held.Clear();
        if (Directory.GetFileSystemEntries(point) is [])
            Directory.Delete(point);
    }

    private ResultFolder Hold()
    {
        for (var until = DateTime.UtcNow + Patience; ; Thread.Sleep(50))
        {
            try
            {
                return ResultFolder.Open(path, overwrite: false, resume: true);
            }
            catch (InputException error) when (ResultFolder.IsInUse(error, path) && DateTime.UtcNow < until)
            {
                // Another part is starting or gathering.
            }
        }
    }
}
