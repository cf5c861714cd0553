namespace ParFsi.Solver;

/// <summary>A flow in time, from rest or from a saved state. Every method is collective.</summary>
public sealed class Simulation : IDisposable
{
    /// <inheritdoc cref="StepSolver.Tolerance"/>
    public const double Tolerance = StepSolver.Tolerance;

    private const int MostIterations = 400;

    private readonly Problem problem;
    private readonly Timings timings;
    private readonly Springs springs;
    private readonly Recorder recorder;
    private readonly Discretisation method;
    private double lastStep;
    private long earlierIterations;
    private bool isPrepared;

    public Simulation(Problem problem, PetscOptions options, Timings timings) : this(problem, options, timings, null)
    {
    }

    /// <param name="walls">Stands in for the case's own boundary values.</param>
    internal Simulation(Problem problem, PetscOptions options, Timings timings, Func<Springs, Schedule, BoundaryMotion>? walls)
    {
        using var phase = timings.Enter("set-up");
        this.problem = problem;
        this.timings = timings;
        Schedule = new Schedule(problem);
        springs = new Springs(problem);
        var motion = walls?.Invoke(springs, Schedule) ?? new BoundaryMotion(problem, springs, Schedule);
        Stepper = new Stepper(problem, Schedule, springs, motion, options, timings);
        method = Stepper.Flow.Method;
        recorder = new Recorder(problem, springs, Stepper);
        if (Stepper.Flow.Constraints.IsClosed && Stepper.Grid.Moves)
            CheckVolume();
    }

    public Schedule Schedule { get; }

    /// <summary>A row for each step, alike on every rank. In a steady case the time counts the iterations.</summary>
    public TimeSeries Series => recorder.Series;

    public int Steps => Series.Rows;

    public double Time => Stepper.Time;

    public long Unknowns => method.Layout.Map.Total + springs.Freedoms.Count;

    /// <summary>Of GMRES, over all steps.</summary>
    public long Iterations => earlierIterations + Stepper.Iterations;

    /// <summary>In a steady case, the last residual over the one that counts as converged.</summary>
    public double Unsteadiness { get; private set; } = double.PositiveInfinity;

    /// <summary>Where the subdomain's nodes are now.</summary>
    public double[] Points => Stepper.Grid.Points;

    internal Stepper Stepper { get; }

    /// <summary>Builds the preconditioner and the first state. <see cref="Advance"/> does it if this was not called.</summary>
    public void Prepare()
    {
        if (isPrepared)
            return;
        using var phase = timings.Enter("set-up");
        isPrepared = true;
        if (!problem.Case.Time.Steady)
            SeedWake();
        Stepper.Prepare(NextStep());
    }

    public void Advance()
    {
        Prepare();
        if (problem.Case.Time.Steady)
        {
            Stepper.Iterate();
            Unsteadiness = Stepper.Defect;
        }
        else
        {
            lastStep = NextStep();
            Stepper.Advance(Schedule.After(Time, lastStep));
        }
        using var phase = timings.Enter("forces");
        recorder.Record(problem.Case.Time.Steady ? Steps + 1 : Time);
        if (Steps >= MostIterations && problem.Case.Time.Steady && Unsteadiness > 1)
            throw new SimulationException(
                $"no steady flow was found in {Steps} iterations: there may be none, so leave out steady");
    }

    public Snapshot Snapshot() =>
        NodalFields.Snapshot(problem.Domain, Points, NodalFields.Of(Stepper.Flow, Stepper.Past[0], problem.Case.Fluid.Density));

