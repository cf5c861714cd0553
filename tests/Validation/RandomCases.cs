using ParFsi.Cases;

namespace ParFsi.Tests.Validation;

/// <summary>
/// Valid cases of small vibrations, drawn from far wider ranges than the examples cover, with no numerical settings.
/// </summary>
internal sealed class RandomCases(int seed)
{
    private readonly Random random = new(seed);

    public Case Next()
    {
        var (diameter, fluid) = (Between(1e-3, 1), new Fluid(Between(1, 14_000), Between(1e-7, 1e-3)));
        var kind = random.NextDouble();
        var isFve = kind < 0.4 && random.Next(5) == 0;
        var (geometry, gap, stokes) = kind switch
        {
            < 0.4 => Concentric(diameter, isFve ? Between(0.3, 4) : Between(0.01, 30), isFve ? Between(3, 2e3) : Between(1, 1e6)),
            < 0.65 => Tubes(diameter),
            < 0.92 => Bundle(diameter),
            _ => Solid(diameter),
        };
        var frequency = stokes * fluid.KinematicViscosity / (diameter * diameter);

        // Small beside the gap and the tube, and too slow for a turbulent wall layer.
        var amplitude = Between(1e-4, 0.02) * Math.Min(gap, diameter / 2);
        var problem =
            new Case(fluid, geometry) { Boundaries = [.. Ends(geometry), .. Motions(geometry, fluid, amplitude, frequency)] };
        return isFve ? problem.ByFve() : problem;
    }

    private static (Geometry, double Gap, double Stokes) Concentric(double diameter, double gapOverRadius, double stokes) =>
        (new Coaxial(diameter, diameter * (1 + gapOverRadius)), diameter * gapOverRadius / 2, stokes);

    /// <summary>Evenly on a logarithmic scale.</summary>
    private double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());

    private Vec3 Direction() => random.Next(3) switch
    {
        0 => new(1, 0),
        1 => new(0, -1),
        _ => new(random.NextDouble() - 0.5, random.NextDouble() - 0.5),
    };

    private (Geometry, double Gap, double Stokes) Tubes(double diameter)
    {
        var (radius, count, gap) = (diameter * Between(2, 8), random.Next(1, 5), diameter * Between(0.03, 0.3));
        List<Tube> tubes = [];
        for (var attempt = 0; tubes.Count < count && attempt < 1000; attempt++)
        {
            var centre = 2 * radius * new Vec3(random.NextDouble() - 0.5, random.NextDouble() - 0.5);
            var tube = new Tube($"t{tubes.Count}", centre, tubes.Count == 0 ? diameter : diameter * Between(0.3, 2));
            if (centre.Length + tube.Diameter / 2 + gap < radius
                && tubes.TrueForAll(other => (other.Centre - centre).Length > (other.Diameter + tube.Diameter) / 2 + gap))
                tubes.Add(tube);
        }
        var corner = radius * new Vec3(1, Between(1, 2));
        var shape = random.Next(2) == 0
            ? new TubeSet(tubes) { VesselDiameter = 2 * radius } : new(tubes) { Box = new(-corner, corner) };
        return (shape, gap, Between(1, 3e5));
    }

    private (Geometry, double Gap, double Stokes) Bundle(double diameter)
    {
        var (pattern, gap) = ((BundlePattern)random.Next(4), diameter * Between(0.05, 1));
        var bundle = new Bundle(
            pattern, diameter, diameter + gap, random.Next(1, 4), random.Next(1, 4))
        { HalfTubes = random.Next(2) == 0 };
        return (bundle, gap, Between(3, 3e5));
    }

    private (Geometry, double Gap, double Stokes) Solid(double diameter)
    {
        var (outer, stokes) = (diameter * Between(1.5, 3), Between(10, 300));
        Geometry shape = random.Next(3) == 0
            ? new Spheres(diameter, outer) : new Coaxial(diameter, outer) { Length = diameter * Between(0.3, 3) };
        return (shape, (outer - diameter) / 2, stokes);
    }

    private IEnumerable<BoundaryRule> Ends(Geometry geometry) => geometry switch
    {
        { Length: not null } => [new("front", new Slip()), new("back", new Slip())],
        Cases.Bundle or TubeSet { Box: not null } => new[] { "bottom", "top" }
            .Select(end => new BoundaryRule(
                end, random.GetItems<Condition>([new Wall(), new Slip(), new Outflow(), new StressFree()], 1)[0])),
        _ => [],
    };

    /// <summary>One body, two as one, two at different frequencies, or one let go on a spring.</summary>
    private BoundaryRule[] Motions(Geometry geometry, Fluid fluid, double amplitude, double frequency)
    {
        string[] names = geometry is Coaxial or Spheres ? ["inner", "outer"] : [.. geometry.Bodies().Select(body => body.Name)];
        random.Shuffle(names);
        var first = new BoundaryRule(names[0], new Oscillating(Direction(), amplitude, frequency));
        var choice = geometry.Dimension == 3 ? 1 : random.NextDouble();
        if (choice < 0.1)
        {
            var body = geometry.Bodies()[0];
            var mass = Between(0.1, 10) * fluid.Density * Math.PI / 4 * body.Diameter * body.Diameter;
            return [new(body.Name, new Spring(mass, frequency) { Directions = [0], InitialDisplacement = new(amplitude, 0) })];
        }
        if (choice > 0.35 || names.Length == 1)
            return [first];
        var other = choice < 0.25 ? frequency : frequency * random.GetItems([1.5, 2, 2.5, 3], 1)[0];
        return [first, new(names[1], new Oscillating(Direction(), amplitude * Between(0.2, 1), other))];
    }
}
