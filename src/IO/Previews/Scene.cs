namespace ParFsi.IO.Previews;

/// <summary>What the pictures of a snapshot should show.</summary>
/// <param name="Instant">A sentence that says when the snapshot was taken.</param>
public sealed record Scene(string Instant)
{
    /// <summary>The body of the close-ups, where it is now.</summary>
    public Tube? Body { get; init; }

    /// <summary>Whether the body is known to be round. If not, its wall is looked for in the picture.</summary>
    public bool IsRound { get; init; } = true;

    /// <summary>From the body's centre to the part of its wall that is magnified, with unit length.</summary>
    public Vec3 Side { get; init; } = Vec3.Axis(1);

    /// <summary>The thickness of the body's wall layer; 0 for no picture of it.</summary>
    public double Layer { get; init; }

    /// <summary>Whether there is a mean flow, so that the close-up should take in the wake.</summary>
    public bool HasWake { get; init; }

    /// <summary>Whether the fluid is all but still, as when an oscillating body turns, so that its speed tells nothing.</summary>
    public bool IsStill { get; init; }

    /// <summary>The axis normal to the cut through a 3D mesh.</summary>
    public int Normal { get; init; } = 2;

    /// <summary>The normal of a second cut, along an extruded shape.</summary>
    public int? Lengthwise { get; init; }

    /// <summary>Whether only differences of pressure have a meaning, so that it is shown about its mean.</summary>
    public bool IsClosed { get; init; }

    /// <summary>A closed form to set beside the computed pressure.</summary>
    public Func<Vec3, double>? ExactPressure { get; init; }
}
