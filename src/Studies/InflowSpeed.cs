namespace ParFsi.Studies;

/// <summary>The mean speed over a case's inlets, at the time in the run when that is greatest.</summary>
internal static class InflowSpeed
{
    private const int Panels = 128;

    /// <summary>Without a mesh, for a flow across a built-in shape. It is 0 where nothing flows in.</summary>
    public static double Across(Case problem)
    {
        var section = CrossSection.Of(problem.Geometry)!;
        var heights = problem.Geometry.Length is { } length ? Gauss(Panels / 16).Select(s => s * length).ToArray() : [0];
        var cut = problem.Geometry is Bundle bundle ? bundle.CutTubes() : [];
        var samples = (
            from curve in Outline(section)
            where problem.ConditionOf(curve.Name) is Inflow
            from point in Gauss(Panels).Select(curve.At)
            where !cut.Any(tube => (point - tube.Centre).Length < (1 - 1e-9) * tube.Diameter / 2)
            from z in heights
            select (curve.Name, point with { Z = z }, curve.Length)).ToList();
        return samples.Count == 0 ? 0 : Over(problem, samples, FlowScales.Of(problem).End);
    }

    /// <summary>
    /// The speed at which a flow approaches a bundle's rows, over the mean on its inlet. That inlet may be the gaps of a row
    /// that is cut, and between closed sides only the flow through it counts.
    /// </summary>
    public static double Approach(Case problem)
    {
        var inlet = Array.Find(["bottom", "top"], name => problem.ConditionOf(name) is Inflow);
        if (problem.Geometry is not Bundle { ShellDiameter: null } bundle || inlet is null)
            return 1;
        var (lower, upper) = bundle.Walls();
        var height = inlet == "top" ? upper.Y : lower.Y;
        var blocked = bundle.CutTubes().Where(tube => Math.Abs(tube.Centre.Y - height) < 1e-9 * bundle.Diameter)
            .Sum(tube => Math.Min(upper.X - Math.Abs(tube.Centre.X), tube.Diameter / 2) + tube.Diameter / 2);
        var across = problem.ConditionOf("sides").IsOpen ? null : FlowScales.Of(problem).Inflow?.Direction;
        return (1 - blocked / (upper.X - lower.X)) * (across is { Length: > 0 } unit ? Math.Abs(unit.Y) : 1);
    }

    /// <param name="points">Of a quadrature rule on the inlets, with their weights.</param>
    /// <param name="end">Of the run.</param>
    public static double Over(Case problem, IEnumerable<(string Boundary, Vec3 Point, double Area)> points, double end)
    {
        var samples = points.Select(at => new { ((Inflow)problem.ConditionOf(at.Boundary)).Velocity, at.Point, at.Area })
            .ToList();
        double Flux(double time) => samples.Sum(at => at.Area * Formula.Vector(at.Velocity, at.Point, time).Length);

        // Even times meet a peak at a round one, and golden ones a peak that the even ones would alias.
        var count = samples.Exists(at => at.Velocity.Any(formula => formula.UsesTime)) ? 128 : 0;
        var times = Enumerable.Range(1, count).SelectMany(i => new[] { end * i / count, end * Golden.Fraction(i) }).Append(0);
        return times.Max(Flux) / samples.Sum(at => at.Area);
    }

    /// <summary>The vessel, or the sides of the box, each as a curve from 0 to 1.</summary>
    private static IEnumerable<(string Name, double Length, Func<double, Vec3> At)> Outline(CrossSection section)
    {
        if (section.Vessel is var (name, _, diameter))
            return [(name, Math.PI * diameter, s => diameter / 2 * new Vec3(Math.Cos(Math.Tau * s), Math.Sin(Math.Tau * s)))];
        var (lower, upper) = section.Box!;
        Vec3[] corners = [lower, new(upper.X, lower.Y), upper, new(lower.X, upper.Y), lower];
        return section.Sides.Select((side, i) => (side, (corners[i + 1] - corners[i]).Length,
            (Func<double, Vec3>)(s => corners[i] + s * (corners[i + 1] - corners[i]))));
    }

    /// <summary>Two points on each of some equal parts of [0, 1]. All have one weight.</summary>
    private static IEnumerable<double> Gauss(int panels) =>
        from panel in Enumerable.Range(0, panels)
        from sign in (int[])[-1, 1]
        select (panel + 0.5 + sign / Math.Sqrt(12)) / panels;
}
