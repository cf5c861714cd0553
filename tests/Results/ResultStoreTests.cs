using ParFsi.IO.Results;
using ParFsi.Parallel;

namespace ParFsi.Tests.Results;

public class ResultStoreTests
{
    private static readonly (int Dimension, int Order)[] Kinds = [(2, 1), (2, 2), (3, 1), (3, 2)];

    [SkippableTheory, InlineData(1, "0"), InlineData(3, "0,2")]
    public void Other_readers_see_every_kind_of_cell_in_a_moved_folder(int ranks, string owners)
    {
        using var scratch = new Scratch();
        OnRanks.Run(ranks, WriteRuns, scratch["a: 100% é"]);
        Directory.Move(scratch["a: 100% é"], scratch["moved here"]);
        Readers.Check(["sample_run", owners, .. Directory.GetDirectories(scratch["moved here"])]);
        Assert.Equal(Kinds.Length, Directory.GetDirectories(scratch["moved here"]).Length);
        Assert.Empty(Directory.GetFiles(scratch.Folder, "*.part*", SearchOption.AllDirectories));
        Readers.CheckInParaView(Directory.GetDirectories(scratch["moved here"]));
    }

    [SkippableFact]
    public void Matrices_read_alike_from_every_format()
    {
        using var scratch = new Scratch();
        OnRanks.Run(2, WriteMatrix, scratch.Folder);
        Readers.Check("sample_matrix", scratch.Folder);
        Readers.CheckInParaView(scratch.Folder);

        File.WriteAllText(scratch["matrices/mass-notes.csv"], "mine");
        using (var folder = ResultFolder.Open(scratch.Folder, overwrite: true, resume: false))
            folder.Clear();
        Assert.Equal([scratch["matrices/mass-notes.csv"]], Directory.GetFiles(scratch.Folder, "*", SearchOption.AllDirectories));
    }

    [Fact]
    public void A_series_of_many_stretches_reads_with_few_open_files()
    {
        using var scratch = new Scratch();
        OnRanks.Run(1, WriteStretches, scratch.Folder);
        Readers.Check("many_stretches", scratch.Folder, "100");
    }

    private static void WriteStretches(Ranks ranks, string[] folder)
    {
        using var store = new ResultStore(ranks, folder[0]);
        for (var rows = 1; rows <= 100; rows++)
            store.Publish(Samples.Provenance, Samples.Series(rows));
    }

    private static void WriteRun(Ranks ranks, string folder, int dimension, int order)
    {
        using var store = new ResultStore(ranks, folder);
        var series = Samples.Series(0);
        store.Publish(Samples.Provenance, series);
        foreach (var (steps, rows) in new (int[], int)[] { ([1, 2], 3), ([], 4), ([7], 7) })
        {
            foreach (var step in steps)
                store.Add(step, step / 4.0, Samples.Snapshot(ranks, dimension, order, step / 4.0));
            store.Publish(Samples.Provenance, Samples.Extend(series, rows));
        }
    }

    private static void WriteRuns(Ranks ranks, string[] folder)
    {
        foreach (var (dimension, order) in Kinds)
            WriteRun(ranks, Path.Combine(folder[0], $"{dimension}-{order}"), dimension, order);
    }

    private static void WriteMatrix(Ranks ranks, string[] folder)
    {
        using var store = new ResultStore(ranks, folder[0]);
        store.Add(2.5, "a/b", "x", Samples.Snapshot(ranks, 2, 2, 1));
        store.Add(2.5, "<b>", "y", Samples.Snapshot(ranks, 2, 2, 2));
        store.Add(2.5, "a/b", "x", Samples.Snapshot(ranks, 2, 2, 3, cells: 12));
        store.WriteMatrices(Samples.Matrix());
        store.Publish(Samples.Provenance, Samples.Matrix());
    }
}
