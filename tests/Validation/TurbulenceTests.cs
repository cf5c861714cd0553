using System.Diagnostics;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;
using ParFsi.Tests.Flows;
using ParFsi.Tests.Turbulence;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>The turbulence model against other codes, against runs, and from rest on bundles of every kind.</summary>
[Trait("Category", "Validation")]
public sealed class TurbulenceTests(ITestOutputHelper output)
{
    private static Case Row => CaseFile.Load(Example.Source("tube-row/case.toml"), ["time.steady=false"]);

    [Fact]
    public void TheFlatPlate()
    {
        using var scratch = new Scratch();
        var card = new Scorecard(output, "Flat plate at Re = 5e6, against NASA's Turbulence Modeling Resource");
        var runs = Array.ConvertAll([1, 2], fineness =>
            Example.Run(TurbulentCases.Plate(scratch, $"mesh.refinement={fineness}"), "plate"));
        foreach (var run in runs)
            card.Compare($"c_f at x = 0.97, with y+ = {run.YPlus!.Mean:F1}", run.Friction(), 0.002706, 0.015);
        card.Finish(runs);
    }

    /// <summary>OpenFOAM on three meshes, of up to 69,854 cells. The total is extrapolated.</summary>
    [Fact]
    public void TheRowOfTubes()
    {
        var card = new Scorecard(output, "Four tubes in line, against OpenFOAM");
        var runs = Array.ConvertAll([1, 2], fineness => Example.Run("tube-row/case.toml", "row", $"mesh.refinement={fineness}"));
        foreach (var run in runs)
        {
            card.Compare($"{run.Cells} cells: first drag", 2 * run.Forces["tube_1"].Last[0], 3.326, 0.02);
            card.Compare("total", 2 * run.Forces.Where(wall => wall.Key != "mirror").Sum(wall => wall.Value.Last[0]), 5.92, 0.03);
            card.Require("warnings", run.Warnings.Count, most: 0);
        }
        card.Finish(runs);
    }

    [Fact]
    public void AMatrixAgreesWithAForcedRun()
    {
        var card = new Scorecard(output, "The second tube of the row, along the stream", "force on | matrix | run | difference");
        var problem = Row.And("tube_2", new Oscillating(Vec3.Axis(0), 0.005, 0.6));
        var settings = new MatrixSettings
        {
            Bodies = ["tube_1", "tube_2", "tube_3", "tube_4"],
            Directions = [MatrixDirection.X],
            ErrorEstimate = false
        };
        var matrix = Example.Matrix(problem with { Matrix = settings }, "row-matrix");
        var run = Example.Run(problem with { Time = new() { Periods = 9 } }, "row-forced");
        var column = matrix.Coefficients.Where(entry => entry.Moving == "tube_2").ToList();

        // A half tube that moves alone has another reference volume than four.
        var ratio = matrix.Scales!.Volume / run.Scales!.Volume;
        foreach (var entry in column)
        {
            var (linear, forced) =
                (ratio * entry.Value(), run.Coefficients.Single(own => (own.On, own.Force) == (entry.On, "x")).Value());
            var difference = (forced - linear).Magnitude / column.Max(own => ratio * own.Value().Magnitude);
            card.Row($"{entry.On} | {linear:F4} | {forced:F4} | {Scorecard.Error(difference, 0.05)}");
        }
        card.Finish(matrix, run);
    }

    [Fact]
    public void AModeAgreesWithAFreeRun()
    {
        var card = new Scorecard(output, "The second tube of the row on a spring: its mode, against a run");
        var problem = Row.And("tube_2", new Spring(2, 0.6) { Directions = [0], InitialDisplacement = new(0.02, 0) });
        var matrix = Example.Matrix(problem with { Matrix = new() { ErrorEstimate = false } }, "row-mode");
        var run = Example.Run(problem with { Time = new() { Periods = 6 } }, "row-free");
        var (mode, motion) = (Assert.Single(matrix.Modes), run.Motion["tube_2"]);
        card.Compare("frequency", mode.Frequency, motion.Frequency[0], 0.01);
        card.Compare("damping ratio", mode.DampingRatio, motion.DampingRatio[0], 0.05);
        card.Finish(matrix, run);
    }

