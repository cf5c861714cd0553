using System.Globalization;
using ParFsi.Cases;

namespace ParFsi.Meshing;

/// <summary>Judges whether the cells on the walls of any mesh resolve the viscous layer, from which the damping comes.</summary>
public static class WallResolution
{
    // Beyond this remoteness the flow has decayed so far that a wall holds less than 1% of the dissipation.
    private const double Remotest = 4;

    private const int MostNamed = 3;

    /// <summary>None, or one that names the coarsest walls and the size that would do. The case's splits count.</summary>
    public static IReadOnlyList<string> Warnings(Case problem, Mesh mesh)
    {
        var cells = mesh.Faces.ToLookup(face => mesh.Boundaries[face.Boundary], face => WallCell.Of(mesh, face));
        var walls = BoundaryShape.Of(mesh).Where(wall => problem.ConditionOf(wall.Name).IsNoSlip)
            .Where(wall => problem.Geometry.Length is null || wall.Name is not ("front" or "back")).ToList();
        var bodies = walls.FindAll(wall => wall.IsBody && (problem.Geometry is MeshFile || wall.Name != "sides" || wall.IsClosed));

        // As in the automatic sizes, a flow or a moving enclosure goes round every body.
        var scales = BoundarySamples.Scales(problem, mesh);
        var moving = walls.FindAll(wall => scales.Motion.ContainsKey(wall.Name));
        var sources = bodies.Count > 0 && (scales.Inflow is not null || moving.Except(bodies).Any()) ? bodies : moving;
        if (sources.Count == 0)
            return [];
        var diameters = sources.ConvertAll(wall => wall.Diameter > 0 ? wall.Diameter : (wall.Extent.Upper - wall.Extent.Lower).Length);
        var layer = ViscousLayer.Thickness(problem, scales, problem.Reference.Diameter ?? diameters.Min());
        var points = sources.SelectMany(source => cells[source.Name].Select(cell => cell.Centre)).ToArray();
        var (tree, radius) = (new NearestBalls(points, new double[points.Length]), diameters.Max() / 2);

        var rules = SizeRules.Of(problem.Method.Discretization);
        var coarse = new List<(string Name, double Height, double Excess)>();
        foreach (var wall in walls)
        {
            var (weights, heights, excesses) = (0.0, 0.0, 0.0);
            foreach (var cell in cells[wall.Name])
            {
                var remoteness = 1 + tree.Find(cell.Centre).Distance / radius;
                var weight = remoteness < Remotest ? cell.Area / Math.Pow(remoteness, 4) : 0;
                var height = Math.ScaleB(cell.Height, -problem.Mesh.Splits ?? 0);
                (weights, heights) = (weights + weight, heights + weight * height);
                excesses += weight * height / (rules.TallestWallCell * layer * rules.WallCoarsening(remoteness));
            }
            if (excesses > weights)
                coarse.Add((wall.Name, heights / weights, excesses / weights));
        }
        return coarse.Count == 0 ? [] : [Message(problem, [.. coarse.OrderByDescending(wall => wall.Excess)], layer, rules.WallCell * layer)];
    }

    private static string Message(Case problem, List<(string Name, double Height, double Excess)> coarse, double layer, double size)
    {
        var names = string.Join(", ", coarse.Take(MostNamed).Select(wall => wall.Name))
            + (coarse.Count > MostNamed ? $" and {coarse.Count - MostNamed} more" : "");
        var remedy = problem.Geometry is MeshFile ? "Mesh the walls with cells no higher than {0:G2} m."
            : problem.Mesh.WallSize is not null ? "Set wall_size = {0:G2} in [mesh], or leave it out."
            : "Raise refinement in [mesh], or set wall_size = {0:G2}.";
        return FormattableString.Invariant($"The wall layer is not resolved on {names}: it is {layer:G2} m thick, and the cells on ")
            + FormattableString.Invariant($"{coarse[0].Name} are {coarse[0].Height:G2} m high, so the damping and the viscous forces are unreliable. ")
            + string.Format(CultureInfo.InvariantCulture, remedy, size);
    }
}
