namespace ParFsi.Cases.Checks;

/// <summary>Refuses what the chosen discretisation cannot do.</summary>
internal static class MethodCheck
{
    public static void Run(Case problem)
    {
        Turbulence(problem);
        if (problem.Method.Discretization != Discretization.Fve)
            return;
        var beam = problem.Boundaries.FirstOrDefault(rule => rule.Condition is Beam);

        // Its stress lacks the part that a turning wall adds.
        (bool IsAsked, string Key, string What)[] lacking =
        [
            (problem.Method.Turbulence is not null, "method.turbulence", "a turbulence model"),
            (beam is not null, $"boundary.{beam?.Name}.type", "beams"),
            (problem.Base.Acceleration is not null, "base.acceleration", "a shaken base"),
            (problem.Matrix.Span == SpanMethod.Fourier, "matrix.span", "waves along z"),
            (problem.Matrix.Directions?.Any(direction => direction >= MatrixDirection.Rx) == true, "matrix.directions",
                "rotations"),
            (problem.Output.Torques && problem.Boundaries.Any(rule => rule.Condition.Deforms), "output.torques",
                "the torque on a wall that bends or turns"),
        ];
        foreach (var (isAsked, key, what) in lacking)
            problem.Require(!isAsked, key, $"fve does not have {what}. Use discretization = \"taylor-hood\", the default.");
    }

    private static void Turbulence(Case problem)
    {
        var stirred = problem.Boundaries.FirstOrDefault(rule => rule.Condition is Inflow { EddyViscosityRatio: not null });
        problem.Require(
            stirred is null || problem.Method.Turbulence is not null, $"boundary.{stirred?.Name}.eddy_viscosity_ratio",
            $"only a turbulence model has a use for it. Set turbulence = \"spalart-allmaras\" in [method], or leave it out.");
        if (problem.Method is not { Turbulence: not null, Discretization: Discretization.TaylorHood })
            return;
        problem.Require(
            problem.Boundaries.Any(rule => rule.Condition is Inflow inflow && inflow.Flows), "method.turbulence",
            $"the model takes its eddy viscosity from an inflow, and nothing flows in. Leave the key out.");
        problem.Require(
            problem.Method.LinearSolver != LinearSolver.Multigrid, "method.linear_solver",
            $"multigrid does not converge on the thin cells of a turbulent wall layer. Leave the key out.");
    }
}
