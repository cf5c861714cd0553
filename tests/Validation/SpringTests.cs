using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.Studies;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>Tubes that the fluid moves: in still water, in a stream, and in a bundle.</summary>
[Trait("Category", "Validation")]
public sealed class SpringTests(ITestOutputHelper output)
{
    [Fact]
    public void FreeDecay()
    {
        var (card, runs) = (new Scorecard(output, "Free decay"), Points(Example.Sweep("free-decay/case.toml", "free-decay")));
        var table = ReferenceTable.Read("spring");
        Assert.Equal(table.Count, runs.Count);
        foreach (var (exact, run) in table.Zip(runs))
        {
            var (motion, label) = (run.Motion["inner"], $"mass ratio {exact["mass_ratio"]}");
            card.Compare($"{label}: frequency", motion.Frequency[0], exact["wet_frequency"], 0.003);
            card.Compare($"{label}: damping ratio", motion.DampingRatio[0], exact["damping_ratio"], 0.03);
        }
        card.Finish(runs);
    }

    /// <summary>
    /// The lightest tube, against one that is driven at its frequency with the same steps. Each time is the best of three.
    /// </summary>
    [Fact]
    public void CostOfAStep()
    {
        var free = CaseFile.Load(
            Example.Source("free-decay/case.toml"), "boundary.inner.mass=0.03534292", "time.step=0.004", "time.steps=900");
        var driven = free with
        {
            Boundaries = [new("inner", new Oscillating(new(1, 0), 1e-4, FlowScales.Of(free).Frequency))],
            Method = new() { TimeScheme = TimeScheme.Bdf2 },
        };
        var pairs = Enumerable.Range(0, 3)
            .Select(_ => (Free: Example.Run(free, "step-free"), Driven: Example.Run(driven, "step-driven")))
            .ToList();
        var card = new Scorecard(output, "A step on a spring, over one with imposed motion");
        card.Require("iterations", pairs[0].Free.IterationsPerStep / pairs[0].Driven.IterationsPerStep, most: 1.5);
        card.Require("time", pairs.Min(pair => pair.Free.Seconds) / pairs.Min(pair => pair.Driven.Seconds), most: 1.5);
        card.Finish(pairs[0].Free, pairs[0].Driven);
    }

    /// <summary>Against Ahn and Kallinderis (2006), and Borazjani and Sotiropoulos (2009).</summary>
    [Fact]
    public void VortexInducedVibration()
    {
        var card = new Scorecard(output, "Vortex-induced vibration");
        var runs = Points(Example.Sweep("vortex-induced-vibration/case.toml", "vortex-induced-vibration"));
        MotionStatistics At(int speed) => runs[speed - 3].Motion["cylinder"];
        foreach (var (speed, ahn, borazjani) in new[] { (4, 0.56, 0.53), (5, 0.52, 0.49), (6, 0.45, 0.44), (7, 0.37, 0.38) })
        {
            card.Compare($"U/fD = {speed}: amplitude, against Ahn", At(speed).Amplitude[1], ahn, 0.1);
            card.Compare($"U/fD = {speed}: amplitude, against Borazjani", At(speed).Amplitude[1], borazjani, 0.1);
            card.Require($"U/fD = {speed}: frequency over f", At(speed).Frequency[1] * speed, 0.8, 1.2);
        }
        card.Require("U/fD = 3: amplitude", At(3).Amplitude[1], most: 0.15);
        card.Require("U/fD = 8: amplitude", At(8).Amplitude[1], most: 0.15);
        card.Require("warnings", runs.Sum(run => run.Warnings.Count), most: 0);
        card.Finish(runs);
    }

    /// <summary>
    /// There is no reference: this shows only that the curve belongs to the equations, and not to the mesh or the step.
    /// </summary>
    [Fact]
    public void FluidElasticOnsetHoldsUnderRefinement()
    {
        var card = new Scorecard(output, "Damping ratio in a bundle", "speed (m/s) | default | refinement 1.5 | difference");
        var coarse = Points(Example.Sweep("fluid-elastic/case.toml", "fluid-elastic"));
        var fine = Points(Example.Sweep("fluid-elastic/case.toml", "fluid-elastic-refined", "mesh.refinement=1.5"));
        double[] Ratios(List<Summary> runs) => [.. runs.Select(run => run.Motion["tube_1_2"].DampingRatio[0])];
        double[] speeds = [.. coarse.Select(run => run.Scales!.Velocity!.Value)];
        foreach (var (speed, before, after) in speeds.Zip(Ratios(coarse), Ratios(fine)))
        {
            var difference = Scorecard.Checked($"{before - after:F5}", Math.Abs(before - after) <= 1e-3);
            card.Row($"{speed:G4} | {before:F5} | {after:F5} | {difference}");
        }
        var (first, second) = (Onset.Find(speeds, Ratios(coarse))?.At, Onset.Find(speeds, Ratios(fine))?.At);
        card.Row($"onset | {first:G4} | {second:G4} | {Scorecard.Error(first / second - 1 ?? double.NaN, 0.02)}");
        card.Finish([.. coarse, .. fine]);
        var report = File.ReadAllText(Example.Results("fluid-elastic/report.html"));
        Assert.Contains("It turns negative", report, StringComparison.Ordinal);
    }

    private static List<Summary> Points(SweepSummary sweep) => [.. sweep.Points.Select(point => point.Summary!)];
}
