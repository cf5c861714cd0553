using ParFsi.Cases;

namespace ParFsi.Tests.Cluster;

/// <summary>MPI and MPI-IO as other sites set them up.</summary>
public sealed class SiteMpiTests : IDisposable
{
    private readonly MockSite site = new();

    public void Dispose() => site.Dispose();

    [Theory]
    [InlineData("doctor", "PMI_RANK=0 PMI_SIZE=2")]
    [InlineData("run case.toml -o out", "PALS_RANKID=1")]
    public void Processes_that_MPI_does_not_join_are_refused(string command, string variables)
    {
        Assert.Contains("joined only 1", site.Parfsi(1, variables.Split(' '), command.Split(' ')).Expect(2).Error);
        Assert.False(Directory.Exists(site["out"]));
    }

    /// <summary>Told to be verbose, Open MPI lists the messaging layers that it may choose from.</summary>
    [Fact]
    public void Under_a_launcher_the_choice_of_a_network_is_left_to_the_site()
    {
        Directory.CreateDirectory(site[".openmpi"]);
        File.WriteAllText(site[".openmpi/mca-params.conf"], "pml = ob1,monitoring\npml_base_verbose = 10\n");
        string Layers(int ranks) => Command.Run(
            ranks, site[""], "env", "-u", "OMPI_MCA_pml", $"HOME={site[""]}", Command.Program,
            "run", "case.toml", "-o", "case.toml").Expect(2).Error;
        Assert.Contains("component monitoring", Layers(2));
        Assert.DoesNotContain("component monitoring", Layers(1));
    }

    /// <summary>A library binds its calls first to the one that it was loaded for, and the adapter has MPI's names.</summary>
    [Fact]
    public void MPI_is_not_loaded_for_the_adapter() => Assert.Matches(
        @"file=libmpi\S* \[0\];  needed by \S*/libparfsi_mpiio.so",
        site.Parfsi(1, ["LD_DEBUG=files"], MockSite.Solve("run", "case.toml")).Expect(2).Error);

    [Fact]
    public void A_disk_without_locks_takes_results_and_restarts()
    {
        site.Parfsi(3, ["MOCK_DISK=lockless"], MockSite.Solve("run", "out")).Expect(0);
        site.Parfsi(2, ["MOCK_DISK=lockless"], MockSite.Solve("run", "out", "--resume", "--set", "time.steps=8")).Expect(0);
        Assert.Equal((RunStatus.Finished, 8), (site.Summary("out").Status, site.Summary("out").Steps));
    }

    [Fact]
    public void NFS_without_locks_is_refused_by_name() => Assert.Contains(
        "cannot be written: No locks available",
        site.Parfsi(1, ["MOCK_DISK=lockless nfs"], MockSite.Solve("run", "out")).Expect(1).Error);
}
