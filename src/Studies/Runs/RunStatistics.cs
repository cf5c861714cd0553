using ParFsi.Analysis;
using ParFsi.Solver;
using ParFsi.Structures;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Runs;

/// <summary>Sums up the forces, motions and probes of a run.</summary>
internal sealed class RunStatistics
{
    private const double MostDrift = 0.02;

    // The fewest periods of a steady shaking that are summarised, and the share by which the amplitude may still change.
    private const double SettledPeriods = 2, MostChange = 0.005;

    // The share of a force that automatic meshes are made to meet, in the plane and in space.
    private const double PlaneAccuracy = 0.001, SolidAccuracy = 0.005;

    // A base is at rest below this share of its peak acceleration.
    private const double Quiet = 1e-6;

    private readonly Problem problem;
    private readonly TimeSeries series;
    private readonly double[] times;
    private readonly double from;
    private readonly int first;
    private readonly BaseShaking? shaking;

    public RunStatistics(Problem problem, Simulation simulation)
    {
        (this.problem, series) = (problem, simulation.Series);

        // Only the last iteration of a steady case is a flow.
        first = problem.Case.Time.Steady ? Math.Max(0, series.Rows - 1) : 0;
        times = series.Column(0)[first..];

        // By default the start is left out: the ramp, the half of the run in which an inflow builds its wake, or all but the end
        // of a steady shaking.
        var (end, ramp) = (simulation.Time, simulation.Schedule.Ramp);
        shaking = BaseShaking.Of(problem.Case, problem.Flow.End);
        from = problem.Case.Time.AverageFrom is { } given && given < end ? given
            : shaking is { IsHarmonic: true } ? Math.Max(0, end - Math.Max(end / 10, SettledPeriods / shaking.Frequency))
            : problem.Flow.Inflow is { IsTransient: false } inflow ? new Horizon(end, inflow.Delay).Middle
            : ramp < end ? WholePeriods(ramp, end, simulation.Schedule.Period) : 0;
    }

    /// <summary>The time from which the run is summarised; null for a steady one.</summary>
    public double? AverageFrom => problem.Case.Time.Steady ? null : from;

    // A broken period would give an oscillating force a mean.
    private static double WholePeriods(double from, double end, double? period) =>
        period is { } length && Math.Floor((end - from) / length + 1e-9) is >= 1 and var count
            ? Math.Max(from, end - count * length) : from;

    public Dictionary<string, ForceStatistics> Forces() =>

        Walls(condition => !condition.IsOpen).Concat(problem.Groups.Where(_ => series.Rows > 0).Select(group => group.Name))
            .ToDictionary(wall => wall, ForceOn);

    private ForceStatistics ForceOn(string wall)
    {
        var components = Components($"{wall}.f");
        var force = SeriesStatistics.Force(times, components, from);
        if (problem.DragAndLift(wall) is not { } units)
            return force;

        double[] Along(Vec3 unit) =>
            [.. times.Select((_, row) => components.Select((values, axis) => values[row] * unit[axis]).Sum())];
        var (drag, lift) = (Along(units.Drag), Along(units.Lift));
        return force with
        {
            Drag = SeriesStatistics.Of(times, drag, from),
            Lift = SeriesStatistics.Of(times, lift, from),

            // Beside the drag, a lift of round-off has no frequency.
            Strouhal = SeriesStatistics.Force(times, [lift, drag], from).Frequency[0] * problem.Scales.Diameter
                / problem.Scales.Velocity,
        };
    }

    public Dictionary<string, MotionStatistics> Motion()
    {
        List<double> imposed =
        [
            .. Walls(condition => condition is Oscillating or Moving).Select(wall => problem.Flow.Motion[wall].Frequency),
            .. problem.Flow.Inflow is { Fluctuates: true } inflow ? [inflow.Frequency] : Array.Empty<double>(),
        ];
        var isShaken = problem.Case.Base.Acceleration is { } formulas
            && times.Any(time => time >= from && Formula.Vector(formulas, default, time).Length > Quiet * shaking!.Peak);
        return FreeBodies().ToDictionary(body => body.Name, body =>
        {
            var path = new BodyPath(problem, series, body);
            var labels = path.Leading(from);
            var motion = SeriesStatistics.Motion(times, labels.ConvertAll(label => path.Column(label)), from, imposed);
            var kinds = motion.Kind.Select(kind => isShaken && kind != MotionKind.Still ? MotionKind.Forced : kind).ToArray();
            return motion with
            {
                Kind = kinds,
                DampingRatio =
                    [.. motion.DampingRatio.Zip(kinds, (ratio, kind) => kind == MotionKind.Forced ? double.NaN : ratio)],
                Peak = path.Peaks(),
                Coordinate = body.Condition is Beam ? labels : [],
            };
        });
    }

