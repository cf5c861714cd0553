namespace ParFsi.Structures;

/// <summary>The entries of M, C and K that give the force on one coordinate from the motion of another.</summary>
public sealed record StructureEntry(int Row, int Column, double Mass, double Damping, double Stiffness)
{
    /// <summary>Those of a mode in vacuum, with its natural frequency in Hz.</summary>
    public static StructureEntry OfMode(int row, double mass, double frequency, double dampingRatio) =>
        new(row, row, mass, 2 * dampingRatio * mass * Math.Tau * frequency, mass * Math.Pow(Math.Tau * frequency, 2));

    public double Force(double position, double velocity, double acceleration) =>
        Mass * acceleration + Damping * velocity + Stiffness * position;

    /// <summary>The force over q̇, where a time derivative multiplies by s.</summary>
    public double Impedance(double s) => Force(1 / s, 1, s);
}

/// <summary>The bodies that the fluid moves, with their equations in vacuum: M q̈ + C q̇ + K q = Q.</summary>
/// <param name="Entries">Of the sparse, symmetric M, C and K: each place at most once, and the whole diagonal.</param>
/// <param name="Start">q at t = 0.</param>
public sealed record Structure(Coordinate[] Coordinates, StructureEntry[] Entries, double[] Start)
{
    public static Structure None { get; } = new([], [], []);

    public int Count => Coordinates.Length;

    public IEnumerable<StructureEntry> Diagonal => Entries.Where(entry => entry.Row == entry.Column);

    /// <summary>Of those boundaries that are on springs, in their order.</summary>
    public static Structure Of(Case problem, IEnumerable<string> boundaries)
    {
        var free = (from wall in boundaries
                    let spring = problem.ConditionOf(wall) as Spring
                    from axis in spring?.FreeAxes(problem.Geometry) ?? []
                    select new { Wall = wall, Spring = spring, Axis = axis }).ToArray();
        var entries = free.Select(
            (q, row) => StructureEntry.OfMode(row, q.Spring.Mass, q.Spring.NaturalFrequency, q.Spring.DampingRatio));
        return new(
            Array.ConvertAll(free, q => Coordinate.Translation(q.Wall, q.Axis)), [.. entries],
            Array.ConvertAll(free, q => q.Spring.InitialDisplacement[q.Axis]));
    }
}
