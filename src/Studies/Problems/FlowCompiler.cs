using ParFsi.Cases.Beams;
using ParFsi.Data;
using ParFsi.Petsc;
using ParFsi.Solver;
using ParFsi.Solver.Linear;
using ParFsi.Solver.Transient;
using ParFsi.Structures;

namespace ParFsi.Studies.Problems;

/// <summary>
/// Turns a case into the solver's terms, and the solver's objections into errors about its keys. Every method is collective.
/// </summary>
internal static class FlowCompiler
{
    // A puff across a wake: its speed over the inflow's. It is one diameter wide, and as far behind the first body.
    private const double Puff = 0.2;

    // ν̃/ν of a quiet inflow, as in the cases of NASA's Turbulence Modeling Resource.
    private const double EddyRatio = 3;

    // A formula's rate is differenced over this share of a step.
    private const double DifferenceInterval = 1.0 / 64;

    // Walls that differ by less than this share of the largest amplitude move together.
    private const double Together = 1e-3;

    /// <summary>The patches alone, with nothing in motion.</summary>
    public static FlowProblem AtRest(this Problem problem)
    {
        var (setup, domain) = (problem.Case, problem.Domain);
        var patches = domain.Boundaries.Zip(problem.Conditions, (name, condition) => new Patch(name, KindOf(condition))
        {
            Velocity = condition is Inflow inflow ? MotionLaws.Field(inflow.Velocity) : null,
            Eddies = condition is Inflow inlet
                ? (_, _) => (inlet.EddyViscosityRatio ?? EddyRatio) * setup.Fluid.KinematicViscosity
                : null,
        });
        var scheme = SpatialScheme.Of(setup.Method);
        var flow = new FlowProblem(domain, scheme, setup.Fluid, [.. patches])
        {
            LinearSolver = setup.Method.LinearSolver,
            Diameter = problem.BodyDiameter,
        };
        return flow.LinearSolver != LinearSolver.Direct || domain.Ranks.Size == 1 || FactorPolicy.HasFastFactors(flow)
            ? flow
            : throw setup.Error("method.linear_solver", "direct needs MUMPS on more than one rank, "
                + "and this PETSc was built without it: leave the key out, or use one rank");
    }

    /// <summary>The same, ready for small motions of some bodies. The force on each member of a group is observed.</summary>
    public static FlowProblem Vibrating(this Problem problem, IReadOnlyList<BodyMotion> motions)
    {
        var (atRest, ofWall) =
            (problem.AtRest(), motions.SelectMany(q => q.Body.Walls, (q, wall) => (q, wall)).ToLookup(q => q.wall, q => q.q));
        bool Moves(string wall, Vec3 point) => ofWall[wall].Any(motion => Math.Abs(motion.Bent(point)) > Together);
        problem.RefuseTears(
            motions.Select(motion => motion.Body).DistinctBy(body => body.Name), (a, b, at) => Moves(a, at) || Moves(b, at));
        var patches = atRest.Patches.Select(patch => !ofWall.Contains(patch.Name) ? patch : patch with
        {
            Kind = PatchKind.MovingWall,
            BendsOrTurns = ofWall[patch.Name].Any(motion => motion.Bending is not null || motion.Centre is not null),
        });
        return atRest with
        {
            Patches = [.. patches],
            Observed = [.. motions.SelectMany(motion => motion.Members()).Select(member => member.ToCoordinate())],
        };
    }

    public static FlowProblem InTime(this Problem problem, Schedule schedule)
    {
        var (atRest, interval) = (problem.AtRest(), DifferenceInterval * schedule.Step);
        var anyShape = problem.Conditions.OfType<Oscillating>().FirstOrDefault(wall => wall.Shape is not null)?.Shape;
        var patches = atRest.Patches.Zip(problem.Conditions, (patch, condition) => patch with
        {
            Kind = condition.Moves ? PatchKind.MovingWall : patch.Kind,
            BendsOrTurns = condition.Deforms,
            ModalShape = (condition as Oscillating)?.Shape ?? anyShape,
            FreeForm = IsFreeForm(condition)
                ? MotionLaws.WithRate(MotionLaws.Field(((Moving)condition).Displacement), interval)
                : null,
        });
        var (setup, free, shaking) = (problem.Case, problem.Free(), problem.Case.Base.Acceleration);
        var pivoted = problem.Frames.Where(_ => setup.Output.Torques);
        return atRest with
        {
            Patches = [.. patches],
            Groups = problem.Groups,
            Pivots = pivoted.ToDictionary(frame => frame.Key, frame => frame.Value.Centroid),
            BaseAcceleration = shaking is null ? null : time => Formula.Vector(shaking, default, time),
            Mountings = setup.HasSupportForces ? Mounting.Of(free, problem.Dimension, body => BeamModel.Of(setup, body)) : [],
            Motions = [.. Oscillations(problem, schedule.Ramp), .. RigidFormulas(problem, interval)],
            Structure = Structure.Of(free),
            Speed = problem.Flow.Speed,
            KeuleganCarpenter = problem.Flow.Amplitude / problem.Scales.Diameter,
            HasStream = problem.Flow.Inflow is not null,
            Perturbation = WakePuff(problem),
            Probes = problem.Case.Output.Probes,
        };
    }

