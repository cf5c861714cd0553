using ParFsi.Cases.Checks;
using ParFsi.Cases.Keys;

namespace ParFsi.Cases;

/// <summary>Refuses a case that makes no physical sense, with an <see cref="InputException"/> that names the key.</summary>
internal static class CaseCheck
{
    /// <summary>All that can be told without a mesh. For a built-in shape, that is everything.</summary>
    public static void Validate(Case problem)
    {
        TableCheck.Run(problem);
        foreach (var key in CaseKeys.Dotted(problem).Where(key => key.Value is not null))
            key.Kind.Check?.Invoke(problem, key.Name, key.Value!);
        SettingsCheck.Run(problem);
        MethodCheck.Run(problem);
        GeometryCheck.Run(problem);
        problem.AtMost(
            "boundary", problem.Boundaries.Count, Limits.BoundaryTables, "tables", "Name many boundaries by one pattern.");
        foreach (var rule in problem.Boundaries)
            BoundaryCheck.Motion(problem, rule);
        StepCountCheck.Run(problem);
        if (CrossSection.Of(problem.Geometry) is not { } section)
            return;
        GeometryCheck.Proportions(problem, section);
        Validate(problem, CrossSection.BoundaryNames(problem.Geometry), problem.Geometry.Dimension!.Value);
        TableCheck.OnWalls(problem);
        BeamCheck.Sections(problem, CrossSection.BoundaryNames(problem.Geometry));
        ClearanceCheck.Run(problem, section);
        GeometryCheck.Probes(problem, section);
    }

    /// <summary>The rest, once the mesh has given its boundaries and dimension.</summary>
    public static void Validate(Case problem, IReadOnlyList<string> boundaries, int dimension)
    {
        GroupCheck.Run(problem, boundaries);
        BoundaryCheck.Names(problem, boundaries);
        BoundaryCheck.Vectors(problem, dimension);
        BoundaryCheck.Combination(problem, boundaries);
    }

    /// <summary>What a run in time needs besides, given the condition on each boundary.</summary>
    public static void ValidateRun(Case problem, IReadOnlyList<Condition> conditions)
    {
        var (time, isShaken) = (problem.Time, problem.Base.Acceleration is not null);
        if (time.Steady)
            BoundaryCheck.NothingMoves(problem, problem.Boundaries.Where(rule => conditions.Contains(rule.Condition)));
        problem.Require(
            conditions.Any(condition => condition.Drives) || isShaken, "boundary",
            $"nothing moves and nothing flows in. Give a boundary the type oscillating, moving, spring or inflow.");
        problem.Require(
            !problem.HasBeams || problem.IsDriven, "boundary",
            $"nothing sets the beams in motion. Give one an initial_displacement, or shake the [base]. "
            + $"'parfsi matrix' gives their wet modes.");
        problem.Require(
            conditions.Any(condition => condition is Oscillating || condition.IsFree)
                || time is { Periods: null, StepsPerPeriod: null },
            time.Periods is null ? "time.steps_per_period" : "time.periods",
            $"no boundary has a frequency. Give end and step, in seconds.");
        problem.Require(
            (!isShaken && !conditions.Any(condition => condition is Moving))
                || time is not { End: null, Periods: null, Steps: null } || problem.TablesEnd is not null,
            "time.end", $"{(isShaken ? "a shaken base" : "a moving boundary")} needs the time at which the run ends.");
    }
}