    /// <summary>This case did not choose the order at which errors are estimated.</summary>
    [Fact]
    public void TheErrorsOfAMatrixHold()
    {
        var card = new Scorecard(output, "A column of three tubes, against a mesh 2.5 times as fine");
        var problem = TurbulentCases.Bundle(BundlePattern.Square, 1.36, 1.4e4, 1, 3, halfTubes: false) with
        {
            Time = new(),
            Matrix = new() { Frequencies = [12, 40] },
        };
        var usual = Example.Matrix(problem, "column");
        var fine = Example.Matrix(
            problem with { Mesh = new() { Refinement = 2.5 }, Matrix = problem.Matrix with { ErrorEstimate = false } }, "column");
        var (within, all) = (0, 0);
        foreach (var (name, part, error) in new (string, Func<Coefficient, double>, Func<Coefficient, double?>)[]
            { ("mass", own => own.Mass, own => own.MassError), ("damping", own => own.Damping, own => own.DampingError) })
        {
            var entries = (
                from pair in usual.Coefficients.Zip(fine.Coefficients)
                let largest = fine.Coefficients.Where(own => own.Frequency == pair.First.Frequency)
                    .Max(own => Math.Abs(part(own)))
                where Math.Abs(part(pair.Second)) > 1e-3 * largest
                let off = Math.Abs(part(pair.First) - part(pair.Second))
                select (Share: off / largest, Holds: off <= error(pair.First))).ToList();
            card.Require($"worst error of a {name}, over the largest", entries.Max(entry => entry.Share), most: 0.5);
            (within, all) = (within + entries.Count(entry => entry.Holds), all + entries.Count);
        }
        card.Require($"share of {all} entries within their estimates", (double)within / all, least: 0.9);
        card.Finish(usual, fine);
    }

    /// <summary>The solver's constants were chosen on other cases. Two are solved at a time.</summary>
    [Fact]
    public void BundlesConvergeFromRest()
    {
        var random = new Random(2027);
        var cases = Enumerable.Range(0, 40).Select(k => (
            Pattern: (BundlePattern)(k % 4), Pitch: 1.2 + 0.8 * random.NextDouble(),
            Reynolds: Math.Pow(10, 3 + 3 * random.NextDouble()),
            HalfTubes: random.Next(2) == 0, Rows: 3 + random.Next(2))).ToList();
        var rows = cases.AsParallel().AsOrdered().WithDegreeOfParallelism(2).Select(own =>
        {
            using var scratch = new Scratch();
            var problem = TurbulentCases.Bundle(
                own.Pattern, own.Pitch, own.Reynolds, own.HalfTubes ? 1 : 2, own.Rows, own.HalfTubes);
            string[] arguments = ["run", scratch.Write("case.toml", CaseFile.ToToml(problem)), "-o", "out", "--no-report"];
            using var process = Command.Start(1, scratch.Folder, Command.Program, arguments);
            Command.Finish(process, 60);
            return (Case: own, Run: SummaryFiles.Read(scratch["out"]));
        }).ToList();
        var card = new Scorecard(output, "Steady bundles, from rest",
            "pattern | P/D | gap Re | cells | iterations | mean y+ | loss of a row");
        foreach (var (own, run) in rows)
        {
            var outcome = run.Error is null ? $"{run.Steps}"
                : Scorecard.Checked("none", run.Error.Contains("parfsi run", StringComparison.Ordinal));
            card.Row($"{own.Pattern} | {own.Pitch:F2} | {own.Reynolds:G2} | {run.Cells} | {outcome} | {run.YPlus?.Mean:F1} | "
                + $"{run.PressureLoss?.PerRow:F3}");
        }
        card.Finish();
        Assert.InRange(rows.Count(row => row.Run.Status == RunStatus.Finished), 36, 40);
    }

    [Fact]
    public void TheWaterBundle()
    {
        var (card, watch) = (new Scorecard(output, "Fifteen free tubes in water"), Stopwatch.StartNew());
        var found = Example.Stability("water-bundle/case.toml", "water-bundle", ranks: 2);
        card.Require("minutes on 2 ranks", watch.Elapsed.TotalMinutes, most: 20);
        card.Require("gap Reynolds number at the onset", found.Critical!.Factor * found.Scales!.GapReynolds!.Value, least: 1e4);
        card.Require("mean y+", found.YPlus!.Mean, most: 5);
        Assert.False(found.Critical.BelowRange);
        card.Finish(found);
    }
}
