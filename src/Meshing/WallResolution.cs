using System.Globalization;
using ParFsi.Cases;

namespace ParFsi.Meshing;

/// <summary>Judges whether the cells on the walls of any mesh resolve the viscous layer, from which the damping comes.</summary>
public static class WallResolution
{
    // Beyond this remoteness the flow has decayed so far that a wall holds less than 1% of the dissipation.
    private const double Remotest = 4;

    private const int MostNamed = 3;

    private sealed record Patch(string Name, Condition Condition, WallCell[] Cells, Vec3 Lower, Vec3 Upper)
    {
        // The larger extent in 2D; in 3D the middle one, which for a tube is not its length.
        public double Diameter { get; } = new[] { Upper.X - Lower.X, Upper.Y - Lower.Y, Upper.Z - Lower.Z }.Order().ElementAt(Upper.Z > Lower.Z ? 1 : 2);
    }

    /// <summary>None, or one that names the coarsest walls and the size that would do. The case's splits count.</summary>
    public static IReadOnlyList<string> Warnings(Case problem, Mesh mesh)
    {
        var patches = mesh.Faces.GroupBy(face => face.Boundary).Select(faces => Measure(problem, mesh, faces)).ToList();
        var walls = patches.FindAll(patch => patch.Condition.IsNoSlip && !(problem.Geometry.Length is not null && patch.Name is "front" or "back"));
        var (lower, upper) = Bounds(patches.SelectMany(patch => new[] { patch.Lower, patch.Upper }));
        bool IsBody(Patch wall) => Enumerable.Range(0, 3).Count(axis => wall.Lower[axis] > lower[axis] && wall.Upper[axis] < upper[axis]) >= 2;

        var scales = BoundarySamples.Scales(problem, mesh);
        var everywhere = scales.Inflow is not null || walls.Exists(wall => wall.Condition.Moves && !IsBody(wall));
        var sources = walls.FindAll(wall => everywhere && walls.Exists(IsBody) ? IsBody(wall) : wall.Condition.Moves);
        if (sources.Count == 0)
            return [];
        var layer = ViscousLayer.Thickness(problem, scales, problem.Reference.Diameter ?? sources.Min(source => source.Diameter));
        var points = sources.SelectMany(source => source.Cells.Select(cell => cell.Centre)).ToArray();
        var (tree, radius) = (new NearestBalls(points, new double[points.Length]), sources.Max(source => source.Diameter) / 2);

        var rules = SizeRules.Of(problem.Method.Discretization);
        var coarse = new List<(string Name, double Height, double Excess)>();
        foreach (var wall in walls)
        {
            var (weights, heights, excesses) = (0.0, 0.0, 0.0);
            foreach (var cell in wall.Cells)
            {
                var remoteness = sources.Contains(wall) ? 1 : 1 + tree.Find(cell.Centre).Distance / radius;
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

    private static Patch Measure(Case problem, Mesh mesh, IGrouping<int, BoundaryFace> faces)
    {
        var name = mesh.Boundaries[faces.Key];
        var (lower, upper) = Bounds(faces.Select(face => FaceKey.Of(mesh, face.Cell, face.Side))
            .SelectMany(key => new[] { mesh.Point(key.A), mesh.Point(key.B), mesh.Point(key.C) }));
        return new(name, problem.ConditionOf(name), [.. faces.Select(face => WallCell.Of(mesh, face))], lower, upper);
    }

    private static (Vec3 Lower, Vec3 Upper) Bounds(IEnumerable<Vec3> points)
    {
        var (lower, upper) = (double.MaxValue * new Vec3(1, 1, 1), double.MinValue * new Vec3(1, 1, 1));
        foreach (var p in points)
        {
            lower = new(Math.Min(lower.X, p.X), Math.Min(lower.Y, p.Y), Math.Min(lower.Z, p.Z));
            upper = new(Math.Max(upper.X, p.X), Math.Max(upper.Y, p.Y), Math.Max(upper.Z, p.Z));
        }
        return (lower, upper);
    }
}
