using ParFsi.IO;
using ParFsi.IO.CaseFiles;
using ParFsi.IO.MeshFiles;
using ParFsi.IO.Results;
using ParFsi.Parallel;

namespace ParFsi.Studies.Matrices;

/// <summary>
/// The solves that a study's folder keeps until it has finished. One that resumes starts from its beginning, and takes
/// each solve from here for as long as there is one. Every method is collective.
/// </summary>
internal sealed class SolveArchive(FrequencyDomainStudy study, Case problem, StudyFolder? folder, StudyOptions options)
{
    private const string Advice = "Resume with the case as it was, start again with --overwrite, or name another folder with -o.";

    private readonly Ranks ranks = options.Ranks;
    private readonly List<StoredSolve> unused = [];
    private int count;

    public Study Study => study;

    /// <summary>The case, and the mesh of its first solve. Null until the folder's earlier results have made way.</summary>
    public Provenance? Provenance { get; private set; }

    /// <summary>Of the earlier parts of a resumed study.</summary>
    public IReadOnlyList<PhaseTime> Timing { get; private set; } = [];

    public IReadOnlyList<string> Warnings { get; private set; } = [];

    /// <summary>Takes up what the folder holds, or refuses it. Gives the summary if the study has finished already.</summary>
    public Summary? Resume()
    {
        if (folder is null || !options.Resume)
            return null;
        for (; folder.Has(StoredSolve.FileOf(count + 1)); count++)
            unused.Add(StoredSolve.Read(ranks, folder[StoredSolve.FileOf(count + 1)]));
        if (unused is not [.., var last])
            return Finished(folder);
        ranks.OnRoot(() =>
        {
            var difference = last.Summary.Command != study.Command ? $"{options.Output} holds a part of a {last.Summary.Command}"
                : Difference(last.Provenance.Case) ?? MeshSource.Change(problem, last.Summary.MeshDigest);
            if (difference is not null)
                throw new InputException($"{difference}, so this case cannot go on from its earlier solves. {Advice}");
        });
        (Timing, Warnings) = (last.Summary.Timing, folder.Store.Resume(last.Stretches));
        folder.TrimSolves(count);
        Begin(last.Summary.Dimension, last.Provenance.Mesh);
        return null;
    }

    /// <summary>To be called once the case has proved valid. Only the first call counts.</summary>
    public Provenance Begin(int dimension, ulong mesh)
    {
        if (Provenance is not null)
            return Provenance;
        var provenance = new Provenance(folder is null ? "" : CaseWriter.Write(problem, dimension), mesh);
        folder?.Begin(provenance, new() { Command = study.Command }, resumed: count > 0);
        return Provenance = provenance;
    }

    /// <summary>A solve of an earlier part, or null. Each is given once.</summary>
    public StoredSolve? Take(Query query, IEnumerable<string> bodies, int level)
    {
        var found = unused.Find(solve => solve.Level == level && solve.Bodies.Take(solve.Columns).Distinct().SequenceEqual(bodies)
            && query.Is(new(solve.Frequency, solve.Stream)));
        unused.Remove(found!);
        return found;
    }

    /// <summary>Makes a solve last, with any fields that it gave the folder's store.</summary>
    public void Add(StoredSolve solve)
    {
        if (folder is null)
            return;
        folder.Store.CommitFields();
        (solve with { Stretches = folder.Store.Stretches }).Write(ranks, folder[StoredSolve.FileOf(++count)]);
    }

    /// <summary>The folder's summary, if the study is complete. An unfinished one that has no solves starts again.</summary>
    private Summary? Finished(StudyFolder held)
    {
        var earlier = held.Earlier();
        var isOwn = earlier?.Command == study.Command;
        if (earlier is null || (isOwn && earlier.Status != RunStatus.Finished))
            return null;
        ranks.OnRoot(() =>
        {
            var difference = isOwn
                ? Difference(TextFile.Read(held[ResultFolder.CaseFile])) ?? MeshSource.Change(problem, earlier.MeshDigest)
                : "";
            if (difference is not null)
                throw new InputException(
                    $"{options.Output} holds the results of another case{(isOwn ? $" ({difference})" : "")}. "
                    + "Replace them with --overwrite, or name another folder with -o.");
        });
        held.TrimSolves(0);
        return earlier;
    }

    private string? Difference(string stored) =>
        study.Difference(new CaseSource(stored, folder![ResultFolder.CaseFile]).ToCase(), problem);
}
