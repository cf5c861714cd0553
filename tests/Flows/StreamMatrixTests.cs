using System.Numerics;
using ParFsi.Cases;
using ParFsi.Studies;
using ParFsi.Tests.Solver;
using ParFsi.Tests.Studies;
using static ParFsi.Tests.Flows.Streams;

namespace ParFsi.Tests.Flows;

/// <summary>Matrices in a flow, on coarse meshes.</summary>
public sealed class StreamMatrixTests
{
    private const string Coarse = "mesh.refinement=0.4", AtOne = "matrix.frequencies=[0.5]";

    [Fact]
    public void The_cylinder_in_the_channel_has_its_known_entries_within_their_estimates_and_raises_no_alarm()
    {
        var problem = Channel("mesh.refinement=0.5", AtOne, """matrix.directions=["x", "y", "rz"]""", "time.steady=true");
        var (summary, known) = (MatrixStudy.Run(problem.And("cylinder", ChannelSpring)), ChannelEntries[1]);
        foreach (var (force, motion, value) in new[] { ("x", "x", known.XX), ("y", "y", known.YY), ("x", "y", known.XFromY),
            ("y", "x", known.YFromX) })
        {
            var entry = summary.Coefficients.Single(own => (own.Force, own.Motion) == (force, motion));
            Near(value, entry.Value(), 0.005 * known.XX.Magnitude);
            Assert.Equal(value.Real, entry.Mass, entry.MassError!.Value);
            Assert.Equal(-value.Imaginary, entry.Damping, entry.DampingError!.Value);
        }
        Assert.All(
            new[] { ("x", "x"), ("y", "y"), ("x", "y"), ("y", "x") }.Zip(ChannelStiffness),
            own => Assert.Equal(own.Second, summary.Static(own.First.Item1, own.First.Item2), 0.02 * ChannelStiffness[0]));

        // A circle that has turned is the same circle.
        Assert.All(["x", "y", "rz"], force => Assert.Equal(0, summary.Static(force, "rz"), 0.02 * ChannelStiffness[0]));
        Near(ChannelRoot, Assert.Single(summary.Modes).Root(), 0.002);
        Expect.Close(5.57954, summary.Forces["cylinder"].Drag!.Mean, 1e-3);
        Assert.True(summary.Wake!.GrowthRate < 0);
        Assert.Empty(summary.Checks);
        Assert.Empty(summary.Warnings);
    }

    [Fact]
    public void A_vanishing_flow_gives_the_values_of_a_fluid_at_rest()
    {
        Summary At(double speed) => ThreeTubes("mesh.refinement=0.5", AtOne, $"boundary.left.velocity=[{speed}, 0]").Matrix();
        var (still, creeping) = (At(0), At(1e-9));
        Assert.Empty(still.Stiffness);
        Expect.Same(still.Coefficients, creeping.Coefficients, 0.005, 0.005);
        Assert.DoesNotContain(creeping.Warnings, warning => warning.Contains("shed", StringComparison.Ordinal));
    }

    /// <summary>A group's columns are solved one by one, and those of single tubes come from the factors.</summary>
    [Fact]
    public void A_group_has_the_sums_of_its_members_entries()
    {
        var (apart, together) =
            (ThreeTubes(Coarse, AtOne).Matrix(), ThreeTubes(Coarse, AtOne, """groups.pair=["b", "c"]""").Matrix());
        static bool Holds(string name, string member) => name == member || (name == "pair" && member != "a");
        Assert.All(together.Coefficients, entry => Near(
            apart.Coefficients.Where(own => Holds(entry.Moving, own.Moving) && Holds(entry.On, own.On)
                && (own.Motion, own.Force) == (entry.Motion, entry.Force))
                .Aggregate(Complex.Zero, (sum, own) => sum + own.Value()),
            entry.Value(), 0.01 * apart.Coefficients.Max(own => own.Value().Magnitude)));
    }

    /// <summary>A pinned beam's modes have 1 and 4 times its first frequency.</summary>
    [Fact]
    public void By_strips_each_mode_of_a_beam_is_that_of_its_section_on_a_spring()
    {
        var beam = new Beam([new(0, SupportType.Pinned), new(2, SupportType.Pinned)])
        {
            Mass = 0.04,
            BendingStiffness = 0.04 * Math.Pow(2 * 0.55 * 4 / Math.PI, 2),
            Directions = [1],
            Modes = 2,
        };
        var section = Channel(Coarse, "matrix.frequencies=[2.2]");
        var strips = section.Extruded(2).And("cylinder", beam).Matrix();
        Assert.Equal((SpanMethod.Strips, 3), (strips.Span, strips.Dimension));
        foreach (var (mode, hertz) in strips.Modes.Zip([0.55, 2.2]))
        {
            var plane = section.And("cylinder", ChannelSpring with { NaturalFrequency = hertz }).Matrix();
            Near(plane.Modes.Single().Root(), mode.Root(), 3e-4 * mode.Root().Magnitude);
            Near(plane.Entry(2.2, "y", "y"), strips.Entry(2.2, $"y{mode.DryMode}", $"y{mode.DryMode}"), 1e-4);
            Expect.Close(2 * plane.Forces["cylinder"].Mean[0], strips.Forces["cylinder"].Mean[0], 1e-4);
        }
        Assert.Equal([1, 2], strips.Modes.Select(mode => mode.DryMode));
        Near(0, strips.Entry(2.2, "y1", "y2"), 1e-6);
    }

    [Theory]
    [InlineData("method.discretization=fve", "fve cannot be linearised about a flow")]
    [InlineData("""boundary.left.velocity=["0.1 * t", 0]""", "depends on t")]
    [InlineData("matrix.frequencies=[]", "a flow has no inviscid matrix")]
    [InlineData("""boundary.left.velocity=["x * y", 0]""", "matrix.frequencies")]
    public void What_cannot_be_linearised_is_refused(string setting, string reason) =>
        Assert.Contains(reason, Assert.Throws<InputException>(() => Channel(setting).Matrix()).Message);

    [Fact]
    public void A_run_cannot_be_steady_with_a_body_that_a_matrix_may_free() => Assert.Contains(
        "cannot be steady, since cylinder moves",
        Assert.Throws<InputException>(() => Channel(Coarse, "time.steady=true").And("cylinder", ChannelSpring).Run()).Message);

    [Theory]
    [InlineData(SpanMethod.Fourier, "0.1", "fourier needs a fluid at rest")]
    [InlineData(SpanMethod.Strips, "0.1 * z", "neither varies nor flows along z")]
    public void A_span_that_the_flow_rules_out_is_refused(SpanMethod span, string speed, string reason)
    {
        var problem = Channel($"""boundary.left.velocity=["{speed}", 0]""").Extruded(1) with { Matrix = new() { Span = span } };
        Assert.Contains(reason, Assert.Throws<InputException>(() => problem.Matrix()).Message);
    }
}
