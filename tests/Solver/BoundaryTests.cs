using ParFsi.Cases;
using ParFsi.Solver;

namespace ParFsi.Tests.Solver;

/// <summary>Each kind of boundary, against an exact steady flow that tells it from the others.</summary>
public class BoundaryTests
{
    private const double Viscosity = 0.5;

    /// <summary>A slip wall is the channel's middle. Taylor–Hood holds the parabola exactly.</summary>
    [Theory, MemberData(nameof(Setups.MethodsAndDimensions), MemberType = typeof(Setups))]
    public void Poiseuille_flow_leaves_through_an_outflow_beside_a_slip_wall(Discretization method, int dimension)
    {
        var (cells, tolerance) = method == Discretization.TaylorHood ? (2, 1e-5) : dimension == 2 ? (32, 0.01) : (8, 0.08);
        var setup = Setups.Case(
            method, Viscosity, ("*", new Slip()), ("bottom", new Wall()), ("right", new Outflow()),
            ("left", new Inflow(Setups.Formulas(dimension, "y * (2 - y)")))) with
        {
            Fluid = new(3, Viscosity),
            Output = new() { Probes = [new(0.3, 0.6, dimension == 3 ? 0.45 : 0), new(0.5, -1e-4, dimension == 3 ? 0.5 : 0)] },
        };
        using var flow = Steady(setup, SimpleMeshes.Box(dimension, cells, method));
        Assert.InRange(flow.Samples().VelocityError(point => new(point.Y * (2 - point.Y), 0)), 0, tolerance / 4);
        Assert.InRange(flow.Samples().PressureError(point => 2 * Viscosity * (1 - point.X), anyLevel: false), 0, tolerance);

        // The pressure pushes the two walls apart, and only the one without slip is dragged along.
        Expect.Close(-3 * Viscosity, flow.Last("bottom.fy_pressure"), tolerance, "pressure on the bottom");
        Expect.Close(3 * Viscosity, flow.Last("top.fy"), tolerance, "force on the top");
        Expect.Close(6 * Viscosity, flow.Last("bottom.fx_viscous"), tolerance, "friction on the bottom");
        Assert.Equal(0, flow.Last("top.fx"), tolerance);

        Expect.Close(0.84, flow.Last("probe_1.vx"), tolerance, "a probe's velocity");
        Assert.Equal(3 * 2 * Viscosity * 0.7, flow.Last("probe_1.pressure"), 3 * tolerance);
        Assert.Equal(0, flow.Last("probe_2.vx"), tolerance);
    }

    [Theory, MemberData(nameof(Setups.MethodsAndDimensions), MemberType = typeof(Setups))]
    public void A_linear_shear_flow_is_exact_up_to_the_corners(Discretization method, int dimension)
    {
        var setup = Setups.Case(method, 1e4, ("*", new Inflow(Setups.Formulas(dimension, "y + 2 * z"))));
        using var flow = Steady(setup, SimpleMeshes.Box(dimension, 3, method));
        Assert.InRange(flow.Samples().VelocityError(point => new(point.Y + 2 * point.Z, 0)), 0, 1e-5);
        Assert.InRange(flow.Samples().PressureError(_ => 0, anyLevel: false) / 1e4, 0, 1e-4);
    }

    /// <summary>
    /// A turning cylinder takes all the fluid along, if the outer boundary has no shear stress. With ∂v/∂n = 0 there the
    /// speed would be (r + 1/r)/5: 0.4 at that boundary, and not 1.
    /// </summary>
    [Theory]
    [InlineData(Discretization.TaylorHood, true, 3, 2e-3), InlineData(Discretization.TaylorHood, false, 3, 2e-3)]
    [InlineData(Discretization.Fve, true, 8, 0.01), InlineData(Discretization.Fve, false, 8, 0.01)]
    public void A_rigid_rotation_has_no_shear_at_a_curved_slip_or_stress_free_boundary(
        Discretization method, bool slip, int across, double tolerance)
    {
        var setup = Setups.Case(method, Viscosity, ("inner", new Inflow(Setups.Formulas(2, "-y", "x"))),
            ("outer", slip ? new Slip() : new StressFree()));
        using var flow = Steady(setup, SimpleMeshes.Ring(across, method));
        Assert.InRange(flow.Samples().VelocityError(point => new(-point.Y, point.X)), 0, tolerance);
        Assert.InRange(flow.Samples().PressureError(point => (point.Dot(point) - 1) / 2, anyLevel: slip), 0, 2 * tolerance);
    }

