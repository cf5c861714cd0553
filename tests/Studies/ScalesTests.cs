using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Studies;
using ParFsi.Studies.Problems;
using ParFsi.Tests.Solver;

namespace ParFsi.Tests.Studies;

/// <summary>The speeds and sizes behind a flow's dimensionless numbers, and the warning about laminar flow.</summary>
public class ScalesTests
{
    private const string Rod = """
        fluid = { density = 1, kinematic_viscosity = 5e-3 }
        geometry.shape = "tubes"
        geometry.box = [[0, 0], [0.8, 0.6]]
        geometry.tubes = [{ name = "rod", centre = [0.3, 0.3], diameter = 0.1 }]
        boundary.right.type = "outflow"
        boundary.left = { type = "inflow", velocity = [1, 0] }
        mesh.refinement = 0.3
        """;

    private const string Column = """
        fluid = { density = 1000, kinematic_viscosity = 1e-5 }
        geometry = { shape = "bundle", pattern = "square", diameter = 0.02, pitch = 0.025, columns = 1, rows = 1 }
        boundary.bottom = { type = "inflow", velocity = [0, 0.05] }
        boundary.top.type = "outflow"
        mesh.refinement = 0.5
        """;

    [Theory]
    [InlineData("min(t / 5, 1)", 20, 22.5)]
    [InlineData("min(max(t - 50, 0), 1)", 20, 70.5)]
    [InlineData("100 * min(t / 0.1, 1)", 2000, 0.25)]
    [InlineData("1 + 0.5 * sin(2 * pi * t)", 30, 13.4)]
    public void An_inflow_counts_up_to_the_end_of_its_run_which_waits_for_it(string velocity, double reynolds, double end)
    {
        var problem = CaseFile.Parse(Rod, $"boundary.left.velocity=['{velocity}', 0]");
        Expect.Close(reynolds, CheckStudy.Run(problem).Scales.Reynolds!.Value, 1e-3);
        Expect.Close(end, FlowScales.Of(problem).End, 0.03);
    }

    [Theory, InlineData(1, 100), InlineData(20, 500)]
    public void A_run_outlasts_a_ramp_that_is_slower_than_its_wake(double speed, double ramp)
    {
        var problem = CaseFile.Parse(Rod, $"boundary.left.velocity=['{speed} * min(t / {ramp}, 1)', 0]");
        Expect.Close(20 * speed, CheckStudy.Run(problem).Scales.Reynolds!.Value, 1e-3);
        Assert.InRange(FlowScales.Of(problem).End - 20 / speed, 0.999 * ramp, 1.05 * ramp);
    }

    [Fact]
    public void A_ramped_flow_has_the_drag_number_of_the_flow_that_it_becomes()
    {
        var steady = CaseFile.Parse(Rod, "time.steady=true", "mesh.refinement=0.15").Run();
        var ramped =
            CaseFile.Parse(Rod, "boundary.left.velocity=['min(t / 5, 1)', 0]", "time.step=0.1", "mesh.refinement=0.3").Run();
        Expect.Close(steady.Forces["rod"].Drag!.Mean, ramped.Forces["rod"].Drag!.Mean, 0.02);
        Expect.Close(22.5, ramped.Time, 0.03);
    }

    [Fact]
    public void A_ramp_is_left_out_of_the_mean_or_the_run_says_that_it_ended_within_it()
    {
        static Summary Run(double end) => CaseFile.Parse(
            Rod, "boundary.left.velocity=['min(t / 5, 1)', 0]", "time.step=0.1", "mesh.refinement=0.3", $"time.end={end}").Run();
        var (after, within) = (Run(9), Run(4));
        Expect.Close(after.Forces["rod"].Last[0], after.Forces["rod"].Mean[0], 0.005);
        Assert.DoesNotContain(after.Warnings, warning => warning.Contains("still changing"));
        Assert.Contains(within.Warnings, warning => warning.Contains("still changing"));
    }

    [Fact]
    public void A_run_that_outlasts_the_time_that_it_was_sized_for_says_so()
    {
        var problem = SmallCases.Coaxial("mesh.refinement=0.3", "time.steps=120")
            .With(("inner", new Moving([Formula.Parse("1e-5 * t^3"), Formula.Constant(0)])));
        Assert.Contains(problem.Run().Warnings, warning => warning.Contains("slower start"));
    }