    /// <summary>Its fields are views of the live state.</summary>
    public SavedState State()
    {
        var past = Stepper.Past;
        var shared = new Dictionary<string, double[]>
        {
            ["times"] = [.. past.Times],
            ["counters"] = [past.Count, lastStep, Iterations, Unsteadiness],
        };
        var fields = new List<SavedField>();
        for (var age = 0; age < past.Times.Length; age++)
        {
            if (springs.Freedoms.Count > 0)
                shared[$"bodies_{age}"] = past[age][method.Size..];
            foreach (var (block, entities) in method.Blocks.Index())
            {
                var (width, map) = (block == 0 ? method.Dimension : 1, entities.Map);
                var values = past[age].AsMemory(method.Layout.Start(block), map.Owned * width);
                var name = block == 0 ? $"velocity_{age}" : $"pressure{block}_{age}";
                fields.Add(new(name, width, map.Total, entities.Ids.AsMemory(0, map.Owned), values));
            }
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
        var (state, past) = (State(), Stepper.Past);
        fill(state);
        state.Shared["times"].CopyTo(past.Times, 0);
        var counters = state.Shared["counters"];
        (past.Count, lastStep, earlierIterations, Unsteadiness) = ((int)counters[0], counters[1], (long)counters[2], counters[3]);
        for (var age = 0; age < past.Times.Length; age++)
        {
            state.Shared.GetValueOrDefault($"bodies_{age}")?.CopyTo(past[age], method.Size);
            Stepper.Flow.Exchange.Update(past[age]);
        }
        Stepper.PlaceGrid();
    }

    /// <summary>No step will follow, so the solver's memory is free for writing the results.</summary>
    public void Finish() => Stepper.Finish();

    public void Dispose() => Stepper.Dispose();

    /// <summary>Adds a velocity field to the first state.</summary>
    internal void AddVelocity(Func<Vec3, Vec3> field)
    {
        var (domain, added) = (problem.Domain, new double[method.Size]);
        for (var cell = 0; cell < domain.CellCount; cell++)
        {
            for (var k = 0; k < method.NodesPerCell; k++)
            {
                var rest = CellFrame.Position(domain, domain.Points, cell, method.NodeAt(k));
                method.Write(added, method.Nodes(cell)[k], field(rest));
            }
        }
        Vectors.AddScaled(Stepper.Past[0].AsSpan(0, method.Size), 1, added);
    }

    private double NextStep()
    {
        var speed = 0.0;
        for (var index = 0; index < method.FirstPressure && Schedule.FollowsFlow; index += method.Dimension)
            speed = Math.Max(speed, method.Read(Stepper.Past[0], index).Length);
        return Schedule.NextStep(lastStep, Schedule.FollowsFlow ? problem.Domain.Ranks.Max(speed) : 0, Stepper.ShortestEdge);
    }

    /// <summary>
    /// A symmetric wake would stay so, even where it is unstable. A puff across it is washed out if it is stable.
    /// </summary>
    private void SeedWake()
    {
        if (problem.Flow.Inflow is not { Direction: var along } || problem.Bodies is not [var body, ..])
            return;
        Stepper.PlaceGrid();
        var speed = problem.Domain.Ranks.Max(Stepper.Flow.Constraints.Nodes
            .Where(node => problem.Conditions[node.Boundary] is Inflow)
            .Select(node => Stepper.Walls.FluidVelocity(node.Boundary, node.Rest).Length).Append(0).Max());
        var (centre, across) = (body.Centre + body.Diameter * along, Vec3.Axis(2).Cross(along));
        double Distance(Vec3 point) => ((point - centre) with { Z = 0 }).Length / body.Diameter;
        AddVelocity(point => 0.2 * speed * Math.Exp(-Math.Pow(Distance(point), 2)) * across);
    }

    private void CheckVolume()
    {
        // Times and body velocities that share no rational multiple, so that no flux hides behind another.
        var (walls, samples) = (Stepper.Walls, new List<(double, double)>());
        var velocities = springs.Start.Select((_, body) => Math.Sqrt(body + 2) * (problem.Flow.Speed + 1e-9)).ToArray();

        // One period shows all that sines do. A formula may do anything at any time.
        var hasFormula = problem.Conditions.Any(condition => condition is Moving);
        var (from, span) = hasFormula
            ? (0, Schedule.End ?? Schedule.Step * (problem.Case.Time.Steps ?? 1))
            : (Schedule.Ramp, Schedule.Period ?? Schedule.Step);
        for (var sample = 1; sample <= (hasFormula ? Math.Clamp(span / Schedule.Step / 2, 6, 200) : 6); sample++)
        {
            walls.Advance(from + span * Golden.Fraction(sample), springs.Start, velocities);
            Stepper.Grid.Update();
            samples.Add(VolumeCheck.Flux(method, Stepper.Grid.Points, walls.WallVelocity));
        }
        var first = problem.Domain.Boundaries.First(name => problem.Case.ConditionOf(name).Moves);
        VolumeCheck.Require(problem.Case, $"boundary.{problem.Case.RuleOf(first)!.Name}", samples);
    }
}