    public List<SupportForce> Supports()
    {
        SupportForce On(Body body, int? support, int axes) => new(body.Name, [.. Enumerable.Range(0, axes).Select(axis =>
            SeriesStatistics.Of(times, series.Column($"{Mounting.NameOf(body.Name, support)}.f{Vec3.AxisName(axis)}"), 0))
            .Select(force => Math.Max(force.Max, -force.Min))]);
        return [.. FreeBodies().Where(_ => problem.Case.HasSupportForces).SelectMany(body => body.Condition is Beam beam
            ? beam.Supports.Select((support, index) => On(body, index, 2) with { Z = support.Z })
            : [On(body, null, problem.Dimension)])];
    }

    public List<ProbeValue> Probes() => series.Rows == 0 ? [] :
    [
        .. problem.Case.Output.Probes.Select((point, index) => new ProbeValue(
            [.. Enumerable.Range(0, problem.Domain.Dimension).Select(axis => point[axis])],
            series.Column($"probe_{index + 1}.pressure")[^1],
            [.. Components($"probe_{index + 1}.v").Select(values => values[^1])])),
    ];

    /// <summary>For a run that has ended, about the forces and motions that its summary has from here.</summary>
    public IEnumerable<string> Warnings(Summary summary) =>
        [.. StillRising(), .. Unsettled(), .. SmallLift(summary), .. WithoutRatio(summary.Motion),
            .. StillBuilding(summary.Motion)];

    /// <summary>Whether the answer to a steady shaking differs from that of as long a time before.</summary>
    private IEnumerable<string> StillBuilding(IReadOnlyDictionary<string, MotionStatistics> motions)
    {
        if (shaking is not { IsHarmonic: true } || FreeBodies().MaxBy(body => motions[body.Name].Amplitude.Max()) is not { } body)
            yield break;
        var (amplitudes, path) = (motions[body.Name].Amplitude, new BodyPath(problem, series, body));
        var values = path.Column(path.Leading(from)[amplitudes.Index().MaxBy(axis => axis.Item).Index]);
        var count = Math.Max(1, times.Count(time => time <= from));
        var before = SeriesStatistics.Of(times.AsSpan(..count), values, Math.Max(0, 2 * from - times[^1]));
        if (Math.Abs((before.Max - before.Min) / 2 / amplitudes.Max() - 1) is > MostChange and var change)
        {
            yield return $"The motion of {body.Name} has not settled: its amplitude from t = {from:G6} s on differs by "
                + $"{100 * change:0.#}% from that before. For the steady response, give a later time.end.";
        }
    }

    /// <summary>Where a damping ratio may have been wanted. A sustained or a forced motion says all by its amplitude.</summary>
    private IEnumerable<string> WithoutRatio(IReadOnlyDictionary<string, MotionStatistics> motions)
    {
        var largest = motions.Values.SelectMany(motion => motion.Amplitude).Append(0).Max();
        var lacking = (
            from body in motions
            from axis in Enumerable.Range(0, body.Value.Kind.Count)
            where body.Value.Kind[axis] is MotionKind.Irregular or MotionKind.Brief && body.Value.Amplitude[axis] > 0.1 * largest
            orderby body.Value.Amplitude[axis] descending
            select (Name: $"{body.Key} {Vec3.AxisName(axis)}", Reason: body.Value.WhyNoRatio(axis))).ToList();
        return lacking.Take(1).Select(motion =>
            $"There is no damping ratio for {motion.Name}, since {motion.Reason}"
            + (lacking.Count > 1 ? $", nor for {lacking.Count - 1} more. " : ". ")
            + "A ratio needs several cycles of one mode that decays or grows freely. "
            + (problem.Flow.Inflow is null
                ? "In still fluid, 'parfsi matrix' gives that of every mode."
                : "Let the body go from an initial_displacement that is larger than the flow shakes it."));
    }

