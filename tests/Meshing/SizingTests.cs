using System.Globalization;
using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Studies.Problems;
using static ParFsi.Tests.Meshing.ShapeCases;

namespace ParFsi.Tests.Meshing;

public class SizingTests
{
    private static readonly Case Annulus = Shaken(new Coaxial(1, 2), "inner", 1e4);

    [Theory]
    [InlineData(1e3, 700)]
    [InlineData(1e4, 1000)]
    [InlineData(1e6, 1500)]
    public void The_first_layer_follows_the_Stokes_layer_at_little_cost(double stokes, int most)
    {
        var mesh = Shaken(new Coaxial(1, 2), "inner", stokes).Meshed();
        Assert.InRange(mesh.FirstHeight("inner") * Math.Sqrt(Math.PI * stokes), 0.5, 1);
        Assert.InRange(mesh.CellCount, 0, most);
    }

    [Fact]
    public void Refinement_divides_the_sizes_along_and_across_the_walls()
    {
        var (coarse, fine) = (Annulus.Meshed(), (Annulus with { Mesh = new() { Refinement = 2 } }).Meshed());
        Assert.Equal(2, (double)fine.Faces.Length / coarse.Faces.Length, 0.2);
        Assert.Equal(2, coarse.FirstHeight("inner") / fine.FirstHeight("inner"), 0.4);
        Assert.Equal(4, (double)fine.CellCount / coarse.CellCount, 0.7);
    }

    [Fact]
    public void The_papers_sizes_hold_at_every_wall_and_between()
    {
        var settings = new MeshSettings { Size = 0.04, WallSize = 0.01, Growth = 1.3 };
        var mesh = (Annulus.WithFve() with { Mesh = settings }).Meshed();
        Assert.All(mesh.Faces, face => Assert.Equal(0.01, WallCell.Of(mesh, face).Area, 3e-4));
        Assert.InRange(MeshQuality.Of(mesh).LongestEdge, 0.04, 0.056);
        Assert.True((Annulus.WithFve() with { Mesh = settings with { Growth = 1.1 } }).Meshed().CellCount > 1.5 * mesh.CellCount);
    }

    [Fact]
    public void With_curved_layers_the_wall_size_is_the_height_of_the_first()
    {
        var mesh = (Annulus with { Mesh = new() { WallSize = 0.001 } }).Meshed();
        Assert.All(mesh.Boundaries, wall => Assert.InRange(mesh.FirstHeight(wall), 0.0008, 0.00105));
    }

    [Theory]
    [InlineData(Discretization.TaylorHood)]
    [InlineData(Discretization.Fve)]
    public void Sizes_too_coarse_for_the_layer_get_a_warning_with_one_that_is_not(Discretization method)
    {
        var problem = Annulus with { Method = new() { Discretization = method }, Mesh = new() { WallSize = 0.03 } };
        var warning = Assert.Single(Mesher.Generate(problem.MeshRequest()).Warnings);
        Assert.Contains("inner", warning);
        var size = double.Parse(warning.Split("wall_size = ")[1].Split(' ')[0], CultureInfo.InvariantCulture);
        Assert.Empty(Mesher.Generate((problem with { Mesh = new() { WallSize = size } }).MeshRequest()).Warnings);
        Assert.Empty(WallResolution.Warnings((problem with { Mesh = new() { Splits = 3 } }).MeshRequest(), problem.Meshed()));
    }

    [Fact]
    public void A_users_mesh_is_judged_on_the_fixed_body_too_when_its_vessel_moves()
    {
        var mesh = Shaken(new Coaxial(1, 2), "inner", 100).Meshed();
        static MeshRequest Request(double stokes) => Shaken(new MeshFile("annulus.msh"), "outer", stokes).MeshRequest();
        Assert.Empty(WallResolution.Warnings(Request(100), mesh));
        Assert.Contains("inner", Assert.Single(WallResolution.Warnings(Request(1e5), mesh)));
    }

    [Fact]
    public void Stretched_wall_cells_get_a_warning_with_fve_alone()
    {
        var (mesh, problem) = (Annulus.Meshed(), Shaken(new MeshFile("annulus.msh"), "inner", 1e4));
        Assert.Empty(WallResolution.Warnings(problem.MeshRequest(), mesh));
        Assert.Contains("times as long", Assert.Single(WallResolution.Warnings(problem.WithFve().MeshRequest(), mesh)));
    }

