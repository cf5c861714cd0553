using ParFsi.Cases;
using ParFsi.Studies;
using static ParFsi.Tests.CaseFiles.Samples;

namespace ParFsi.Tests.CaseFiles;

public class CaseCheckTests
{
    private const string Outer = "boundary.outer.type=oscillating;boundary.outer.frequency=10;boundary.outer.amplitude=0.01;";
    private const string Bent = "geometry.length=0.3;boundary.inner.amplitude=0.01;boundary.inner.shape=";
    private const string Drifts = "boundary.inner.type=moving;boundary.inner.displacement=[0.01*t,0];";

    [Theory]
    [InlineData("", "boundary.inner.direction=[0,0]", "direction: must not be zero")]
    [InlineData("", "boundary.inner.direction=[1,0,0]", "the case is 2D")]
    [InlineData("spheres", "boundary.inner.direction=[1,0]", "the case is 3D")]
    [InlineData("", "geometry.length=1;output.probes=[[0.02,0]]", "the case is 3D")]
    [InlineData("tubes", "geometry.tubes=[];boundary.rod=;matrix.bodies=", "geometry.tubes: the list is empty")]
    [InlineData("", "boundary.inner.frequency=inf", "must be a finite number")]
    [InlineData("", "boundary.inner.shape=sin(t)", "without t")]
    [InlineData("", "geometry.outer_diameter=0.03", "must be larger than inner_diameter")]
    [InlineData("", "boundary.inner.amplitude=0.015", "boundary.inner.amplitude: inner would touch outer")]
    [InlineData("", "boundary.inner.amplitude=100", "less than 0.015 m")]
    [InlineData(
        "", Outer + "boundary.outer.direction=[-1,0];boundary.inner.amplitude=0.006",
        "boundary.outer.amplitude: inner would touch")]
    [InlineData(
        "", Outer + "boundary.outer.direction=[1,0];boundary.inner.amplitude=0.01;boundary.inner.frequency=13", "would touch")]
    [InlineData("", Bent + "2*sin(pi*z/0.3)", "would touch")]
    [InlineData("", Drifts + "time.end=2", "displacement: inner would touch outer")]
    [InlineData("spheres", "boundary.inner.direction=[0,0,2];boundary.inner.amplitude=0.016", "would touch")]
    [InlineData("bundle", "boundary.tube_2_3.amplitude=0.0151", "would touch tube_")]
    [InlineData("bundle", "boundary.tube_2_3.amplitude=1000", "less than 0.015 m")]
    [InlineData(
        "bundle",
        "geometry.columns=1;boundary.tube_2_3=;boundary.tube_*={type='oscillating',direction=[1,0],amplitude=0.02,frequency=1}",
        "would touch sides")]
    [InlineData("bundle", "geometry.pitch=0.03", "overlap or touch")]
    [InlineData("bundle", "geometry.margin=0.01", "geometry.margin")]
    [InlineData("bundle", "geometry.rows=0", "must be 1 or more")]
    [InlineData("bundle", "geometry.rows=2000000000", "limit")]
    [InlineData("bundle", "boundary.rod_*.type=slip", "matches no boundary. The boundaries are tube_1_1, ")]
    [InlineData("bundle", "matrix.bodies=tube_4_1", "matrix.bodies: there is no boundary tube_4_1")]
    [InlineData("tubes", "geometry.tubes.guide.centre=[0,0]", "rod and guide overlap")]
    [InlineData("tubes", "geometry.tubes.probe.centre=[0,-0.04]", "probe is outside the vessel")]
    [InlineData("tubes", "geometry.tubes.probe.name=Rod", "two tubes are named")]
    [InlineData("tubes", "geometry.tubes.probe.name=vessel", "name of a wall")]
    [InlineData("tubes", "geometry.box=[[-1,-1],[1,1]]", "not both")]
    [InlineData("cross-flow", "geometry.tubes.cylinder.centre=[0.2,0.05]", "outside the box, or touches it")]
    [InlineData("cross-flow", "geometry.box=[[2.2,0],[0,0.41]]", "lower left corner")]
    [InlineData("cross-flow", "boundary.right.type=wall", "inflow into a closed domain")]
    [InlineData("cross-flow", "boundary.left.velocity=[sin(t),0]", "depends on t")]
    [InlineData("cross-flow", "boundary.left.velocity=[1/0,0]", "not a finite number")]
    [InlineData("cross-flow", "boundary.left.velocity=[1,0,0]", "the case is 2D")]
    [InlineData("cross-flow", "output.probes=[[0.2,0.21]]", "inside cylinder")]
    [InlineData("cross-flow", "output.probes=[[3,0.2]]", "outside the fluid")]
    [InlineData("cross-flow", "time.end=1", "time.end already sets the duration")]
    [InlineData("", "time.steady=true", "cannot be steady, since inner moves")]
    [InlineData("", "time.periods=2;time.end=1", "time.periods already sets the duration")]
    [InlineData("", "time.step=1e-3;time.cfl=1", "time.step already sets the step")]
    [InlineData("", "time.step=0.05", "cannot follow inner")]
    [InlineData("", "time.periods=2;time.average_from=0.2", "not before the end")]
    [InlineData("", "matrix.frequencies=[5,0]", "must be positive")]
    [InlineData("spring", "boundary.inner.directions=[x,z]", "a plane case has no z")]
    [InlineData("spring", "boundary.inner.directions=y", "not free along x")]
    [InlineData("spring", "boundary.inner.initial_displacement=[0.02,0]", "initial_displacement: inner would touch outer")]
    public void What_makes_no_sense_is_refused(string template, string settings, string message) =>
        Refuses(() => Load(template, settings), message);

