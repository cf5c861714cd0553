using ParFsi.Cases.Beams;

namespace ParFsi.Structures;

/// <summary>One way in which a body moves: along an axis or about one, and perhaps in a bending shape.</summary>
/// <param name="Direction">Such as <c>x</c> or <c>rz</c>.</param>
/// <param name="Axis">Of unit length.</param>
public sealed record BodyMotion(Body Body, string Direction, Vec3 Axis)
{
    /// <summary>Of a rotation.</summary>
    public Vec3? Centre { get; init; }

    /// <summary>A rotation's coordinate is its angle times this, and so a length too.</summary>
    public double Lever { get; init; } = 1;

    /// <summary>A shape that the case gives.</summary>
    public Formula? Shape { get; init; }

    /// <summary>Or else that of a beam.</summary>
    public BeamMode? Mode { get; init; }

    public string Label => $"{Direction}{Mode?.Number}";

    /// <summary>Equal for motions that bend alike; null for a rigid one.</summary>
    public object? Bending => (object?)Mode ?? Shape;

    /// <summary>That of any one section, before its shape.</summary>
    public BodyMotion Rigid => this with { Shape = null, Mode = null };

    public static BodyMotion Along(Body body, int axis) => new(body, Vec3.AxisName(axis), Vec3.Axis(axis));

    /// <summary>What multiplies the rigid motion at a point.</summary>
    public double Bent(Vec3 rest) => Mode?.Shape.At(rest.Z) ?? Shape?.Evaluate(rest) ?? 1;

    public Coordinate ToCoordinate()
    {
        Vec3 At(Vec3 rest) => Bent(rest) * (Centre is { } centre ? Axis.Cross(rest - centre) / Lever : Axis);
        WallField On(string wall) =>
            Centre is null ? new(wall, Axis, At) : new(wall, default, At) { Turn = rest => Bent(rest) / Lever * Axis };
        return new(Body.Name, Label, [.. Body.Walls.Select(On)]);
    }

    /// <summary>Each member's part in a group's motion. Their forces add up to the group's.</summary>
    public IEnumerable<BodyMotion> Members() =>
        Body.IsGroup ? Body.Walls.Select(wall => this with { Body = Body with { Name = wall, Walls = [wall] } }) : [];
}
