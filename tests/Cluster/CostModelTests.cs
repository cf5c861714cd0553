using ParFsi.Cases;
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
    public void A_split_mesh_is_compared_by_its_cells()
    {
        var point = CostModel.Timed(
            new(16, 20_800, 1.04, 400, 6), Run, new() { Latency = 0, Bandwidth = 1e300, Splits = 2, Cells = 320_000 });
        Assert.Equal(2.08, point.ProjectedSecondsPerStep!.Value, 1e-12);
        Assert.Equal(1 / 1.04, point.ProjectedEfficiency!.Value, 1e-12);
    }

    [Theory, InlineData(null, 1), InlineData(8, 17)]
    public void Factors_cost_their_serial_entries_and_a_message_each_way_on_each_level(int? layers, int solves)
    {
        var projection = new ScalingProjection
        {
            Solver = layers is null ? ProjectedSolver.Factors : ProjectedSolver.Modes,
            Layers = layers,
            Splits = 0,
            Latency = 1e-6,
        };
        var point = CostModel.Timed(new(16, 1300, 1.04, 100, 6) { SerialEntries = 1_000_000 }, Run, projection);
        var (messages, serial) = (20 * ((6 + 2 * 4 + solves * 2 * 4) * 1e-6 + 3200 / 1e9), 20 * 8e6 / 1e10);
        Assert.Equal(0.13 + messages + serial, point.ProjectedSecondsPerStep!.Value, 1e-12);
        Assert.Equal(serial / (0.13 + messages + serial), point.ProjectedSerial!.Value, 1e-12);
    }

    // Of 8 times the cells: log 80,000 / log 10,000, and ∛8.
    [Theory, InlineData(2, 1.2258), InlineData(3, 2)]
    public void A_larger_part_has_more_fill_in_the_solvers_share_of_a_step(int dimension, double fill)
    {
        var point = CostModel.Timed(
            new(1, 80_000, 1, 0, 0), Run with { Dimension = dimension, Timing = [new("linear solver", 5)] },
            new() { Solver = ProjectedSolver.Factors });
        Assert.Equal(8 * (0.5 + 0.5 * fill), point.ProjectedSecondsPerStep!.Value, 1e-3);
    }
}
