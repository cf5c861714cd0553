namespace ParFsi.Solver.Motion;

/// <summary>
/// The positions and velocities of the subdomain's nodes. They are linear in the walls', so modes are solved for once.
/// </summary>
internal sealed class MovingGrid : IDisposable
{
    // Beyond this, storing and summing patterns costs more than a solve in each step.
    private const int MostPatterns = 32;

    private readonly Subdomain domain;
    private readonly BoundaryMotion walls;
    private readonly double[][] patterns = [];
    private readonly GridExtension? extension;
    private readonly Func<int, Vec3, Vec3> displacement, velocity;

    /// <summary>Collective.</summary>
    public MovingGrid(Problem problem, BoundaryMotion walls, PetscOptions options)
    {
        domain = problem.Domain;
        this.walls = walls;
        displacement = walls.Displacement;
        velocity = walls.WallVelocity;
        Moves = walls.IsFreeForm || walls.Modes.Count > 0;
        (Points, Velocity) = Moves ? ([.. domain.Points], new double[domain.Points.Length]) : (domain.Points, (double[])[]);
        if (!Moves)
            return;
        extension = new GridExtension(problem, options);
        if (walls.IsFreeForm || walls.Modes.Count > MostPatterns)
            return;
        patterns = [.. walls.Modes.Select(_ => new double[Points.Length])];
        foreach (var (mode, pattern) in walls.Modes.Zip(patterns))
            extension.Extend((boundary, rest) => walls.Pattern(mode, boundary, rest), pattern);
        extension.Dispose();
        extension = null;
    }

    public bool Moves { get; }

    public double[] Points { get; }

    public double[] Velocity { get; }

    /// <summary>Follows the walls as they now are. Collective.</summary>
    public void Update()
    {
        if (!Moves)
            return;
        Array.Clear(Points);
        Array.Clear(Velocity);
        extension?.Extend(displacement, Points);
        extension?.Extend(velocity, Velocity);
        for (var mode = 0; mode < patterns.Length; mode++)
        {
            Vectors.AddScaled(Points, walls.Modes[mode].Position, patterns[mode]);
            Vectors.AddScaled(Velocity, walls.Modes[mode].Rate, patterns[mode]);
        }
        Vectors.AddScaled(Points, 1, domain.Points);
    }

    public void Dispose() => extension?.Dispose();
}
