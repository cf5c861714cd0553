namespace ParFsi.Solver.Ale;

/// <summary>
/// Where each wall is and how fast it moves. Most motions are sums q d(x) over coordinates, imposed or free. Only a free form
/// is not.
/// </summary>
internal sealed class WallMotion(FlowProblem problem)
{
    private readonly (int Coordinate, WallField Field)[][] fields =
        problem.FieldsByPatch(problem.Motions.Select(motion => motion.Coordinate).Concat(problem.Structure.Coordinates));

    /// <summary>q of the imposed coordinates, and then of the structure's.</summary>
    public double[] Values { get; } = new double[problem.Motions.Count + problem.Structure.Count];

    /// <summary>q̇, likewise.</summary>
    public double[] Rates { get; } = new double[problem.Motions.Count + problem.Structure.Count];

    public double Time { get; private set; }

    /// <summary>The factor on the velocity of every inflow.</summary>
    public double Inflow { get; set; } = 1;

    /// <summary>Sets the time, and the structure's state.</summary>
    public void Place(double time, ReadOnlySpan<double> positions, ReadOnlySpan<double> velocities)
    {
        Time = time;
        for (var k = 0; k < problem.Motions.Count; k++)
            (Values[k], Rates[k]) = problem.Motions[k].Law(time);
        positions.CopyTo(Values.AsSpan(problem.Motions.Count));
        velocities.CopyTo(Rates.AsSpan(problem.Motions.Count));
    }

    /// <summary>d(x) of one coordinate, at the point of a patch that is at <paramref name="rest"/> when nothing moves.</summary>
    public Vec3 Field(int coordinate, int patch, Vec3 rest) =>
        Array.Find(fields[patch], part => part.Coordinate == coordinate).Field?.At(rest) ?? default;

    public Vec3 Displacement(int patch, Vec3 rest) =>
        problem.Patches[patch].FreeForm?.Displacement(rest, Time) ?? Sum(Values, patch, rest);

    public Vec3 WallVelocity(int patch, Vec3 rest) =>
        problem.Patches[patch].FreeForm?.Velocity(rest, Time) ?? Sum(Rates, patch, rest);

    /// <summary>What the fluid is given on a patch.</summary>
    public Vec3 FluidVelocity(int patch, Vec3 rest) =>
        Inflow * problem.Patches[patch].Velocity?.Invoke(rest, Time) ?? WallVelocity(patch, rest);

    /// <summary>A wall's displacement before any bending shape, with the structure where a state has it.</summary>
    public Vec3 Translation(int patch, FlowState state)
    {
        var (sum, imposed) = (default(Vec3), problem.Motions.Count);
        foreach (var (k, field) in fields[patch])
            sum += (k < imposed ? Values[k] : state.Positions[k - imposed]) * field.Translation;
        return sum;
    }

    /// <summary>Whether the structure has no part in a patch's motion.</summary>
    public bool IsPrescribed(int patch) => Array.TrueForAll(fields[patch], part => part.Coordinate < problem.Motions.Count);

    private Vec3 Sum(double[] weights, int patch, Vec3 rest)
    {
        Vec3 sum = default;
        foreach (var (k, field) in fields[patch])
            sum += weights[k] * field.At(rest);
        return sum;
    }
}
