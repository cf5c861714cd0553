using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;
using ParFsi.Tests.Validation;
using Xunit.Abstractions;

namespace ParFsi.Tests.Cluster;

/// <summary>The peak memory of large cases with fve, over both ranks, and with the solver that they get unasked.</summary>
[Trait("Category", "Validation")]
public sealed class MemoryTests(ITestOutputHelper output) : IDisposable
{
    private const int Ranks = 2;
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Memory_grows_as_the_cells_do()
    {
        var card = new Scorecard(output, "The bundle with fve, on ten times the cells");
        var (small, large) = (Run(card, "jobs/bundle.toml", 1.05), Run(card, "jobs/bundle.toml", 3.45));
        card.Require("times the cells", (double)large.Cells / small.Cells, least: 10);
        card.Require("times the memory", Bytes(large) / Bytes(small), most: 13);
        card.Finish(small, large);
    }

    [Fact]
    public void A_million_tetrahedra_fit_in_what_TrioCFD_needs()
    {
        var card = new Scorecard(output, "Spheres with fve");
        var run = Run(card, "examples/spheres/case.toml", 2.3);
        card.Require("cells", run.Cells, least: 1e6);
        card.Require("GB", Bytes(run) / 1e9, most: 2.5);
        card.Finish(run);
    }

    [Fact]
    public void A_cross_flow_takes_about_what_is_foreseen()
    {
        var card = new Scorecard(output, "A channel with fve");
        card.Finish(Run(card, "examples/dfg/2d-2.toml", 5));
    }

    private static double Bytes(Summary run) => run.Partition!.TotalMemoryBytes;

    /// <summary>Jobs are sized by the estimate, so each run is held against it.</summary>
    private Summary Run(Scorecard card, string file, double refinement)
    {
        var problem = CaseFile.Load(Path.Combine(Command.Repository, file)).ByFve() with
        {
            Mesh = new() { Refinement = refinement },
            Time = new() { Steps = 4 },
            Output = new() { FieldsEvery = 0 },
        };
        File.WriteAllText(scratch["case.toml"], CaseFile.ToToml(problem));
        using var process = Command.Start(
            Ranks, scratch.Folder, Command.Program, ["run", "case.toml", "-o", "out", "--overwrite", "--no-report"]);
        Command.Finish(process, minutes: 30).Expect(0);
        var run = SummaryFiles.Read(scratch["out"]);
        var foreseen = CheckStudy.Run(problem, Ranks).Bytes;
        card.Require($"memory over its estimate, {run.Cells:N0} cells", Bytes(run) / foreseen, least: 1 / 1.4, most: 1);
        return run;
    }
}
