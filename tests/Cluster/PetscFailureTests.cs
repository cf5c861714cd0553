using ParFsi.Cases;

namespace ParFsi.Tests.Cluster;

public sealed class PetscFailureTests : IDisposable
{
    private readonly MockSite site = new();

    public void Dispose() => site.Dispose();

    [Fact]
    public void An_error_on_one_rank_ends_the_job_and_names_the_rank() =>
        EndsAlone((2, 1, "run", "KSPSolve", 4), (3, 0, "matrix", "MatAssemblyBegin", 0));

    [Fact, Trait("Category", "Validation")]
    public void An_error_on_one_rank_ends_the_job_wherever_it_strikes() => EndsAlone(
        (3, 2, "run", "KSPSolve", 4), (2, 0, "run", "MatAssemblyBegin", 0), (2, 1, "matrix", "MatAssemblyBegin", 0));

    [Fact]
    public void An_error_on_all_ranks_fails_the_run_and_keeps_its_steps()
    {
        var error = site.Parfsi(2, ["MOCK_FAIL=KSPSolve", "MOCK_RANKS=01", "MOCK_AFTER=5"], MockSite.Solve("run", "out"))
            .Expect(1).Error;
        Assert.Single(error.Split('\n'), line => line.Contains("PETSc error 55"));
        Assert.DoesNotContain("the job is ended", error);
        Assert.Equal(RunStatus.Failed, site.Summary("out").Status);
        Assert.InRange(site.Summary("out").Steps, 1, 5);
    }

    [Fact]
    public void A_bug_on_one_rank_ends_the_job_before_its_solvers_are_disposed() => Assert.Contains(
        "a fault in ParFsi itself on rank 1",
        site.Parfsi(
            2, ["MOCK_FAIL=PMPI_Wait", "MOCK_RANKS=1", "MOCK_AFTER=200"], MockSite.Solve("run", "out", "--set", "time.steps=100"))
            .Expect(1).Error);

    // The jobs run side by side, since each waits some seconds for the other ranks to fail too.
    private void EndsAlone(params (int Ranks, int Failing, string Command, string Call, int After)[] jobs)
    {
        // A matrix of Taylor–Hood assembles nothing in PETSc.
        string[] More(string command) => command == "matrix" ? ["--set", "method.discretization=fve"] : [];
        var processes = jobs.Select((job, i) => site.Start(
            job.Ranks, [$"MOCK_FAIL={job.Call}", $"MOCK_RANKS={job.Failing}", $"MOCK_AFTER={job.After}"],
            MockSite.Solve(job.Command, $"out{i}", More(job.Command)))).ToList();
        var outcomes = processes.ConvertAll(process => Command.Finish(process, minutes: 2));
        processes.ForEach(process => process.Dispose());
        foreach (var (job, outcome) in jobs.Zip(outcomes))
            Assert.Matches($@"error: PETSc error 55.*\nRank {job.Failing}, on ", outcome.Expect(1).Error);
    }
}
