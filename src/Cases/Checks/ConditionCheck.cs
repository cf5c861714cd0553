namespace ParFsi.Cases.Checks;

/// <summary>The values of one <c>[boundary.NAME]</c> table.</summary>
internal static class ConditionCheck
{
    public static void Run(Case problem, BoundaryRule rule)
    {
        var table = $"boundary.{rule.Name}";
        switch (rule.Condition)
        {
            case Oscillating wall:
                problem.Finite($"{table}.direction", wall.Direction);
                problem.Require(wall.Direction.Length > 0, $"{table}.direction", $"must not be zero. [1, 0] is along x.");
                problem.Positive($"{table}.amplitude", wall.Amplitude);
                problem.Positive($"{table}.frequency", wall.Frequency);
                Shape(problem, $"{table}.shape", wall.Shape);
                var longest = 1 / (SettingsCheck.LeastStepsPerPeriod * wall.Frequency);
                problem.Require(
                    !(problem.Time.Step > longest), "time.step",
                    $"{problem.Time.Step} s cannot follow {rule.Name} at {wall.Frequency} Hz. "
                    + $"Take about {0.01 / wall.Frequency:G2} s.");
                break;
            case Moving wall:
                Formulas(problem, $"{table}.displacement", wall.Displacement);
                break;
            case Inflow inlet:
                Formulas(problem, $"{table}.velocity", inlet.Velocity);
                break;
            case Spring spring:
                Mounting(problem, table, spring);
                break;
        }
    }

    public static void Shape(Case problem, string key, Formula? shape)
    {
        if (shape is null)
            return;
        Formulas(problem, key, [shape]);
        problem.Require(
            !shape.UsesTime, key, $"a shape is a formula in x, y and z, without t. For any motion, use type = \"moving\".");
        problem.Require(shape.UsesSpace || shape.Evaluate(default) != 0, key, $"is zero everywhere, so nothing would move.");
    }

    private static void Formulas(Case problem, string key, IReadOnlyList<Formula> formulas)
    {
        foreach (var formula in formulas.Where(formula => !formula.UsesSpace))
        {
            var when = formula.UsesTime ? " at t = 0" : "";
            problem.Require(double.IsFinite(formula.Evaluate(default)), key, $"{formula.Text} is not a finite number{when}.");
        }
    }

    private static void Mounting(Case problem, string table, Spring spring)
    {
        problem.Positive($"{table}.mass", spring.Mass);
        problem.Positive($"{table}.natural_frequency", spring.NaturalFrequency);
        problem.AtLeast($"{table}.damping_ratio", spring.DampingRatio, 0);
        problem.Finite($"{table}.initial_displacement", spring.InitialDisplacement);
        var free = spring.FreeAxes(problem.Geometry);
        problem.Require(
            free.Count > 0 && free.All(axis => axis is >= 0 and < 3) && free.Distinct().Count() == free.Count,
            $"{table}.directions",
            $"list one or more of \"x\", \"y\" and \"z\", each once.");
        for (var axis = 0; axis < 3; axis++)
        {
            problem.Require(
                spring.InitialDisplacement[axis] == 0 || free.Contains(axis), $"{table}.initial_displacement",
                $"the body is not free along {Vec3.AxisName(axis)}. Make that component 0, or add the axis to directions.");
        }
    }
}
