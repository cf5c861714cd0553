using System.Globalization;

namespace ParFsi.Reports.Modes;

/// <summary>A wet mode in space: each body's displacement at the places along z. Its largest real part is 1.</summary>
internal sealed class Deflection
{
    private readonly Dictionary<string, Vec3[]> bodies, imaginary;
    private readonly int station;
    private readonly double size;

    private Deflection(Dictionary<string, Vec3[]> bodies, Dictionary<string, Vec3[]> imaginary, double[] places)
    {
        (this.bodies, this.imaginary, Z) = (bodies, imaginary, places);
        Body = bodies.MaxBy(body => body.Value.Max(move => move.Length)).Key;
        station = bodies[Body].Index().MaxBy(move => move.Item.Length).Index;
        size = bodies[Body][station].Length;
    }

    /// <summary>Where there is no beam, only 0.</summary>
    public double[] Z { get; }

    /// <summary>The one that moves most.</summary>
    public string Body { get; }

    /// <summary>Where it does.</summary>
    public double Peak => Z[station];

    /// <summary>Null if the summary does not tell the direction or the shape of each component.</summary>
    public static Deflection? Of(Summary summary, WetMode mode)
    {
        double[] places = [.. summary.Beams.MaxBy(beam => beam.Z.Count)?.Z.DefaultIfEmpty() ?? [0]];
        var shapes = summary.Beams.SelectMany(beam =>
        {
            var own = beam.Modes.Select(dry => Sample(beam, dry, places)).ToList();
            return beam.Bodies.Select(body => (Body: body, Shapes: own));
        }).DistinctBy(beam => beam.Body).ToDictionary();
        var oblique = summary.Coordinates.Where(q => q.Direction is ['n', _]).ToLookup(q => (q.Body, q.Direction));

        Dictionary<string, Vec3[]> reals = [], imaginaries = [];
        foreach (var (body, direction, real, imaginary) in mode.Shape)
        {
            var axis = direction is [>= 'x' and <= 'z' and var name, ..]
                ? Vec3.Axis(name - 'x')
                : oblique[(body, direction)].FirstOrDefault()?.Vector();
            var bends = direction is [not 'n', _, ..];
            var shape = bends && int.TryParse(direction.AsSpan(1), CultureInfo.InvariantCulture, out var number)
                ? shapes.GetValueOrDefault(body)?.ElementAtOrDefault(number - 1)
                : null;
            if (axis is null || (bends && shape is null))
                return null;
            foreach (var (bodies, part) in new[] { (reals, real), (imaginaries, imaginary) })
            {
                var moves = bodies.GetValueOrDefault(body) ?? (bodies[body] = new Vec3[places.Length]);
                for (var i = 0; i < moves.Length; i++)
                    moves[i] += part * (shape?[i] ?? 1) * axis.Value;
            }
        }
        return reals.Count > 0 ? new(reals, imaginaries, places) : null;
    }

    /// <summary>The real part of each body's displacement at <see cref="Peak"/>.</summary>
    public Dictionary<string, Vec3> Across() => bodies.ToDictionary(body => body.Key, body => body.Value[station] / size);

    /// <summary>A body's path there.</summary>
    public Orbit OrbitOf(string body) => new(bodies[body][station] / size, imaginary[body][station] / size);

    /// <summary>The real part of <see cref="Body"/> at each place, in the direction of its largest.</summary>
    public double[] Along() => Array.ConvertAll(bodies[Body], move => move.Dot(bodies[Body][station]) / (size * size));

    /// <summary>A dry shape at some places, which another kind of beam may have given. Null if it is damaged.</summary>
    public static double[]? Sample(DryBeam beam, DryMode? mode, double[] places)
    {
        if (beam.Z.Count < 2 || mode?.Shape.Count != beam.Z.Count)
            return null;
        return Array.ConvertAll(places, z =>
        {
            // A beam's own places are evenly spaced.
            var at = z / beam.Z[^1] * (beam.Z.Count - 1);
            var i = Math.Clamp((int)at, 0, beam.Z.Count - 2);
            return double.Lerp(mode.Shape[i], mode.Shape[i + 1], at - i);
        });
    }
}
