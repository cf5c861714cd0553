using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.IO.Results;
using ParFsi.Studies;
using ParFsi.Tests.Results;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>What the pages of the examples claim, from the commands that they give.</summary>
[Trait("Category", "Validation")]
public class WorkedExampleTests(ITestOutputHelper output)
{
    [Fact]
    public void Study_1_runs_from_one_command_and_keeps_scale_and_symmetry()
    {
        var (card, sweep) = (new Scorecard(output, "Study 1"), Study("study-1"));
        var (exact, sizes) = (Concentric.Exact(2, 2, 1e4), sweep("scale").ConvertAll(point => point.Self()));
        card.Compare("m, ε = 2, Sk = 10,000", sweep("case")[^1].Self().Mass, exact.Real, Accuracy.Plane.Mass);
        card.Compare("c, ε = 2, Sk = 10,000", sweep("case")[^1].Self().Damping, -exact.Imaginary, Accuracy.Plane.Damping);
        card.Compare("m at D = 1 mm, against 1 m", sizes[0].Mass, sizes[^1].Mass, 1e-5);
        card.Compare("c at D = 1 mm, against 1 m", sizes[0].Damping, sizes[^1].Damping, 1e-4);
        var (outward, inward) = (sweep("symmetry")[0].Entry("inner", "outer"), sweep("symmetry")[1].Entry("outer", "inner"));
        card.Compare("cross m, outer against inner moving", inward.Mass, outward.Mass, Accuracy.Plane.Mass);
        card.Compare("cross c, outer against inner moving", inward.Damping, outward.Damping, Accuracy.Plane.Damping);
        card.Finish();
    }

    [Fact]
    public void Study_2_runs_from_one_command_and_far_ends_do_not_matter()
    {
        var (card, sweep) = (new Scorecard(output, "Study 2, with a margin of 5 diameters"), Study("study-2"));
        var (closed, free) = (sweep("margins")[4].Self("tube_2_3"), sweep("margins")[9].Self("tube_2_3"));
        card.Compare("m, zero stress against walls", free.Mass, closed.Mass, Accuracy.Plane.Mass);
        card.Compare("c, zero stress against walls", free.Damping, closed.Damping, Accuracy.Plane.Damping);
        card.Finish();
    }

    [Fact]
    public void Confocal_ellipses_have_the_added_mass_of_potential_flow()
    {
        // With semi-axes a and b, and s the ratio of the two sums a + b:
        // m = (s² + 1)/(s² − 1) times b/a along a, and a/b along b.
        var card = new Scorecard(output, "Confocal ellipses, inviscid");
        var matrix = Example.Matrix("own-mesh/case.toml", "own-mesh", "matrix.frequencies=[]");
        foreach (var entry in matrix.Coefficients.Where(entry => entry.Motion == entry.Force))
            card.Compare(
                $"m along {entry.Motion}", entry.Mass, 5.0 / 3 * (entry.Motion == "x" ? 0.6 : 1 / 0.6), Accuracy.Plane.Mass);
        card.Finish(matrix);
    }

    [Fact]
    public void The_synthetic_record_gives_back_its_coefficients()
    {
        using var scratch = new Scratch();
        var record = Command.Run(1, scratch.Folder, Readers.Python, Example.Source("measured-signal/make_record.py"))
            .Expect(0).Output;
        var found = FitStudy.Run(scratch.Write("synthetic.csv", record), new(0.03, 1000) { Length = 0.3, TubeMass = 0.4 })
            .Coefficient;
        var card = new Scorecard(output, "A synthetic record");
        card.Compare("m", found.Mass, 1.25, 0.001);
        card.Compare("c", found.Damping, 0.025, 0.02);
        card.Finish();
    }

    /// <summary>Runs a study's script, and gives the points of each of its sweeps by name.</summary>
    private static Func<string, List<Summary>> Study(string name)
    {
        using var process = Command.Start(
            1, Command.Repository, "env", $"PARFSI={Command.Program}",
            Example.Source($"{name}/run.sh"), Example.Results(name), "--overwrite");
        Command.Finish(process, minutes: 60).Expect(0);
        return sweep => [.. SweepFiles.Read(Path.Combine(Example.Results(name), sweep)).Points.Select(point => point.Summary!)];
    }
}
