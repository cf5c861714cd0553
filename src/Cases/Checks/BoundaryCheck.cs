using ParFsi.Cases.Keys;

namespace ParFsi.Cases.Checks;

/// <summary>The boundary conditions against the rest of the case, and against the names and dimension of its mesh.</summary>
internal static class BoundaryCheck
{
    public static void Motion(Case problem, BoundaryRule rule)
    {
        if (rule.Condition is Oscillating wall)
        {
            problem.Require(
                !(problem.Time.Step > 1 / (SettingsCheck.LeastStepsPerPeriod * wall.Frequency)), "time.step",
                $"{problem.Time.Step} s cannot follow {rule.Name} at {wall.Frequency} Hz. "
                + $"Take about {0.01 / wall.Frequency:G2} s.");
        }
        if (rule.Condition is Beam beam)
            BeamCheck.Run(problem, $"boundary.{rule.Name}", beam);
        for (var axis = 0; axis < 3 && rule.Condition is Spring spring; axis++)
        {
            problem.Require(
                spring.InitialDisplacement[axis] == 0 || spring.FreeAxes(problem.Geometry)?.Contains(axis) != false,
                $"boundary.{rule.Name}.initial_displacement",
                $"the body is not free along {Vec3.AxisName(axis)}. Make that component 0, or add the axis to directions.");
        }
    }

    public static void Names(Case problem, IReadOnlyList<string> boundaries)
    {
        var given = new HashSet<string>();
        List<string> names = [.. boundaries, .. problem.Groups.Select(group => group.Name)];
        var real = boundaries.ToHashSet();
        foreach (var rule in problem.Boundaries)
        {
            var key = $"boundary.{rule.Name}";
            problem.Require(given.Add(rule.Name), key, $"is given twice.");
            Match(problem, key, rule.Name, names);
            if (rule.Name.AsSpan().ContainsAny('*', '?') && !real.Contains(rule.Name))
                continue;

            // Letter case does not count, which is only safe while it tells no two names apart.
            var alike = boundaries.Where(name => name.Equals(rule.Name, StringComparison.OrdinalIgnoreCase)).ToList();
            var ruled = alike.Count(name => ReferenceEquals(problem.RuleOf(name), rule));
            problem.Require(ruled > 0 || alike.Count == 0, key, $"is given twice, in different letter case.");
            problem.Require(
                ruled < 2, key,
                $"the boundaries {string.Join(" and ", alike)} differ only in letter case. Give each its own table.");
        }
        foreach (var pattern in problem.Matrix.Bodies ?? [])
            Match(problem, "matrix.bodies", pattern, names);
    }

    public static void Vectors(Case problem, int dimension)
    {
        // A plane case stays valid when it is given a length.
        var least = problem.Geometry.Length is null ? dimension : 2;
        foreach (var key in CaseKeys.Dotted(problem))
        {
            switch (key.Value)
            {
                case Vec3 vector:
                    Vector(problem, key.Name, vector, least, dimension);
                    break;
                case IReadOnlyList<Formula> components:
                    Length(problem, key.Name, components.Count, dimension, dimension);
                    break;
                case IReadOnlyList<int> axes when key.Kind.Syntax == Syntax.Axes:
                    problem.Require(dimension == 3 || !axes.Contains(2), key.Name, $"a plane case has no z.");
                    break;
                case IReadOnlyList<MatrixDirection> directions:
                    problem.Require(
                        dimension == 3 || directions.All(direction =>
                            direction is MatrixDirection.X or MatrixDirection.Y or MatrixDirection.Rz),
                        key.Name, $"a plane case has only x, y and rz.");
                    break;
                case IReadOnlyList<Vec3> points:
                    foreach (var point in points)
                        Vector(problem, key.Name, point, dimension, dimension);
                    break;
            }
        }
    }

    /// <summary>Conditions that cannot hold together.</summary>
    public static void Combination(Case problem, IReadOnlyList<string> boundaries)
    {
        var rules = boundaries.Select(problem.RuleOf).OfType<BoundaryRule>().ToList();
        foreach (var end in boundaries.Where(name => name is "front" or "back" && problem.ConditionOf(name) is Beam))
            throw problem.Error($"boundary.{problem.RuleOf(end)!.Name}", $"{end} is an end of the shape, and cannot be a beam.");
        if (rules.Find(rule => rule.Condition is Inflow) is { } inlet)
        {
            var others = boundaries.Where(name => problem.ConditionOf(name) is Wall or Slip);
            problem.Require(
                rules.Exists(rule => rule.Condition.IsOutlet), $"boundary.{inlet.Name}.type",
                $"inflow into a closed domain: the fluid has no way out. "
                + $"Give type = \"outflow\" to another boundary ({Spelling.List(others)}).");
        }
        if (!problem.Time.Steady)
            return;

        // Bodies may vibrate about a steady inflow, in all but a run.
        if (!rules.Exists(rule => rule.Condition is Inflow))
            NothingMoves(problem, rules);
        foreach (var rule in rules)
        {
            problem.Require(
                rule.Condition is not Inflow inflow || !inflow.Velocity.Any(component => component.UsesTime), "time.steady",
                $"the flow cannot be steady, since the velocity at {rule.Name} depends on t. Give end instead.");
        }
    }

    public static void NothingMoves(Case problem, IEnumerable<BoundaryRule> rules)
    {
        foreach (var rule in rules.Where(rule => rule.Condition.Moves))
        {
            throw problem.Error("time.steady",
                $"the flow cannot be steady, since {rule.Name} moves. Give end or periods instead.");
        }
    }

    public static void Match(Case problem, string key, string pattern, IReadOnlyList<string> boundaries)
    {
        if (boundaries.Contains(pattern) || boundaries.Any(name => NamePattern.Matches(pattern, name)))
            return;
        var fault = pattern.AsSpan().ContainsAny('*', '?')
            ? $"the pattern {pattern} matches no boundary"
            : $"there is no boundary {pattern}";
        throw problem.Error(
            key, $"{fault}.{Spelling.Suggest(pattern, boundaries)} The boundaries are {Spelling.List(boundaries)}.");
    }

    private static void Vector(Case problem, string key, Vec3 vector, int least, int dimension)
    {
        // A vector made in code fits any case that has its z.
        Length(
            problem, key, vector.Z != 0 ? 3 : problem.Origin.VectorLengths.GetValueOrDefault(key, dimension), least, dimension);
    }

    private static void Length(Case problem, string key, int length, int least, int dimension) => problem.Require(
        length >= least && length <= dimension, key,
        $"the case is {dimension}D, so a vector has {dimension} components, not {length}."
        + $"{(length > dimension ? " (A decimal comma must be a point.)" : "")}");
}
