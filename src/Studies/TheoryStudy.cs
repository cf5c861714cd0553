using ParFsi.Analysis;

namespace ParFsi.Studies;

/// <summary>The closed forms that apply to a case, each with its model, and what limits them or why there is none.</summary>
public sealed record TheoryResult(IReadOnlyList<Coefficient> Coefficients, IReadOnlyList<string> Warnings);

/// <summary>Coefficients without a mesh or a solve. It needs no MPI.</summary>
public static class TheoryStudy
{
    public static TheoryResult Run(Case problem)
    {
        CaseCheck.Validate(problem);
        var coefficients = Theory.For(problem);
        if (coefficients.Count == 0)
        {
            var reason = Theory.Obstacle(problem) ?? "Pettigrew's estimate is for one whole tube that moves alone";
            return new([], [$"No closed form applies: {reason}."]);
        }
        return new(
            coefficients,
            HasEnds(problem) ? ["These are the plane values. They leave out the ends, which are not slip walls."] : []);
    }

    /// <summary>Whether the ends of an extrusion keep the flow from being the plane one that the closed forms describe.</summary>
    internal static bool HasEnds(Case problem) =>
        problem.Geometry.Length is not null
        && (problem.ConditionOf("front") is not Slip || problem.ConditionOf("back") is not Slip);
}
