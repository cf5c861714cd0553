using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Tests.Validation;
using Xunit.Abstractions;

namespace ParFsi.Tests.Cluster;

/// <summary>The bundle of the scaling jobs, on more ranks and more cells. Counts are stable where times are not.</summary>
[Trait("Category", "Validation")]
public sealed class MultigridTests(ITestOutputHelper output) : IDisposable
{
    private static readonly string Bundle = Path.Combine(Command.Repository, "jobs", "bundle.toml");
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory, InlineData("fve", 0.82, 3.4, 0), InlineData("fve", 0.82, 0.82, 2), InlineData("taylor-hood", 1, 4.7, 0)]
    public void Iterations_hardly_grow_with_the_cells(string method, double from, double to, int splits)
    {
        var (coarse, fine) = (Run(1, method, from), Run(1, method, to, splits));
        var card = new Scorecard(output, $"Multigrid with {method}, on a finer mesh");
        card.Require("times the cells", (double)fine.Cells / coarse.Cells, least: 16);
        card.Require("times the iterations", fine.IterationsPerStep / coarse.IterationsPerStep, most: 1.3);
        card.Finish(coarse, fine);
    }

    [Theory, InlineData("fve", 1.55), InlineData("taylor-hood", 3)]
    public void Iterations_hardly_grow_with_the_ranks(string method, double refinement)
    {
        var (one, eight) = (Run(1, method, refinement), Run(8, method, refinement));
        var card = new Scorecard(output, $"Multigrid with {method}, on 8 ranks against 1");
        card.Require("times the iterations", eight.IterationsPerStep / one.IterationsPerStep, most: 1.3);
        card.Compare("last force", LastForce(eight), LastForce(one), 1e-3);
        card.Finish(one, eight);
    }

    /// <summary>As between the nodes of a cluster, with no shared memory.</summary>
    [Fact]
    public void It_runs_over_TCP_on_loopback()
    {
        string[] tcp = ["OMPI_MCA_pml=ob1", "OMPI_MCA_btl=tcp,self", "OMPI_MCA_btl_tcp_if_include=lo", "OMPI_MCA_osc=^sm"];
        var (shared, networked) = (Run(2, "fve", 1.55), Run(2, "fve", 1.55, variables: tcp));
        var card = new Scorecard(output, "Two ranks over TCP, against shared memory");
        card.Compare("last force", LastForce(networked), LastForce(shared), 1e-9);
        card.Finish(shared, networked);
    }

    private static double LastForce(Summary run) => run.Forces["tube_2_3"].Last[0];

    private Summary Run(int ranks, string method, double refinement, int splits = 0, params string[] variables)
    {
        using var process = Command.Start(ranks, scratch.Folder, "env",
        [
            .. variables, Command.Program, "run", Bundle, "-o", "out", "--overwrite", "--no-report",
            "--set", $"method.discretization={method}", "--set", $"mesh.refinement={refinement}",
            "--set", $"mesh.splits={splits}",
        ]);
        Command.Finish(process, minutes: 30).Expect(0);
        return SummaryFiles.Read(scratch["out"]);
    }
}
