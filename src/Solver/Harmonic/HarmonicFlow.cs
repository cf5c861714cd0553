namespace ParFsi.Solver.Harmonic;

/// <summary>One body vibrating along one axis.</summary>
public sealed record BodyMotion(int Boundary, int Axis);

/// <summary>The flow that one motion makes, valid until the next is found.</summary>
/// <param name="Mass">For each boundary, the added mass over the density: a volume.</param>
/// <param name="Damping">Likewise, over ρΩ.</param>
/// <param name="Fields">For a unit velocity of the wall. Collective.</param>
public sealed record HarmonicResponse(BodyMotion Motion, Vec3[] Mass, Vec3[] Damping, Func<Snapshot> Fields);

/// <summary>
/// Vibrations of vanishing amplitude, in the frequency domain. All motions share one set-up. Every method is collective.
/// </summary>
public sealed class HarmonicFlow : IDisposable
{
    // Enough columns to read the factors at the speed of matrix products.
    private const int Block = 16;

    private readonly Problem problem;
    private readonly Formula? shape;
    private readonly Timings timings;
    private readonly FlowOperator flow;
    private readonly WallForces forces;
    private readonly double omega;
    private readonly ComplexSystem? viscous;
    private readonly StepSolver? inviscid;
    private readonly double[][] state;
    private bool[]? meetings;

    /// <param name="frequency">Null for an ideal fluid, whose flow is the same at any.</param>
    /// <param name="shape">Multiplies every motion, and weighs every force.</param>
    public HarmonicFlow(Problem problem, double? frequency, Formula? shape, PetscOptions options, Timings timings)
    {
        using var phase = timings.Enter("set-up");
        this.problem = problem;
        this.shape = shape;
        this.timings = timings;
        omega = Math.Tau * frequency ?? 1;
        flow = new FlowOperator(problem, speed: 0, inviscid: frequency is null);
        flow.Ranks.Agree(flow.Move(problem.Domain.Points) < 0 ? null : new SimulationException("the mesh has an inverted cell"));
        forces = new WallForces(flow, problem.Conditions, _ => shape);
        state = [new double[flow.Method.Size], new double[flow.Method.Size]];
        bool IsDirect(double cost) => SolverChoice.IsDirect(problem, harmonic: true, cost);
        using var factorising = timings.Enter("preconditioner");
        if (frequency is null)
            inviscid = new StepSolver(
                new ReducedSystem(flow, Terms.Stokes(1), [], []), options, timings, IsDirect(1), convective: false);
        else
        {
            // PETSc's own factors do not pivot, which the complex matrix needs.
            var direct = (SolverChoice.HasMumps && IsDirect(SolverChoice.HarmonicCost(flow.Method.Dimension)))
                || options.IsGiven("-pc_type");
            viscous = new ComplexSystem(flow, omega, options, direct, IsDirect(1));
        }
    }

    public long Unknowns => flow.Method.Layout.Map.Total;

    /// <summary>Of GMRES, a solve with the factors counted as one.</summary>
    public long Iterations { get; private set; }

    /// <summary>Whether a boundary of a 3D mesh meets no other, as a sphere does and a tube between end walls does not.</summary>
    public bool IsFreeAlongZ(int boundary) =>
        problem.Domain.Dimension == 3 && !(meetings ??= Leaders.Meetings(problem.Domain))[boundary];

    public IEnumerable<HarmonicResponse> Solve(IReadOnlyList<BodyMotion> motions)
    {
        foreach (var motion in flow.Constraints.IsClosed ? motions : [])
        {
            var flux = VolumeCheck.Flux(flow.Method, flow.Points, (boundary, rest) => Velocity(motion, boundary, rest));
            var key = $"matrix.bodies ({problem.Domain.Boundaries[motion.Boundary]} along {Vec3.AxisName(motion.Axis)})";
            VolumeCheck.Require(problem.Case, key, [flux]);
        }
        return viscous is null ? motions.Select(SolveInviscid) : SolveViscous(viscous, motions);
    }

    public void Dispose()
    {
        viscous?.Dispose();
        inviscid?.Dispose();
    }

