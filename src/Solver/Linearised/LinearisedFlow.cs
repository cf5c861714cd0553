namespace ParFsi.Solver.Linearised;

/// <summary>The fluid's generalised force on each coordinate when one of them vibrates: a column of the matrices.</summary>
/// <param name="Mass">The added mass over the density: a volume.</param>
/// <param name="Damping">Likewise, over ρΩ.</param>
/// <param name="Fields">For a unit velocity of the coordinate, if they were asked for.</param>
public sealed record Response(Coordinate Motion, double[] Mass, double[] Damping, Snapshot? Fields);

/// <summary>
/// Vibrations of vanishing amplitude in a fluid at rest, in the frequency domain. All coordinates share one set-up. Every method
/// is collective.
/// </summary>
public abstract class LinearisedFlow : IDisposable
{
    private readonly WallForces forces;
    private readonly (int Coordinate, WallField Field)[][] fields;

    private protected LinearisedFlow(FlowProblem problem, IReadOnlyList<Coordinate> coordinates, Timings timings)
    {
        (Equations, Coordinates, Timings) = (new FlowEquations(problem), coordinates, timings);
        if (Equations.Space.Ranks.Any(Equations.Move(problem.Domain.Points) >= 0))
            Equations.Space.Ranks.Agree(new SimulationException("the mesh has an inverted cell"));
        (forces, fields) = (new WallForces(Equations, coordinates), problem.FieldsByPatch(coordinates));
        State = [new(Equations), new(Equations)];
    }

    public IReadOnlyList<Coordinate> Coordinates { get; }

    public long Unknowns => Equations.Space.Layout.Map.Total;

    /// <summary>Of GMRES, a solve with the factors counted as one.</summary>
    public long Iterations { get; private protected set; }

    private protected FlowEquations Equations { get; }

    private protected Timings Timings { get; }

    /// <summary>The real and the imaginary part of the flow that is being solved for.</summary>
    private protected FlowState[] State { get; }

    /// <param name="frequency">In Hz; null for an ideal fluid, whose flow is the same at any.</param>
    public static LinearisedFlow At(
        double? frequency, FlowProblem problem, IReadOnlyList<Coordinate> coordinates, PetscOptions options, Timings timings)
    {
        using var phase = timings.Enter("set-up");
        return frequency is { } hertz
            ? new ViscousFlow(Math.Tau * hertz, problem, coordinates, options, timings)
            : new IdealFlow(
                problem with { Fluid = problem.Fluid with { KinematicViscosity = 0 } }, coordinates, options, timings);
    }

    /// <inheritdoc cref="VolumeCheck.Holds(FlowEquations, Func{int, Vec3, Vec3})"/>
    public bool KeepsVolume(int coordinate) => VolumeCheck.Holds(Equations, (patch, rest) => Velocity(coordinate, patch, rest));

    /// <summary>One for each coordinate, in their order, each found when it is asked for.</summary>
    public abstract IEnumerable<Response> Solve(bool withFields);

    public abstract void Dispose();

    /// <summary>A fluid at rest, but for v = d(x) on the walls of a coordinate.</summary>
    private protected void Impose(int coordinate)
    {
        State[0].Fluid.Clear();
        State[1].Fluid.Clear();
        foreach (var node in Equations.Constraints.Nodes)
        {
            if (Velocity(coordinate, node.Patch, node.Rest) is var velocity && velocity != default)
                Equations.Constraints.Impose(State[0].Fluid, node, velocity);
        }
    }

    /// <summary>The generalised forces of one part of the flow, over a unit.</summary>
    private protected double[] Forces(FlowState part, ReadOnlySpan<double> residual, double unit)
    {
        using var phase = Timings.Enter("forces");
        Equations.Constraints.Reactions(residual, part.Reactions);
        var loads = forces.Measure(part, forces.NewLoads());
        return [.. Coordinates.Select((_, k) => loads.Generalised[k] / unit)];
    }

    private protected Snapshot Fields() =>
        NodalFields.Snapshot(Equations, (State[0].Values, "_real"), (State[1].Values, "_imaginary"));

    private protected void Require(int coordinate, string? failure)
    {
        if (failure is not null)
            throw new SimulationException($"for {Coordinates[coordinate].Body} along {Coordinates[coordinate].Label}, {failure}");
    }

    private Vec3 Velocity(int coordinate, int patch, Vec3 rest)
    {
        foreach (var (k, field) in fields[patch])
        {
            if (k == coordinate)
                return field.At(rest);
        }
        return default;
    }
}