    [Fact]
    public void Small_vibrations_are_sized_as_a_vanishing_oscillation_whatever_else_the_case_moves()
    {
        var random = new Random(1);
        for (var trial = 0; trial < 12; trial++)
        {
            var (body, frequency) = (Rig.Bodies()[random.Next(15)].Name, Math.Pow(10, 2 * random.NextDouble()));
            var shape = trial % 2 == 0 ? null : Formula.Parse("sin(z)");
            var other = Shaken(Rig with { Length = shape is null ? null : 10 }, "tube_*", 10, amplitude: 0.1);
            other = trial % 3 == 0 ? other.WithFve() : other;
            var run = other with { Boundaries = [new(body, new Oscillating(new(0, 1), 0, frequency) { Shape = shape })] };

            // Only a run measures the forces on the other tubes.
            var measuring = run.MeshRequest();
            var request = measuring with { RoleOf = name => measuring.RoleOf(name) with { IsMeasured = false } };

            // And only a matrix on prisms affords the plane's own section.
            request = request with { KeepsSection = trial % 3 != 0 };
            Assert.Equal(Mesher.EstimateCells(request), Mesher.EstimateCells(other.MeshRequest([body], frequency, shape)));
        }
    }

    [Fact]
    public void A_thousand_tubes_are_coarse_far_from_the_one_that_moves()
    {
        var problem = Shaken(new Bundle(BundlePattern.Square, 1, 1.5, 33, 31), "tube_17_16", 1e4);
        var mesh = problem.Meshed();
        Assert.InRange(mesh.CellCount, 0, 300 * 1023);
        Assert.True(mesh.FirstHeight("tube_1_1") > 2 * mesh.FirstHeight("tube_17_16"));
    }

    [Fact]
    public void An_absurd_size_is_estimated_without_being_made()
    {
        var tiny = new MeshSettings { Size = 1e-7, WallSize = 1e-7 };
        Assert.Equal(1, (Annulus.WithFve() with { Mesh = tiny }).EstimateCells() / (0.75 * Math.PI / 0.433e-14), 0.2);
        Assert.True((Shaken(new Spheres(1, 2), "inner", 100) with { Mesh = tiny }).EstimateCells() > 1e15);
        var solid = Shaken(Rig with { Length = 1 }, "tube_*", 100);
        Assert.True((solid with { Mesh = new() { Refinement = 1e9 } }).EstimateCells() > 1e15);
    }

    [Fact]
    public void A_wake_is_finer_than_the_flow_upstream_and_follows_the_Reynolds_number()
    {
        static int Around(Mesh mesh, double x) => mesh.Nodes().Count(point => (point - new Vec3(x, 0)).Length < 1);
        var (slow, fast) = (InFlow(20).Meshed(), InFlow(200).Meshed());
        Assert.True(Around(fast, 4) > 4 * Around(fast, -4));
        Assert.True(Around(fast, 4) > 2 * Around(slow, 4));
        Assert.True(fast.FirstHeight("rod") < 0.7 * slow.FirstHeight("rod"));
    }

    [Fact]
    public void An_extrusion_has_the_planes_that_its_ends_and_its_bending_need()
    {
        static double[] Planes(Condition ends, string? shape)
        {
            var wall = new Oscillating(new(1, 0), 1e-3, 1) { Shape = shape is null ? null : Formula.Parse(shape) };
            var problem = new Case(new(1, 1e-3), new Coaxial(1, 2) { Length = 10 })
            {
                Boundaries = [new("inner", wall), new("front", ends), new("back", ends)],
            };
            return ExtrusionPlanes.Of(problem.MeshRequest(), FlowScales.Of(problem), 1);
        }
        Assert.Equal([0, 5, 10], Planes(new Slip(), null));
        Assert.InRange(Planes(new Slip(), "sin(pi * z / 10)").Length, 7, 13);
        Assert.InRange(Planes(new Slip(), "sin(3 * pi * z / 10)").Length, 19, 37);
        Assert.InRange(Planes(new Wall(), null)[1] * Math.Sqrt(Math.PI * 1000), 0.5, 2.5);
    }
}
