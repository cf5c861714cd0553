namespace ParFsi.Structures;

/// <summary>A free coordinate, with its equation in vacuum: M q̈ + C q̇ + K q = Q.</summary>
/// <param name="Start">q at t = 0.</param>
public sealed record Oscillator(Coordinate Coordinate, double Mass, double Damping, double Stiffness, double Start = 0)
{
    /// <param name="frequency">The natural one, in Hz.</param>
    public static Oscillator Of(Coordinate coordinate, double mass, double frequency, double dampingRatio, double start = 0) =>
        new(coordinate, mass, 2 * dampingRatio * mass * Math.Tau * frequency, mass * Math.Pow(Math.Tau * frequency, 2), start);

    /// <summary>The force Q that a motion needs.</summary>
    public double Force(double position, double velocity, double acceleration) =>
        Mass * acceleration + Damping * velocity + Stiffness * position;

    /// <summary>Q over q̇, where a time derivative multiplies by s.</summary>
    public double Impedance(double s) => Force(1 / s, 1, s);
}

/// <summary>The bodies that the fluid moves. Their coordinates are dry modes, so M, C and K are diagonal.</summary>
public static class Structure
{
    /// <summary>The free coordinates of those boundaries that are on springs, in their order.</summary>
    public static IReadOnlyList<Oscillator> Of(Case problem, IEnumerable<string> boundaries) =>
    [
        .. from wall in boundaries
           let spring = problem.ConditionOf(wall) as Spring
           from axis in spring?.FreeAxes(problem.Geometry) ?? []
           select Oscillator.Of(
               Coordinate.Translation(wall, axis), spring.Mass, spring.NaturalFrequency, spring.DampingRatio,
               spring.InitialDisplacement[axis]),
    ];
}
