namespace ParFsi.Solver.Linearised;

/// <summary>
/// The fluid's generalised force on each coordinate, and then on each observed one, when one vibrates: a column of the matrices.
/// </summary>
/// <param name="Mass">The added mass over the density: a volume.</param>
/// <param name="Damping">Likewise, over ρΩ. For any motion exp(st), the force on a unit velocity is −ρ|s| (c + i m).</param>
/// <param name="Fields">For a unit velocity of the coordinate, if they were asked for.</param>
public sealed record Response(Coordinate Motion, double[] Mass, double[] Damping, Snapshot? Fields);

/// <summary>
/// Vibrations of vanishing amplitude in a fluid at rest or in a steady flow, in the frequency domain. All coordinates share one
/// set-up. Every method is collective.
/// </summary>
public abstract class LinearisedFlow : IDisposable
{
    // Of the largest force. A complement that is further from a solve is not used.
    private const double Agreement = 1e-6;

    // Up to so many coordinates, each has a residual of its own.
    private const int MostJudged = 3;

    private const string AtOnce = "all bodies at once";

    private readonly WallForces forces;
    private readonly (int Coordinate, WallField Field)[][] fields;
    private readonly bool observes;
    private ResidualEnergy? energy;

    /// <param name="observed">Coordinates that do not move, but whose forces are wanted too.</param>
    private protected LinearisedFlow(
        FlowEquations equations, IReadOnlyList<Coordinate> coordinates, IReadOnlyList<Coordinate> observed, Timings timings)
    {
        (Equations, Coordinates, Timings, observes) = (equations, coordinates, timings, observed.Count > 0);
        (forces, fields) = (new(equations, [.. coordinates, .. observed]), equations.Problem.FieldsByPatch(coordinates));
    }

    public IReadOnlyList<Coordinate> Coordinates { get; }

    public long Unknowns => Equations.Space.Layout.Map.Total;

    /// <summary>Of GMRES, a solve with the factors counted as one.</summary>
    public long Iterations { get; private protected set; }

    /// <summary>Of the flows that were solved for, if that was asked and the scheme has one.</summary>
    public Residual? Residual => energy?.Total;

    private protected FlowEquations Equations { get; }

    /// <summary>Ω, or any for an ideal fluid.</summary>
    private protected virtual double Rate => 1;

    private protected Timings Timings { get; }

    /// <summary>In a fluid at rest.</summary>
    /// <param name="frequency">In Hz; null for an ideal fluid, whose flow is the same at any.</param>
    public static LinearisedFlow At(
        double? frequency, FlowProblem problem, IReadOnlyList<Coordinate> coordinates, PetscOptions options, Timings timings)
    {
        using var phase = timings.Enter("set-up");
        var fluid = frequency is null ? problem.Fluid with { KinematicViscosity = 0 } : problem.Fluid;
        var equations = new FlowEquations(problem with { Fluid = fluid });
        if (equations.Space.Ranks.Any(equations.Move(problem.Domain.Points) >= 0))
            equations.Space.Ranks.Agree(new SimulationException("the mesh has an inverted cell"));
        return frequency is { } hertz
            ? new ViscousFlow(Linearisation.AtRest(equations, Math.Tau * hertz, coordinates), options, timings)
            : new IdealFlow(equations, coordinates, options, timings);
    }

    /// <summary>The first coordinate that would change the volume of a closed domain, if any.</summary>
    public Coordinate? FindSqueezing() =>
        Equations.Constraints.IsClosed ? VolumeCheck.Changing(Equations.Space.Domain, Coordinates).FirstOrDefault() : null;

    /// <summary>One for each coordinate, in their order, each found when it is asked for.</summary>
    public IEnumerable<Response> Solve(bool withFields, bool withResidual = false)
    {
        energy = withResidual && Equations.Problem.Scheme.Residual is { } weights ? new(Equations, weights, Rate) : null;
        var complement = withFields || observes ? [] : Equations.Space.Ranks.Broadcast(Complement);
        if (complement.Length > 0 && Agrees(complement))
        {
            Iterations += Coordinates.Count;
            return Coordinates.Select((coordinate, k) => Column(complement, k));
        }
        var sums = Array.ConvertAll(energy is null ? [] : Judged(), vibration => new Superposition(vibration, Equations));
        return Solve(Columns()).Select((found, k) =>
        {
            foreach (var sum in sums)
            {
                sum.Add(k, found, Work(sum.Vibration, found));
                if (k == Coordinates.Count - 1)
                    Judge(sum.Own, sum.Flow);
            }
            return new Response(Coordinates[k], found.Mass, found.Damping, withFields ? Fields(k, found.Flow) : null);
        });
    }

    /// <inheritdoc cref="ResidualEnergy.Worst"/>
    public long[] WorstCells() => energy?.Worst() ?? [];

    public abstract void Dispose();

    /// <summary>
    /// Of the fluid's equations on the coordinates, if the factors gave it: the whole matrices at once. Only the root has it.
    /// </summary>
    private protected abstract double[] Complement { get; }

    private protected abstract Response Column(double[] complement, int coordinate);

