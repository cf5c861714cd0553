using ParFsi.Analysis;
using ParFsi.Cases;

namespace ParFsi.Benchmarks;

/// <summary>What accuracy costs: the coaxial case against its exact solution, as mesh and step are refined together.</summary>
internal static class Accuracy
{
    public static void Refine(Discretization method, double[] refinements)
    {
        // The exact solution is for a vanishing amplitude, and KC = 0.01 would show in the finest runs.
        var wall = (Oscillating)Subjects.Coaxial.ConditionOf("inner");
        var problem =
            Subjects.Coaxial.With(method) with { Boundaries = [new("inner", wall with { Amplitude = wall.Amplitude / 10 })] };
        var exact = Theory.For(problem).First(entry => entry is { Model: "exact", On: "inner" } && entry.Force == entry.Motion);
        var table = new Table(
            $"Error against time, {method.Name()}: ε = 2, Sk = 10⁴, KC = 0.001, on one rank",
            "refinement", "cells", "unknowns", "steps", "process, s", "loop, s", "error of m", "error of c");
        foreach (var refinement in refinements)
        {
            if (new Job("run", problem.Refined(refinement)).Best() is not { Summary: var summary } trial)
                continue;
            table.Add(
                refinement, summary.Cells, summary.Unknowns, summary.Steps, trial.Seconds, summary.Seconds,
                Error(trial.Own.Mass, exact.Mass), Error(trial.Own.Damping, exact.Damping));
        }
    }

    private static string Error(double value, double exact) => $"{100 * (value / exact - 1):+0.0000;−0.0000}%";
}
