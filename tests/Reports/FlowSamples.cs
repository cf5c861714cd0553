using ParFsi.Cases;

namespace ParFsi.Tests.Reports;

/// <summary>Made-up results in a flow of U = 0.1 m/s, which is 0.3 m/s in the gaps. D is 0.02 m, and ρV is 2 kg/m.</summary>
internal static class FlowSamples
{
    private static readonly double[] Factors = [0.5, 1, 2, 4];

    /// <summary>
    /// Tubes that move along x, at reduced velocities of 1.5 and 15. Each has m = 3, c = −4 and k = 5 on itself. That of
    /// column j has (j + 1)/10 of this on any other, so nothing is symmetric. The first mode diverges, and the second flutters.
    /// </summary>
    public static Summary Matrix(IReadOnlyList<string> names)
    {
        var entries = (from column in names.Index()
                       from row in names
                       select (Moving: column.Item, On: row, Share: row == column.Item ? 1 : (column.Index + 1) / 10.0)).ToList();
        return Row(names) with
        {
            Command = "matrix",
            Coordinates = [.. names.Select(name => new MatrixCoordinate(name, "x", 2e-3, [1, 0, 0]))],
            Coefficients =
            [
                .. from frequency in (double[])[1, 10]
                   from e in entries
                   select new Coefficient(frequency, e.Moving, "x", e.On, "x", 3 * e.Share, -4 * e.Share),
            ],
            Stiffness =
                [.. entries.Select(e => new StaticStiffness(e.Moving, "x", e.On, "x", 5 * e.Share) { StiffnessError = 0.01 })],
            Wake = new(1.5, 0.25),
            Forces = names.ToDictionary(name => name, _ =>
                new ForceStatistics([0, 0.7], [0, 0.7], [0, 0.7], [0, 0.7], [0, 0], [0, 0]) { Drag = new(7, 7, 7, 0) }),
            Modes = [Mode(names, 0, 0.1), Mode(names, 2, 0.5), Mode(names, 3, -1)],
        };
    }

    /// <summary>
    /// Branch b has the frequency 1 + b/100, and the growth rate −1/b. But the last has (factor − 1.5)/10, and so flutters from
    /// 0.15 m/s on. The wake sheds from 0.3 m/s on. Connors' rule allows 0.6 m/s in the gaps.
    /// </summary>
    public static Summary Stability(IReadOnlyList<string> names, int branches = 2)
    {
        var frequency = 1 + branches / 100.0;
        FollowedMode Follow(int branch, double factor)
        {
            var mode = Mode([], 1 + branch / 100.0, branch == branches ? (factor - 1.5) / 10 : -1.0 / branch);
            return new(branch, mode.Frequency, mode.DampingRatio, mode.GrowthRate!.Value);
        }
        return Row(names) with
        {
            Command = "stability",
            Critical = new(1.5, 0.15, frequency)
            {
                Kind = InstabilityKind.Flutter,
                VelocityError = 0.002,
                ReducedVelocity = 22.5,
                Mode = 2,
            },
            Shedding = new(3, 0.3, 2.5),
            Speeds =
            [
                .. from factor in Factors
                   let modes = Enumerable.Range(1, factor > 2 ? 0 : branches).Select(branch => Follow(branch, factor))
                   select new StabilityPoint(factor, factor / 10, [.. modes]) { Wake = factor < 1 ? null : new(2.5, factor - 3) },
            ],
            Modes = [Mode(names, 1, -1), Mode(names, frequency, 1e-3)],
            Connors = new(3, 0.3, 0.6, 0.5),
            StillFluid = new(names[0], 1, 80, 0.5, 100),
        };
    }

    /// <summary>At mass-dampings of 25, 100 and 400: unstable from the start, critical, and stable. A fourth failed.</summary>
    public static SweepSummary OnsetSweep()
    {
        var found = Stability(["a"]);
        Summary Damped(double factor) => found with { StillFluid = new("a", 1, 80, 0.5 * factor, 100 * factor) };
        Instability below = new(0.5, 0.05, 1) { Kind = InstabilityKind.Flutter, BelowRange = true, ReducedVelocity = 7.5 };
        Summary[] summaries =
        [
            Damped(0.25) with { Critical = below },
            found,
            Damped(4) with { Critical = null },
            Damped(16) with { Critical = null, Shedding = null, Status = RunStatus.Failed, Error = "it broke" },
        ];
        return Sweep("boundary.a.damping_ratio", summaries);
    }

    /// <summary>The key takes the values 1, 2 and so on.</summary>
    public static SweepSummary Sweep(string key, params Summary[] summaries) =>
        new([key], [.. summaries.Select((summary, i) => new SweepPoint([$"{i + 1}"], $"p{i + 1}", summary.Status, summary))])
        {
            Command = summaries[0].Command,
        };

    /// <summary>Each tube moves 0.6 times as far as the one before. If it vibrates, it does so on an ellipse.</summary>
    private static WetMode Mode(IReadOnlyList<string> names, double frequency, double growth) =>
        new(frequency, -growth / double.Hypot(growth, Math.Tau * frequency), [
            .. from tube in names.Index()
               let size = Math.Pow(0.6, tube.Index)
               from part in (ModeComponent[])[new(tube.Item, "x", size, 0), new(tube.Item, "y", 0, frequency > 0 ? size / 2 : 0)]
               select part])
        {
            GrowthRate = growth,
        };

    private static Summary Row(IReadOnlyList<string> names) => new()
    {
        Dimension = 2,
        Scales = new(1000, 0.02, 2e-3) { Velocity = 0.1, GapVelocity = 0.3, GapReynolds = 60, FrontalArea = 0.02 },
        Bodies = [.. names.Select((name, i) => new Tube(name, new(0.03 * i, 0), 0.02))],
    };
}
