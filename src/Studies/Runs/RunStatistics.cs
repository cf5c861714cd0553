using ParFsi.Analysis;
using ParFsi.Solver;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Runs;

/// <summary>Sums up the forces, motions and probes of a run.</summary>
internal sealed class RunStatistics
{
    private const double MostDrift = 0.02;

    // The share of a force that automatic meshes are made to meet, in the plane and in space.
    private const double PlaneAccuracy = 0.001, SolidAccuracy = 0.005;

    private readonly Problem problem;
    private readonly TimeSeries series;
    private readonly double[] times;
    private readonly double from;
    private readonly int first;

    public RunStatistics(Problem problem, Simulation simulation)
    {
        (this.problem, series) = (problem, simulation.Series);

        // Only the last iteration of a steady case is a flow.
        first = problem.Case.Time.Steady ? Math.Max(0, series.Rows - 1) : 0;
        times = series.Column(0)[first..];

        // By default the start is left out: the ramp, or the half of the run in which an inflow builds its wake.
        var (end, ramp) = (simulation.Time, simulation.Schedule.Ramp);
        from = problem.Case.Time.AverageFrom is { } given && given < end ? given
            : problem.Flow.Inflow is { IsTransient: false } inflow ? new Horizon(end, inflow.Delay).Middle
            : ramp < end ? WholePeriods(ramp, end, simulation.Schedule.Period) : 0;
    }

    // A broken period would give an oscillating force a mean.
    private static double WholePeriods(double from, double end, double? period) =>
        period is { } length && Math.Floor((end - from) / length + 1e-9) is >= 1 and var count
            ? Math.Max(from, end - count * length) : from;

    public Dictionary<string, ForceStatistics> Forces() =>
        Walls(condition => !condition.IsOpen).ToDictionary(wall => wall, ForceOn);

    private ForceStatistics ForceOn(string wall)
    {
        var components = Components($"{wall}.f");
        var force = SeriesStatistics.Force(times, components, from);
        if (problem.Scales.Velocity is not { } speed
            || problem.Flow.Inflow!.Direction is not { Length: > 0 } along
            || !problem.Bodies.Any(body => body.Name == wall))
            return force;

        var (diameter, area) = (problem.Scales.Diameter, problem.Scales.FrontalArea!.Value);
        double[] Along(Vec3 direction) =>
            [.. times.Select((_, row) => components.Select((values, axis) => values[row] * direction[axis]).Sum()
                / (problem.Scales.Density * speed * speed * area / 2))];
        var drag = Along(along);
        var lift = Along(Vec3.Axis(2).Cross(along) is { Length: > 0 } across ? across.Unit() : Vec3.Axis(1));
        return force with
        {
            Drag = SeriesStatistics.Of(times, drag, from),
            Lift = SeriesStatistics.Of(times, lift, from),

            // Beside the drag, a lift of round-off has no frequency.
            Strouhal = SeriesStatistics.Force(times, [lift, drag], from).Frequency[0] * diameter / speed,
        };
    }

    public Dictionary<string, MotionStatistics> Motion()
    {
        List<double> imposed =
        [
            .. Walls(condition => condition is Oscillating or Moving).Select(wall => problem.Flow.Motion[wall].Frequency),
            .. problem.Flow.Inflow is { Fluctuates: true } inflow ? [inflow.Frequency] : Array.Empty<double>(),
        ];
        return Walls(condition => condition is Spring)
            .ToDictionary(body => body, body => SeriesStatistics.Motion(times, Components($"{body}."), from, imposed));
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
        [.. StillRising(), .. Unsettled(), .. SmallLift(summary), .. WithoutRatio(summary.Motion)];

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

    private List<double[]> Components(string prefix) =>
        [.. Enumerable.Range(0, problem.Domain.Dimension).Select(axis => series.Column(prefix + Vec3.AxisName(axis))[first..])];
}
