using ParFsi.Cases;
using ParFsi.IO.Results;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>Flows and bodies at the edge of what the methods can do.</summary>
[Trait("Category", "Validation")]
public sealed class HarshFlowTests(ITestOutputHelper output)
{
    private const string Stream = "vortex-induced-vibration/case.toml";

    /// <summary>The outflow is 1.5 diameters behind the cylinder, in the thick of its vortices.</summary>
    [Theory]
    [InlineData("taylor-hood")]
    [InlineData("fve")]
    public void CoarseCellsAndBackflowStayBounded(string method)
    {
        var name = $"backflow-{method}";
        Example.Run(
            "dfg/2d-2.toml", name, $"method.discretization={method}", "fluid.kinematic_viscosity=1e-7", "time.end=3",
            "geometry.box=[[0, 0], [0.4, 0.41]]", "mesh.size=0.05", "mesh.wall_size=0.015", "output.probes=[[0.4, 0.2]]");
        var series = SeriesCsv.Read(Example.Results($"{name}/forces.csv"));
        var (along, across) = (series.Column("probe_1.vx"), series.Column("probe_1.vy"));
        var card = new Scorecard(output, $"Re = 10⁶ on coarse cells, {method}");
        card.Require("least outward velocity at the outflow, over the peak inflow", along.Min() / 1.5, most: -0.05);
        card.Require("greatest speed there, likewise", along.Zip(across, double.Hypot).Max() / 1.5, most: 3);
        var drag = series.Column("cylinder.fx").Skip(10).Max();
        card.Require("greatest drag, on the peak inflow", drag / (0.05 * 1.5 * 1.5), 0.3, 4);
        card.Finish();
    }

    [Fact]
    public void ALightTubeStartsFromRestInAStream()
    {
        Example.Run(
            Stream, "light-start", "boundary.cylinder.mass=0.01", "boundary.cylinder.directions=[\"x\", \"y\"]",
            "mesh.refinement=0.5", "time.end=0.01", "time.step=0.005", "time.average_from=0");
        var card = new Scorecard(output, "A tube of almost no mass, let go in a stream");

        // The jolt of the inflow would give it twice the speed of the stream.
        var travel = SeriesCsv.Read(Example.Results("light-start/forces.csv")).Column("cylinder.x")[^1];
        card.Require("its speed over the stream's, in the first two steps", travel / 0.01, 0, 0.2);
        card.Finish();
    }

    [Fact]
    public void FveLocksInToo()
    {
        var run = Example.Run(
            Stream, "lock-in-fve", "method.discretization=fve", "mesh.refinement=0.5", "time.end=60", "time.average_from=45");
        var card = new Scorecard(output, "Vortex-induced vibration with fve, U/fD = 5");
        card.Compare("amplitude, against Ahn", run.Motion["cylinder"].Amplitude[1], 0.52, 0.1);
        card.Compare("amplitude, against Borazjani", run.Motion["cylinder"].Amplitude[1], 0.49, 0.1);
        card.Finish(run);
    }

    /// <summary>Between slip ends the flow is plane, so the exact root holds.</summary>
    [Fact]
    public void FreeDecayIn3D()
    {
        var exact = ReferenceTable.Read("spring")[0];
        var run = Example.Run(
            "free-decay/case.toml", "free-decay-3d", "geometry.length=0.01", "boundary.inner.mass=3.534292e-4",
            "boundary.front.type=slip", "boundary.back.type=slip", "time.end=2");
        var card = new Scorecard(output, "Free decay of the lightest tube, in 3D");
        card.Compare("frequency", run.Motion["inner"].Frequency[0], exact["wet_frequency"], 0.003);
        card.Compare("damping ratio", run.Motion["inner"].DampingRatio[0], exact["damping_ratio"], 0.03);
        card.Finish(run);
    }

    [Theory]
    [InlineData(1, "taylor-hood")]
    [InlineData(2, "fve")]
    public void ContactEndsTheRunAndKeepsItsResults(int ranks, string method)
    {
        using var scratch = new Scratch();
        var outcome = Command.Parfsi(
            ranks, scratch.Folder, "run", Example.Source("fluid-elastic/case.toml"), "-o", "out",
            "--set", $"method.discretization={method}", "--set", "mesh.refinement=0.4",
            "--set", "boundary.tube_1_2.directions=[\"y\"]", "--set", "boundary.tube_1_2.initial_displacement=[0, 0]",
            "--set", "boundary.tube_1_2.natural_frequency=0.05").Expect(1);
        output.WriteLine(outcome.Error);
        var summary = SummaryFiles.Read(scratch["out"]);
        Assert.Equal(RunStatus.Failed, summary.Status);
        Assert.Contains("tube_1_2 and tube_1_3 come into contact", summary.Error, StringComparison.Ordinal);
        Assert.InRange(SeriesCsv.Read(scratch["out/forces.csv"]).Column("tube_1_2.y")[^1], 0.005, 0.01);
        Assert.True(File.Exists(scratch["out/results.h5"]) && File.Exists(scratch["out/report.html"]));
    }
}
