using ParFsi.Analysis;

namespace ParFsi.Studies;

/// <summary>The closed forms that apply to a case, each with its model, and what limits them or why there is none.</summary>
public sealed record TheoryResult(IReadOnlyList<Coefficient> Coefficients, IReadOnlyList<string> Warnings)
{
    /// <summary>For free tubes in a bundle, unless the flow is along them.</summary>
    public ConnorsCriterion? Connors { get; init; }

    /// <summary>Of the tube that this rule finds unstable first.</summary>
    public StillFluidEstimate? StillFluid { get; init; }
}

/// <summary>Coefficients and design rules without a mesh or a solve. It needs no MPI.</summary>
public static class TheoryStudy
{
    public static TheoryResult Run(Case problem)
    {
        CaseCheck.Validate(problem);
        var coefficients = Theory.For(problem);
        var tube = problem.Geometry is Bundle bundle ? Connors.StillFluid(problem, bundle.Diameters.Keys) : null;
        return new(coefficients, [.. Warnings(problem, coefficients.Count > 0, tube is not null)])
        {
            Connors = tube is null ? null : Connors.Of(problem, InflowSpeed.Across(problem) * InflowSpeed.Approach(problem)),
            StillFluid = tube,
        };
    }

    /// <summary>Whether the ends of an extrusion keep the flow from being the plane one that the closed forms describe.</summary>
    internal static bool HasEnds(Case problem) =>
        problem.Geometry.Length is not null
        && (problem.ConditionOf("front") is not Slip || problem.ConditionOf("back") is not Slip);

    private static IEnumerable<string> Warnings(Case problem, bool hasCoefficients, bool hasConnors)
    {
        if (!hasCoefficients)
        {
            var reason = Theory.Obstacle(problem) ?? "Pettigrew's estimate is for one whole tube that moves alone";
            yield return hasConnors
                ? $"Connors' criterion comes without a table of added mass and damping: {reason}."
                : $"No closed form applies: {reason}.";
        }
        else if (HasEnds(problem))
        {
            yield return "These are the plane values. They leave out the ends, which are not slip walls.";
        }
        if (!hasConnors && problem.Geometry is Bundle && problem.Boundaries.Any(rule => rule.Condition is Inflow))
            yield return "Connors' criterion needs whole tubes on springs or beams, in a flow across them.";
    }
}
