using ParFsi.IO.CaseFiles;
using ParFsi.IO.MeshFiles;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Runs;

/// <summary>
/// Takes a run up from its checkpoint, if they belong together. It changes no file. Every method is collective.
/// </summary>
internal sealed class Resumption(Checkpoint checkpoint, StudyFolder folder, Ranks ranks) : IDisposable
{
    private const string Advice = "Resume with the case as it was, start again with --overwrite, or name another folder with -o.";

    private Case? first;

    public Milestone Milestone => checkpoint.Milestone;

    /// <summary>Null for a fresh start, which is refused over results that got as far as a checkpoint.</summary>
    public static Resumption? Find(StudyFolder? folder, StudyOptions options)
    {
        if (folder is null || !options.Resume)
            return null;
        if (folder.Has(ResultFolder.CheckpointFile))
            return new(new(options.Ranks, folder[ResultFolder.CheckpointFile]), folder, options.Ranks);
        if (folder.Earlier() is { } earlier
            && (earlier.Command != Study.Run.Command || earlier is { Steps: > 0, Status: not RunStatus.Failed }))
        {
            options.Ranks.Agree(new InputException(
                $"{options.Output} holds the results of a {earlier.Command}, but no {ResultFolder.CheckpointFile} to resume " +
                "from. Replace them with --overwrite, or name another folder with -o."));
        }
        return null;
    }

    /// <summary>Puts the case on the mesh that the run began with.</summary>
    public PreparedCase Prepare(Case problem, Timings timings, IProgress<Progress>? progress)
    {
        ranks.Together(() =>
        {
            CaseCheck.Validate(problem);
            first = new CaseSource(Milestone.FirstCase, folder[ResultFolder.CaseFile]).ToCase();

            // Before any work. A scheme that is left open is compared once it has been chosen.
            var scheme = problem.Method.TimeScheme ?? first.Method.TimeScheme;
            RequireSame(problem with { Method = problem.Method with { TimeScheme = scheme } });
        });
        problem = problem.WithDirectionsOf(first!);
        var made = Mesh(problem, timings);
        var prepared = PreparedCase.Create(problem, ranks, timings, progress, made: made);
        ranks.Together(() =>
        {
            var change = Milestone.MeshOutline is { } outline && outline != prepared.MeshOutline
                ? $"that had {outline}, and this has {prepared.MeshOutline}"
                : prepared.Subdomain.Identity != Milestone.Provenance.Mesh ? "its file, or the program that makes it, has changed"
                : null;
            if (change is not null)
            {
                throw problem.Error(problem.Geometry is MeshFile ? "geometry.path" : "mesh",
                    $"the mesh is not that of the checkpoint: {change}. {Advice}");
            }
        });
        return prepared;
    }

    public void Restore(Run run)
    {
        ranks.Together(() =>
        {
            RequireSame(run.Resolved);
            var time = run.Resolved.Time;
            if (time.Steps < Milestone.Steps || run.Simulation.Schedule.End < Milestone.Time * (1 - 1e-9))
            {
                throw run.Resolved.Error(
                    time.Steps < Milestone.Steps ? "time.steps" : time.Periods is null ? "time.end" : "time.periods",
                    $"the checkpoint is already further, at step {Milestone.Steps} and t = {Milestone.Time:G6} s. {Advice}");
            }
        });

        // Before its first step a run's state is the one that it makes for itself, unless that takes iterations.
        if (Milestone.Steps > 0 || run.Simulation.Approaches)
        {
            checkpoint.Restore(run.Series);
            run.Restore(checkpoint.Restore);
        }
        checkpoint.Dispose();
    }

    public void Dispose() => checkpoint.Dispose();

    /// <summary>
    /// On the root, the checkpoint's own mesh. It is made again only where there is none, or the user's file is not what it was,
    /// and then for the duration that the run began with, up to which formulas were sampled.
    /// </summary>
    private StoredMesh? Mesh(Case problem, Timings timings)
    {
        using var phase = timings.Enter("meshing");
        var stored = checkpoint.ReadMesh();
        return ranks.OnRoot(() =>
        {
            var source = MeshSource.Digest(problem.Geometry);
            if (stored is not null && (source.Length == 0 || source == stored.Source))
                return stored;
            var begun = problem with { Time = first!.Time, Sizing = stored is null ? Sizing.CheckpointVersion1 : Sizing.Current };
            return MeshedCase.OfValid(begun, begun.MeshRequest()).Made;
        });
    }

    private void RequireSame(Case problem)
    {
        if (CaseDifference.First(first!, problem) is { } difference)
            throw new InputException($"{difference}, so this case cannot go on from its checkpoint. {Advice}");
    }
}
