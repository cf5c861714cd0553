using System.Globalization;

namespace ParFsi.Meshing;

/// <summary>Judges whether the cells on the walls of any mesh resolve the viscous layer, from which the damping comes.</summary>
public static class WallResolution
{
    // Beyond this remoteness the flow has decayed so far that a wall holds less than 1% of the dissipation.
    private const double Remotest = 4;

    // Straight cells that are thin enough still lose accuracy if they are longer than so many heights and so many layers.
    private const double MostAspect = 3, LongestStraightCell = 2;

    private const int MostNamed = 3;

    // So many cells of a wall give its mean height well enough.
    private const int MostSamples = 1000;

    /// <summary>None, or one that names the coarsest walls and the size that would do. The request's splits count.</summary>
    public static IReadOnlyList<string> Warnings(MeshRequest request, Mesh mesh)
    {
        var cells = mesh.Faces.ToLookup(face => mesh.Boundaries[face.Boundary], face => WallCell.Of(mesh, face));
        var walls = BoundaryShape.Of(mesh).Where(wall => request.RoleOf(wall.Name).IsNoSlip)
            .Where(wall => request.Geometry.Length is null || wall.Name is not ("front" or "back")).ToList();
        var bodies = walls.FindAll(wall => wall.IsBody && (request.Geometry is not Bundle || wall.Name != "sides"));

        // As in the automatic sizes, a flow or a moving enclosure goes round every body.
        var scales = request.FlowOn(mesh);
        var moving = walls.FindAll(wall => scales.Motion.ContainsKey(wall.Name));
        var sources = bodies.Count > 0 && (scales.Inflow is not null || moving.Except(bodies).Any()) ? bodies : moving;
        if (sources.Count == 0)
            return [];
        var diameters = sources.ConvertAll(wall =>
            wall.Diameter > 0 ? wall.Diameter : request.Diameter ?? (wall.Extent.Upper - wall.Extent.Lower).Length);
        var layer = ViscousLayer.Thickness(request, scales, diameters.Min());
        var points = sources.SelectMany(source => cells[source.Name].Select(cell => cell.Centre)).ToArray();
        var (tree, radius) = (new NearestBalls(points, new double[points.Length]), diameters.Max() / 2);

        var rules = request.Rules;
        var coarse = new List<(string Name, double Height, double Excess)>();
        foreach (var wall in walls)
        {
            var (weights, heights, excesses) = (0.0, 0.0, 0.0);
            foreach (var cell in Golden.Spread([.. cells[wall.Name]], MostSamples))
            {
                var remoteness = SizePolicy.Remoteness(tree.Find(cell.Centre).Distance, radius);
                var weight = remoteness < Remotest ? cell.Area / Math.Pow(remoteness, 4) : 0;
                var height = Math.ScaleB(cell.Height, -request.Sizes.Splits ?? 0);
                (weights, heights) = (weights + weight, heights + weight * height);
                excesses += weight * height / (rules.TallestWallCell * layer * rules.WallCoarsening(remoteness));
            }
            if (excesses > weights)
                coarse.Add((wall.Name, heights / weights, excesses / weights));
        }
        var names = coarse.OrderByDescending(wall => wall.Excess).Select(wall => wall.Name).ToList();
        if (names.Count > 0)
            return [TooHigh(request, mesh, names, coarse.MaxBy(wall => wall.Excess).Height, layer, rules.WallCell * layer)];
        return rules.HasLayers ? [] : TooLong(request, [.. sources.SelectMany(source => cells[source.Name])], layer);
    }

    private static string TooHigh(MeshRequest request, Mesh mesh, List<string> walls, double height, double layer, double size)
    {
        var names = string.Join(", ", walls.Take(MostNamed))
            + (walls.Count > MostNamed ? $" and {walls.Count - MostNamed} more" : "");
        var lead = mesh.Dimension == 2 || request.Geometry.Length is not null ? "Set remesh = true in [mesh], or mesh" : "Mesh";
        var remedy = request is { Geometry: MeshFile, Sizes.Remesh: false }
            ? $"{lead} the walls with cells no higher than {Short(size)} m."
            : request.Sizes.WallSize is not null ? $"Set wall_size = {Short(size)} in [mesh], or leave it out."
            : $"Raise refinement in [mesh], or set wall_size = {Short(size)}.";
        return $"The wall layer is not resolved on {names}: it is {Short(layer)} m thick, and the cells on {walls[0]} are "
            + $"{Short(height)} m high, so the damping and the viscous forces are unreliable. {remedy}";
    }

    private static string[] TooLong(MeshRequest request, WallCell[] cells, double layer)
    {
        var (width, height) = (cells.Average(cell => cell.Width), cells.Average(cell => cell.Height));
        var longest = LongestStraightCell * layer;
        if (width < MostAspect * height || Math.ScaleB(width, -request.Sizes.Splits ?? 0) < longest)
            return [];
        return
        [
            $"The wall cells are {Short(width / height)} times as long as they are high, which costs fve several percent of the "
            + $"damping and, in 3D, of the mass. Use taylor-hood, or cells no longer than {Short(longest)} m.",
        ];
    }

    private static string Short(double value) =>
        value.ToString(value is >= 10 and < 1000 ? "F0" : "G2", CultureInfo.InvariantCulture);
}
