using OxyPlot;
using ParFsi.IO.Previews;

namespace ParFsi.Reports;

/// <summary>Forces and mode shapes, drawn as arrows on the bodies seen along z.</summary>
internal sealed class BodyDrawings(Page page, IReadOnlyList<Tube> bodies)
{
    private const int MaxNeighbours = 49, MaxBodies = 600;

    /// <summary>Draws the forces that the most central body's motion makes. Gives that motion's column.</summary>
    public int AddInfluence(SquareMatrix matrix)
    {
        var known = Known(matrix.Motions.Select(entry => entry.Moving));
        if (known.Count < 2)
            return 0;
        var middle = Bounds(known).Centre;
        var moving = known.MinBy(body => (body.Centre - middle).Length)!;
        var column = matrix.Motions.FindIndex(entry => entry.Moving == moving.Name);
        var shown = Nearest(known, moving, MaxNeighbours);
        var motion = Direction(matrix.Motions[column].Motion);
        foreach (var quantity in matrix.Parts)
        {
            var entries = Enumerable.Range(0, matrix.Size).Select(row => matrix[row, column]).OfType<Coefficient>();
            var forces = ByBody(entries.Select(entry => (entry.On, quantity.Of(entry) * Direction(entry.Force))));
            var own = forces.GetValueOrDefault(moving.Name).Dot(motion);
            forces.Remove(moving.Name);
            var strongest = forces.Values.Select(force => Math.Abs(force.Dot(motion))).DefaultIfEmpty().Max();
            var scale = ColourScale.Around(strongest) with { IsPale = true };
            var map = new Map(Bounds(shown), scale, $"{quantity.Symbol} along {matrix.Motions[column].Motion} (dimensionless)");
            foreach (var body in shown)
            {
                var colour = scale.Colour(forces.GetValueOrDefault(body.Name).Dot(motion));
                map.Disc(body, body == moving ? OxyColors.White : colour, stressed: body == moving);
            }
            AddArrows(map, shown, forces);
            page.Figure(
                $"{quantity.Name} {matrix.When}, moving {Comparison.Motion(matrix.Motions[column])}", map.ToSvg(),
                $"The moving body is outlined, and its own coefficient is {Number.Text(own)}. "
                + "Arrows show the coefficients of the others along x and y.");
        }
        return column;
    }

    public void AddShape(int number, WetMode mode)
    {
        var title = $"Mode {number}: {Number.With(mode.Frequency, "Hz")}, damping ratio {Number.Text(mode.DampingRatio, 3)}";
        var moves = ByBody(mode.Shape.Select(part => (part.Body, part.Real * Direction(part.Direction))));
        var known = Known(moves.Keys);
        if (known.Count < moves.Count || known.Count == 0
            || mode.Shape.Any(part => part.Direction == "z" && Math.Abs(part.Real) > 0.1))
        {
            AddComponents(title, mode);
            return;
        }
        var shown = Nearest([.. bodies], known.MaxBy(body => moves[body.Name].Length)!, MaxBodies);
        var scale = ColourScale.UpTo(moves.Values.Max(move => move.Length)) with { IsPale = true };
        var map = new Map(Bounds(shown), scale, "displacement (relative)");
        foreach (var body in shown)
            map.Disc(body, moves.TryGetValue(body.Name, out var move) ? scale.Colour(move.Length) : Style.Faint);
        AddArrows(map, shown, moves);
        page.Figure(title, map.ToSvg(),
            "The real part of the shape." + (shown.Count < bodies.Count ? $" The {MaxBodies} bodies round its peak." : ""));
    }

    private static Dictionary<string, Vec3> ByBody(IEnumerable<(string Body, Vec3 Vector)> parts) =>
        parts.AggregateBy(part => part.Body, default(Vec3), (sum, part) => sum + part.Vector).ToDictionary();

    private static Vec3 Direction(string axis) => axis is "x" or "y" or "z" ? Vec3.Axis(axis[0] - 'x') : default;

    // The widest come first, so that a vessel does not hide what it holds.
    private static List<Tube> Nearest(List<Tube> bodies, Tube centre, int count) =>
        [.. bodies.OrderBy(body => (body.Centre - centre.Centre).Length).Take(count).OrderByDescending(body => body.Diameter)];

    private static Region Bounds(List<Tube> bodies)
    {
        double End(int axis, int side) => side * bodies.Max(body => side * body.Centre[axis] + 0.8 * body.Diameter);
        var (low, high) = (new Vec3(End(0, -1), End(1, -1)), new Vec3(End(0, 1), End(1, 1)));
        var (width, height) = (high.X - low.X, high.Y - low.Y);
        return new(2, (low + high) / 2, Math.Max(width, height / 2), Math.Max(height, width / 2));
    }

    private static void AddArrows(Map map, List<Tube> bodies, Dictionary<string, Vec3> vectors)
    {
        var longest = vectors.Values.Select(vector => vector.Length).DefaultIfEmpty().Max();
        var reach = 0.75 * bodies.Min(body => body.Diameter);
        foreach (var body in bodies)
        {
            var vector = vectors.GetValueOrDefault(body.Name) / longest;
            if (double.Hypot(vector.X, vector.Y) > 0.1)
                map.Arrow(body.Centre, body.Centre + reach * vector);
        }
    }

    private List<Tube> Known(IEnumerable<string> names)
    {
        var wanted = names.ToHashSet();
        return [.. bodies.Where(body => wanted.Contains(body.Name))];
    }

    /// <summary>For bodies whose places are not known, or that move along z.</summary>
    private void AddComponents(string title, WetMode mode)
    {
        var labels = new ChartAxis("body, direction")
        {
            Categories = [.. mode.Shape.Select(part => $"{part.Body}, {part.Direction}")],
        };
        var chart = new LineChart(labels, new("displacement (relative)")) { ZeroLine = true };
        double[] places = [.. Enumerable.Range(0, mode.Shape.Count).Select(place => (double)place)];
        chart.Curves.Add(new("real part", places, [.. mode.Shape.Select(part => part.Real)]) { Stroke = Stroke.None });
        chart.Curves.Add(new("imaginary part", places, [.. mode.Shape.Select(part => part.Imaginary)]) { Stroke = Stroke.None });
        page.Chart(title, chart);
    }
}
