using ParFsi.Cases;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>
/// The flow past a cylinder in a channel of Schäfer and Turek (1996), against the values that later work converged to.
/// An interval is the one that they give for the true value.
/// </summary>
[Trait("Category", "Validation")]
public sealed class DfgTests(ITestOutputHelper output)
{
    private const double SteadyDrag = 5.57953523384, SteadyLift = 0.010618948146, SteadyDrop = 0.11752016697;
    private const double DuctDrag = 6.185333, DuctLift = 0.009401;

    [Fact]
    public void SteadyFlow()
    {
        var (card, run) = (new Scorecard(output, "DFG 2D-1"), Example.Run("dfg/2d-1.toml", "dfg-2d-1"));
        JudgeSteady(card, run);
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
        JudgeRisingAndFalling(card, run);
        card.Finish(run);
    }

    [Fact]
    public void SteadyFlowInADuct()
    {
        var (card, run) = (new Scorecard(output, "DFG 3D-1Z"), Example.Run("dfg/3d-1z.toml", "dfg-3d-1z"));
        JudgeDuct(card, run);

        // The automatic mesh does not resolve so small a part of the force. Its error gets the share that the plane drag's has.
        card.Require("error of the lift, over the drag", Math.Abs(Cylinder(run).Lift!.Mean - DuctLift) / DuctDrag, most: 0.001);
        card.Require("warnings that doubt it", run.Warnings.Count(warning => warning.Contains("the lift on cylinder")), 1, 1);
        card.Finish(run);
    }

    /// <summary>Half of the duct, up to its plane of symmetry, extruded from the mesh that a plane flow gets.</summary>
    [Fact]
    public void LiftInADuctOnAFinerSection()
    {
        using var scratch = new Scratch();
        Command.Parfsi(
            1, scratch.Folder, "mesh", Example.Source("dfg/2d-1.toml"), "-o", "section",
            "--set", "geometry.box=[[0, 0], [2.5, 0.41]]", "--set", "geometry.tubes.cylinder.centre=[0.5, 0.2]").Expect(0);
        var run = Example.Run(
            "dfg/3d-1z.toml", "dfg-3d-1z-fine", "geometry.shape=file", $"geometry.path={scratch["section/mesh.msh"]}",
            "geometry.length=0.205", "boundary.back.type=slip");
        var card = new Scorecard(output, "DFG 3D-1Z, on a finer section");
        JudgeDuct(card, run);
        card.Compare("lift", Cylinder(run).Lift!.Mean, DuctLift, (0.008, 0.01));
        card.Finish(run);
    }

    [Fact]
    public void FveConvergesToTheSteadyFlow()
    {
        var card = new Scorecard(output, "DFG 2D-1 with fve");
        double[] refinements = [0.5, 1, 2];
        var runs = Array.ConvertAll(refinements, refinement => Example.Run(
            "dfg/2d-1.toml", $"dfg-2d-1-fve-{refinement}", "method.discretization=fve", $"mesh.refinement={refinement}"));

        // The method is of second order, so cells twice as large may have four times the error.
        foreach (var (refinement, run) in refinements.Zip(runs))
            JudgeSteady(card, run, Math.Pow(refinements[^1] / refinement, 2));
        var errors = Array.ConvertAll(runs, run => Math.Abs(Cylinder(run).Drag!.Mean - SteadyDrag));
        card.Require("order of the drag's error", Math.Log(errors[0] / errors[^1], refinements[^1] / refinements[0]), least: 1.5);
        card.Finish(runs);
    }

    /// <param name="slack">Multiplies the tolerances, for a coarse mesh.</param>
    internal static void JudgeSteady(Scorecard card, Summary run, double slack = 1)
    {
        card.Compare($"drag, {run.Cells:N0} cells", Cylinder(run).Drag!.Mean, SteadyDrag, 0.001 * slack);
        card.Compare("lift", Cylinder(run).Lift!.Mean, SteadyLift, 0.02 * slack);
        card.Compare("pressure drop", Drop(run), SteadyDrop, 0.003 * slack);
    }

    internal static void JudgeRisingAndFalling(Scorecard card, Summary run)
    {
        card.Compare("peak drag", Cylinder(run).Drag!.Max, 2.950921575, 0.01);
        card.Compare("peak lift", Cylinder(run).Lift!.Max, 0.47795, (0.47, 0.49));
        card.Compare("pressure drop at the end", Drop(run), -0.1116, (-0.115, -0.105));
    }

    private static void JudgeDuct(Scorecard card, Summary run)
    {
        card.Compare("drag", Cylinder(run).Drag!.Mean, DuctDrag, 0.01);
        card.Compare("pressure drop", Drop(run), 0.171007, (0.165, 0.175));
    }

    private static ForceStatistics Cylinder(Summary run) => run.Forces["cylinder"];

    private static double Drop(Summary run) => run.Probes[0].Pressure - run.Probes[1].Pressure;
}
