using ParFsi.IO.Results;

namespace ParFsi.Studies.Sweeps;

/// <summary>
/// A sweep's result folder. Its state is nothing but its points' own folders, so that jobs can share it: each touches only its
/// own points, and holds the folder itself only for a moment. Not collective.
/// </summary>
internal sealed class SweepFolder(string path, Sweep sweep, Study study)
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(2), Moment = TimeSpan.FromSeconds(1);

    private bool HoldsAnotherStudy => File.Exists(Path.Combine(path, ResultFolder.SummaryFile)) && !SweepFiles.IsSweep(path);

    /// <summary>The last of a refusal's ways out.</summary>
    private string Overwriting => SweepLayout.CountPoints(path) is > 0 and var count
        ? $"start again with --overwrite, which deletes its {count} point{(count == 1 ? "" : "s")}"
        : "replace them with --overwrite";

    public PointFolder this[SweptCase point] => new(Path.Combine(path, point.Folder), point, study);

    /// <summary>
    /// Gives a job a locked folder of its own, by which other commands know that the sweep is under way. The only jobs that may
    /// be at work already are the other parts of the same sweep.
    /// </summary>
    public ResultFolder Admit(SweepPart part)
    {
        // A sweep in one part has no other part to wait for.
        using var held = Hold(part.Count == 1 ? Moment : Patience);
        var kind = FormattableString.Invariant($"-of-{part.Count}-{Sweep.Digest(study.Command + sweep.ToToml())}");
        var own = held[FormattableString.Invariant($"{SweepLayout.JobPrefix}{part.Number}{kind}")];
        foreach (var job in SweepLayout.Jobs(held.FullPath))
        {
            if (!ResultFolder.IsHeld(job))
                Discard(job);
            else if (job == own || !job.EndsWith(kind, StringComparison.Ordinal))
                throw new InputException(
                    $"Another sweep is under way in {path}. Wait until it ends, or name another folder with -o.");
        }
        return ResultFolder.Open(own, overwrite: true, resume: false, PointQueue.MarkPrefix + "*");
    }

    /// <summary>
    /// Makes way for work on these points, and gives those that need some. It removes nothing unless all is well.
    /// </summary>
    public List<SweptCase> Prepare(List<SweptCase> points, StudyOptions options, bool whole)
    {
        using var held = Hold(Patience);
        var all = Directory.GetDirectories(path, SweepLayout.PointPrefix + "*");
        var own = whole ? all : [.. all.Intersect(points.Select(point => this[point].Path))];
        if (!options.Overwrite && HoldsAnotherStudy)
            throw NotASweep();
        if (!options.Overwrite && !options.Resume && (own.Length > 0 || (whole && held.HasResults)))
        {
            throw new InputException(
                $"{path} already holds results. Go on with --resume, name another folder with -o, or {Overwriting}.");
        }

        var pending = options.Resume ? points.FindAll(point => NeedsWork(this[point], options.Report)) : points;
        if (options.Overwrite)
            Array.ForEach(own, Remove);
        if (pending.Count > 0)
            held.Clear();
        return pending;
    }

    public SweepSummary Summarize(IEnumerable<SweptCase> points) =>
        new(sweep.Keys, [.. points.Select(point => this[point].Read())]) { Command = study.Command, Axes = sweep.Axes };

    /// <summary>Writes the tables and the report of all the points, as they stand.</summary>
    public SweepSummary Gather(bool report)
    {
        using var held = Hold(Patience);
        if (HoldsAnotherStudy)
            throw NotASweep();
        var summary = Summarize(sweep.Points);
        SweepFiles.Write(path, summary);
        AtomicFile.Write(held[ResultFolder.CaseFile], sweep.ToToml());
        if (report)
            ReportStudy.Run(path);
        return summary;
    }

    private static void Remove(string point)
    {
        using (var held = ResultFolder.Open(point, overwrite: true, resume: false, SweepLayout.RequestFile))
            held.Clear();
        if (Directory.GetFileSystemEntries(point) is [])
            Directory.Delete(point);
    }

    private static void Discard(string job)
    {
        try
        {
            Directory.Delete(job, recursive: true);
        }
        catch (DirectoryNotFoundException)
        {
            // The job was not killed: it has just ended.
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException($"{job}, left by a killed job, cannot be removed: {error.Message}");
        }
    }

    private bool NeedsWork(PointFolder point, bool report) =>
        point.IsFinished ? !FinishedFolder.IsWhole(point.Path, report)
        : point.Obstacle() is not { } obstacle ? true
        : throw new InputException($"{obstacle}, so {path} cannot be resumed. Name another folder with -o, or {Overwriting}.");

    private InputException NotASweep() => new(
        $"{path} holds results that are not a sweep's. "
        + (SweepLayout.CountPoints(path) > 0 ? "Move those files out of it and go on with --resume, name" : "Name")
        + $" another folder with -o, or {Overwriting}.");

    private ResultFolder Hold(TimeSpan patience)
    {
        for (var until = DateTime.UtcNow + patience; ; Thread.Sleep(50))
        {
            try
            {
                return ResultFolder.Share(path);
            }
            catch (InputException error) when (ResultFolder.IsInUse(error, path) && DateTime.UtcNow < until)
            {
                // Another part is starting or gathering.
            }
        }
    }
}
