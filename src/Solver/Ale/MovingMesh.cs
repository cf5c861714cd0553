namespace ParFsi.Solver.Ale;

/// <summary>
/// The positions and velocities of the subdomain's nodes. They are linear in the walls', so each coordinate takes one solve.
/// </summary>
internal sealed class MovingMesh : IDisposable
{
    // Beyond this, storing and summing patterns costs more than a solve in each step.
    private const int MostPatterns = 32;

    private readonly Subdomain domain;
    private readonly WallMotion walls;
    private readonly double[][] patterns = [];
    private readonly MeshExtension? extension;
    private readonly Func<int, Vec3, Vec3> displacement, velocity;

    /// <summary>Collective.</summary>
    public MovingMesh(FlowProblem problem, WallMotion walls, PetscOptions options)
    {
        domain = problem.Domain;
        this.walls = walls;
        displacement = walls.Displacement;
        velocity = walls.WallVelocity;
        var isFreeForm = problem.Patches.Any(patch => patch.FreeForm is not null);
        Moves = isFreeForm || walls.Values.Length > 0;
        (Points, Velocity) = Moves ? ([.. domain.Points], new double[domain.Points.Length]) : (domain.Points, (double[])[]);
        if (!Moves)
            return;
        extension = new MeshExtension(problem, options);
        if (isFreeForm || walls.Values.Length > MostPatterns)
            return;
        patterns = [.. walls.Values.Select(_ => new double[Points.Length])];
        foreach (var (k, pattern) in patterns.Index())
            extension.Extend((patch, rest) => walls.Field(k, patch, rest), pattern);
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
        for (var k = 0; k < patterns.Length; k++)
        {
            Vectors.AddScaled(Points, walls.Values[k], patterns[k]);
            Vectors.AddScaled(Velocity, walls.Rates[k], patterns[k]);
        }
        Vectors.AddScaled(Points, 1, domain.Points);
    }

    public void Dispose() => extension?.Dispose();
}
