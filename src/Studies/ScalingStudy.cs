using ParFsi.IO;
using ParFsi.IO.CaseFiles;
using ParFsi.IO.Results;
using ParFsi.Studies.Scaling;

namespace ParFsi.Studies;

/// <summary>
/// Strong and weak scaling. Each point is a <c>parfsi run</c> of its own, so this is called outside any launcher.
/// </summary>
internal static class ScalingStudy
{
    // Below this, the compiler's warm-up and the clock's noise show in a time loop.
    private const double ShortestLoop = 1;
    private const int BadInput = 2;

    /// <summary>Runs the points and gathers them, or else queues both. A failed point costs no other.</summary>
    /// <param name="options">It must name a folder. Resuming keeps the points that have finished.</param>
    public static ScalingSummary Run(Case problem, ScalingOptions scaling, StudyOptions options)
    {
        List<string> warnings = [];
        var plan = ScalingPlan.Of(CaseFile.Checked(problem), scaling, warnings);
        var path = options.Output ?? throw new InputException("A scaling study needs a result folder.");
        var launcher = new PointLauncher(path, scaling, options.PetscOptions);
        ScalingSummary study;
        List<ScalingPoint> waiting;
        using (var folder = ResultFolder.Open(path, options.Overwrite, options.Resume, ScalingFiles.Patterns))
        {
            study = new(Prepare(folder, plan, options), scaling.Projection) { Warnings = warnings };
            ScalingFiles.Write(path, study);
            waiting = [.. study.Points.Where(point => point.Status != RunStatus.Finished).DistinctBy(point => point.Folder)];
            if (!scaling.Submit)
                return RunHere(path, study, waiting, launcher, options);
        }
        launcher.Submit(waiting, study.Points[0]);
        return ScalingFiles.Updated(path, study);
    }

    /// <summary>Writes the tables and plots of the points that have run so far.</summary>
    public static ScalingSummary Gather(string path, StudyOptions options)
    {
        if (!ScalingFiles.IsScaling(path))
            throw new InputException($"{path} holds no scaling study. Name its folder with -o.");
        using var folder = ResultFolder.Open(path, overwrite: false, resume: true, ScalingFiles.Patterns);
        return Gather(path, ScalingFiles.Read(path), options, options.Stop);
    }

    /// <summary>Writes the case of each point that is to run, and removes what it left before.</summary>
    private static List<ScalingPoint> Prepare(
        ResultFolder folder, List<(ScalingPoint Point, Case Case)> plan, StudyOptions options)
    {
        var resumes = options.Resume && File.Exists(folder[ResultFolder.SummaryFile]);
        var resumed = resumes ? ScalingFiles.Current(folder.Name).Points : [];
        var kept = resumed.Where(point => point.Status == RunStatus.Finished).DistinctBy(point => point.Folder)
            .ToDictionary(point => point.Folder);
        foreach (var (point, problem) in plan.Where(entry => kept.ContainsKey(entry.Point.Folder)))
        {
            if (TextFile.Read(folder[ScalingFiles.CaseOf(point)]) != CaseWriter.Write(problem))
            {
                throw new InputException(
                    $"{Path.Combine(folder.Name, point.Folder)} ran with another case, or other steps or first ranks. " +
                    "Give the same again, or start anew with --overwrite, which replaces every point.");
            }
        }
        if (!options.Resume)
            folder.Clear();
        foreach (var point in kept.Keys)
            FinishedFolder.Complete(folder[point], options.Report);
        foreach (var (point, problem) in plan.Where(entry => !kept.ContainsKey(entry.Point.Folder)))
        {
            using var results = ResultFolder.Open(folder[point.Folder], overwrite: true, resume: false);
            results.Clear();
            AtomicFile.Write(folder[ScalingFiles.CaseOf(point)], CaseWriter.Write(problem));
            File.Delete(folder[ScalingFiles.LogOf(point)]);
        }
        return [.. plan.Select(
            entry => kept.TryGetValue(entry.Point.Folder, out var old) ? old with { Series = entry.Point.Series } : entry.Point)];
    }

    private static ScalingSummary RunHere(
        string path, ScalingSummary study, List<ScalingPoint> waiting, PointLauncher launcher, StudyOptions options)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(options.Stop);
        if (options.WallTime is { TotalMilliseconds: < int.MaxValue } limit)
            stop.CancelAfter(limit);
        foreach (var (index, point) in waiting.TakeWhile(_ => !stop.IsCancellationRequested).Index())
        {
            options.Progress?.Report(new($"{point.Folder}, point {index + 1} of {waiting.Count}"));

            // A case that the first point refuses would fail at every other.
            if (launcher.Run(point, stop.Token) == BadInput && point == study.Points[0])
                throw new InputException(ScalingFiles.WithOutcome(path, point).Error!);
        }
        return Gather(path, study, options, stop.Token);
    }

    private static ScalingSummary Gather(string path, ScalingSummary study, StudyOptions options, CancellationToken stop)
    {
        study = ScalingFiles.Updated(path, study);
        List<string> warnings = [];
        if (study.Points.Any(point => point is { CountsOnly: false, Summary.Seconds: < ShortestLoop }))
            warnings.Add("A time loop took under a second, which is too short to time well. Give more --steps, or a finer mesh.");

        // The measurements are safe before a large mesh is cut into thousands of parts.
        ScalingFiles.Write(path, study);
        if (!stop.IsCancellationRequested)
        {
            options.Progress?.Report(new("partitions"));
            study = study with { Projection = Projected(path, study, warnings) };
        }
        study = study with { Warnings = [.. study.Warnings.Union(warnings)] };
        ScalingFiles.Write(path, study);
        if (options.Report)
            ReportStudy.Run(path);
        return study;
    }

    private static ScalingProjection Projected(string path, ScalingSummary study, List<string> warnings)
    {
        var projection = study.Projection;
        var same = study.Points.Where(point => point.Series == ScalingSeries.Strong || point == study.Points[0]).ToList();
        if (projection.MaxParts == 0 || same.Find(point => point.Summary is not null) is not { Summary: { } run } finished)
            return projection;
        var problem = CaseFile.Load(Path.Combine(path, ScalingFiles.CaseOf(finished)));
        return Projector.Project(Study.Run.Mesh(problem), run, !finished.CountsOnly, projection, warnings);
    }
}
