using ParFsi.Cases;
using ParFsi.IO.Hdf5;
using ParFsi.IO.Results;
using ParFsi.Parallel;

namespace ParFsi.Tests.Results;

public sealed class LargeMatrixTests : IDisposable
{
    // Enough for results.h5 to go straight to the disk.
    private const int Size = 300;

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Every_entry_reaches_its_place_in_every_file() => OnRanks.Run(2, WriteAndRead, scratch.Folder);

    private static double Mass(int row, int column) => row + column / 1024.0;

    private static void WriteAndRead(Ranks ranks, string[] folder)
    {
        var summary = new Summary
        {
            Command = "matrix",
            Dimension = 2,
            Scales = new(1000, 1, 0.002),
            Coefficients = new ComputedList<Coefficient>(Size * Size, i =>
                new(5, $"t{i / Size}", "x", $"t{i % Size}", "x", Mass(i % Size, i / Size), 0.5) { MassError = 0.25 }),
        };
        using var store = new ResultStore(ranks, folder[0]);
        store.Add(5, "t0", "x", Samples.Snapshot(ranks, 2, 2, 1));
        store.WriteMatrices(summary);
        store.Publish(Samples.Provenance, summary);
        ranks.OnRoot(() =>
        {
            var expected = Enumerable.Range(0, Size * Size).Select(i => 2 * Mass(i / Size, i % Size)).ToArray();
            using var file = Hdf5File.Open(Path.Combine(folder[0], ResultFolder.ResultsFile));
            Assert.Equal(expected, file.ReadReals("/matrices/5Hz/mass_si"));
            Assert.All(file.ReadReals("/matrices/5Hz/mass_error"), error => Assert.Equal(0.25, error));
            Assert.Contains(file.ReadReals("/fields/5Hz/t0.x/points"), x => x > 0);

            var rows = File.ReadLines(Path.Combine(folder[0], "matrices", "mass_si-5Hz.csv")).Skip(1);
            Assert.Equal(expected, rows.SelectMany(row => row.Split(',').Skip(1)).Select(double.Parse));
            SummaryFiles.Write(folder[0], summary);
            Assert.True(summary.Coefficients.SequenceEqual(SummaryFiles.Read(folder[0]).Coefficients));
        });
    }
}
