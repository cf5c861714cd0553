namespace ParFsi.Meshing;

/// <summary>Vortices stay near the path that a tube sweeps, or are carried downstream while they spread and fade.</summary>
internal static class WakePolicy
{
    /// <summary>How far a tube on springs is expected to swing in a flow, in diameters.</summary>
    public const double Swing = 0.6;

    /// <summary>The least size in a wake, over the edges on its tube.</summary>
    public const double FinestOverWall = 1.5;

    // Vortices stay within so many amplitudes of a tube.
    private const double Amplitudes = 2;

    // An inflow adds so many diameters to each side of a wake, or all round the tube if it has no one direction.
    private const double Beside = 0.25, AllRound = 2;

    // A wake widens at this slope, and its cells are twice as large so many diameters downstream.
    private const double Spreading = 0.12, Fading = 5;

    // Of the size, with the distance from a wake.
    private const double Slope = 0.25;

    /// <summary>The size at a distance from a wall of any shape that moves in still fluid, given that on it.</summary>
    public static double Size(Excitation flow, double distance, double atWall) =>
        atWall + Slope * Math.Max(0, distance - Amplitudes * flow.Amplitude);

    /// <summary>The size at a point, given that just behind the tube.</summary>
    public static double Size(Excitation flow, RoundWall tube, Vec3 point, double atTube)
    {
        var (diameter, offset) = (2 * tube.Radius, point - tube.Centre);
        var (halfWidth, behind) = (tube.Radius + Amplitudes * flow.Amplitude, 0.0);
        if (flow.Stream is { } stream)
        {
            behind = Math.Max(0, offset.Dot(stream));
            offset -= behind * stream;
            halfWidth += flow.Sway + (stream == default ? AllRound * diameter : Beside * diameter + Spreading * behind);
        }
        return atTube * (1 + behind / (Fading * diameter)) + Slope * Math.Max(0, offset.Length - halfWidth);
    }
}
