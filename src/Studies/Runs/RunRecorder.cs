using ParFsi.IO.CaseFiles;
using ParFsi.IO.Results;
using ParFsi.Parallel;

namespace ParFsi.Studies.Runs;

/// <summary>
/// Keeps a run's files. Results always reach the disk before the checkpoint that counts on them, so after a kill they can
/// be ahead of it, and are then cut back, but never behind. Every method is collective.
/// </summary>
/// <param name="resumed">The checkpoint that the run was restored from, if it was.</param>
internal sealed class RunRecorder(StudyFolder folder, PreparedCase prepared, Run run, Milestone? resumed, Timings timings)
{
    private const string Phase = "output";

    private readonly Ranks ranks = prepared.Subdomain.Ranks;
    private readonly Provenance provenance =
        new(CaseWriter.Write(run.Resolved, prepared.Subdomain.Dimension, run.Automatic), prepared.Subdomain.Identity);

    private readonly ReportFields pictures = new(run.Resolved, prepared.Scales);
    private readonly int? fieldsEvery = run.Resolved.Output.FieldsEvery;
    private readonly int firstStep = run.Steps;
    private int framedStep = run.Steps;

    /// <summary>Whether the folder has been touched.</summary>
    public bool HasBegun { get; private set; }

    /// <summary>What a resumed run has to say of its folder.</summary>
    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>The stored summary, if a resumed run has nothing left to do or to write.</summary>
    public Summary? Finished(bool needsReport) =>
        resumed is not null && run.IsDone && ranks.Any(ranks.IsRoot && resumed.Provenance == provenance)
        && folder.Has(ResultFolder.ResultsFile) && folder.Has(ResultFolder.ForcesFile)
        && (!needsReport || folder.Has(ResultFolder.ReportFile))
        && folder.Earlier() is { Status: RunStatus.Finished } summary ? summary : null;

    /// <summary>Clears the folder, or cuts it back to the checkpoint.</summary>
    public void Begin()
    {
        if (HasBegun)
            return;
        using var phase = timings.Enter(Phase);
        HasBegun = true;
        if (resumed is not null)
            Warnings = folder.Store.Resume(resumed.Stretches);
        folder.Begin(provenance, prepared.Describe() with { Steps = run.Steps, Time = run.Time }, resumed is not null);
        if (resumed is null)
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
            pictures.Keep(run.Simulation.Snapshot(), run.Time);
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
        var milestone = new Milestone(
            provenance, resumed?.FirstCase ?? provenance.Case, run.Steps, run.Time, folder.Store.Stretches, seconds, timing)
        {
            MeshOutline = prepared.MeshOutline,
        };
        Checkpoint.Write(
            ranks, folder[ResultFolder.CheckpointFile], milestone, prepared.Made, run.Series, run.Simulation.State());
    }

    /// <summary>Shows how a run that goes on stood at its checkpoint.</summary>
    public void Update(Summary summary) => folder.Write(summary);

    /// <summary>Writes the spectra, the last summary and the report.</summary>
    public Summary Conclude(Summary summary)
    {
        WriteSpectra(summary);
        folder.Write(summary);
        return Report(summary);
    }

    /// <summary>Keeps all that the disk still takes, but no checkpoint: the last good one stays.</summary>
    public void Salvage(Summary failed)
    {
        Action[] writes =
        [
            Begin, () => folder.Write(failed), AddLastFrame, () => folder.Store.Publish(provenance, run.Series),
            () => WriteSpectra(failed),
        ];
        foreach (var write in writes)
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

        // A step that failed halfway has moved the time on, and its fields mean nothing.
        void AddLastFrame()
        {
            if (fieldsEvery != 0 && run.Steps > 0 && run.Series.Row(run.Steps - 1)[0] == run.Time)
                AddFrame();
        }
    }

    private Summary Report(Summary summary) => folder.Report(summary, () =>
    {
        if (run.Steps == firstStep && folder.Has(ResultFolder.PreviewFile))
            return;
        if (pictures.IsEmpty)
            pictures.Keep(run.Simulation.Snapshot(), run.Time);
        pictures.Write(folder.Path, summary.Bodies);
    });

    private void WriteSpectra(Summary summary) => ranks.OnRoot(() =>
    {
        if (RunSpectra.Of(summary, run.Series) is { } table)
            SeriesCsv.Write(folder[ResultFolder.SpectraFile], table);
    });

    private void AddFrame()
    {
        if (framedStep == run.Steps)
            return;
        using var phase = timings.Enter(Phase);
        framedStep = run.Steps;
        folder.Store.Add(run.Steps, run.Time, run.Simulation.Snapshot());
    }
}
