using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Studies.Problems;
using static ParFsi.Tests.Meshing.ShapeCases;

namespace ParFsi.Tests.Meshing;

public class ShapeTests
{
    public static TheoryData<int> Seeds => [.. Enumerable.Range(0, 18)];

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Any_shape_gets_a_valid_mesh_of_about_the_estimated_size(int seed)
    {
        var problem = RandomCase(new Random(seed), seed);
        var (mesh, warnings) = Mesher.Generate(problem.MeshRequest());
        AssertFills(problem, mesh);
        Assert.InRange(problem.EstimateCells() / mesh.CellCount, 0.5, 1.5);
        Assert.InRange(MeshQuality.Of(mesh).MostAngle, 60, 165);
        Assert.True(problem.Mesh.Refinement < 1 || warnings.Count == 0, string.Concat(warnings));
    }

    [Theory]
    [InlineData(Discretization.TaylorHood, false)]
    [InlineData(Discretization.TaylorHood, true)]
    [InlineData(Discretization.Fve, false)]
    [InlineData(Discretization.Fve, true)]
    public void Solids_are_filled_symmetrically(Discretization method, bool sphere)
    {
        var problem = Shaken(sphere ? new Spheres(1, 2) : new Coaxial(1, 2) { Length = 0.5 }, "inner", 30) with
        {
            Method = new() { Discretization = method },
            Mesh = new() { Refinement = sphere && method == Discretization.Fve ? 0.5 : 1 },
        };
        var mesh = problem.Meshed();
        AssertFills(problem, mesh);
        AssertSymmetric(mesh, point => point with { X = -point.X });
        AssertSymmetric(mesh, point => point with { Z = (sphere ? 0 : 0.5) - point.Z });
        Assert.InRange(problem.EstimateCells() / mesh.CellCount, 0.6, 1.4);
        var volume = BoundaryShape.Of(mesh, mesh.Boundaries).Volume;
        Assert.Equal(1, volume / (sphere ? 7 * Math.PI / 6 : 3 * Math.PI / 8), mesh.Order == 2 ? 1e-3 : 3e-2);
    }

    [Fact]
    public void A_symmetric_bundle_gets_a_symmetric_mesh()
    {
        var mesh = Shaken(Rig, "tube_2_3", 1000).Meshed();
        AssertSymmetric(mesh, point => point with { X = -point.X });
        AssertSymmetric(mesh, point => point with { Y = -point.Y });
    }

    [Fact]
    public void An_annulus_is_the_same_along_x_as_along_y() =>
        AssertSymmetric(Shaken(new Coaxial(1, 2), "inner", 1e4).Meshed(), point => new(point.Y, point.X));

    [Theory]
    [InlineData(Discretization.TaylorHood)]
    [InlineData(Discretization.Fve)]
    public void The_unit_of_length_changes_nothing(Discretization method)
    {
        Mesh In(double d)
        {
            var bundle = new Bundle(BundlePattern.Triangular, d, 1.33 * d, 2, 2) { HalfTubes = true };
            return (Shaken(bundle, "tube_1_2", 300, 0.02, d) with { Method = new() { Discretization = method } }).Meshed();
        }
        var (metres, microns) = (In(0.03), In(30000));
        Assert.Equal(metres.Cells, microns.Cells);
        Assert.All(metres.Points.Zip(microns.Points), pair => Assert.Equal(pair.First, pair.Second / 1e6, 1e-14));
    }

    // Of the cells, not only of the nodes.
    private static void AssertSymmetric(Mesh mesh, Func<Vec3, Vec3> mirror)
    {
        var centres = Enumerable.Range(0, mesh.CellCount)
            .Select(cell => mesh.Cell(cell).ToArray().Aggregate(default(Vec3), (sum, node) => sum + mesh.Point(node)))
            .Select(sum => sum / mesh.NodesPerCell).ToArray();
        var tree = new NearestBalls(centres, new double[centres.Length]);
        Assert.InRange(centres.Max(centre => tree.Find(mirror(centre)).Distance), 0, 1e-12);
    }

    private static Case RandomCase(Random random, int seed)
    {
        double Between(double low, double high) => low * Math.Pow(high / low, random.NextDouble());
        Geometry shape = (seed % 6) switch
        {
            0 => new Coaxial(1, 1 + Between(0.04, 99)),
            1 => new TubeSet(RandomTubes(random, tube => 2 - tube.Centre.Length)) { VesselDiameter = 4 },
            2 => new TubeSet(RandomTubes(random, tube => 2 - Math.Max(Math.Abs(tube.Centre.X), Math.Abs(tube.Centre.Y))))
            {
                Box = new(new(-2, -2), new(1 + Between(1, 30), 2)),
            },
            _ => new Bundle((BundlePattern)random.Next(4), 1, 1 + Between(0.02, 2), random.Next(1, 4), random.Next(3, 6))
            {
                HalfTubes = random.Next(2) == 0,
                Margin = random.Next(3) == 0 ? 0 : 0.5 + Between(0.02, 4),
            },
        };
        var (names, bodies, fve) = (CrossSection.BoundaryNames(shape), shape.Bodies(), random.Next(4) == 0);
        var problem = Shaken(shape, bodies[random.Next(bodies.Count)].Name, Between(10, fve ? 1e3 : 1e6), Between(1e-4, 5e-3));
        var bare = names.Skip(bodies.Count).Where(_ => random.Next(4) == 0).Select(name => new BoundaryRule(name, new Slip()));
        return (fve ? problem.WithFve() : problem) with
        {
            Boundaries = [.. problem.Boundaries, .. bare],
            Mesh = new() { Refinement = random.Next(2) == 0 ? 1 : Between(0.2, fve ? 1 : 2) },
        };
    }

    // Each is as large as it can be, up to a limit, while it stays 0.02 from the walls and from the others.
    private static List<Tube> RandomTubes(Random random, Func<Tube, double> room)
    {
        var tubes = new List<Tube>();
        for (var count = random.Next(1, 6); tubes.Count < count;)
        {
            var tube = new Tube($"t{tubes.Count}", new(random.Next(-6, 7) / 4.0, random.Next(-6, 7) / 4.0), 0);
            var radius = tubes.Select(other => (other.Centre - tube.Centre).Length - other.Diameter / 2)
                .Append(room(tube)).Min() - 0.02;
            if (radius > 0.1)
                tubes.Add(tube with { Diameter = 2 * Math.Min(radius, 0.6) });
        }
        return tubes;
    }
}
