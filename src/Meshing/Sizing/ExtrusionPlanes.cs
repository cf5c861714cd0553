using ParFsi.Cases;

namespace ParFsi.Meshing;

/// <summary>Where the planes of an extrusion lie: as few as the variation along z allows, and graded at the ends.</summary>
internal static class ExtrusionPlanes
{
    private const int Samples = 256;

    // A flow has structures of the size of the body, wherever it varies at all. A layer spans so many times the rules' phase
    // in diameters, and at an open end so many.
    private const double InFlow = 2, AtOpenEnd = 0.25;

    // The most layers that a flow alone asks for, and the rules' spacing alone.
    private const double MostForFlow = 40, MostForSpacing = 64;

    // The ends hold little of the force, so their wall cells are so much higher than those of the tubes, up to a radius.
    private const double EndCoarsening = 2;

    /// <summary>From 0 to the length, in metres: an even number of layers, symmetric if the ends are alike.</summary>
    public static double[] Of(Case problem, FlowScales scales, double diameter)
    {
        var (settings, length) = (problem.Mesh, problem.Geometry.Length!.Value);
        var rules = SizeRules.Of(problem.Method.Discretization);
        double Relative(double metres) => SizePolicy.Rounded(metres / length);

        // Sizes are fractions of the length.
        var (front, back) = (problem.ConditionOf("front"), problem.ConditionOf("back"));
        var wavenumber = SizePolicy.Rounded(Wavenumber(problem, length));
        var largest = Math.Min(0.5, rules.Phase / wavenumber);
        if (scales.Inflow is not null && (front is not Slip || back is not Slip))
            largest = Math.Min(largest, Math.Max(1 / MostForFlow, Relative(InFlow * rules.Phase * diameter)));
        largest = Math.Min(largest, Math.Max(1 / MostForSpacing, Relative(rules.PlaneSpacing * diameter)));
        largest /= settings.Refinement;
        if (settings.Size is { } size)
            largest = rules.HasLayers ? Math.Min(largest, Relative(size)) : Relative(size);

        var thickness = ViscousLayer.Thickness(problem, scales, diameter);
        var layer = Relative(Math.Min(EndCoarsening * rules.WallCell * thickness, diameter / 2));
        var slope = settings.Growth - 1 ?? rules.EndSlope / settings.Refinement;
        double First(Condition end) => end switch
        {
            Slip => largest,
            { IsNoSlip: true } => settings.WallSize is { } given ? Relative(given) : layer / settings.Refinement,
            _ => Relative(AtOpenEnd * rules.Phase * diameter) / settings.Refinement,
        };
        var (low, high) = (First(front), First(back));
        var ends = Grading.Cut(1, z => Math.Min(largest, Math.Min(low + slope * z, high + slope * (1 - z))),
            cells => 2 * Grading.Whole(cells / 2));
        for (var i = 0; low == high && i <= ends.Length / 2; i++)
            ends[^(i + 1)] = 2 * i + 1 == ends.Length ? 0.5 : 1 - ends[i];
        return Array.ConvertAll(ends, z => z * length);
    }

    // Of the formula that bends most along z, in radians over the whole length: exact for a sine.
    private static double Wavenumber(Case problem, double length)
    {
        var formulas = problem.Boundaries.SelectMany(rule => rule.Condition switch
        {
            Oscillating { Shape: { } shape } => [shape],
            Moving wall => wall.Displacement,
            Inflow inlet => inlet.Velocity,
            _ => [],
        });

        // Off the axes, where a formula may vanish.
        var section = CrossSection.Of(problem.Geometry);
        var point = section?.Box is { } box
            ? 0.61 * box.Lower + 0.39 * box.Upper
            : (section?.Tubes is [var first, ..] ? first : section?.Vessel)?.Diameter * new Vec3(0.4, 0.3) ?? default;
        return formulas.Append(problem.Matrix.Shape).OfType<Formula>().Where(formula => formula.UsesSpace).Select(formula =>
        {
            var (squares, slopes, bends) = (0.0, 0.0, 0.0);
            double At(int i) => formula.Evaluate(point with { Z = length * i / Samples }, 0.37 * (problem.Time.End ?? 1));
            for (var i = 1; i < Samples; i++)
            {
                squares += Math.Pow(At(i), 2);
                slopes += Math.Pow((At(i + 1) - At(i - 1)) * Samples / 2, 2);
                bends += Math.Pow((At(i + 1) - 2 * At(i) + At(i - 1)) * Samples * Samples, 2);
            }
            var wavenumber = Math.Max(Math.Sqrt(slopes / squares), Math.Pow(bends / squares, 0.25));
            return double.IsFinite(wavenumber) ? Math.Min(wavenumber, Samples / 4.0) : 0;
        }).DefaultIfEmpty().Max();
    }
}