    /// <summary>Sets a run up, unless a probe is outside the fluid, or its walls would squeeze it.</summary>
    public static Simulation Simulate(this Problem problem, PetscOptions options, Timings timings)
    {
        var (setup, schedule) = (problem.Case, Scheduler.Of(problem.Case, problem.Conditions, problem.Scales, problem.Flow));
        RefuseTears(problem, schedule);
        var simulation = new Simulation(problem.InTime(schedule), schedule, options, timings);
        if (simulation.LostProbe is { } probe)
            throw setup.Error("output.probes", $"{probe} is outside the fluid");
        if (simulation.KeepsVolume(SampleTimes(problem, schedule)))
            return simulation;
        var first = problem.Domain.Boundaries.First(name => setup.ConditionOf(name).Moves);
        throw Squeezes(setup, $"boundary.{setup.RuleOf(first)!.Name}");
    }

    public static InputException Squeezes(Case setup, string key) => setup.Error(key,
        "this motion changes the volume of a closed domain, which an incompressible fluid cannot follow: "
        + "make a boundary outflow or stress-free, or move the walls so that the volume stays");

    private static PatchKind KindOf(Condition condition) => condition switch
    {
        Outflow => PatchKind.Outflow,
        StressFree => PatchKind.StressFree,
        Slip => PatchKind.Slip,
        Inflow => PatchKind.Inflow,
        Wall or Oscillating or Moving or Spring or Beam => PatchKind.Wall,
        _ => throw new NotSupportedException($"No kind of patch for {condition.GetType().Name}."),
    };

    private static bool IsFreeForm(Condition condition) => condition is Moving { Deforms: true };

    private static void RefuseTears(Problem problem, Schedule schedule)
    {
        var (setup, times) = (problem.Case, SampleTimes(problem, schedule).ToList());
        Vec3 Displacement(string wall, Vec3 point, double time) => setup.ConditionOf(wall) switch
        {
            Oscillating body => body.Amplitude * (body.Shape?.Evaluate(point) ?? 1) * Math.Sin(Math.Tau * body.Frequency * time)
                * body.Direction.Unit(),
            Moving body => Formula.Vector(body.Displacement, point, time),
            _ => default,
        };
        problem.RefuseTears(
            Body.Of(setup, problem.Domain.Boundaries).Where(body => body.Condition.Moves),
            (a, b, point) => setup.ConditionOf(a).IsFree || setup.ConditionOf(b).IsFree || times.Exists(time =>
                (Displacement(a, point, time) - Displacement(b, point, time)).Length > Together * problem.Flow.Amplitude));
    }

    /// <summary>The walls of one frequency are one coordinate.</summary>
    private static IEnumerable<ImposedMotion> Oscillations(Problem problem, double ramp) =>
        from name in problem.Domain.Boundaries
        let wall = problem.Case.ConditionOf(name) as Oscillating
        where wall is not null
        group WallField.Along(name, wall.Amplitude * wall.Direction.Unit(), wall.Shape) by wall.Frequency into walls
        select new ImposedMotion(new(walls.First().Wall, "along", [.. walls]), MotionLaws.RampedSine(walls.Key, ramp));

    private static IEnumerable<ImposedMotion> RigidFormulas(Problem problem, double interval) =>
        from name in problem.Domain.Boundaries
        let wall = problem.Case.ConditionOf(name) as Moving
        where wall is not null && !IsFreeForm(wall)
        from component in wall.Displacement.Index()
        select new ImposedMotion(Coordinate.Translation(name, component.Index), MotionLaws.Of(component.Item, interval));

    /// <summary>
    /// A symmetric wake would stay so, even where it is unstable. A puff across it is washed out if it is stable.
    /// </summary>
    private static Func<Vec3, Vec3>? WakePuff(Problem problem)
    {
        if (problem.Flow.Inflow is not { Direction: var along } || problem.Bodies is not [var body, ..])
            return null;
        var (centre, across) = (body.Centre + body.Diameter * along, Vec3.Axis(2).Cross(along));
        return point => Puff * Math.Exp(-Math.Pow(((point - centre) with { Z = 0 }).Length / body.Diameter, 2)) * across;
    }

    /// <summary>
    /// A few times in one period show all that sines do. A formula may do anything, so it is tried every other step.
    /// </summary>
    private static IEnumerable<double> SampleTimes(Problem problem, Schedule schedule)
    {
        const int Few = 6, Most = 200;
        var hasFormula = problem.Conditions.Any(condition => condition is Moving);
        var (from, span) = hasFormula
            ? (0, schedule.End ?? schedule.Step * (problem.Case.Time.Steps ?? 1))
            : (schedule.Ramp, schedule.Period ?? schedule.Step);
        var count = hasFormula ? (int)Math.Clamp(span / schedule.Step / 2, Few, Most) : Few;
        return Enumerable.Range(1, count).Select(sample => from + span * Golden.Fraction(sample));
    }
}
