namespace ParFsi.Solver;

/// <summary>A valid case on its distributed mesh.</summary>
/// <param name="Bodies">The bodies in the fluid, as round ones of about their size.</param>
public sealed record Problem(Case Case, Subdomain Domain, Scales Scales, FlowScales Flow, IReadOnlyList<Tube> Bodies)
{
    /// <summary>What holds on each of the domain's boundaries.</summary>
    public IReadOnlyList<Condition> Conditions { get; } = [.. Domain.Boundaries.Select(Case.ConditionOf)];

    /// <summary>The largest imposed displacement, over the reference diameter.</summary>
    internal double Reach => ReachOf(Flow, Scales);

    internal static double ReachOf(FlowScales flow, Scales scales) =>
        flow.Motion.Values.Select(motion => motion.Amplitude).Append(0).Max() / scales.Diameter;

    /// <summary>The bending shape that weighs the modal force on a boundary: its own, or else any other's.</summary>
    public Formula? ShapeOf(int boundary) =>
        (Conditions[boundary] as Oscillating)?.Shape
        ?? Conditions.OfType<Oscillating>().FirstOrDefault(wall => wall.Shape is not null)?.Shape;
}
