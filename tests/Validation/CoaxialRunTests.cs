using ParFsi.Analysis;
using ParFsi.Cases;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>Coaxial cylinders simulated in time, with only the physics given.</summary>
[Trait("Category", "Validation")]
public class CoaxialRunTests(ITestOutputHelper output)
{
    [Fact]
    public void Taylor_Hood_meets_the_exact_table() =>
        MeetTable(Discretization.TaylorHood, Accuracy.Plane, ReferenceTable.Read("coaxial"));

    [Fact]
    public void Fve_meets_the_exact_table_over_the_papers_range() =>
        MeetTable(Discretization.Fve, new(0.002, 0.02), ReferenceTable.Read("coaxial").Where(row => row["stokes"] <= 1e4));

    [Fact]
    public void Other_gaps_and_Stokes_numbers_meet_the_closed_form()
    {
        // The corners of the range, from a gap of 2% of the diameter to a far wall, and then points anywhere in it.
        var random = new Random(3);
        double Between(double least, double most) => least * Math.Pow(most / least, random.NextDouble());
        (double Ratio, double Stokes)[] points =
        [
            (1.04, 10), (1.04, 1e4), (1.04, 1e6), (20, 10), (20, 1e6),
            .. Enumerable.Range(0, 9).Select(_ => (Math.Round(1 + Between(0.04, 9), 2), Math.Round(Between(10, 1e6)))),
        ];
        var card = new Scorecard(output, $"Off the table, within {Accuracy.Plane}", "ε | Sk | cells | m | c");
        foreach (var (ratio, stokes) in points.Order())
        {
            var run = Example.Run(Problems.Coaxial(ratio, stokes, Math.Min(0.01, 0.005 * (ratio - 1))), "coaxial-other");
            var errors = Accuracy.Plane.Of(run.Self(), Concentric.Exact(2, ratio, stokes));
            card.Row($"{ratio} | {stokes:N0} | {run.Cells:N0} | {errors}");
        }
        card.Finish();
    }

    [Fact]
    public void Finite_amplitudes_meet_their_references()
    {
        var accuracy = new Accuracy(0.003, 0.01);
        var card = new Scorecard(output, $"ε = 2, within {accuracy}", "Sk | KC | m | c | error of m | error of c");
        foreach (var row in ReferenceTable.Read("coaxial-finite"))
        {
            var found = Example.Run(Problems.Coaxial(2, row["stokes"], row["kc"]), "coaxial-finite").Self();
            card.Row(
                $"{row["stokes"]:N0} | {row["kc"]} | {found.Mass:F4} | {found.Damping:G4} | "
                    + $"{accuracy.Of(found, row["m"], row["c"])}");
        }
        card.Finish();
    }

    private void MeetTable(Discretization method, Accuracy accuracy, IEnumerable<ReferenceRow> table)
    {
        var card = new Scorecard(
            output, $"{method} in time, within {accuracy}", "ε | Sk | cells | moving | self m | self c | cross m | cross c");
        foreach (var row in table)
        {
            foreach (var (moving, still) in new[] { ("inner", "outer"), ("outer", "inner") })
            {
                // The table is for a vanishing amplitude, which a narrow gap is the first to notice.
                var problem = Problems.Coaxial(row["eps"], row["stokes"], row["eps"] < 1.5 ? 0.002 : 0.01, moving);
                var run = Example.Run(problem with { Method = new() { Discretization = method } }, "coaxial-table");
                card.Row(
                    $"{row["eps"]} | {row["stokes"]:N0} | {run.Cells:N0} | {moving} | "
                    + $"{accuracy.Of(run.Self(moving), row[$"m_{moving}"], row[$"c_{moving}"])} | "
                    + accuracy.Of(run.Entry(moving, still), row["m_cross"], row["c_cross"]));
            }
        }
        card.Finish();
    }
}
