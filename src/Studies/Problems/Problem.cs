using ParFsi.Partition;

namespace ParFsi.Studies.Problems;

/// <summary>A valid case on its distributed mesh.</summary>
/// <param name="Bodies">The bodies in the fluid, as round ones of about their size.</param>
internal sealed record Problem(Case Case, Subdomain Domain, Scales Scales, FlowScales Flow, IReadOnlyList<Tube> Bodies)
{
    /// <summary>What holds on each of the domain's boundaries.</summary>
    public IReadOnlyList<Condition> Conditions { get; } = [.. Domain.Boundaries.Select(Case.ConditionOf)];
}
