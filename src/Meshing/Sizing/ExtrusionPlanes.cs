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
    public static double[] Of(MeshRequest request, FlowScales scales, double diameter)
    {
        var (settings, rules, length) = (request.Sizes, request.Rules, request.Geometry.Length!.Value);
        double Relative(double metres) => SizePolicy.Rounded(metres / length);

        // Sizes are fractions of the length.
        var (front, back) = (request.RoleOf("front"), request.RoleOf("back"));
        var wavenumber = SizePolicy.Rounded(Wavenumber(request, length));
        var largest = Math.Min(0.5, rules.Phase / wavenumber);
        if (scales.Inflow is not null && !(front.Slips && back.Slips))
            largest = Math.Min(largest, Math.Max(1 / MostForFlow, Relative(InFlow * rules.Phase * diameter)));
        largest = Math.Min(largest, Math.Max(1 / MostForSpacing, Relative(rules.PlaneSpacing * diameter)));
        largest /= settings.Refinement;
        if (settings.Size is { } size)
            largest = rules.HasLayers ? Math.Min(largest, Relative(size)) : Relative(size);

        var thickness = ViscousLayer.Thickness(request, scales, diameter);
        var layer = Relative(Math.Min(EndCoarsening * rules.WallCell * thickness, diameter / 2));
        var slope = settings.Growth - 1 ?? rules.EndSlope / settings.Refinement;
        double First(BoundaryRole end) => end switch
        {
            { IsNoSlip: true } => settings.WallSize is { } given ? Relative(given) : layer / settings.Refinement,
            { IsOpen: true } => Relative(AtOpenEnd * rules.Phase * diameter) / settings.Refinement,
            _ => largest,
        };
        var (low, high) = (First(front), First(back));
        var ends = Grading.Cut(1, z => Math.Min(largest, Math.Min(low + slope * z, high + slope * (1 - z))),
            cells => 2 * Grading.Whole(cells / 2));
        for (var i = 0; low == high && i <= ends.Length / 2; i++)
            ends[^(i + 1)] = 2 * i + 1 == ends.Length ? 0.5 : 1 - ends[i];
        return Array.ConvertAll(ends, z => z * length);
    }

    // Of the profile that bends most along z, in radians over the whole length: exact for a sine.
    private static double Wavenumber(MeshRequest request, double length)
    {
        // Off the axes, where a formula may vanish.
        var section = CrossSection.Of(request.Geometry);
        var point = section?.Box is { } box
            ? 0.61 * box.Lower + 0.39 * box.Upper
            : (section?.Tubes is [var first, ..] ? first : section?.Vessel)?.Diameter * new Vec3(0.4, 0.3) ?? default;
        return request.Profiles.Select(profile =>
        {
            double At(int i) => profile(point with { Z = length * i / Samples });
            var squares = Enumerable.Range(1, Samples - 1).Sum(i => Math.Pow(At(i), 2));
            var slopes = Enumerable.Range(1, Samples - 1).Sum(i => Math.Pow((At(i + 1) - At(i - 1)) * Samples / 2, 2));
            var bends = Enumerable.Range(1, Samples - 1)
                .Sum(i => Math.Pow((At(i + 1) - 2 * At(i) + At(i - 1)) * Samples * Samples, 2));
            var wavenumber = Math.Max(Math.Sqrt(slopes / squares), Math.Pow(bends / squares, 0.25));
            return double.IsFinite(wavenumber) ? Math.Min(wavenumber, Samples / 4.0) : 0;
        }).DefaultIfEmpty().Max();
    }
}
