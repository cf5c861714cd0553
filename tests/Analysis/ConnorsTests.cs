using System.Text.Json.Nodes;
using CsCheck;
using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.Studies;

namespace ParFsi.Tests.Analysis;

/// <summary>
/// The values were worked out apart from the code, with the viscous damping ratio in its handbook form:
/// π/√8 · ρD²/m · √(2ν/(πfD²)) · (1 + (D/De)³)/(1 − (D/De)²)².
/// </summary>
public class ConnorsTests
{
    private const double SquareCritical = 0.53401655;

    private static readonly Fluid Water = new(1000, 1e-6);
    private static readonly Spring Mounted = new(1, 20) { DampingRatio = 0.01 };

    // Its walls are at x = ±0.06.
    private static readonly Bundle Square = new(BundlePattern.Square, 0.02, 0.03, 3, 3);

    private static Case Free(Geometry geometry, Condition tubes, params BoundaryRule[] others) =>
        new(Water, geometry) { Boundaries = [new("tube_*", tubes), .. others] };

    private static BoundaryRule[] Flow(string inlet, string outlet, params string[] velocity) =>
        [new(inlet, new Inflow([.. velocity.Select(part => Formula.Parse(part))])), new(outlet, new Outflow())];

    private static double Critical(Case problem) => Connors.Of(problem, 0)!.CriticalVelocity;

    private static void Expect(StillFluidEstimate? tube, double frequency, double mass, double decrement)
    {
        Near.Relative(frequency, tube!.Frequency, 1e-7);
        Near.Relative(mass, tube.Mass, 1e-7);
        Near.Relative(decrement, tube.Decrement, 1e-7);
        Near.Relative(mass * decrement / 0.4, tube.MassDamping, 1e-7);
    }

    [Theory]
    [InlineData(BundlePattern.Square, 16.895085, 1.40132615, 0.07921491, SquareCritical)]
    [InlineData(BundlePattern.RotatedSquare, 16.895085, 1.40132615, 0.07921491, SquareCritical)]
    [InlineData(BundlePattern.Triangular, 16.743721, 1.42677679, 0.08069997, 0.53899898)]
    [InlineData(BundlePattern.RotatedTriangular, 16.743721, 1.42677679, 0.08069997, 0.53899898)]
    public void Each_pattern_has_the_handbook_values(
        BundlePattern pattern, double frequency, double mass, double decrement, double critical)
    {
        var result = TheoryStudy.Run(Free(Square with { Pattern = pattern }, Mounted, Flow("bottom", "top", "0", "0.1")));
        Expect(result.StillFluid, frequency, mass, decrement);
        Near.Relative(critical, result.Connors!.CriticalVelocity, 1e-7);
        Near.Relative(0.3 / critical, result.Connors.Ratio, 1e-7);
        Assert.DoesNotContain(result.Warnings, warning => warning.Contains("No closed form"));
    }

    [Fact]
    public void A_tube_outside_a_bundle_is_a_lone_cylinder_and_has_no_criterion()
    {
        var placed = Free(new TubeSet([new("tube_1", default, 0.02)]) { VesselDiameter = 0.05 }, Mounted);
        var read = Free(new MeshFile("rod.msh"), Mounted with { Mass = 2 }) with
        {
            FileTubes = new Dictionary<string, double> { ["tube_1"] = 0.02 },
        };
        Expect(Connors.StillFluid(placed, ["tube_1", "vessel"]), 17.446407, 1.31415927, 0.07509818);
        Expect(Connors.StillFluid(read, ["tube_1", "tube_square"], length: 2), 17.446407, 1.31415927, 0.07509818);
        Assert.Null(Connors.Of(placed, 1));
    }

    [Fact]
    public void Length_and_grouping_leave_a_metre_of_one_tube_as_it_is() =>
        Gen.Select(Gen.Double[0.1, 5], Gen.Int[2, 6]).Hold(20, (length, columns) =>
        {
            var bundle = Square with { Length = length, Columns = columns };
            var grouped = Free(bundle, Mounted with { Mass = 3 * columns * length }) with { Groups = [new("all", ["tube_*"])] };
            Near.Relative(SquareCritical, Critical(Free(bundle, Mounted with { Mass = length })), 1e-7);
            Near.Relative(SquareCritical, Critical(grouped), 1e-7);
        });