    [Theory]
    [InlineData(500)]
    [InlineData(500, "geometry.columns=2", "geometry.half_tubes=false")]
    [InlineData(500, "reference.velocity=1e-3", "reference.diameter=1e-3")]
    [InlineData(100 / 0.6, "geometry.half_tubes=false")]
    public void A_bundle_is_judged_and_sized_by_its_gap_speed(double reynolds, params string[] settings)
    {
        var problem = CaseFile.Parse(Column, ["geometry.half_tubes=true", .. settings]);
        var report = CheckStudy.Run(problem);
        Expect.Close(reynolds, report.Scales.GapReynolds!.Value, 1e-9);
        Expect.Close(reynolds * 1e-5 / 0.02, ViscousLayer.Speed(problem.MeshRequest(), FlowScales.Of(problem)), 1e-9);
        Assert.Equal(reynolds > 200, report.Warnings.Any(warning => warning.Contains("between the tubes is 500")));
        Assert.Null(report.Scales.HydraulicReynolds);
    }

    [Theory, InlineData(0.1, false), InlineData(1, true)]
    public void A_flow_along_a_tube_is_judged_on_the_hydraulic_diameter(double speed, bool isPastLaminar)
    {
        var problem = SmallCases.Coaxial("fluid.kinematic_viscosity=4e-6", "geometry.length=0.02", "mesh.refinement=0.4")
            .With(("front", new Inflow([Formula.Constant(0), Formula.Constant(0), Formula.Constant(speed)])),
                ("back", new Outflow()));
        var report = CheckStudy.Run(problem);
        Expect.Close(speed * (0.04 - 0.02) / 4e-6, report.Scales.HydraulicReynolds!.Value, 1e-3);
        Assert.Equal(isPastLaminar, report.Warnings.Any(warning => warning.Contains("past laminar")));
    }

    [Theory]
    [InlineData("Sphere(2) = {1, 1, 1, 0.25};", Math.PI / 16)]
    [InlineData("Cylinder(2) = {1, 1, 0, 0, 0, 2, 0.25};", 1)]
    [InlineData("Cylinder(2) = {1, 1, 0, 0, 0, 2, 0.25};", 0.8, "reference.diameter=0.4")]
    [InlineData("Cylinder(2) = {1, 1, 0.5, 0, 0, 1, 0.25};", 0.5, "reference.diameter=0.5")]
    public void A_body_of_a_mesh_file_has_its_frontal_area(string body, double area, params string[] settings)
    {
        using var scratch = new Scratch();
        scratch.Write("duct.geo", $$"""
            SetFactory("OpenCASCADE");
            Box(1) = {0, 0, 0, 2, 2, 2};
            {{body}}
            BooleanDifference(3) = {Volume{1}; Delete;}{Volume{2}; Delete;};
            body() = Surface In BoundingBox{0.5, 0.5, -1, 1.5, 1.5, 3};
            inlet() = Surface In BoundingBox{-1, -1, -1, 0.1, 3, 3};
            outlet() = Surface In BoundingBox{1.9, -1, -1, 3, 3, 3};
            walls() = Surface{:};
            walls() -= {body(), inlet(), outlet()};
            Physical Surface("body") = {body()};
            Physical Surface("left") = {inlet()};
            Physical Surface("right") = {outlet()};
            Physical Surface("walls") = {walls()};
            Physical Volume("fluid") = {3};
            Mesh.MeshSizeFromCurvature = 12;
            Mesh.MeshSizeMax = 0.7;

            """);
        var problem =
            CaseFile.Parse(Rod, ["mesh.refinement=1", .. settings]) with { Geometry = new MeshFile(scratch["duct.geo"]) };
        problem = problem.With(
            ("left", new Inflow([Formula.Constant(1), Formula.Constant(0), Formula.Constant(0)])), ("right", new Outflow()));
        var scales = CheckStudy.Run(problem).Scales;
        Expect.Close(area, scales.FrontalArea!.Value, 0.005);
        Assert.Null(scales.HydraulicReynolds);
    }
}
