using ParFsi.Cases;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>The paper's rig, and bundles that are far tighter or larger.</summary>
[Trait("Category", "Validation")]
public class BundleTests(ITestOutputHelper output)
{
    private const string Rig = "study-2/pressure.toml", Tube = "tube_2_3";

    private static ReferenceRow Finite => ReferenceTable.Read("rig").Single(row => row["kc"] > 0);

    [Fact]
    public void The_rig_meets_its_reference_and_stays_periodic_for_twenty_periods()
    {
        var card = new Scorecard(output, "The rig at 20 Hz and KC = 0.1");
        var (settled, run) = (Example.Run(Rig, "rig", "time.periods="), Example.Run(Rig, "rig-long", "time.periods=21"));
        foreach (var (label, found) in new[] { ("once settled", settled.Self(Tube)), ("in period 20", run.Self(Tube)) })
        {
            card.Compare($"m {label}", found.Mass, Finite["m"], 0.003);
            card.Compare($"c {label}", found.Damping, Finite["c"], 0.03);
        }
        var late = run.Periods.Skip(4).Select(period => period.Coefficients.Single()).ToList();
        double Range(Func<Coefficient, double> part) => 100 * (late.Max(part) / late.Min(part) - 1);
        card.Require("range of m over periods 5 to 20, in %", Range(entry => entry.Mass), most: 0.05);
        card.Require("range of c over periods 5 to 20, in %", Range(entry => entry.Damping), most: 1);
        var force = run.Forces[Tube];
        card.Require("peak lift over peak force", Math.Max(force.Max[1], -force.Min[1]) / force.Max[0], most: 1e-3);
        card.Finish(settled, run);
    }

    [Fact]
    public void Fve_agrees_on_the_rig()
    {
        var card = new Scorecard(output, "The rig at 20 Hz and KC = 0.1, by fve");
        var run = Example.Run(Rig, "rig-fve", "time.periods=", "method.discretization=fve");
        card.Compare("m", run.Self(Tube).Mass, Finite["m"], 0.01);
        card.Compare("c", run.Self(Tube).Damping, Finite["c"], 0.1);
        card.Finish(run);
    }

    [Fact]
    public void The_matrix_meets_the_rigs_linear_values()
    {
        var (accuracy, rows) = (new Accuracy(0.0015, 0.01), ReferenceTable.Read("rig").FindAll(row => row["kc"] == 0));
        var card = new Scorecard(output, $"The rig by matrix, within {accuracy}", "Hz | m | c | error of m | error of c");
        var frequencies = $"matrix.frequencies=[{string.Join(", ", rows.Select(row => row["frequency"]))}]";
        var matrix = Example.Matrix(Rig, "rig-matrix", frequencies, "matrix.bodies=tube_*");
        foreach (var row in rows)
        {
            var found = matrix.Entry(Tube, Tube, row["frequency"]);
            card.Row($"{row["frequency"]} | {found.Mass:F4} | {found.Damping:F5} | {accuracy.Of(found, row["m"], row["c"])}");
        }
        card.Finish(matrix);
    }

    [Fact]
    public void A_thousand_tubes_meet_the_multipole_expansion()
    {
        var matrix = Example.Matrix(Problems.Shaken(Square(1.5, 25, 40), "tube_13_20", 1e4, 1e-4), "thousand-tubes");
        var (card, found) = (new Scorecard(output, "1,000 tubes, P/D = 1.5, Sk = 10,000"), matrix.Self("tube_13_20"));
        var exact = Multipoles.Own(1.5, 25, 40, 20, 1e4);
        card.Compare("m", found.Mass, exact.Real, Accuracy.Plane.Mass);
        card.Compare("c", found.Damping, -exact.Imaginary, Accuracy.Plane.Damping);
        card.Require($"estimated error of m = {found.Mass:F4}, in %", 100 * found.MassError!.Value / found.Mass, most: 0.1);
        card.Require(
            $"estimated error of c = {found.Damping:F5}, in %", 100 * found.DampingError!.Value / found.Damping, most: 0.5);
        card.Finish(matrix);
    }

    [Fact]
    public void Narrow_gaps_agree_with_a_mesh_twice_as_fine()
    {
        var card = new Scorecard(
            output, $"9 tubes, within {Accuracy.Plane}", "P/D | Sk | cells | m | c | difference in m | difference in c");
        foreach (var (pitch, stokes) in new[] { (1.02, 10), (1.02, 100), (1.02, 1e4), (1.02, 1e6), (1.05, 10), (1.1, 10) })
        {
            var problem = Problems.Shaken(Square(pitch, 3, 3), "tube_2_2", stokes, 1e-4) with { Matrix = Problems.OneSolve };
            var usual = Example.Matrix(problem, "tight");
            var fine = Example.Matrix(problem with { Mesh = new() { Refinement = 2 } }, "tight-fine").Self("tube_2_2");
            var found = usual.Self("tube_2_2");
            card.Row(
                $"{pitch} | {stokes:N0} | {usual.Cells:N0} | {found.Mass:G5} | {found.Damping:G5} | "
                + Accuracy.Plane.Of(found, fine.Mass, fine.Damping));
        }
        card.Finish();
    }

    private static Bundle Square(double pitch, int columns, int rows) =>
        new(BundlePattern.Square, Problems.Diameter, pitch * Problems.Diameter, columns, rows) { HalfTubes = true };
}
