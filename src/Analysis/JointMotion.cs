using ParFsi.Cases;

namespace ParFsi.Analysis;

/// <summary>
/// The bodies that oscillate at one frequency, which coefficients report as one motion. Its displacement
/// X = <see cref="Amplitude"/> · sin Ωt along <see cref="Direction"/> is that of the first of them.
/// </summary>
public sealed class JointMotion
{
    private JointMotion(List<string> bodies, Oscillating first)
    {
        (Bodies, Frequency) = (bodies, first.Frequency);
        var unit = first.Direction.Unit();
        var axis = unit is { Y: 0, Z: 0 } ? 0 : unit is { X: 0, Z: 0 } ? 1 : unit is { X: 0, Y: 0 } ? 2 : -1;
        (Label, Direction) = axis < 0 ? ("along", unit) : (Vec3.AxisName(axis), Vec3.Axis(axis));
        Amplitude = first.Amplitude * unit.Dot(Direction);
    }

    public IReadOnlyList<string> Bodies { get; }

    public double Frequency { get; }

    /// <summary>A coefficient's <c>moving</c>.</summary>
    public string Name => string.Join('+', Bodies);

    /// <summary>A coefficient's <c>motion</c>.</summary>
    public string Label { get; }

    /// <summary>Of unit length.</summary>
    public Vec3 Direction { get; }

    /// <summary>Negative where the body sets off against its axis.</summary>
    public double Amplitude { get; }

    /// <summary>The motions that a case imposes on these boundaries, in their order.</summary>
    public static IReadOnlyList<JointMotion> Of(Case problem, IEnumerable<string> boundaries)
    {
        var motions = new List<JointMotion>();
        foreach (var name in boundaries)
        {
            if (problem.ConditionOf(name) is not Oscillating body)
                continue;
            var index = motions.FindIndex(motion => motion.Frequency == body.Frequency);
            if (index < 0)
                motions.Add(new([name], body));
            else
                ((List<string>)motions[index].Bodies).Add(name);
        }
        return motions;
    }

    /// <summary>The labels that a coefficient's <c>force</c> takes: each axis, and <c>along</c> for an oblique motion.</summary>
    public string[] Forces(int dimension)
    {
        string[] axes = dimension == 2 ? ["x", "y"] : ["x", "y", "z"];
        return Label == "along" ? [Label, .. axes] : axes;
    }

    /// <summary>The unit vector of one of <see cref="Forces"/>.</summary>
    public Vec3 DirectionOf(string force) => force == "along" ? Direction : Vec3.Axis(force[0] - 'x');
}
