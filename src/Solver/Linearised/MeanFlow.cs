using System.Numerics;
using ParFsi.Solver.Steady;

namespace ParFsi.Solver.Linearised;

/// <summary>
/// The steady flow past bodies at rest, at any factor on the inflow, and the small motions about it. Every method is collective.
/// </summary>
public sealed class MeanFlow : IDisposable
{
    // As a ratio of factors: a flow on another mesh is the better guess only if it is nearer by this.
    private const double Nearer = 1.2;

    private const double RoundOff = 1e-6;

    private readonly AleFlow flow;
    private readonly NewtonSolver newton;
    private readonly PetscOptions options;
    private readonly Timings timings;

    /// <param name="problem">With every wall that is to vibrate as a moving one, and no motion.</param>
    public MeanFlow(FlowProblem problem, PetscOptions options, Timings timings)
    {
        using var phase = timings.Enter("set-up");
        (flow, this.options, this.timings) = (new(problem, isSteady: true, options, timings), options, timings);
        (newton, flow.Equations.Plans) = ((NewtonSolver)problem.Scheme.CreateSteadySolver(flow), []);
    }

    /// <summary>That at which it is now steady, or NaN.</summary>
    public double Factor { get; private set; } = double.NaN;

    public long Unknowns => flow.Space.Layout.Map.Total;

    /// <inheritdoc cref="FlowSolver.IsAmbiguous"/>
    public bool IsAmbiguous => newton.IsAmbiguous;

    /// <summary>
    /// Whether an inflow does not fall to zero beside a wall, as a uniform one. The mesh then lets too little in.
    /// </summary>
    public bool InflowJumps
    {
        get
        {
            var (space, patches) = (flow.Space, flow.Problem.Patches);
            return space.Ranks.Any(space.Domain.BoundaryFaces.Any(face => patches[face.Boundary].Velocity is { } given
                && Enumerable.Range(0, space.NodesPerCell).Any(node => space.NodeAt(node)[face.Side] == 0
                    && patches[flow.Equations.Constraints.Owners[space.VelocityNodes.Of(face.Cell)[node]]].Kind >= PatchKind.Wall
                    && given(space.Rest(face.Cell, node), 0).Length > RoundOff * flow.Problem.Speed)));
        }
    }

    private FlowState State => newton.Past[0];

    /// <summary>Starts from the same flow on another mesh, if that has come much nearer to a factor from below.</summary>
    public void Follow(MeanFlow other, double factor)
    {
        using var phase = timings.Enter("set-up");
        if (other.newton.Branch.Below(factor) > Nearer * newton.Branch.Below(factor))
            newton.Branch.Adopt(other.newton.Branch, factor);
    }

    /// <summary>Finds it at a factor. It stops at each of Newton's iterations, so that the caller may give up.</summary>
    public IEnumerable<int> Reach(double factor)
    {
        if (factor == Factor)
            yield break;
        Factor = double.NaN;
        newton.Branch.Predict(factor, between: true, State.Fluid);
        newton.Prepare();
        foreach (var (count, _) in newton.Towards(factor).Index())
            yield return count + 1;
        flow.FreeSolver();
        flow.Equations.Linearise(State.Fluid);
        Factor = factor;
    }

    /// <summary>The steady generalised forces, over the density.</summary>
    public double[] Forces(IReadOnlyList<Coordinate> coordinates)
    {
        var forces = new WallForces(flow.Equations, coordinates);
        return forces.Measure(State, forces.NewLoads()).Generalised.ToArray();
    }

    /// <inheritdoc cref="YPlusRecord.Greatest"/>
    public YPlus? YPlus() => new YPlusRecord(flow.Equations).Record(State).Greatest;

    /// <summary>
    /// s of the least stable mode of the flow past the bodies held fixed; null if the search does not converge.
    /// </summary>
    public Complex? Wake() => WakeModes.Leading(flow.Equations, State.Fluid, options, timings);

    /// <summary>Gives the vibrations exp(st) of some coordinates, for any s but 0, in the flow as it is by then.</summary>
    /// <param name="observed">Coordinates that do not move, but whose forces are wanted too.</param>
    public Func<Complex, LinearisedFlow> Vibrations(IReadOnlyList<Coordinate> coordinates, IReadOnlyList<Coordinate> observed)
    {
        using var phase = timings.Enter("mesh motion");
        var (derivatives, taken) = (new MeshDerivatives(flow.Equations, coordinates, options), double.NaN);
        return s =>
        {
            using var setUp = timings.Enter("set-up");
            if (taken != Factor)
            {
                using var motion = timings.Enter("mesh motion");
                derivatives.Update(State);
                taken = Factor;
            }
            var linear = new Linearisation(flow.Equations.Tangent, s, new(coordinates, derivatives.Loads(s)), observed)
            {
                Turning = Turning([.. coordinates, .. observed], coordinates.Count),
                Swept = coordinate => derivatives.Swept(coordinate, State),
                Steady = State,
            };
            return new ViscousFlow(linear, options, timings);
        };
    }

    public void Dispose() => flow.Dispose();

    /// <summary>A torque is taken about a centre that moves with its body, so only a rotation changes its arms.</summary>
    private ILookup<int, (int Row, double Force)> Turning(IReadOnlyList<Coordinate> rows, int columns)
    {
        var turns = rows.SelectMany((q, index) => q.Fields.Where(own => own.Turn is not null).Select(own => (index, own)))
            .ToLookup(turn => turn.own.Wall);
        var pairs = (
            from wall in turns
            from row in wall
            from column in wall
            where column.index < columns
            select (Column: column.index, Row: row.index,
                Arm: new WallField(wall.Key, default, rest => row.own.Turn!(rest).Cross(column.own.At(rest))))).ToList();
        var forces = pairs.Count == 0 ? [] : Forces(pairs.ConvertAll(pair => new Coordinate("", "", [pair.Arm])));
        return pairs.Zip(forces).ToLookup(pair => pair.First.Column, pair => (pair.First.Row, pair.Second));
    }
}
