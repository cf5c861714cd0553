using ParFsi.Cases;
using ParFsi.IO.CaseFiles;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Studies.Runs;

namespace ParFsi.Studies;

/// <summary>
/// Keeps a run's files. Results always reach the disk before the checkpoint that counts on them, so after a kill they can
/// be ahead of it, and are then cut back, but never behind. Every method is collective.
/// </summary>
internal sealed class RunRecorder(StudyFolder folder, PreparedCase prepared, Run run, Ranks ranks, Timings timings)
{
    private const string Phase = "output";

    private readonly Provenance provenance = new(CaseWriter.Write(run.Resolved, prepared.Subdomain.Dimension, run.Automatic), prepared.Subdomain.Identity);
    private readonly ReportFields pictures = new(run.Resolved, prepared.Scales);
    private readonly int? fieldsEvery = run.Resolved.Output.FieldsEvery;
    private int firstStep, framedStep;

    /// <summary>What a resumed run has to say of its folder.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>The checkpoint to go on from, or null for a fresh start. Refuses to start afresh over finished results.</summary>
    public static Checkpoint? FindCheckpoint(StudyFolder? folder, StudyOptions options)
    {
        if (folder is null || !options.Resume)
            return null;
        if (folder.Has(ResultFolder.CheckpointFile))
            return new(options.Ranks, folder[ResultFolder.CheckpointFile]);
        options.Ranks.Agree(folder.Earlier() is { } earlier && (earlier.Command != "run" || earlier.Steps > 0 && earlier.Status != RunStatus.Failed)
            ? new InputException(
                $"{options.Output} holds the results of a {earlier.Command}, but no {ResultFolder.CheckpointFile} to resume from. " +
                "Replace them with --overwrite, or name another folder with -o.")
            : null);
        return null;
    }

    /// <summary>Puts the run where the checkpoint was, if they belong together. Changes no file.</summary>
    public void Restore(Checkpoint checkpoint)
    {
        using var phase = timings.Enter(Phase);
        ranks.OnRoot(() => RequireSame(checkpoint.Milestone.Provenance));
        checkpoint.Restore(run.Series);
        run.Restore(checkpoint.Restore);
        Warnings = folder.Store.Resume(checkpoint.Milestone.Stretches);
        firstStep = framedStep = run.Steps;
    }

    /// <summary>The stored summary, if the restored run has nothing left to do or to write.</summary>
    public Summary? Finished(Milestone milestone, bool needsReport) =>
        run.IsDone && ranks.Any(ranks.IsRoot && milestone.Provenance == provenance) && (!needsReport || folder.Has(ResultFolder.ReportFile))
        && folder.Earlier() is { Status: RunStatus.Finished } summary && summary.Steps == run.Steps ? summary : null;

    public void Begin(bool resumed)
    {
        using var phase = timings.Enter(Phase);
        var start = new Summary { Ranks = ranks.Size, Dimension = prepared.Subdomain.Dimension, Steps = run.Steps, Time = run.Time };
        folder.Begin(provenance, start with { Scales = prepared.Scales }, resumed);
        if (!resumed)
            return;
        folder.Store.Publish(provenance, run.Series);
        folder.Trim();
    }

    /// <summary>Allocates only at a step whose fields are wanted.</summary>
    public void AfterStep(bool wantsPictures)
    {
        if (fieldsEvery > 0 && run.Steps % fieldsEvery == 0)
            AddFrame();
        if (wantsPictures && pictures.IsDue(run.Time))
            pictures.Keep(run.Snapshot(), run.Time);
    }

    /// <summary>Writes the results so far, and then a checkpoint.</summary>
    /// <param name="ending">Why the run ends here, or null if it goes on.</param>
    public void Save(RunStatus? ending, double seconds, IReadOnlyList<PhaseTime> timing)
    {
        // With a period given, a break leaves no frame that an unbroken run would lack.
        if (fieldsEvery is null ? ending is not null : fieldsEvery > 0 && ending == RunStatus.Finished)
            AddFrame();
        using var phase = timings.Enter(Phase);
        folder.Store.Publish(provenance, run.Series);
        var milestone = new Milestone(provenance, run.Steps, run.Time, folder.Store.Stretches, seconds, timing);
        Checkpoint.Write(ranks, folder[ResultFolder.CheckpointFile], milestone, run.Series, run.State());
    }

    /// <summary>Shows how a run that goes on stood at its checkpoint.</summary>
    public void Update(Summary summary) => folder.Write(summary);

    /// <summary>Writes the last summary and the report.</summary>
    public Summary Conclude(Summary summary)
    {
        folder.Write(summary);
        return Report(summary);
    }

    /// <summary>Keeps all that the disk still takes, but no checkpoint: the last good one stays.</summary>
    public void Salvage(Summary failed)
    {
        foreach (var write in (Action[])[() => folder.Write(failed), AddLastFrame, () => folder.Store.Publish(provenance, run.Series)])
        {
            try
            {
                write();
            }
            catch (SimulationException)
            {
                // The first failure is the one to tell.
            }
        }
        Report(failed);

        void AddLastFrame()
        {
            if (fieldsEvery != 0)
                AddFrame();
        }
    }

    private Summary Report(Summary summary) => folder.Report(summary, run.Series, () =>
    {
        if (run.Steps == firstStep && folder.Has(ResultFolder.PreviewFile))
            return;
        if (pictures.IsEmpty)
            pictures.Keep(run.Snapshot(), run.Time);
        pictures.Write(folder.Path, summary.Bodies);
    });

    private void AddFrame()
    {
        if (framedStep == run.Steps)
            return;
        using var phase = timings.Enter(Phase);
        framedStep = run.Steps;
        folder.Store.Add(run.Steps, run.Time, run.Snapshot());
    }

    private void RequireSame(Provenance before)
    {
        const string Advice = "Resume with the case as it was, start again with --overwrite, or name another folder with -o.";
        if (before.Case != provenance.Case
            && CaseDifference.First(new CaseSource(before.Case, folder[ResultFolder.CaseFile]).ToCase(), run.Resolved) is { } difference)
            throw new InputException($"{difference}, so this case cannot go on from its checkpoint. {Advice}");
        if (before.Mesh != provenance.Mesh)
        {
            throw run.Resolved.Error(run.Resolved.Geometry is MeshFile ? "geometry.path" : "mesh",
                $"the mesh is not the one in the checkpoint: its file, or the program that makes it, has changed. {Advice}");
        }
    }
}
