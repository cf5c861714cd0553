using System.Numerics;
using ParFsi.Solver.Linearised;
using ParFsi.Solver.Steady;

namespace ParFsi.Solver;

/// <summary>
/// A flow in time, or on its way to a steady state, from rest or from a saved state. Every method is collective.
/// </summary>
public sealed class Simulation : IDisposable
{
    /// <inheritdoc cref="Corrector.Tolerance"/>
    public const double Tolerance = Corrector.Tolerance;

    private readonly Timings timings;
    private readonly Recorder recorder;
    private readonly YPlusRecord yPlus;
    private long earlierIterations;
    private bool isPrepared;

    public Simulation(FlowProblem problem, Schedule schedule, PetscOptions options, Timings timings)
    {
        using var phase = timings.Enter("set-up");
        (this.timings, Schedule, Flow) = (timings, schedule, new AleFlow(problem, schedule.IsSteady, options, timings));
        Solver = schedule.IsSteady
            ? problem.Scheme.CreateSteadySolver(Flow)
            : problem.Scheme.CreateTransientSolver(Flow, schedule, timings);
        (recorder, yPlus) = (new(Flow), new(Flow.Equations));
    }

    public Schedule Schedule { get; }

    /// <summary>A row for each step, alike on every rank. In a steady case the time counts the iterations.</summary>
    public TimeSeries Series => recorder.Series;

    /// <summary>The first probe that is not in the fluid, if any.</summary>
    public Vec3? LostProbe => recorder.LostProbe;

    public Structure Structure => Flow.Problem.Structure;

    public int Steps => Series.Rows;

    public double Time => Solver.Past[0].Time;

    public long Unknowns => Flow.Space.Layout.Map.Total + Flow.Problem.Structure.Count;

    /// <summary>Of GMRES, over all steps.</summary>
    public long Iterations => earlierIterations + Flow.Iterations;

    /// <inheritdoc cref="FlowSolver.Unsteadiness"/>
    public double Unsteadiness => Solver.Unsteadiness;

    /// <inheritdoc cref="FlowSolver.IsAmbiguous"/>
    public bool IsAmbiguous => Solver.IsAmbiguous;

    /// <inheritdoc cref="FlowSolver.Approaches"/>
    public bool Approaches => Solver.Approaches;

    /// <summary>Where the subdomain's nodes are now.</summary>
    public double[] Points => Flow.Mesh.Points;

    internal AleFlow Flow { get; }

    internal FlowSolver Solver { get; }

    /// <inheritdoc cref="VolumeCheck.Holds(AleFlow, IEnumerable{double})"/>
    public bool KeepsVolume(IEnumerable<double> times) => VolumeCheck.Holds(Flow, times);

    /// <summary>From now on, solves linear systems to this share of <see cref="Tolerance"/>.</summary>
    public void Tighten(double precision) => Flow.Precision = precision;

    /// <summary>Builds the preconditioner and the first state. <see cref="Advance"/> does it if this was not called.</summary>
    public void Prepare()
    {
        if (isPrepared)
            return;
        using var phase = timings.Enter("set-up");
        isPrepared = true;
        Solver.Prepare();
    }

    /// <inheritdoc cref="FlowSolver.Approach"/>
    public bool Approach()
    {
        Prepare();
        return Solver.Approach();
    }

    public void Advance()
    {
        while (Approach())
            continue;
        var state = Solver.Advance();
        using var phase = timings.Enter("forces");
        recorder.Record(Schedule.IsSteady ? Steps + 1 : state.Time, state);
        yPlus.Record(state, forgets: Schedule.IsSteady);
    }

    /// <summary>
    /// Of the last state, in units that only the same flow on another mesh shares. Null if the scheme has none.
    /// </summary>
    public Residual? Residual()
    {
        if (Flow.Problem.Scheme.Residual is not { } weights)
            return null;
        var energy = new ResidualEnergy(Flow.Equations, weights, Schedule.Rate);
        energy.Add((0, 1), Solver.Past[0].Values);
        return energy.Total;
    }

    /// <summary>The greatest of any time step, or that of the last iteration. Null unless the flow is turbulent.</summary>
    public YPlus? YPlus() => yPlus.Greatest;

    /// <summary>s of the least stable mode of a steady flow. Null unless that is quick to find, and is found.</summary>
    public Complex? Wake()
    {
        if (Solver is not NewtonSolver || !Eigensolver.IsFound || !WakeModes.HasFactors(Flow.Problem))
            return null;
        Flow.Equations.Linearise(Solver.Past[0].Fluid);
        try
        {
            return WakeModes.Leading(Flow.Equations, Solver.Past[0].Fluid, Flow.Options, timings);
        }
        catch (SimulationException)
        {
            // The steady flow itself has been found, and stands.
            return null;
        }
    }

    public Snapshot Snapshot() => NodalFields.Snapshot(Flow.Equations, (Solver.Past[0].Values, ""));

    /// <summary>Its fields are views of the live state. Their names and order are those of a checkpoint.</summary>
    public SavedState State()
    {
        var (past, space, fields) = (Solver.Past, Flow.Space, new List<SavedField>());
        var shared = new Dictionary<string, double[]>
        {
            ["times"] = [.. past.States.Select(state => state.Time)],
            ["counters"] = [past.Count, Solver.LastStep, Iterations, Unsteadiness],
        };
        if (yPlus.Values.Length > 0)
            shared["y_plus"] = yPlus.Values;
        foreach (var (age, state) in past.States.Index())
        {
            if (!state.Structure.IsEmpty)
                shared[$"bodies_{age}"] = state.Structure.ToArray();
            fields.AddRange(space.Fields.Select((field, index) => new SavedField(
                $"{field.Name}_{age}", field.Components, field.Nodes.Map.Total,
                field.Nodes.Ids.AsMemory(0, field.Nodes.Map.Owned),
                state.Values.AsMemory(space.OwnedPart(index)))));
        }
        return new(shared, fields);
    }

    /// <summary>
    /// Goes on from a state that <paramref name="fill"/> writes. The earlier rows must be added to the series too.
    /// </summary>
    public void Restore(Action<SavedState> fill)
    {
        // The preconditioner is that of the first step, as in a run that was never broken.
        Prepare();
        var (saved, past) = (State(), Solver.Past);
        fill(saved);
        var counters = saved.Shared["counters"];
        (past.Count, Solver.LastStep) = ((int)counters[0], counters[1]);
        (earlierIterations, Solver.Unsteadiness) = ((long)counters[2], counters[3]);
        foreach (var (age, state) in past.States.Index())
        {
            state.Time = saved.Shared["times"][age];
            saved.Shared.GetValueOrDefault($"bodies_{age}")?.CopyTo(state.Structure);
            Flow.Space.Exchange.Update(state.Values);
        }
        Flow.Place(past[0]);
    }

    /// <inheritdoc cref="AleFlow.FreeSolver"/>
    public void Finish() => Flow.FreeSolver();

    public void Dispose() => Flow.Dispose();
}
