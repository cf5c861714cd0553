using ParFsi.Cases;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>
/// The flow past a cylinder in a channel of Schäfer and Turek (1996), against the values that later work converged to.
/// </summary>
[Trait("Category", "Validation")]
public sealed class DfgTests(ITestOutputHelper output)
{
    private const double SteadyDrag = 5.57953523384, SteadyLift = 0.010618948146, SteadyDrop = 0.11752016697;

    [Fact]
    public void SteadyFlow()
    {
        var (card, run) = (new Scorecard(output, "DFG 2D-1"), Example.Run("dfg/2d-1.toml", "dfg-2d-1"));
        card.Compare("drag", Cylinder(run).Drag!.Mean, SteadyDrag, 0.001);
        card.Compare("lift", Cylinder(run).Lift!.Mean, SteadyLift, 0.02);
        card.Compare("pressure drop", Drop(run), SteadyDrop, 0.003);
        card.Finish(run);
    }

    [Fact]
    public void VortexStreet()
    {
        var (card, run) = (new Scorecard(output, "DFG 2D-2"), Example.Run("dfg/2d-2.toml", "dfg-2d-2"));
        card.Compare("Strouhal number", Cylinder(run).Strouhal!.Value, 0.30184, 0.005);
        card.Compare("peak drag", Cylinder(run).Drag!.Max, 3.22739, 0.005);
        card.Compare("peak lift", Cylinder(run).Lift!.Max, 0.98657, 0.02);
        card.Finish(run);
    }

    [Fact]
    public void RisingAndFallingFlow()
    {
        var (card, run) = (new Scorecard(output, "DFG 2D-3"), Example.Run("dfg/2d-3.toml", "dfg-2d-3"));
        card.Compare("peak drag", Cylinder(run).Drag!.Max, 2.950921575, 0.01);
        card.Compare("peak lift", Cylinder(run).Lift!.Max, 0.47795);
        card.Compare("pressure drop at the end", Drop(run), -0.1116);
        card.Finish(run);
    }

    [Fact]
    public void SteadyFlowInADuct()
    {
        var (card, run) = (new Scorecard(output, "DFG 3D-1Z"), Example.Run("dfg/3d-1z.toml", "dfg-3d-1z"));
        card.Compare("drag", Cylinder(run).Drag!.Mean, 6.185333, 0.01);
        card.Compare("lift", Cylinder(run).Lift!.Mean, 0.009401);
        card.Compare("pressure drop", Drop(run), 0.171007);
        card.Finish(run);
    }

    [Fact]
    public void FveConvergesToTheSteadyFlow()
    {
        var card = new Scorecard(output, "DFG 2D-1 with fve");
        double[] refinements = [0.5, 1, 2];
        var runs = Array.ConvertAll(refinements, refinement => Example.Run(
            "dfg/2d-1.toml", $"dfg-2d-1-fve-{refinement}", "method.discretization=fve", $"mesh.refinement={refinement}"));
        foreach (var (refinement, run) in refinements.Zip(runs))
        {
            double? OnFinest(double tolerance) => refinement == refinements[^1] ? tolerance : null;
            card.Compare($"drag, refinement {refinement}", Cylinder(run).Drag!.Mean, SteadyDrag, OnFinest(0.001));
            card.Compare($"lift, refinement {refinement}", Cylinder(run).Lift!.Mean, SteadyLift, OnFinest(0.02));
            card.Compare($"pressure drop, refinement {refinement}", Drop(run), SteadyDrop, OnFinest(0.003));
        }
        var errors = Array.ConvertAll(runs, run => Math.Abs(Cylinder(run).Drag!.Mean - SteadyDrag));
        card.Require("order of the drag's error", Math.Log(errors[0] / errors[^1], refinements[^1] / refinements[0]), least: 1.5);
        card.Finish(runs);
    }

    private static ForceStatistics Cylinder(Summary run) => run.Forces["cylinder"];

    private static double Drop(Summary run) => run.Probes[0].Pressure - run.Probes[1].Pressure;
}
