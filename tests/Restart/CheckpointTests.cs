using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Parallel;
using ParFsi.Tests.Results;

namespace ParFsi.Tests.Restart;

public class CheckpointTests
{
    private static readonly Milestone Milestone =
        new(Samples.Provenance, "[fluid]", 7, 1.75, 3, 2.5, [new("solving", 2), new("output", 0.5)]);

    [Fact]
    public void A_checkpoint_is_read_on_any_number_of_ranks_and_refused_if_damaged()
    {
        using var scratch = new Scratch();
        OnRanks.Run(3, AcrossRanks, scratch.Folder);
    }

    /// <summary>
    /// Stored/ holds files whose every number is known, as each version wrote them. Never write them again: add newer ones.
    /// </summary>
    [Fact]
    public void Files_of_earlier_versions_still_open()
    {
        var folder = Path.Combine(Command.Repository, "tests", "Results", "Stored", "version-1");
        var summary = SummaryFiles.Read(folder);
        Assert.Equal((RunStatus.Finished, 7, "inner"), (summary.Status, summary.Steps, summary.Coefficients[0].Moving));
        Assert.Equal(7, SeriesCsv.Read(Path.Combine(folder, "forces.csv")).Rows);
        Readers.Check("sample_run", "0,1", folder);
        OnRanks.Run(1, ReadStored, folder);
    }

    internal static void Write(Ranks ranks, string path, int rows = 37) =>
        Checkpoint.Write(
            ranks, path, Milestone, ranks.IsRoot ? Samples.Mesh : null, Samples.Series(7),
            Samples.State(ranks, 1, filled: true, rows));

    internal static void Read(Ranks ranks, string path, int rows = 37, bool hasMesh = true)
    {
        using var checkpoint = new Checkpoint(ranks, path);
        Assert.Equal(Samples.Text(hasMesh && ranks.IsRoot ? Samples.Mesh : null), Samples.Text(checkpoint.ReadMesh()));
        Assert.Equal(Milestone, checkpoint.Milestone with { Timing = Milestone.Timing });
        Assert.Equal(Milestone.Timing, checkpoint.Milestone.Timing);
        var (series, state) = (Samples.Series(0), Samples.State(ranks, 2, filled: false, rows));
        checkpoint.Restore(series);
        checkpoint.Restore(state);
        Assert.All(series.Columns, column => Assert.Equal(Samples.Series(7).Column(column), series.Column(column)));
        var expected = Samples.State(ranks, 2, filled: true, rows);
        Assert.Equal(expected.Shared, state.Shared);
        Assert.All(state.Fields, (field, i) => Assert.Equal(expected.Fields[i].Values.ToArray(), field.Values.ToArray()));
    }

    private static void ReadStored(Ranks ranks, string[] folder)
    {
        Read(ranks, Path.Combine(folder[0], "checkpoint.h5"), hasMesh: false);
        Read(ranks, Path.Combine(folder[0], "..", "version-2", "checkpoint.h5"));
        using var store = new ResultStore(ranks, folder[0]);
        Assert.Empty(store.Resume(Milestone.Stretches));
    }

    private static void AcrossRanks(Ranks world, string[] folder)
    {
        using var group = world.Split(world.Rank / 2);
        var (own, common) = (Path.Combine(folder[0], $"on-{group.Size}.h5"), Path.Combine(folder[0], "on-3.h5"));
        Write(group, own);
        Write(world, common);
        foreach (var path in Directory.GetFiles(folder[0]).Order())
        {
            Read(world, path);
            Read(group, path);
        }
        Assert.Contains("does not fit", Assert.Throws<InputException>(() => Read(world, common, rows: 38)).Message);
        Damage(group, own, File.ReadAllBytes(common));
    }

    // Bytes between datasets mean nothing, so a change either is refused or changes nothing that is read.
    private static void Damage(Ranks ranks, string path, byte[] good)
    {
        var (random, refused) = (new Random(5), 0);
        for (var trial = 0; trial < 40; trial++)
        {
            var bytes = trial % 4 == 0 ? good[..(trial == 0 ? 0 : random.Next(good.Length))] : [.. good];
            if (trial % 4 != 0)
                bytes[random.GetItems([.. Enumerable.Range(0, good.Length).Where(i => good[i] != 0)], 1)[0]] ^= 0x10;
            ranks.Barrier();
            ranks.OnRoot(() => File.WriteAllBytes(path, bytes));
            var error = Record.Exception(() => Read(ranks, path));
            Assert.True(error is InputException || (error is null && trial % 4 != 0), $"trial {trial}: {error}");
            refused += error is null ? 0 : 1;
        }
        Assert.InRange(refused, 30, 40);
    }
}
