namespace ParFsi.Cases.Checks;

/// <summary>Refuses a run of more steps than the limit, however its duration and its step are given.</summary>
internal static class StepCountCheck
{
    /// <summary>The fewest steps that the keys alone allow, which needs no mesh.</summary>
    public static void Run(Case problem)
    {
        var time = problem.Time;
        problem.AtMost("time.steps", time.Steps ?? 0, Limits.Steps, "steps");
        var isImposed = problem.Boundaries.Any(rule => rule.Condition is Oscillating);
        var frequencies = problem.Boundaries.Select(
            rule => isImposed ? (rule.Condition as Oscillating)?.Frequency : (rule.Condition as Spring)?.NaturalFrequency);
        var (slowest, fastest) = (frequencies.Min() ?? double.PositiveInfinity, frequencies.Max() ?? 0);
        var step = time.Step ?? 1 / (time.StepsPerPeriod * fastest) ?? Math.Min(
            (time.Cfl ?? 1) * time.MaxStep ?? double.PositiveInfinity,
            1 / (SettingsCheck.LeastStepsPerPeriod * (isImposed ? fastest : 0)));
        var (period, ramp) = (1 / slowest, isImposed ? time.RampPeriods ?? 1 : 0);
        Run(problem, time.End ?? time.Periods * period, (ramp + 1) * period, step);
    }

    /// <param name="end">Null for a run that ends once it has settled.</param>
    /// <param name="settling">The least time that settling takes: the ramp and one period.</param>
    /// <param name="step">The longest that the run may take.</param>
    public static void Run(Case problem, double? end, double settling, double step)
    {
        var time = problem.Time;
        if (time.Steady || time.Steps is not null)
            return;
        var duration = end ?? Math.Max(settling, time.AverageFrom ?? 0);
        var count = duration / step;
        if (!(Math.Round(count) > Limits.Steps))
            return;
        (string Key, double? Value)[] keys =
        [
            ("time.periods", time.Periods), ("time.end", time.End), ("time.average_from", time.AverageFrom),
            ("time.ramp_periods", time.RampPeriods), ("time.step", time.Step), ("time.steps_per_period", time.StepsPerPeriod),
            ("time.cfl", time.Cfl), ("time.max_step", time.MaxStep),
        ];
        var given = keys.Where(key => key.Value is not null).Select(key => key.Key).DefaultIfEmpty("time").ToList();
        throw problem.Error(given[0], FormattableString.Invariant(
            $"{duration:G3} s in steps of {step:G3} s or less are {count:G3} steps, more than the limit of {Limits.Steps:N0}. ")
            + $"Shorten the run, or lengthen the step: see {string.Join(" and ", given)}.");
    }
}
