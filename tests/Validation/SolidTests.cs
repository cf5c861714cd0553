using ParFsi.Analysis;
using ParFsi.Cases;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>Three dimensions: spheres, an extruded annulus and a bending rod.</summary>
[Trait("Category", "Validation")]
public class SolidTests(ITestOutputHelper output)
{
    private static ReferenceRow Sphere(double stokes) => ReferenceTable.Read("spheres").Single(row => row["stokes"] == stokes);

    [Fact]
    public void The_matrix_of_spheres_meets_the_closed_form()
    {
        var card = new Scorecard(output, $"Spheres by matrix, within {Accuracy.Solid}", "Sk | m | c | error of m | error of c");
        var matrix = Example.Matrix("spheres/case.toml", "spheres");
        foreach (var row in ReferenceTable.Read("spheres"))
        {
            var found = matrix.Entry("inner", "inner", row["stokes"] / 10);
            card.Row($"{row["stokes"]:N0} | {found.Mass:F4} | {found.Damping:F4} | "
                + $"{Accuracy.Solid.Of(found, row["m_inner"], row["c_inner"])}");
        }
        card.Finish(matrix);
    }

    [Fact]
    public void A_run_of_spheres_meets_the_closed_form()
    {
        var (card, run) = (new Scorecard(output, "Spheres in time, Sk = 100"), Example.Run("spheres/case.toml", "spheres-run"));
        card.Compare("m", run.Self().Mass, Sphere(100)["m_inner"], Accuracy.Solid.Mass);
        card.Compare("c", run.Self().Damping, Sphere(100)["c_inner"], Accuracy.Solid.Damping);
        card.Finish(run);
    }

    [Fact]
    public void Fve_converges_to_the_closed_form_of_spheres()
    {
        var (card, exact) = (new Scorecard(output, "Spheres by fve, Sk = 100"), Sphere(100));
        Summary At(double refinement) => Example.Matrix(
            Problems.Spheres(2, 100).ByFve() with { Mesh = new() { Refinement = refinement }, Matrix = Problems.OneSolve },
            "spheres-fve");

        // Coarser meshes than these are too far off for their errors to follow the order.
        var (coarse, fine) = (At(0.75), At(1.5));

        // The finer may be as far off as any damping in 3D, and the coarser four times as far.
        foreach (var (matrix, tolerance) in new[] { (coarse, 4 * Accuracy.Solid.Damping), (fine, Accuracy.Solid.Damping) })
        {
            card.Compare($"m, {matrix.Cells:N0} cells", matrix.Self().Mass, exact["m_inner"], tolerance);
            card.Compare($"c, {matrix.Cells:N0} cells", matrix.Self().Damping, exact["c_inner"], tolerance);
        }
        double Error(Summary matrix) =>
            double.Hypot(matrix.Self().Mass - exact["m_inner"], matrix.Self().Damping - exact["c_inner"]);
        card.Require("order", Math.Log2(Error(coarse) / Error(fine)), least: 1.7);
        double Limit(Func<Coefficient, double> part) => (4 * part(fine.Self()) - part(coarse.Self())) / 3;
        card.Compare("m, extrapolated at second order", Limit(entry => entry.Mass), exact["m_inner"], Accuracy.Solid.Mass);
        card.Compare("c, extrapolated at second order", Limit(entry => entry.Damping), exact["c_inner"], Accuracy.Solid.Damping);
        card.Finish(coarse, fine);
    }

    [Fact]
    public void An_extruded_annulus_with_slip_ends_gives_the_plane_coefficients()
    {
        var card = new Scorecard(output, $"Extruded annulus, within {Accuracy.Solid}", "command | ε | Sk | cells | m | c");
        foreach (var (isRun, ratio, stokes) in new[] { (false, 1.25, 1e2), (false, 2.0, 1e4), (true, 2.0, 1e3) })
        {
            var plane = Problems.Coaxial(ratio, stokes, 0.002);
            var problem = plane with
            {
                Geometry = plane.Geometry with { Length = 2 * Problems.Diameter },
                Boundaries = [.. plane.Boundaries, new("front", new Slip()), new("back", new Slip())],
            };
            var found = isRun ? Example.Run(problem, "extruded") : Example.Matrix(problem, "extruded");
            var errors = Accuracy.Solid.Of(found.Self(), Concentric.Exact(2, ratio, stokes));
            card.Row($"{found.Command} | {ratio} | {stokes:N0} | {found.Cells:N0} | {errors}");
        }
        card.Finish();
    }

    [Fact]
    public void The_modal_mass_of_a_bending_rod_tends_to_the_plane_value()
    {
        var card = new Scorecard(
            output, "A pinned rod, ε = 1.25, Sk = 1000",
            "L/D | cells | m | c | error of m | error of c | inviscid m | its error");
        var (plane, shorter) = (Concentric.Exact(2, 1.25, 1000), 0.0);
        var viscous = Example.Sweep("bending-rod/case.toml", "bending-rod").Points;
        var inviscid = Example.Sweep("bending-rod/case.toml", "bending-rod-inviscid", "matrix.frequencies=[]").Points;
        foreach (var (point, ideal) in viscous.Zip(inviscid, (point, ideal) => (point, ideal.Summary!.Self().Mass)))
        {
            var (found, length) = (point.Summary!.Self(), double.Parse(point.Values[0], null) / point.Summary!.Scales!.Diameter);
            card.Row(
                $"{length:G3} | {point.Summary.Cells:N0} | {Scorecard.Checked($"{found.Mass:F4}", found.Mass > shorter)} | "
                + $"{found.Damping:F4} | {Accuracy.Solid.Of(found, PinnedRod.Viscous(1.25, length, 1000))} | "
                + $"{ideal:F4} | {Scorecard.Error(ideal / PinnedRod.Inviscid(1.25, length) - 1, Accuracy.Solid.Mass)}");
            shorter = found.Mass;
        }
        card.Row($"the longest, against the plane | | | | {Accuracy.Solid.Of(viscous[^1].Summary!.Self(), plane)} | |");
        card.Finish();
    }
}