    /// <summary>Where a mean lift is no round-off, but less than the mesh's error in the force that it is part of.</summary>
    private IEnumerable<string> SmallLift(Summary summary)
    {
        var accuracy =
            (problem.Domain.Dimension == 2 ? PlaneAccuracy : SolidAccuracy) / Math.Pow(problem.Case.Mesh.Refinement, 2);
        var small =
            from wall in summary.Forces
            where wall.Value is { Drag: not null, Lift: { } lift } && Math.Abs(lift.Mean) > lift.Rms
            let share = Math.Abs(wall.Value.Lift!.Mean / wall.Value.Drag!.Mean)
            where share > 10 * Simulation.Tolerance && share < accuracy
            select $"Doubtful: the lift on {wall.Key}, {wall.Value.Lift!.Mean:g1}, is only {100 * share:G2}% of its drag, "
                + $"and the mesh may err by {100 * accuracy:G2}% of that. Compare it with that of a finer mesh.";
        return small.Take(1);
    }

    /// <summary>An event with a given end is summarised whole on purpose, unless that end cuts a ramp short.</summary>
    private IEnumerable<string> StillRising()
    {
        if (problem.Flow.Inflow is { IsTransient: true } inflow && problem.Case.Time is { Steady: false, AverageFrom: null } time
            && (time.End is null || inflow.Delay >= time.End))
        {
            yield return "The inflow is still changing at the end of the run, so the mean forces are those of no one flow, "
                + "and drag and lift are scaled by the highest speed so far. Give a later time.end, or time.average_from.";
        }
    }

    /// <summary>Whether a constant inflow's forces still change. A released body's are meant to.</summary>
    private IEnumerable<string> Unsettled()
    {
        if (problem.Flow.Inflow is not { Fluctuates: false }
            || problem.Case.Time.Steady
            || problem.Flow.Motion.Values.Any(wall => wall.Amplitude > 0))
            return [];
        return
        [
            .. problem.Bodies.Select(body => body.Name).Intersect(Walls(condition => !condition.IsOpen))
                .Select(name => (Name: name, Drift: Drift(name))).Where(body => body.Drift > MostDrift)
                .OrderByDescending(body => body.Drift).Take(1)
                .Select(body => $"The force on {body.Name} has not settled: "
                    + $"its extremes differ by {100 * body.Drift:F0}% between "
                    + $"the two halves of the time that is summarised, from t = {from:G6} s. Give a later time.end and "
                    + "time.average_from, unless the flow is irregular."),
        ];
    }

    /// <summary>
    /// The largest change of a force's extremes from the first half of the summarised time to the second, over its size.
    /// </summary>
    private double Drift(string wall)
    {
        var middle = (from + times[^1]) / 2;
        var (components, count) = (Components($"{wall}.f"), times.Count(time => time <= middle));
        if (count == 0)
            return 0;
        var halves = components.ConvertAll(values =>
            (Early: SeriesStatistics.Of(times.AsSpan(..count), values, from), Late: SeriesStatistics.Of(times, values, middle)));
        return halves.Max(half => Math.Max(Math.Abs(half.Late.Max - half.Early.Max), Math.Abs(half.Late.Min - half.Early.Min)))
            / halves.Max(half => Math.Max(half.Late.Max, -half.Late.Min));
    }

    private IEnumerable<string> Walls(Func<Condition, bool> wanted) =>
        problem.Domain.Boundaries.Where((_, boundary) => series.Rows > 0 && wanted(problem.Conditions[boundary]));

    private List<Body> FreeBodies() =>
        Body.Of(problem.Case, problem.Domain.Boundaries).FindAll(body => body.Condition.IsFree && series.Rows > 0);

    private List<double[]> Components(string prefix) =>
        [.. Enumerable.Range(0, problem.Domain.Dimension).Select(axis => series.Column(prefix + Vec3.AxisName(axis))[first..])];
}
