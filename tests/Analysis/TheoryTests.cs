using ParFsi.Analysis;
using ParFsi.Cases;

namespace ParFsi.Tests.Analysis;

public class TheoryTests
{
    private static readonly Fluid Water = new(1000, 1e-6);

    private static BoundaryRule Shaken(string name, Vec3 direction, double frequency = 10, double amplitude = 1e-4) =>
        new(name, new Oscillating(direction, amplitude, frequency));

    private static Case Annulus(params BoundaryRule[] rules) => new(Water, new Coaxial(0.01, 0.02)) { Boundaries = rules };

    private static Coefficient Pick(Case problem, string moving, string on, string force = "x", string model = "exact") =>
        Theory.For(problem).Single(c => (c.Model, c.Moving, c.On, c.Force) == (model, moving, on, force) && c.Motion != "y");

    [Fact]
    public void Coaxial_cylinders_give_the_reference_table()
    {
        foreach (var row in ReferenceTable.Read("coaxial"))
        {
            var problem = new Case(Water, new Coaxial(0.01, 0.01 * row["eps"]))
            {
                Matrix = new() { Bodies = ["*"], Frequencies = [row["stokes"] / 100] },
            };
            foreach (var (moving, on) in new[] { ("inner", "inner"), ("inner", "outer"), ("outer", "inner"), ("outer", "outer") })
            {
                var column = moving == on ? on : "cross";
                var alone = problem with { Boundaries = [Shaken(moving, new(1, 0), row["stokes"] / 100)] };
                Assert.Equal(Pick(problem, moving, on), Pick(alone, moving, on));
                Near.Relative(row["m_" + column], Pick(problem, moving, on).Mass, 1e-8);
                Near.Relative(row["c_" + column], Pick(problem, moving, on).Damping, 1e-8);
            }
        }
    }

    [Fact]
    public void Spheres_give_the_reference_table()
    {
        foreach (var row in ReferenceTable.Read("spheres"))
        {
            var problem = new Case(Water, new Spheres(0.01, 0.01 * row["eps"]))
            {
                Boundaries = [Shaken("inner", new(0, 0, 1), row["stokes"] / 100)],
            };
            Near.Relative(row["m_inner"], Pick(problem, "inner", "inner", "z").Mass, 1e-8);
            Near.Relative(row["c_inner"], Pick(problem, "inner", "inner", "z").Damping, 1e-8);
            Near.Relative(10.0 / 14, Pick(problem, "inner", "inner", "z", "potential").Mass, 1e-14);
        }
    }

    [Fact]
    public void Thin_gaps_far_walls_and_extreme_Stokes_numbers_keep_their_digits()
    {
        foreach (var row in ReferenceTable.Read("extremes"))
        {
            var value = Concentric.Exact((int)row["dimension"], row["eps"], row["stokes"]);
            var what = $"{row["dimension"]}D, ratio {row["eps"]}, Sk {row["stokes"]}";
            Near.Relative(row["m_inner"], value.Real, 1e-9, what);
            Near.Relative(row["c_inner"], -value.Imaginary, 1e-9, what);
        }
    }

    [Fact]
    public void The_asymptotic_theory_is_the_limit_of_the_exact_one()
    {
        var (exact, asymptotic) = (Concentric.Exact(2, 1.5, 1e9), Concentric.Asymptotic(1.5, 1e9));
        Near.Relative(exact.Real - Concentric.Potential(2, 1.5), asymptotic.Real - 2.6, 1e-3);
        Near.Relative(exact.Imaginary, asymptotic.Imaginary, 1e-3);
    }

    [Fact]
    public void Walls_that_move_together_carry_the_fluid_as_a_solid()
    {
        var problem = Annulus(Shaken("*", new(-2, 0)));
        Assert.Equal(-1, Pick(problem, "inner+outer", "inner").Mass, 1e-12);
        Assert.Equal(4, Pick(problem, "inner+outer", "outer").Mass, 1e-12);
        Assert.Equal(0, Pick(problem, "inner+outer", "outer").Damping, 1e-12);
    }

