using ParFsi.Cases;

namespace ParFsi.Benchmarks;

/// <summary>Everyday cases with their default settings.</summary>
internal static class Speed
{
    public static void Coaxial() => Compare("Coaxial cylinders, ε = 2, Sk = 10⁴, KC = 0.01, on one rank", "run",
        Enum.GetValues<Discretization>().Select(method => (method.Name(), Subjects.Coaxial.With(method), 1)));

    public static void Rig() => Compare("The rig at 20 Hz and KC = 0.1", "run", OnOneAndTwoRanks(Subjects.Rig));

    public static void Matrix() => Compare(
        "The rig's 30 × 30 matrices at 20 Hz, with their error estimate; a step is a column", "matrix",
        OnOneAndTwoRanks(Subjects.AllTubes(Subjects.Rig.Geometry)));

    /// <summary>Both take the same steps, and the imposed frequency is the one that the spring's mesh is sized for.</summary>
    public static void Spring()
    {
        var timed = Subjects.Coaxial.Briefly(600) with { Method = new() { TimeScheme = TimeScheme.Bdf2 } };
        Case With(Condition inner) => timed with { Boundaries = [new("inner", inner)], Time = timed.Time with { Step = 1e-3 } };
        var spring = new Spring(1000 * Math.PI * 0.03 * 0.03 / 4, 10) { InitialDisplacement = new(3e-4, 0) };
        Compare("A tube on springs against an imposed motion", "run",
            [("imposed", With(new Oscillating(Vec3.Axis(0), 3e-4, 10 / Math.Sqrt(2))), 1), ("spring", With(spring), 1)]);
    }

    public static void Turbulent() => Compare("Steady turbulent flow along four tubes; a step is an iteration", "run",
        OnOneAndTwoRanks(Subjects.TubeRow));

    private static (string, Case, int)[] OnOneAndTwoRanks(Case problem) => [("1 rank", problem, 1), ("2 ranks", problem, 2)];

    private static void Compare(string title, string command, IEnumerable<(string Name, Case Case, int Ranks)> variants)
    {
        var table = new Table(
            title, "", "cells", "steps", "iterations a step", "process, s", "loop, s", "step, ms", "cells × steps / s", "m", "c");
        var trials = new List<(string, Trial)>();
        foreach (var (name, problem, ranks) in variants)
        {
            if (new Job(command, problem).On(ranks).Best() is not { Summary: var summary } trial)
                continue;
            string[] own = summary.Coefficients.Count > 0 ? [$"{trial.Own.Mass:F4}", $"{trial.Own.Damping:F5}"] : ["", ""];
            table.Add([
                name, summary.Cells, summary.Steps, summary.IterationsPerStep, trial.Seconds, summary.Seconds,
                1000 * trial.Step, trial.Rate, .. own]);
            trials.Add((name, trial));
        }
        Table.Phases(title, trials);
    }
}
