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

    /// <summary>For each coordinate, the number of its beam's dry mode, or 0.</summary>
    public int[] DryModes { get; init; } = new int[Coordinates.Length];

    /// <summary>For each coordinate, whether it is a higher mode, which serves only to make the reported ones right.</summary>
    public bool[] IsAuxiliary { get; init; } = new bool[Coordinates.Length];

    /// <summary>For each coordinate, ∫d dm. A base that accelerates by a puts the force −a·∫d dm on it.</summary>
    public Vec3[] Participation { get; init; } = new Vec3[Coordinates.Length];

    public int Count => Coordinates.Length;

    public bool HasBeams => DryModes.Any(mode => mode > 0);

    public IEnumerable<StructureEntry> Diagonal => Entries.Where(entry => entry.Row == entry.Column);

    /// <summary>
    /// The largest share of any mode's strain energy that lies in the last two dry modes of each beam, one of either symmetry.
    /// Without those two, the square of its frequency would be off by about that share.
    /// </summary>
    /// <param name="square">Of a coordinate's amplitude in a mode.</param>
    public double Truncation(IEnumerable<int> modes, Func<int, int, double> square)
    {
        var highest = Coordinates.Zip(DryModes).GroupBy(q => q.First.Body)
            .ToDictionary(body => body.Key, body => body.Max(q => q.Second));
        var all = Diagonal.ToList();
        var last = all.FindAll(q => IsAuxiliary[q.Row] && DryModes[q.Row] + 2 > highest[Coordinates[q.Row].Body]);
        return modes.Max(mode =>
            last.Sum(q => q.Stiffness * square(q.Row, mode)) / all.Sum(q => q.Stiffness * square(q.Row, mode)));
    }

    /// <param name="motions">Of bodies on springs, and of beams in their dry modes.</param>
    public static Structure Of(IReadOnlyList<BodyMotion> motions)
    {
        var parts = motions.Select((motion, row) => motion switch
        {
            { Body.Condition: Beam beam, Mode: { } mode } => (
                Entry: StructureEntry.OfMode(row, mode.Mass, mode.Frequency, beam.DampingRatio),
                Start: beam.Start(motion.Axis.X > 0 ? 0 : 1, mode.Number - 1), Mean: mode.Shape.Mean, Wanted: beam.Modes),
            { Body.Condition: Spring spring } => (
                Entry: StructureEntry.OfMode(row, spring.Mass, spring.NaturalFrequency, spring.DampingRatio),
                Start: spring.InitialDisplacement.Dot(motion.Axis), Mean: 1.0, Wanted: 0),
            _ => throw new ArgumentException($"{motion.Body.Name} is not free.", nameof(motions)),
        }).ToArray();
        return new(
            [.. motions.Select(motion => motion.ToCoordinate())], [.. parts.Select(part => part.Entry)],
            [.. parts.Select(part => part.Start)])
        {
            DryModes = [.. motions.Select(motion => motion.Mode?.Number ?? 0)],
            IsAuxiliary = [.. motions.Zip(parts, (motion, part) => motion.Mode?.Number > part.Wanted)],
            Participation = [.. motions.Zip(parts, (motion, part) => part.Entry.Mass * part.Mean * motion.Axis)],
        };
    }
}
