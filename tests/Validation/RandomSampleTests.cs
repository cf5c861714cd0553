using System.Numerics;
using ParFsi.Analysis;
using ParFsi.Cases;
using Xunit.Abstractions;

namespace ParFsi.Tests.Validation;

/// <summary>
/// No silent wrong number. Each of a hundred random cases goes through <c>run</c> and <c>matrix</c>, which are compared with the
/// closed form where there is one, and with each other.
/// </summary>
[Trait("Category", "Validation")]
public sealed class RandomSampleTests(ITestOutputHelper output)
{
    private const double Allowed = 0.05, Negligible = 0.01;

    // The rules for doubts and for meshes were shaped on the cases of seeds 1 to 5, so those cannot check them.
    private static readonly int Seed = int.Parse(Environment.GetEnvironmentVariable("PARFSI_SEED") ?? "6", null);

    [Fact]
    public void A_random_case_is_right_or_flagged_and_few_are_flagged()
    {
        var card = new Scorecard(
            output, "100 random cases: the worst entry that is not marked",
            "case | against theory | against matrix | flag");
        var (cases, flagged) = (new RandomCases(Seed), 0);
        for (var index = 0; index < 100; index++)
        {
            var problem = cases.Next();
            var run = Example.Run(problem, $"random/{index}-run");
            var matrix = Example.Matrix(WithAllBodies(problem), $"random/{index}-matrix");
            var flag = run.Warnings.Concat(matrix.Warnings).FirstOrDefault();
            flagged += flag is null ? 0 : 1;
            double?[] errors =
            [
                new[] { run, matrix }.Max(summary => Worst(summary.Coefficients, Exact(summary))),
                run.Motion.Count > 0 ? Decay(run, matrix) : Worst(run.Coefficients, Predicted(problem, run, matrix)),
            ];
            var cells = errors.Select(error => error is { } value ? Scorecard.Error(value, Allowed) : "");
            card.Row($"{index}: {Describe(problem, run)} | {string.Join(" | ", cells)} | {flag?[..Math.Min(flag.Length, 70)]}");
        }
        card.Row($"flagged | | | {Scorecard.Checked($"{flagged}", flagged <= 10)}");
        card.Finish();
    }

    private static string Describe(Case problem, Summary run)
    {
        var motions = problem.Boundaries.Where(rule => rule.Condition.Moves).Select(rule => rule.Condition.GetType().Name);
        return $"{problem.Geometry.GetType().Name}, {run.Dimension}D, {problem.Method.Discretization}, "
            + $"Sk = {run.Scales!.Stokes:G2}, {string.Join(" + ", motions)}";
    }

    private static Case WithAllBodies(Case problem) => problem with
    {
        Matrix = new()
        {
            Bodies = problem.Geometry is Coaxial or Spheres
                ? ["inner", "outer"] : [.. problem.Geometry.Bodies().Select(body => body.Name)],
        },
    };

    private static IEnumerable<Coefficient> Exact(Summary summary) => summary.Theory.Where(entry => entry.Model == "exact");

    /// <summary>The run's entries on the bodies, as sums of the matrix's.</summary>
    private static IEnumerable<Coefficient> Predicted(Case problem, Summary run, Summary matrix)
    {
        var motions = JointMotion.Of(problem, CrossSection.BoundaryNames(problem.Geometry));
        foreach (var entry in run.Coefficients)
        {
            var motion = motions.Single(motion => motion.Name == entry.Moving);
            var terms = (
                from term in matrix.Coefficients
                where term.Frequency == entry.Frequency && motion.Bodies.Contains(term.Moving)
                    && motion.Members(entry.On).Contains(term.On)
                let body = (Oscillating)problem.ConditionOf(term.Moving)
                let share = body.Amplitude / motion.Amplitude * body.Direction.Unit().Dot(motion.DirectionOf(term.Motion))
                    * motion.DirectionOf(entry.Force).Dot(motion.DirectionOf(term.Force))
                select share * new Complex(term.Mass, term.Damping)).ToList();
            if (terms.Count > 0 && terms.Aggregate(Complex.Add) is var sum)
                yield return entry with { Mass = sum.Real, Damping = sum.Imaginary };
        }
    }

    /// <summary>A free decay's frequency and damping ratio against the wet mode's, if it has a ratio.</summary>
    private static double? Decay(Summary run, Summary matrix)
    {
        var motion = run.Motion.Values.Single();
        if (motion.Kind[0] != MotionKind.Free)
            return run.Warnings.Count > 0 ? null : double.PositiveInfinity;
        var mode = matrix.Modes.Single();
        return Math.Max(
            Math.Abs(motion.Frequency[0] / mode.Frequency - 1), Math.Abs(motion.DampingRatio[0] / mode.DampingRatio - 1));
    }

    /// <summary>The largest relative error of a part that is neither marked nor negligible in its column.</summary>
    private static double? Worst(IReadOnlyList<Coefficient> found, IEnumerable<Coefficient> reference)
    {
        var trusted = found.Where(entry => entry.Doubt is null).ToDictionary(Coefficients.Key);
        return (
            from column in reference.GroupBy(entry => (entry.Frequency, entry.Moving, entry.Motion))
            from part in new Func<Coefficient, double>[] { entry => entry.Mass, entry => entry.Damping }
            let largest = column.Max(entry => Math.Abs(part(entry)))
            from right in column
            where Math.Abs(part(right)) >= Negligible * largest && trusted.ContainsKey(right.Key())
            select (double?)Math.Abs(part(trusted[right.Key()]) / part(right) - 1)).Max();
    }
}
