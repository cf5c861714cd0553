using System.Diagnostics;
using System.Numerics;
using ParFsi.Cases;
using ParFsi.Tests.Flows;
using Xunit.Abstractions;
using static ParFsi.Tests.Flows.Streams;

namespace ParFsi.Tests.Validation;

/// <summary>Matrices, modes and onsets in a steady flow, against references and against runs.</summary>
[Trait("Category", "Validation")]
public sealed class LinearisedFlowTests(ITestOutputHelper output)
{
    [Fact]
    public void TheCylinderInTheChannel()
    {
        var card = new Scorecard(output, "DFG 2D-1, linearised");
        var matrix = Example.Matrix(Channel("matrix.frequencies=[0.2, 0.5, 2]").And("cylinder", ChannelSpring), "linear-dfg");
        foreach (var (hertz, xx, yy, xy, yx) in ChannelEntries)
        {
            var worst = new[] { ("x", "x", xx), ("y", "y", yy), ("x", "y", xy), ("y", "x", yx) }
                .Max(own => (matrix.Entry(hertz, own.Item1, own.Item2) - own.Item3).Magnitude);
            card.Require($"{hertz} Hz: worst entry over the largest", worst / Math.Max(xx.Magnitude, yy.Magnitude), most: 0.005);
        }
        card.Compare("stiffness along x", matrix.Static("x", "x"), ChannelStiffness[0], 0.01);
        card.Compare("stiffness along y", matrix.Static("y", "y"), ChannelStiffness[1], 0.01);
        card.Require("x from y, over the largest", Math.Abs(matrix.Static("x", "y") - ChannelStiffness[2]) / ChannelStiffness[0],
            most: 0.01);
        card.Require("y from x, over the largest", Math.Abs(matrix.Static("y", "x") - ChannelStiffness[3]) / ChannelStiffness[0],
            most: 0.01);
        card.Compare("the spring's frequency, rad/s", matrix.Modes.Single().Root().Imaginary, ChannelRoot.Imaginary, 0.002);
        card.Compare("its growth, 1/s", matrix.Modes.Single().Root().Real, ChannelRoot.Real, 0.03);
        card.Require("warnings", matrix.Warnings.Count, most: 0);

        var fast = Example.Matrix(
            Channel("matrix.frequencies=[3]", """boundary.left.velocity=["1.5 * 4 * y * (0.41 - y) / 0.41^2", 0]"""),
            "linear-dfg-100");
        card.Compare("Re = 100: the wake's growth, 1/s", fast.Wake!.GrowthRate, 2.57, (2.54, 2.60));
        card.Compare("its frequency, rad/s", Math.Tau * fast.Wake.Frequency, 17.40, (17.37, 17.43));
        card.Finish(matrix, fast);
    }

    /// <summary>Against Fabre et al. (2018), and Sabino's tables of the impedance Z in F = −Z Ẏ.</summary>
    [Fact]
    public void TheWakeOfACylinder()
    {
        var card = new Scorecard(output, "A cylinder's wake");
        var unstable = Example.Matrix(Wake(60) with { Matrix = new() { Frequencies = [0.12] } }, "wake-60");
        card.Compare("Re = 60: growth", unstable.Wake!.GrowthRate, 0.04684, 0.03);
        card.Compare("frequency", Math.Tau * unstable.Wake.Frequency, 0.74511, 0.003);
        Assert.Contains("is itself unstable", Assert.Single(unstable.Warnings));

        var onset = Example.Stability(Wake(20), "wake-onset");
        card.Compare("Re of the onset", 20 * onset.Shedding!.Factor, 46.75, 0.005);
        card.Compare("its frequency", Math.Tau * onset.Shedding.Frequency / onset.Shedding.Velocity, 0.7333, 0.003);
        double[] omegas = [0.6, 0.8, 1];
        foreach (var (reynolds, impedances) in new (double, Complex[])[]
        {
            (20, [new(0.06535, 0.62664), new(0.24772, 1.5972), new(0.59438, 1.9899)]),
            (40, [new(0.21782, -0.13300), new(-0.6818, 1.9587), new(0.10117, 1.9385)]),
        })
        {
            var settings = new MatrixSettings
            {
                Frequencies = [.. omegas.Select(omega => omega / Math.Tau)],
                Directions = [MatrixDirection.Y]
            };
            var matrix = Example.Matrix(Wake(reynolds) with { Matrix = settings }, $"wake-{reynolds}");
            foreach (var (omega, entry, published) in omegas.Zip(matrix.Coefficients, impedances))
            {
                var impedance = Math.PI / 4 * omega * new Complex(entry.Damping, entry.Mass);
                card.Require($"Re = {reynolds}, ω = {omega}: error of Z over its size",
                    (impedance / published - 1).Magnitude, most: 0.02);
            }
            card.Require($"Re = {reynolds}: warnings", matrix.Warnings.Count, most: 0);
        }
        card.Finish(unstable, onset);
    }

    /// <summary>
    /// In Sabino's tables the damping first turns negative at Re = 19.9 and ω = 0.655. A heavy cylinder grows there.
    /// </summary>
    [Fact]
    public void AHeavyCylinderGrowsWhereItsDampingTurnsNegative()
    {
        var card = new Scorecard(output, "A cylinder of 1,000 displaced masses, tuned to the wake");
        var spring = new Spring(1000 * Math.PI / 4, 0.655 / Math.Tau) { Directions = [1] };
        var found =
            Example.Stability(Wake(19.9).And("cylinder", spring) with { Stability = new() { Range = [0.3, 3] } }, "wake-spring");
        card.Compare("Re of the onset", 19.9 * found.Critical!.Factor, 19.9, 0.02);
        card.Compare("Re of shedding", 19.9 * found.Shedding!.Factor, 46.75, 0.005);
        card.Finish(found);
    }