    [Theory]
    [InlineData("", "boundary.inner.amplitude=0.0149;boundary.inner.direction=[30,40]")]
    [InlineData("", Outer + "boundary.outer.direction=[1,0];boundary.inner.amplitude=0.02")]
    [InlineData("", Bent + "sin(pi*z/0.3)")]
    [InlineData("", Drifts + "time.end=1.4")]
    [InlineData(
        "", "boundary.inner.type=moving;boundary.inner.displacement=[x*(cos(t)-1)-y*sin(t),x*sin(t)+y*(cos(t)-1)];time.end=6")]
    [InlineData("", "geometry.length=0.1;boundary.inner.direction=[0,0,1];boundary.inner.amplitude=0.02")]
    [InlineData("", "output.probes=[[0.0106,0.0106],[0.03,0]]")]
    [InlineData("bundle", "boundary.tube_2_3.direction=[1,1];boundary.tube_2_3.amplitude=0.03")]
    [InlineData("cross-flow", "geometry.length=0.41;output.probes=")]
    public void What_is_near_a_limit_is_allowed(string template, string settings) =>
        Assert.Null(Record.Exception(() => Load(template, settings)));

    [Fact]
    public void A_case_made_in_code_gets_the_same_checks()
    {
        var problem = new Case(new(1000, 1e-6), new Coaxial(0.03, 0.06))
        {
            Boundaries = [new("inner", new Oscillating(new(1, 0, 1), 1e-4, 10))],
        };
        Refuses(() => CaseFile.Checked(problem), "boundary.inner.direction: the case is 2D");
        Refuses(() => CaseFile.Checked(problem with { Fluid = new(0, 1) }), "fluid.density: must be positive");
    }

    [Fact]
    public void A_mesh_file_is_checked_against_its_own_names()
    {
        Case With(params BoundaryRule[] rules) => new(new(1000, 1e-6), new MeshFile("a.msh")) { Boundaries = rules };
        object Validate(Case problem, int dimension = 2)
        {
            CaseCheck.Validate(problem, ["Wall", "wall", "entrée 1"], dimension);
            return problem;
        }
        Refuses(() => Validate(With(new BoundaryRule("entree 1", new Slip()))), "Did you mean entrée 1?", "Wall, wall, entrée 1");
        Refuses(() => Validate(With(new BoundaryRule("wall", new Slip()))), "differ only in letter case");
        var both = With(
            new("wall", new Outflow()), new("Wall", new Slip()),
            new("E*", new Inflow([Formula.Constant(1), Formula.Constant(0)])));
        Validate(both);
        Assert.Equal((new Outflow(), new Slip()), (both.ConditionOf("wall"), both.ConditionOf("Wall")));
        Refuses(() => Validate(both, 3), "velocity: the case is 3D");
    }
}
