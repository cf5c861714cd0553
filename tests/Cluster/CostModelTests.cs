using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Studies;
using ParFsi.Studies.Problems;
using ParFsi.Studies.Scaling;

namespace ParFsi.Tests.Cluster;

public class CostModelTests
{
    // A second a step on two ranks, with five levels of multigrid.
    private static readonly Summary Run =
        new() { Ranks = 2, Cells = 20_000, Unknowns = 80_000, Steps = 10, Seconds = 10, IterationsPerStep = 20 };

    [Fact]
    public void A_step_costs_the_largest_part_and_its_messages()
    {
        var point = CostModel.Timed(new(16, 1300, 1.04, 100, 6), Run, new() { Latency = 1e-6, Bandwidth = 1e9 });
        var messages = 20 * ((26 * 6 + 2 * 4) * 1e-6 + 11 * 3200 / 1e9);
        Assert.Equal(0.13 + messages, point.ProjectedSecondsPerStep!.Value, 1e-12);
        Assert.Equal(1 / (0.13 + messages) / 8, point.ProjectedEfficiency!.Value, 1e-12);
    }

    [Fact]
    public void With_a_perfect_network_only_the_imbalance_is_lost()
    {
        var point = CostModel.Timed(new(16, 1300, 1.04, 100, 6), Run, new() { Latency = 0, Bandwidth = 1e300 });
        Assert.Equal(1 / 1.04, point.ProjectedEfficiency!.Value, 1e-12);
    }

    [Fact]
    public void Partitions_cover_the_mesh_and_grow_with_its_splits()
    {
        var mesh = Mesher.Generate(CaseFile.Load(Example.Case).MeshRequest()).Mesh;
        var (whole, split) = (CostModel.Partitions(mesh, 0, 4096).ToList(), CostModel.Partitions(mesh, 2, 4096));
        Assert.InRange(mesh.CellCount / whole[^1].Parts, 8, 15);
        Assert.All(whole, point => Assert.InRange(point.MaxCells * point.Parts, mesh.CellCount, 2L * mesh.CellCount));
        Assert.Equal(
            whole.Select(point => (16 * point.MaxCells, 4 * point.MaxHalo)),
            split.Select(point => (point.MaxCells, point.MaxHalo)));
    }
}
