namespace ParFsi.Cases.Checks;

/// <summary>The tables that hold only numbers.</summary>
internal static class SettingsCheck
{
    /// <summary>Fewer cannot follow a sine.</summary>
    public const int LeastStepsPerPeriod = 8;

    public static void Run(Case problem)
    {
        problem.Positive("fluid.density", problem.Fluid.Density);
        problem.Positive("fluid.kinematic_viscosity", problem.Fluid.KinematicViscosity);

        problem.Positive("mesh.refinement", problem.Mesh.Refinement);
        problem.Positive("mesh.size", problem.Mesh.Size);
        problem.Positive("mesh.wall_size", problem.Mesh.WallSize);
        problem.AtLeast("mesh.growth", problem.Mesh.Growth, 1);
        problem.AtLeast("mesh.splits", problem.Mesh.Splits, 0);

        Time(problem, problem.Time);

        problem.AtLeast("output.fields_every", problem.Output.FieldsEvery, 0);
        problem.AtLeast("output.checkpoint_every", problem.Output.CheckpointEvery, 0);
        problem.AtMost("output.probes", problem.Output.Probes.Count, Limits.Probes, "probes", "Write fields instead.");
        foreach (var probe in problem.Output.Probes)
            problem.Finite("output.probes", probe);

        problem.Positive("reference.diameter", problem.Reference.Diameter);
        problem.Positive("reference.volume", problem.Reference.Volume);
        problem.Positive("reference.velocity", problem.Reference.Velocity);

        Matrix(problem, problem.Matrix);
    }

    private static void Time(Case problem, TimeSettings time)
    {
        problem.Positive("time.periods", time.Periods);
        problem.Positive("time.end", time.End);
        problem.AtLeast("time.steps", time.Steps, 1);
        problem.AtLeast("time.steps_per_period", time.StepsPerPeriod, LeastStepsPerPeriod);
        problem.Positive("time.step", time.Step);
        problem.Positive("time.cfl", time.Cfl);
        problem.Positive("time.max_step", time.MaxStep);
        problem.AtLeast("time.ramp_periods", time.RampPeriods, 0);
        problem.AtLeast("time.average_from", time.AverageFrom, 0);

        OnlyOne(
            problem, "duration", ("periods", time.Periods), ("end", time.End), ("steps", time.Steps),
            ("steady", time.Steady ? 1 : null));
        OnlyOne(
            problem, "step", ("steps_per_period", time.StepsPerPeriod), ("step", time.Step),
            time.Cfl is null ? ("max_step", time.MaxStep) : ("cfl", time.Cfl));

        problem.Require(
            !(time.Step > time.End), "time.step", $"{time.Step} s is longer than the run, which ends at {time.End} s.");
        var end = time.End ?? time.Periods / SoleFrequency(problem);
        problem.Require(
            !(time.AverageFrom >= end), "time.average_from",
            $"{time.AverageFrom} s is not before the end of the run, at {end:G6} s.");
    }

    private static double? SoleFrequency(Case problem)
    {
        var moving = problem.Boundaries.Select(rule => rule.Condition).Where(condition => condition.Moves).ToList();
        return moving is [Oscillating first, ..]
            && moving.TrueForAll(other => (other as Oscillating)?.Frequency == first.Frequency)
            && first.Frequency > 0
            ? first.Frequency
            : null;
    }

    private static void OnlyOne(Case problem, string what, params ReadOnlySpan<(string Key, double? Value)> keys)
    {
        string? first = null;
        foreach (var (key, value) in keys)
        {
            if (value is null)
                continue;
            problem.Require(
                first is null, $"time.{key}",
                $"time.{first} already sets the {what}. Keep one of the two (--set time.{first}= removes that one).");
            first = key;
        }
    }

    private static void Matrix(Case problem, MatrixSettings matrix)
    {
        problem.Require(matrix.Bodies is not [], "matrix.bodies", $"the list is empty. Name a body, or leave the key out.");
        var frequencies = matrix.Frequencies ?? [];
        problem.AtMost("matrix.frequencies", frequencies.Count, Limits.Frequencies, "frequencies", "Each takes its own solve.");
        for (var i = 0; i < frequencies.Count; i++)
        {
            problem.Positive("matrix.frequencies", frequencies[i]);
            for (var j = 0; j < i; j++)
                problem.Require(frequencies[j] != frequencies[i], "matrix.frequencies", $"{frequencies[i]} is listed twice.");
        }
        problem.Positive("matrix.tolerance", matrix.Tolerance);
        problem.Require(
            matrix.Tolerance is null || matrix.ErrorEstimate, "matrix.tolerance", $"cannot be met with error_estimate = false.");
        ConditionCheck.Shape(problem, "matrix.shape", matrix.Shape);
    }
}
