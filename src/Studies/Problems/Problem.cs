using ParFsi.Meshing;
using ParFsi.Partition;

namespace ParFsi.Studies.Problems;

/// <summary>A valid case on its distributed mesh.</summary>
/// <param name="Bodies">The bodies in the fluid, as round ones of about their size.</param>
internal sealed record Problem(Case Case, Subdomain Domain, Scales Scales, FlowScales Flow, IReadOnlyList<Tube> Bodies)
{
    /// <summary>What holds on each of the domain's boundaries.</summary>
    public IReadOnlyList<Condition> Conditions { get; } = [.. Domain.Boundaries.Select(Case.ConditionOf)];

    /// <summary>Of each wall and each group.</summary>
    public IReadOnlyDictionary<string, BodyFrame> Frames { get; init; } = new Dictionary<string, BodyFrame>();

    /// <summary>That of the case. The domain of an extruded one may be its section alone.</summary>
    public int Dimension => Case.Geometry.Dimension ?? Domain.Dimension;

    /// <summary>That of the largest body, or else the reference one.</summary>
    public double BodyDiameter => Bodies.Select(body => body.Diameter).DefaultIfEmpty(Scales.Diameter).Max();

    /// <summary>The vectors whose products with the force on a body are its drag and lift numbers; null if it has none.</summary>
    public (Vec3 Drag, Vec3 Lift)? DragAndLift(string name)
    {
        if (Scales.Velocity is not { } speed || Flow.Inflow!.Direction is not { Length: > 0 } along
            || !Bodies.Any(body => body.Name == name || Case.GroupOf(body.Name)?.Name == name))
            return null;
        var across = Vec3.Axis(2).Cross(along) is { Length: > 0 } normal ? normal.Unit() : Vec3.Axis(1);
        var unit = Scales.Density * speed * speed * Scales.FrontalArea!.Value / 2;
        return (along / unit, across / unit);
    }

    /// <summary>Null but for a cross-flow between the sides of a bundle, with room before and behind it.</summary>
    /// <param name="drag">The mean force along y on a wall, as results give it.</param>
    /// <param name="factor">On the inflow.</param>
    public PressureLoss? PressureLoss(Func<string, double> drag, double factor = 1)
    {
        if (Case.Geometry is not Bundle { ShellDiameter: null, Margin: not 0 } bundle
            || Scales.GapVelocity * factor is not (> 0 and var speed)
            || Case.ConditionOf("sides").IsOpen || !Case.ConditionOf("bottom").IsOpen || !Case.ConditionOf("top").IsOpen)
            return null;
        var loss = (Flow.Inflow!.Direction.Y < 0 ? -1 : 1)
            * Domain.Boundaries.Where(name => !Case.ConditionOf(name).IsOpen).Sum(drag)
            / (2 * bundle.Walls().Upper.X * (bundle.Length ?? 1));
        return new(loss, loss / bundle.Rows / (Scales.Density * speed * speed / 2));
    }

    /// <summary>The groups of walls, without those of openings.</summary>
    public List<Body> Groups => Body.Of(Case, Domain.Boundaries).FindAll(body => body.IsGroup && !body.Condition.IsOpen);
}