    /// <summary>That of one vibration after another.</summary>
    private protected abstract IEnumerable<Solution> Solve(Vibration[] vibrations);

    /// <summary>The real and the imaginary part of a fluid at rest, but for v = Σ q̇ d(x) on the walls.</summary>
    private protected FlowState[] Imposed(Vibration vibration)
    {
        FlowState[] flow = [new(Equations), new(Equations)];
        foreach (var node in Equations.Constraints.Nodes)
        {
            Vec3 velocity = default;
            foreach (var (k, field) in fields[node.Patch])
                velocity += vibration.Velocity(k) is var rate and not 0 ? rate * field.At(node.Rest) : default;
            if (velocity != default)
                Equations.Constraints.Impose(flow[0].Fluid, node, velocity);
        }
        return flow;
    }

    /// <summary>The generalised forces of one part of the flow, over a unit.</summary>
    private protected double[] Forces(FlowState part, ReadOnlySpan<double> residual, double unit)
    {
        using var phase = Timings.Enter("forces");
        Equations.Constraints.Reactions(residual, part.Reactions);
        var loads = forces.Measure(part, forces.NewLoads());
        return Array.ConvertAll(loads.Generalised.ToArray(), force => force / unit);
    }

    private protected virtual Snapshot Fields(int coordinate, FlowState[] flow) =>
        NodalFields.Snapshot(Equations, (flow[0].Values, "_real"), (flow[1].Values, "_imaginary"));

    private static string Name(Coordinate coordinate) => $"{coordinate.Body} along {coordinate.Label}";

    // No coordinate may all but stand still.
    private static double Probe(int coordinate)
    {
        var share = 2 * Golden.Fraction(coordinate + 1) - 1;
        return (share + Math.Sign(share)) / 2;
    }

    private Vibration[] Columns() =>
        [.. Coordinates.Select((coordinate, k) => new Vibration(Name(coordinate), other => other == k ? 1 : 0))];

    /// <summary>
    /// Those whose residual stands for that of all, however the columns are solved. A body that moves one way may leave a corner
    /// at rest, so the second moves each across its way in the first.
    /// </summary>
    private Vibration[] Judged() => Coordinates.Count <= MostJudged ? Columns()
        : [new(AtOnce, Probe), new(AtOnce, k => k % 2 == 0 ? -Probe(k + 1) : Probe(k - 1))];

    /// <summary>The forces of a solution, weighted by a vibration.</summary>
    private (double Mass, double Damping) Work(Vibration vibration, Solution found) => (
        Enumerable.Range(0, Coordinates.Count).Sum(k => vibration.Velocity(k) * found.Mass[k]),
        Enumerable.Range(0, Coordinates.Count).Sum(k => vibration.Velocity(k) * found.Damping[k]));

    private void Judge((double Mass, double Damping) own, params double[][] flow)
    {
        using var phase = Timings.Enter("checks");
        energy?.Add(own, flow);
    }

    /// <summary>
    /// Checks a complement against true solves, in which all coordinates move. Round-off in the factors could spoil it, and it
    /// does not share out the pressure in a corner between two walls as <see cref="WallForces"/> does.
    /// </summary>
    private bool Agrees(double[] complement)
    {
        var (vibrations, before, agrees) = (energy is null ? [new(AtOnce, Probe)] : Judged(), Iterations, true);
        foreach (var (vibration, found) in vibrations.Zip(Solve(vibrations)))
        {
            var (flow, mass, damping) = found;
            Judge(Work(vibration, found), flow[0].Values, flow[1].Values);
            var largest = mass.Concat(damping).Max(Math.Abs);
            for (var k = 0; k < Coordinates.Count; k++)
            {
                var column = Column(complement, k);
                Vectors.AddScaled(mass, -vibration.Velocity(k), column.Mass);
                Vectors.AddScaled(damping, -vibration.Velocity(k), column.Damping);
            }
            agrees &= mass.Concat(damping).All(difference => Math.Abs(difference) <= Agreement * largest);
        }
        Iterations = before;
        return agrees;
    }

    /// <summary>The two parts of a flow, and its generalised forces.</summary>
    private protected sealed record Solution(FlowState[] Flow, double[] Mass, double[] Damping);

    /// <param name="Velocity">q̇ of each coordinate.</param>
    private protected sealed record Vibration(string Name, Func<int, double> Velocity)
    {
        public void Require(string? failure)
        {
            if (failure is not null)
                throw new SimulationException($"for {Name}, {failure}");
        }
    }

    /// <summary>The flow of a vibration, summed from those of the columns.</summary>
    private sealed class Superposition(Vibration vibration, FlowEquations equations)
    {
        public Vibration Vibration => vibration;

        public double[][] Flow { get; } = [new FlowState(equations).Values, new FlowState(equations).Values];

        public (double Mass, double Damping) Own { get; private set; }

        public void Add(int column, Solution found, (double Mass, double Damping) work)
        {
            var share = vibration.Velocity(column);
            for (var part = 0; part < Flow.Length; part++)
                Vectors.AddScaled(Flow[part], share, found.Flow[part].Values);
            Own = (Own.Mass + share * work.Mass, Own.Damping + share * work.Damping);
        }
    }
}