    [Fact]
    public void AMatrixAgreesWithAForcedRunAsBothAreRefined()
    {
        const double Hertz = 0.4;
        var card = new Scorecard(output, "Three tubes: matrix against run",
            "refinement | cells of each | worst entry over the largest");
        var differences = new[] { 0.7, 1, 1.5 }.Select(refinement =>
        {
            var problem = ThreeTubes($"mesh.refinement={refinement}").And("b", new Oscillating(Vec3.Axis(1), 2e-5, Hertz));
            var matrix = Example.Matrix(
                problem with { Matrix = new() { Bodies = ["a", "b", "c"], ErrorEstimate = false } }, "three-matrix");
            var run = Example.Run(problem with { Time = new() { Periods = 16 } }, "three-run");
            var column = matrix.Coefficients.Where(entry => entry is { Moving: "b", Motion: "y" }).ToList();
            var worst = column.Max(entry =>
                (run.Coefficients.Single(own => (own.On, own.Force) == (entry.On, entry.Force)).Value() - entry.Value())
                    .Magnitude)
                / column.Max(entry => entry.Value().Magnitude);
            card.Row($"{refinement} | {matrix.Cells} and {run.Cells} | {Scorecard.Error(worst, 0.01 / refinement / refinement)}");
            return worst;
        }).ToList();
        card.Finish();
        Assert.True(differences[^1] < differences[0] / 2);
    }

    [Fact]
    public void AModeGrowsAsAFreeRunDoesAsBothAreRefined()
    {
        var card = new Scorecard(
            output, "Three tubes, one on a spring: mode against run",
            "refinement | damping ratios | difference | frequencies | difference");
        foreach (var refinement in new[] { 0.7, 1, 1.5 })
        {
            var spring = new Spring(3, 0.45) { Directions = [1], InitialDisplacement = new(0, 1e-5) };
            var problem = ThreeTubes($"mesh.refinement={refinement}").And("a", spring);
            var mode = Example.Matrix(problem with { Matrix = new() { ErrorEstimate = false } }, "three-mode").Modes.Single();
            var run = Example.Run(problem with { Time = new() { Periods = 20 } }, "three-free").Motion["a"];
            card.Row($"{refinement} | {mode.DampingRatio:F5} and {run.DampingRatio[1]:F5} "
                + $"| {Scorecard.Error(run.DampingRatio[1] / mode.DampingRatio - 1, 0.02 / refinement / refinement)} "
                + $"| {mode.Frequency:F5} and {run.Frequency[1]:F5} | "
                + $"{Scorecard.Error(run.Frequency[1] / mode.Frequency - 1, 0.003 / refinement / refinement)}");
        }
        card.Finish();
    }

    [Fact]
    public void CellsInSpaceGiveThePlaneValuesBetweenSlipWalls()
    {
        var card = new Scorecard(output, "DFG 2D-1 between slip walls, on tetrahedra");
        var problem = Channel("matrix.frequencies=[0.5]").Extruded(0.1).And("cylinder", ChannelSpring with { Mass = 0.004 });
        var (matrix, known) = (Example.Matrix(problem, "linear-dfg-3d"), ChannelEntries[1]);
        Assert.Equal(SpanMethod.Mesh, matrix.Span);
        foreach (var (axis, value) in new[] { ("x", known.XX), ("y", known.YY) })
        {
            var entry = matrix.Coefficients.Single(own => own.Force == axis && own.Motion == axis);
            card.Require($"along {axis}: error over the largest",
                (entry.Value() - value).Magnitude / known.XX.Magnitude, most: 0.01);
            card.Require($"along {axis}: error over its estimate", Math.Abs(entry.Mass - value.Real) / entry.MassError!.Value,
                most: 1);
        }
        card.Compare("the spring's frequency, rad/s", matrix.Modes.Single().Root().Imaginary, ChannelRoot.Imaginary, 0.002);
        card.Require("error of its damping ratio",
            Math.Abs(matrix.Modes.Single().Root().Real - ChannelRoot.Real) / ChannelRoot.Magnitude, most: 0.001);
        card.Finish(matrix);
    }

    /// <summary>The sweep of runs in <see cref="SpringTests"/> turns negative at 0.0284 m/s on its finer mesh.</summary>
    [Fact]
    public void TheExamples()
    {
        var card = new Scorecard(output, "Critical speeds");
        var one = Example.Stability("fluid-elastic/case.toml", "onset-of-one", ranks: 1);
        card.Compare("one free tube, m/s", one.Critical!.Velocity, 0.0284, 0.01);

        var watch = Stopwatch.StartNew();
        var all = Example.Stability("critical-velocity/case.toml", "onset-of-all", ranks: 2);
        card.Require("fifteen free tubes: seconds on 2 ranks", watch.Elapsed.TotalSeconds, most: 300);
        var finer = Example.Stability("critical-velocity/case.toml", "onset-of-all-refined", ranks: 2, "mesh.refinement=1.4",
            "stability.range=[0.7, 1.6]");
        card.Compare("their critical speed, against a finer mesh", all.Critical!.Velocity, finer.Critical!.Velocity, 0.01);
        card.Require("that difference over its estimate",
            Math.Abs(all.Critical.Velocity - finer.Critical.Velocity) / all.Critical.VelocityError!.Value, most: 1);
        card.Compare("their shedding, likewise", all.Shedding!.Velocity, finer.Shedding!.Velocity, 0.01);
        card.Finish(one, all, finer);
    }
}
