using ParFsi.IO.Previews;
using ParFsi.Reports.Modes;

namespace ParFsi.Reports;

/// <summary>A result's round bodies seen along z, within their vessel or box.</summary>
internal sealed class CrossSectionView(Summary summary)
{
    public const int MaxBodies = 600;

    // A vessel that is so many times wider than its bodies would leave them too small to read.
    private const double MostRoom = 2.5;

    /// <summary>Those of some names whose places are known.</summary>
    public List<Tube> Known(IEnumerable<string> names)
    {
        var wanted = names.ToHashSet();
        return [.. summary.Bodies.Where(body => wanted.Contains(body.Name))];
    }

    // The widest come first, so that a vessel does not hide what it holds.
    public List<Tube> Around(Tube centre, int count = MaxBodies) =>
    [
        .. summary.Bodies.OrderBy(body => (body.Centre - centre.Centre).Length).Take(count)
            .OrderByDescending(body => body.Diameter),
    ];

    public static Tube Central(List<Tube> bodies)
    {
        var (low, high) = Bounds(bodies);
        return bodies.MinBy(body => (body.Centre - (low + high) / 2).Length)!;
    }

    /// <summary>Says so if these are not all the bodies.</summary>
    public string Omission(List<Tube> shown) =>
        shown.Count < summary.Bodies.Count ? $" {shown.Count} of {Number.Count(summary.Bodies.Count)} bodies are drawn." : "";

    /// <param name="values">What colours each body. One with none is grey.</param>
    /// <param name="arrows">Of any size: the longest is drawn nearly as long as a body is wide.</param>
    public string Draw(
        List<Tube> shown, ColourScale scale, string quantity, Dictionary<string, double> values,
        Dictionary<string, Vec3> arrows, Tube? outlined = null)
    {
        var map = Discs(new(Frame(shown, MostRoom), scale, quantity), shown, scale, values, outlined);
        var longest = arrows.Values.Select(vector => vector.Length).DefaultIfEmpty().Max();
        var reach = 0.75 * shown.Min(body => body.Diameter);
        foreach (var body in shown)
        {
            var vector = arrows.GetValueOrDefault(body.Name) / longest;
            if (double.Hypot(vector.X, vector.Y) > 0.1)
                map.Arrow(body.Centre, body.Centre + reach * vector with { Z = 0 });
        }
        return map.ToSvg();
    }

    /// <param name="orbits">The widest is drawn nearly as wide as a body.</param>
    public string Draw(List<Tube> shown, ColourScale scale, string quantity, Dictionary<string, Orbit> orbits)
    {
        var widest = orbits.Values.Max(orbit => orbit.Amplitude);
        var shares = orbits.ToDictionary(orbit => orbit.Key, orbit => orbit.Value.Amplitude / widest);

        // Orbits are small, so the walls get no room of their own.
        var map = Discs(new(Frame(shown, room: 1), scale, quantity), shown, scale, shares, outlined: null);
        var reach = 0.42 * shown.Min(body => body.Diameter);
        foreach (var body in shown.Where(body => shares.GetValueOrDefault(body.Name) > 0.05))
            map.Trail([.. orbits[body.Name].Path().Select(move => body.Centre + reach / widest * move)], 2 * reach);
        return map.ToSvg();
    }

    private static Box Bounds(List<Tube> bodies, double reach = 0.8)
    {
        double End(int axis, int side) => side * bodies.Max(body => side * body.Centre[axis] + reach * body.Diameter);
        return new(new(End(0, -1), End(1, -1)), new(End(0, 1), End(1, 1)));
    }

    private Map Discs(Map map, List<Tube> shown, ColourScale scale, Dictionary<string, double> values, Tube? outlined)
    {
        foreach (var body in shown)
            map.Disc(body, values.TryGetValue(body.Name, out var value) ? scale.Colour(value) : Style.Faint, body == outlined);
        if (summary.Vessel is { } vessel)
            map.Outline(vessel);
        else if (summary.Box is { } box)
            map.Outline(box);
        return map;
    }

    private Region Frame(List<Tube> shown, double room)
    {
        var (low, high) = Bounds(shown);
        var wall = summary.Vessel is { } vessel ? Bounds([vessel], 0.5) : summary.Box;
        if (shown.Count == summary.Bodies.Count && wall is not null
            && (wall.Upper - wall.Lower) with { Z = 0 } is var size && size.Length < room * (high - low).Length)
        {
            var (from, to) = (wall.Lower - 0.03 * size, wall.Upper + 0.03 * size);
            low = new(Math.Min(low.X, from.X), Math.Min(low.Y, from.Y));
            high = new(Math.Max(high.X, to.X), Math.Max(high.Y, to.Y));
        }
        var (width, height) = (high.X - low.X, high.Y - low.Y);
        return new(2, (low + high) / 2, Math.Max(width, height / 2), Math.Max(height, width / 2));
    }
}
