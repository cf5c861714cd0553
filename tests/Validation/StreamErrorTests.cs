using System.Globalization;
using ParFsi.Cases;
using ParFsi.Tests.Flows;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>The estimated errors of matrices in a flow, against their meshes split twice more.</summary>
[Trait("Category", "Validation")]
public sealed class StreamErrorTests(ITestOutputHelper output)
{
    // The orders were chosen on seed 1, so that cannot check them.
    private const int Seed = 2, Count = 12;

    [Fact]
    public void EstimatesHoldInAFlow()
    {
        using var scratch = new Scratch();
        var (random, ratios, card) = (new Random(Seed), new List<double>(), new Scorecard(output, "Estimates in a flow"));
        for (var k = 0; k < Count; k++)
        {
            var problem = Draw(random, scratch, isSquare: k % 4 == 3);
            var usual = Example.Matrix(problem, "stream-error");
            var truth = Example.Matrix(
                problem with
                {
                    Mesh = problem.Mesh.Finer(0.75) with { Splits = 3 },
                    Matrix = problem.Matrix with { ErrorEstimate = false }
                }, "stream-truth");
            var own = usual.Coefficients.Zip(truth.Coefficients).SelectMany(pair => new[]
            {
                pair.First.MassError!.Value / Math.Abs(pair.First.Mass - pair.Second.Mass),
                pair.First.DampingError!.Value / Math.Abs(pair.First.Damping - pair.Second.Damping),
            }).Concat(usual.Stiffness.Zip(truth.Stiffness, (a, b) =>
                a.StiffnessError!.Value / Math.Abs(a.Stiffness - b.Stiffness))).Order().ToList();
            output.WriteLine(
                $"Re = {usual.Scales!.Reynolds:F0}, {usual.Cells} cells: least {own[0]:F2}, median {own[own.Count / 2]:F1}");
            ratios.AddRange(own);
        }
        card.Require("share of entries within their estimate", ratios.Count(ratio => ratio >= 1) / (double)ratios.Count,
            least: 0.95);
        card.Require("least estimate over error", ratios.Min(), least: 0.5);
        card.Require("median", ratios.Order().ElementAt(ratios.Count / 2), most: 30);
        card.Finish();
    }

    /// <summary>
    /// One or two round tubes in a channel, or a square one, at Re from 3 to 100 and reduced velocities from 1 to 30.
    /// </summary>
    private static Case Draw(Random random, Scratch scratch, bool isSquare)
    {
        double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        var (reynolds, hertz, below, above) = (Between(3, 100), 1 / Between(1, 30), Between(1, 3), Between(1, 3));
        var (angle, distance) = (Between(0.05, 0.4), Between(1.2, 2.5));
        List<Tube> tubes = [new("first", default, 1),
            new("second", distance * new Vec3(Math.Cos(angle), Math.Sin(angle) / 2), 0.7)];
        var script = string.Create(CultureInfo.InvariantCulture, $$"""
            SetFactory("OpenCASCADE");
            Rectangle(1) = {-3, -{{below}}, 0, 11, {{below + above}}};
            Rectangle(2) = {-0.5, -0.5, 0, 1, 1};
            Rotate { {0, 0, 1}, {0, 0, 0}, {{angle}} } { Surface{2}; }
            BooleanDifference(3) = { Surface{1}; Delete; }{ Surface{2}; Delete; };
            Physical Surface("fluid") = {3};
            Physical Curve("left") = Curve In BoundingBox{-3.1, -9, -1, -2.9, 9, 1};
            Physical Curve("right") = Curve In BoundingBox{7.9, -9, -1, 8.1, 9, 1};
            Physical Curve("first") = Curve In BoundingBox{-0.8, -0.8, -1, 0.8, 0.8, 1};
            """);
        Geometry shape = isSquare ? new MeshFile(scratch.Write("square.geo", script))
            : new TubeSet(tubes[..random.Next(1, 3)]) { Box = new(new(-3, -below), new(8, above)) };
        var problem =
            new Case(new(1, 1 / reynolds), shape) { Mesh = new() { Remesh = true }, Matrix = new() { Frequencies = [hertz] } }
            .And("left", new Inflow([Formula.Constant(1), Formula.Constant(0)])).And("right", new Outflow());
        return isSquare || random.Next(2) == 0 ? problem : problem.And("top", new Slip()).And("bottom", new Slip());
    }
}