    /// <summary>
    /// A source flow v = q/r has p = −v²/2 + constant. Its normal stress is ν ∂v/∂r at an outflow, and twice that in truth.
    /// </summary>
    /// <remarks>At a stress-free boundary fve's velocity is of first order only, and needs the finer mesh.</remarks>
    [Theory]
    [InlineData(Discretization.TaylorHood, true, 4, 0.01), InlineData(Discretization.TaylorHood, false, 4, 0.01)]
    [InlineData(Discretization.Fve, true, 12, 0.05), InlineData(Discretization.Fve, false, 24, 0.05)]
    public void An_open_boundary_sets_the_level_of_the_pressure(Discretization method, bool outflow, int across, double tolerance)
    {
        var source = new Inflow(Setups.Formulas(2, "0.5 * x / (x^2 + y^2)", "0.5 * y / (x^2 + y^2)"));
        var setup = Setups.Case(method, Viscosity, ("inner", source), ("outer", outflow ? new Outflow() : new StressFree()));
        using var flow = Steady(setup, SimpleMeshes.Ring(across, method));
        var level = -0.5 * Viscosity * (outflow ? 1 : 2);
        Assert.InRange(flow.Samples().VelocityError(point => 0.5 * point / point.Dot(point)), 0, tolerance / 10);
        Assert.InRange(
            flow.Samples().PressureError(point => level + (1 - 1 / point.Dot(point)) / 8, anyLevel: false), 0, tolerance);
    }

    /// <summary>In the frame of a vessel that is shaken whole, the pressure is hydrostatic.</summary>
    [Theory, MemberData(nameof(Setups.MethodsAndDimensions), MemberType = typeof(Setups))]
    public void A_hydrostatic_pressure_moves_nothing(Discretization method, int dimension)
    {
        var (direction, amplitude) = (new Vec3(1, 2, dimension == 3 ? 2 : 0).Unit(), 0.2);
        var setup = Setups.Case(method, 1e-3, ("*", new Oscillating(direction, amplitude, 1))) with
        {
            Time = new() { End = 1.375, StepsPerPeriod = 16 },
        };
        using var flow = setup.On(SimpleMeshes.Box(dimension, 3, method)).Finish("-ksp_rtol 1e-11");
        var (sine, cosine) = Math.SinCos(Math.Tau * 1.375);
        Assert.InRange(flow.Samples().VelocityError(_ => amplitude * Math.Tau * cosine * direction), 0, 1e-8);
        Assert.InRange(flow.Samples().PressureError(point =>
            amplitude * Math.Tau * Math.Tau * sine * direction.Dot(point), anyLevel: true), 0, 1e-7);
    }

    /// <summary>The mesh slides along the walls on which the piston ends.</summary>
    [Theory, MemberData(nameof(Setups.MethodsAndDimensions), MemberType = typeof(Setups))]
    public void A_piston_feels_the_inertia_of_its_column(Discretization method, int dimension)
    {
        var setup = Setups.Case(
            method, 0.01, ("*", new Slip()), ("right", new StressFree()),
                ("left", new Moving(Setups.Formulas(dimension, "0.6 * t^3")))) with
        {
            Time = new() { End = 1, Step = 0.1 },
        };
        using var flow = setup.On(SimpleMeshes.Box(dimension, 3, method)).Finish("-ksp_rtol 1e-11");
        Assert.InRange(flow.Samples().VelocityError(_ => new(1.8, 0)), 0, 1e-7);
        Expect.Close(-0.4 * 3.6, flow.Last("left.fx"), 1e-6);
        Expect.Close(0.6, flow.Last("left.x"), 1e-12);
    }

    private static Simulation Steady(Case setup, ParFsi.Meshing.Mesh mesh) =>
        (setup with { Time = new() { Steady = true } }).On(mesh).Finish();
}