    [Fact]
    public void A_beam_counts_with_its_contents_and_its_lowest_mode()
    {
        // Pinned at both ends, f = π/(2L²) √(EI/m): 20 Hz, with m = 1 kg/m.
        var beam = new Beam([new(0, SupportType.Pinned), new(2, SupportType.Pinned)])
        {
            BendingStiffness = Math.Pow(160 / Math.PI, 2),
            Mass = 1 - 800 * Math.PI * 0.009 * 0.009,
            WallThickness = 0.001,
            ContentsDensity = 800,
            DampingRatio = 0.01,
        };
        Near.Relative(SquareCritical, Critical(Free(Square with { Length = 2 }, beam)), 1e-6);
    }

    [Fact]
    public void The_tube_that_counts_is_not_always_that_of_the_lowest_frequency()
    {
        var problem = Free(Square, new Spring(1, 15) { DampingRatio = 0.05 }, new BoundaryRule("tube_3_2", Mounted));
        Assert.Equal("tube_3_2", TheoryStudy.Run(problem).StillFluid!.Body);
        Near.Relative(0.8 * SquareCritical, Critical(problem with { Stability = new() { ConnorsConstant = 2.4 } }), 1e-7);
    }

    [Theory]
    [InlineData("0.15 * (1 - (x/0.06)^2)", null, 0.1)]
    [InlineData("0.1 * cos(pi * x/0.12) * min(t, 1)", null, 0.2 / Math.PI)]
    [InlineData("0.15 * z * (2 - z)", 2.0, 0.1)]
    public void A_profile_counts_by_its_mean(string profile, double? length, double mean)
    {
        var flow = Flow("bottom", "top", length is null ? ["0", profile] : ["0", profile, "0"]);
        var problem = Free(Square with { Length = length }, Mounted, flow);
        Near.Relative(3 * mean, TheoryStudy.Run(problem with { Time = new() { End = 2 } }).Connors!.PitchVelocity, 1e-8);
    }

    [Theory, InlineData(0.03, 3), InlineData(0.0125, 5)]
    public void A_lone_column_takes_the_narrower_of_its_gaps(double margin, double ratio) =>
        Assert.Equal(ratio, Connors.Of(Free(Square with { Columns = 1, SideMargin = margin }, Mounted), 1)!.PitchVelocity, 1e-12);

    [Fact]
    public void Fixed_tubes_and_an_axial_flow_have_no_criterion()
    {
        Case[] cases =
        [
            Free(Square, new Wall(), Flow("bottom", "top", "0", "0.1")),
            Free(Square with { Length = 1 }, Mounted, Flow("front", "back", "0", "0", "0.1")),
        ];
        Assert.All(cases.Select(TheoryStudy.Run), result =>
        {
            Assert.True(result is { Connors: null, StillFluid: null });
            Assert.Contains(result.Warnings, warning => warning.StartsWith("Connors' criterion needs", StringComparison.Ordinal));
        });
    }

    [Fact]
    public void The_command_gives_the_critical_velocity_in_still_fluid_too()
    {
        using var scratch = new Scratch();
        scratch.Write("c.toml", CaseFile.ToToml(Free(Bundle.InShell(BundlePattern.Square, 0.02, 0.03, 0.2), Mounted)));
        Assert.Matches("design rule(?s:.*)0.534 m/s", Command.Parfsi(1, scratch.Folder, "theory", "c.toml").Expect(0).Output);
        var json = JsonNode.Parse(Command.Parfsi(1, scratch.Folder, "theory", "c.toml", "--json").Expect(0).Output)!;
        double Field(string name) => (double)json["connors"]![name]!;
        Assert.Equal((3, 0, 0), (Field("constant"), Field("pitch_velocity"), Field("ratio")));
        Near.Relative(SquareCritical, Field("critical_velocity"), 1e-7);
        Near.Relative(16.895085, (double)json["still_fluid"]!["frequency"]!, 1e-7);
    }
}