    [Fact]
    public void A_joint_motion_is_measured_by_its_first_body()
    {
        var problem = Annulus(Shaken("outer", new(0, -1), amplitude: 2e-4), Shaken("inner", new(1, 0)));
        Near.Relative(1.80908196, Pick(problem, "inner+outer", "inner").Mass, 1e-8);
        Near.Relative(2 * 2.80908196, Pick(problem, "inner+outer", "inner", "y").Mass, 1e-8);
    }

    [Fact]
    public void An_oblique_motion_has_its_force_along_it_and_on_each_axis()
    {
        var problem = Annulus(Shaken("inner", new(3, 4)));
        Assert.All(Theory.For(problem), coefficient => Assert.Equal("along", coefficient.Motion));
        Near.Relative(1.80908196, Pick(problem, "inner", "inner", "along").Mass, 1e-8);
        Near.Relative(0.8 * 1.80908196, Pick(problem, "inner", "inner", "y").Mass, 1e-8);
    }

    [Fact]
    public void The_reference_table_sets_the_volume()
    {
        var problem = Annulus(Shaken("inner", new(1, 0)));
        Near.Relative(1.80908196 / 4, Pick(problem with { Reference = new() { Diameter = 0.02 } }, "inner", "inner").Mass, 1e-8);
        var extruded =
            problem with { Geometry = problem.Geometry with { Length = 2 }, Reference = new() { Volume = Math.PI * 1e-4 } };
        Near.Relative(1.80908196 / 2, Pick(extruded, "inner", "inner").Mass, 1e-8);
    }

    [Theory]
    [InlineData(5, 0.04548)]
    [InlineData(25, 0.02034)]
    public void The_papers_rig_gets_Pettigrews_estimate(double frequency, double damping)
    {
        var rig = new Case(Water, new Bundle(BundlePattern.Square, 0.03, 0.045, 3, 5))
        {
            Boundaries = [Shaken("tube_2_3", new(1, 0), frequency)],
        };
        var estimate = Pick(rig, "tube_2_3", "tube_2_3", model: "pettigrew");
        Assert.Equal(1.2775, estimate.Mass, 5e-5);
        Assert.Equal(damping, estimate.Damping, 5e-6);
    }

    // De/D = (0.96 + 0.5 · 1.5) · 1.5 = 2.565, and Sk = 4500.
    [Theory]
    [InlineData(BundlePattern.Triangular)]
    [InlineData(BundlePattern.RotatedTriangular)]
    public void A_triangular_bundle_confines_a_tube_more(BundlePattern pattern)
    {
        var rig = new Case(Water, new Bundle(pattern, 0.03, 0.045, 3, 5)) { Boundaries = [Shaken("tube_2_3", new(1, 0), 5)] };
        var estimate = Pick(rig, "tube_2_3", "tube_2_3", model: "pettigrew");
        Assert.Equal(1.35847, estimate.Mass, 5e-6);
        Assert.Equal(0.04955, estimate.Damping, 5e-6);
    }

    [Fact]
    public void No_form_is_given_where_it_does_not_hold()
    {
        var shaken = Shaken("inner", new(1, 0));
        Assert.Empty(Theory.For(Annulus(shaken, new("outer", new StressFree()))));
        Assert.Empty(Theory.For(Annulus(shaken, new("outer", new Spring(1, 10)))));
        Assert.Empty(Theory.For(new Case(Water, new TubeSet([new("rod", default, 0.03)]) { VesselDiameter = 0.1 })));
        Assert.Equal("potential", Theory.For(Annulus(shaken, new("outer", new Slip()))).Select(c => c.Model).Distinct().Single());
        Assert.Equal((null, "potential"), Theory.For(Annulus()).Select(c => (c.Frequency, c.Model)).Distinct().Single());
    }

    [Fact]
    public void A_wall_that_bends_has_no_form_in_a_run_or_in_a_matrix()
    {
        var rigid = new Oscillating(new(1, 0), 1e-5, 10);
        Case Rod(Oscillating wall) => Annulus(new BoundaryRule("inner", wall));
        var bent = Rod(rigid with { Shape = Formula.Parse("sin(pi*z)") });
        Assert.NotEmpty(Theory.ForMatrix(Rod(rigid), ["inner"], [10]));
        Assert.Empty(Theory.ForMatrix(bent, ["inner"], [10]));
        Assert.Empty(Theory.For(bent));
        Assert.Contains("bends", Theory.Obstacle(bent), StringComparison.Ordinal);
    }
}
