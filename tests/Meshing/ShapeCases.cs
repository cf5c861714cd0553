using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Studies.Problems;

namespace ParFsi.Tests.Meshing;

/// <summary>Cases of the built-in shapes, at 1 Hz, and what every mesh of one must satisfy.</summary>
internal static class ShapeCases
{
    public static Bundle Rig { get; } = new(BundlePattern.Square, 1, 1.5, 3, 5) { HalfTubes = true, Margin = 4 };

    public static Case Shaken(Geometry shape, string body, double stokes, double amplitude = 1e-3, double diameter = 1) =>
        new(new(1000, diameter * diameter / stokes), shape)
        {
            Boundaries = [new(body, new Oscillating(new(1, 0), amplitude * diameter, 1))],
        };

    /// <summary>A cylinder at the origin, in a uniform flow along x.</summary>
    public static Case InFlow(double reynolds) =>
        new(new(1, 1 / reynolds), new TubeSet([new("rod", default, 1)]) { Box = new(new(-8, -6), new(16, 6)) })
        {
            Boundaries =
            [
                new("left", new Inflow([Formula.Constant(1), Formula.Constant(0)])), new("right", new Outflow()),
                new("bottom", new Slip()), new("top", new Slip()),
            ],
        };

    public static Case WithFve(this Case problem) => problem with { Method = new() { Discretization = Discretization.Fve } };

    public static Mesh Meshed(this Case problem) => Mesher.Generate(problem.MeshRequest()).Mesh;

    public static IEnumerable<Vec3> Nodes(this Mesh mesh) => Enumerable.Range(0, mesh.NodeCount).Select(mesh.Point);

    public static double FirstHeight(this Mesh mesh, string wall) =>
        MeshQuality.Of(mesh).Boundaries.Single(boundary => boundary.Name == wall).MeanHeight;

    /// <summary>Valid cells that fill the shape, with each face on the wall that it is named for.</summary>
    public static void AssertFills(Case problem, Mesh mesh)
    {
        Assert.Equal(problem.Method.Discretization == Discretization.Fve ? 1 : 2, mesh.Order);
        Assert.Equal(CrossSection.BoundaryNames(problem.Geometry), mesh.Boundaries);
        Assert.DoesNotContain(Enumerable.Range(0, mesh.CellCount), cell => !CellMap.IsValid(mesh, cell));
        Assert.InRange(mesh.Faces.CountBy(face => face.Cell).Max(cell => cell.Value), 1,
            mesh is { Dimension: 3, Order: 2 } ? 2 : 1);

        var section = CrossSection.Of(problem.Geometry)!;
        var rounds = section.Tubes.Append(section.Vessel).OfType<Tube>().ToLookup(tube => tube.Name);
        foreach (var face in mesh.Faces)
        {
            var (name, points) = (mesh.Boundaries[face.Boundary], FaceMap.Of(mesh, face).Points);
            if (face.Surface < 0)
            {
                Assert.All(points, point => Assert.Contains(name, FlatWallsAt(point, section, problem.Geometry.Length)));
                continue;
            }
            var surface = mesh.Surfaces[face.Surface];
            Assert.Contains(rounds[name],
                tube => (tube.Centre - surface.Centre).Length + Math.Abs(tube.Diameter / 2 - surface.Radius) < 1e-9);
            Assert.All(points, point => Assert.True((surface.Project(point) - point).Length < 1e-8, $"{point} is off {name}"));
        }
    }

    private static IEnumerable<string> FlatWallsAt(Vec3 point, CrossSection section, double? length)
    {
        double[] distances = section.Box is var (lower, upper)
            ? [point.Y - lower.Y, point.X - upper.X, point.Y - upper.Y, point.X - lower.X]
            : [];
        return section.Sides.Concat(["front", "back"]).Zip(distances.Concat([point.Z, point.Z - length ?? 0]))
            .Where(wall => Math.Abs(wall.Second) < 1e-8).Select(wall => wall.First);
    }
}