    private IEnumerable<HarmonicResponse> SolveViscous(ComplexSystem system, IReadOnlyList<BodyMotion> motions)
    {
        var (size, width) = (system.Size, system.IsFactorised ? Math.Min(Block, motions.Count) : 1);
        var (loads, solutions, norms) = (new double[width * size], new double[width * size], new double[width]);
        foreach (var block in motions.Chunk(width))
        {
            using (timings.Enter("linear solver"))
            {
                for (var k = 0; k < block.Length; k++)
                {
                    Start(block[k]);
                    system.Residual(state, loads.AsSpan(k * size, size));
                    norms[k] = Math.Sqrt(flow.Ranks.Sum(Vectors.Dot(loads.AsSpan(k * size, size), loads.AsSpan(k * size))));
                }
                if (system.IsFactorised)
                    system.Solver.Precondition(block.Length, loads, solutions);
            }
            for (var k = 0; k < block.Length; k++)
                yield return Finish(system, block[k], loads.AsSpan(k * size, size), solutions.AsSpan(k * size, size), norms[k]);
        }
    }

    /// <summary>GMRES checks what the factors gave against the true operator, and mends it if need be.</summary>
    private HarmonicResponse Finish(
        ComplexSystem system, BodyMotion motion, Span<double> load, Span<double> solution, double norm)
    {
        using var phase = timings.Enter("linear solver");
        Start(motion);
        if (system.IsFactorised)
        {
            system.Add(state, -1, solution);
            system.Residual(state, load);
        }
        var (iterations, failure) = system.Solver.Solve(load, solution, norm);
        Require(motion, failure is null ? null : $"GMRES did not converge ({failure} after {iterations} iterations)");
        Iterations += iterations + (system.IsFactorised ? 1 : 0);
        system.Add(state, -1, solution);
        flow.Level.Centre(state[0]);
        flow.Level.Centre(state[1]);
        system.Apply(state, 0);
        var damping = Reactions(state[0]);
        system.Apply(state, 1);
        return new(motion, Reactions(state[1]), damping, Fields);
    }

    private HarmonicResponse SolveInviscid(BodyMotion motion)
    {
        using var phase = timings.Enter("linear solver");
        Start(motion);
        Require(motion, inviscid!.Correct(state[0], [], [], [], norm: 0));
        Iterations = inviscid.Iterations;
        flow.Apply(Terms.Stokes(1), state[0]);
        var mass = Reactions(state[0]);

        // The solution's pressure goes with the acceleration, which is a quarter period ahead of the velocity.
        for (var cell = 0; cell < problem.Domain.CellCount; cell++)
        {
            foreach (var index in flow.Method.Pressures(cell))
                (state[0][index], state[1][index]) = (0, state[0][index] + state[1][index]);
        }
        return new(motion, mass, new Vec3[mass.Length], Fields);
    }

    private void Start(BodyMotion motion)
    {
        Array.Clear(state[0]);
        Array.Clear(state[1]);
        foreach (var node in flow.Constraints.Nodes)
        {
            if (node.Boundary == motion.Boundary)
                flow.Constraints.Impose(state[0], node, Velocity(motion, node.Boundary, node.Rest));
        }
    }

    private Vec3 Velocity(BodyMotion motion, int boundary, Vec3 rest) =>
        boundary == motion.Boundary ? (shape?.Evaluate(rest) ?? 1) * Vec3.Axis(motion.Axis) : default;

    private Vec3[] Reactions(double[] part)
    {
        using var phase = timings.Enter("forces");
        forces.Measure(part, flow.Output);
        var reactions = new Vec3[problem.Conditions.Count];
        for (var boundary = 0; boundary < reactions.Length; boundary++)
            reactions[boundary] = forces.Modal(boundary) / -omega;
        return reactions;
    }

    private Snapshot Fields() => NodalFields.Snapshot(problem.Domain, flow.Points,
    [
        .. NodalFields.Of(flow, state[0], problem.Case.Fluid.Density, "_real"),
        .. NodalFields.Of(flow, state[1], problem.Case.Fluid.Density, "_imaginary"),
    ]);

    private void Require(BodyMotion motion, string? failure)
    {
        if (failure is not null)
            throw new SimulationException(
                $"for {problem.Domain.Boundaries[motion.Boundary]} along {Vec3.AxisName(motion.Axis)}, {failure}");
    }
}
