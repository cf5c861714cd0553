using System.Numerics;
using ParFsi.Cases;
using ParFsi.Studies;

namespace ParFsi.Tests.Flows;

/// <summary>Cases with a steady inflow, and what is known of them.</summary>
internal static class Streams
{
    /// <summary>DFG 2D-1: Re = 20.</summary>
    private const string ChannelText = """
        fluid = { density = 1.0, kinematic_viscosity = 1e-3 }
        boundary.left = { type = "inflow", velocity = ["0.3 * 4 * y * (0.41 - y) / 0.41^2", 0] }
        boundary.right.type = "outflow"

        [geometry]
        shape = "tubes"
        tubes = [{ name = "cylinder", centre = [0.2, 0.2], diameter = 0.1 }]
        box = [[0.0, 0.0], [2.2, 0.41]]
        """;

    /// <summary>Three unequal tubes with no symmetry, at Re = 30 on the largest.</summary>
    private const string ThreeText = """
        fluid = { density = 900.0, kinematic_viscosity = 2e-5 }
        boundary.left = { type = "inflow", velocity = [0.03, 0] }
        boundary.right.type = "outflow"
        boundary.top.type = "slip"
        boundary.bottom.type = "slip"

        [geometry]
        shape = "tubes"
        box = [[-0.06, -0.045], [0.14, 0.05]]
        tubes = [
            { name = "a", centre = [0.0, 0.004], diameter = 0.02 },
            { name = "b", centre = [0.029, -0.012], diameter = 0.016 },
            { name = "c", centre = [0.034, 0.017], diameter = 0.012 },
        ]
        """;

    /// <summary>m − i c of the channel's cylinder, from an independent Taylor–Hood code on 15,278 cells. Good to 0.001.</summary>
    public static (double Hertz, Complex XX, Complex YY, Complex XFromY, Complex YFromX)[] ChannelEntries { get; } =
    [
        (0.2, new(0.8418, -6.3716), new(-0.0882, -4.0889), new(0.0328, -0.0002), new(0.0425, -0.0303)),
        (0.5, new(1.4703, -2.6290), new(1.1746, -0.1834), new(0.0085, -0.0146), new(0.0010, -0.0440)),
        (2, new(1.5295, -0.7658), new(1.7076, -0.5413), new(0.0013, -0.0010), new(0.0013, -0.0013)),
    ];

    /// <summary>Likewise K in N/m², as xx, yy, x from y and y from x.</summary>
    public static double[] ChannelStiffness { get; } = [0.011752, 0.004328, -0.00013, -0.00036];

    /// <summary>Likewise s of its mode on <see cref="ChannelSpring"/>.</summary>
    public static Complex ChannelRoot { get; } = new(-0.03447, 3.12519);

    public static Spring ChannelSpring { get; } = new(0.04, 0.55) { Directions = [1] };

    public static Case Channel(params string[] settings) => CaseFile.Parse(ChannelText, settings);

    public static Case ThreeTubes(params string[] settings) => CaseFile.Parse(ThreeText, settings);

    /// <summary>The cylinder of Fabre et al. (2018), with D = U = ρ = 1.</summary>
    public static Case Wake(double reynolds) =>
        new(new(1, 1 / reynolds), new TubeSet([new("cylinder", default, 1)]) { Box = new(new(-40, -40), new(80, 40)) })
        {
            Boundaries =
            [
                new("left", new Inflow([Formula.Constant(1), Formula.Constant(0)])), new("right", new Outflow()),
                new("top", new Outflow()), new("bottom", new Outflow()),
            ],
        };

    /// <summary>With one more rule.</summary>
    public static Case And(this Case problem, string name, Condition condition) =>
        problem with { Boundaries = [.. problem.Boundaries, new(name, condition)], Origin = CaseOrigin.Code };

    /// <summary>Between slip walls so far apart, with the same inflow.</summary>
    public static Case Extruded(this Case problem, double length) => (problem with
    {
        Geometry = problem.Geometry with { Length = length },
        Boundaries =
        [
            .. problem.Boundaries.Select(rule =>
                rule.Condition is Inflow inflow ? rule with { Condition = new Inflow([.. inflow.Velocity, Formula.Constant(0)]) }
                    : rule),
        ],
    }).And("front", new Slip()).And("back", new Slip());

    public static Complex Value(this Coefficient entry) => new(entry.Mass, -entry.Damping);

    /// <summary>m − i c of the only body, or of the only entry with these labels.</summary>
    public static Complex Entry(this Summary summary, double hertz, string force, string motion) =>
        summary.Coefficients.Single(entry => (entry.Frequency, entry.Force, entry.Motion) == (hertz, force, motion)).Value();

    /// <summary>Likewise K, in SI units.</summary>
    public static double Static(this Summary summary, string force, string motion) =>
        summary.Stiffness.Single(entry => (entry.Force, entry.Motion) == (force, motion)).Stiffness
        * summary.Scales!.Density * summary.Scales.Volume * Math.Pow(summary.Scales.Velocity!.Value / summary.Scales.Diameter, 2);

    public static Complex Root(this WetMode mode) => new(mode.GrowthRate!.Value, Math.Tau * mode.Frequency);

    public static void Near(Complex expected, Complex actual, double distance) =>
        Assert.True((actual - expected).Magnitude <= distance, $"{actual:G7} is not within {distance:G2} of {expected:G7}");
}
