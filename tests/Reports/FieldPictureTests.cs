using System.Numerics;
using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.IO.Previews;
using ParFsi.Meshing;
using ParFsi.Parallel;
using ParFsi.Reports.Plots;
using ParFsi.Studies;
using ParFsi.Studies.Problems;

namespace ParFsi.Tests.Reports;

public class FieldPictureTests
{
    private static readonly string Spheres = Samples.Coaxial.Replace("coaxial", "spheres").Replace("[1, 0]", "[1, 0, 0]");

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void Pixels_hold_the_fields_of_curved_and_straight_cells_on_any_ranks(int ranks) => OnRanks.Run(ranks, SampleRings);

    [Fact]
    public void A_cut_through_tetrahedra_holds_the_fields() => OnRanks.Run(2, SampleSpheres);

    [Fact]
    public void A_preview_survives_its_file_and_any_damage_is_refused() => OnRanks.Run(1, DamagePreview);

    [Fact]
    public void Fields_are_due_once_a_period_at_the_peak_of_acceleration_after_the_ramp()
    {
        var fields = new ReportFields(CaseFile.Parse(Samples.Coaxial), new(1000, 0.03, 1));
        var due = Enumerable.Range(1, 3 * 37).Where(step => fields.IsDue(step / 370.0)).ToList();
        Assert.Equal([65, 102], due);
    }

    [Theory]
    [InlineData(2, 0.001)]
    [InlineData(2, 10)]
    [InlineData(3, 0.1)]
    public void The_exact_pressure_on_both_walls_gives_the_exact_force(int dimension, double frequency)
    {
        // The pressure is A r + B r^(1−d). The force depends on B alone, which the two walls' pressures give.
        const double Swing = 1e-9, Inner = 0.015, Outer = 0.03;
        var problem = CaseFile.Parse(
            dimension == 2 ? Samples.Coaxial : Spheres, $"boundary.inner.frequency={frequency}",
            $"boundary.inner.amplitude={Swing}");
        Complex Pressure(double radius) =>
            new Complex(ConcentricPressure.At(problem, 0.25 / frequency)!(new(radius, 0)),
                ConcentricPressure.At(problem, 0)!(new(radius, 0)))
            / (1000 * Math.Pow(Math.Tau * frequency, 2) * Swing * radius);
        var decaying = (Pressure(Inner) - Pressure(Outer)) / (1 - Math.Pow(Inner / Outer, dimension));
        var exact = Theory.For(problem).First(entry => entry.Model == "exact");
        Assert.InRange(
            (-dimension * decaying - 1 - new Complex(exact.Mass, -exact.Damping)).Magnitude, 0, 1e-5 * exact.Amplitude);
    }

    [Fact]
    public void The_exact_pressure_is_that_of_potential_flow_when_the_layers_are_thin_whichever_wall_moves()
    {
        var inner = CaseFile.Parse(Samples.Coaxial, "fluid.kinematic_viscosity=1e-16", "boundary.inner.amplitude=1e-9");
        var outer = inner with { Boundaries = [inner.Boundaries[0] with { Name = "outer" }] };
        var (point, acceleration) = (new Vec3(0.02, 0.01), Math.Pow(Math.Tau * 10, 2) * 1e-9);
        var potential = 1000 * acceleration * point.X * (1 + 0.03 * 0.03 / point.Dot(point)) / 3;
        Assert.Equal(1, ConcentricPressure.At(inner, 0.075)!(point) / potential, 1e-5);
        Assert.Equal(1, ConcentricPressure.At(outer, 0.075)!(point) / (-potential - 1000 * acceleration * point.X), 1e-5);
    }

    private static void SampleRings(Ranks ranks)
    {
        foreach (var method in new[] { "taylor-hood", "fve" })
        {
            var problem = CaseFile.Parse(Samples.Coaxial, $"method.discretization={method}", "boundary.inner.frequency=0.1");
            var mesh = Mesher.Generate(problem.MeshRequest()).Mesh;
            Check(mesh, ranks, new(2, default, 0.061, 0.061), mesh.Order == 2 ? 2e-5 : 2e-4, 1e-12);
            Check(mesh, ranks, new(2, new(0.001, 0.015), 0.004, 0.002), mesh.Order == 2 ? 2e-5 : 2e-4, 1e-12);
        }
    }

    private static void SampleSpheres(Ranks ranks)
    {
        var mesh = Mesher.Generate(CaseFile.Parse(Spheres, "boundary.inner.frequency=0.1").MeshRequest()).Mesh;
        // Curved cells are cut a little off the plane.
        Check(mesh, ranks, new(2, new(0, 0, 1e-8), 0.061, 0.061), 2e-4, 1e-3);
        Check(mesh, ranks, new(1, new(0, 1e-8, 0), 0.061, 0.061), 2e-4, 1e-3);
    }

    private static void Check(Mesh mesh, Ranks ranks, Region region, double wallTolerance, double planeTolerance)
    {
        double Pressure(Vec3 point) => 1 + 2 * point[region.Across] - 3 * point[region.Up];
        var raster = new Raster(Snapshots.Of(mesh, ranks, Pressure, point => new(point.Z, point.Y + point.X, point.Z - point.Y)));
        raster.Sample(region);
        var owners = new HashSet<int>();
        for (var pixel = 0; pixel < raster.Pressure.Length; pixel++)
        {
            var point = raster.PointAt(pixel);
            var depth = Math.Min(point.Length - 0.015, 0.03 - point.Length);
            if (Math.Abs(depth) > wallTolerance && depth > 0 != double.IsFinite(raster.Pressure[pixel]))
                Assert.Fail($"the pixel at {point} is on the wrong side of a wall");
            if (!double.IsFinite(raster.Pressure[pixel]))
                continue;
            Assert.Equal(Pressure(point), raster.Pressure[pixel], 1e-9);
            Assert.Equal(region.Normal == 2 ? point.Z - point.Y : point.Y + point.X, raster.Vorticity[pixel], planeTolerance);
            Assert.Equal(point.Length, raster.Speed[pixel], 2e-4);
            owners.Add((int)raster.Mesh[pixel]);
        }
        if (region.Width > 0.06)
            Assert.Equal(Enumerable.Range(0, ranks.Size), owners.Order());
    }

    private static void DamagePreview(Ranks ranks)
    {
        using var scratch = new Scratch();
        var mesh = Mesher.Generate(CaseFile.Parse(Samples.Coaxial).MeshRequest()).Mesh;
        var preview = Painter.Paint(Snapshots.Of(mesh, ranks, point => point.X, point => point), new("At rest."));
        preview.Write(scratch.Folder);
        var read = Preview.Read(scratch.Folder)!;
        Assert.Equal(["Pressure", "Speed", "Vorticity", "Mesh"], read.Pictures.Select(picture => picture.Title));
        static Picture Bare(Picture picture) => picture with { Png = [] };
        Assert.Equal(preview.Pictures.Select(Bare), read.Pictures.Select(Bare));
        Assert.Equal(preview.Pictures.Select(picture => picture.Png), read.Pictures.Select(picture => picture.Png));

        var (bytes, random) = (File.ReadAllBytes(scratch["preview.bin"]), new Random(1));
        for (var trial = 0; trial < 40; trial++)
        {
            File.WriteAllBytes(scratch["preview.bin"], bytes[..random.Next(trial < 20 ? 200 : bytes.Length)]);
            Assert.Throws<InputException>(() => Preview.Read(scratch.Folder));
        }
        Assert.Contains("The fields are not shown", File.ReadAllText(Stored.Report(scratch.Folder, Samples.Springs(["a"]))));
    }
}
