using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.Solver;

namespace ParFsi.Studies.Runs;

/// <summary>Sums up the forces, motions and probes of a run.</summary>
internal sealed class RunStatistics
{
    private const double MostDrift = 0.02;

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
            : problem.Flow.Inflow is { IsTransient: false } ? end / 2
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

        // The area that faces the flow: D times the length of a tube, or a sphere's disc.
        var (diameter, disc) = (problem.Scales.Diameter, Math.PI / 4 * Math.Pow(problem.Scales.Diameter, 2));
        var area = problem.Domain.Dimension == 2 ? diameter
            : problem.Case.Geometry is Spheres ? disc
            : diameter * (problem.Case.Geometry.Length ?? problem.Scales.Volume / disc);
        double[] Along(Vec3 direction) =>
            [.. times.Select((_, row) => components.Select((values, axis) => values[row] * direction[axis]).Sum()
                / (problem.Scales.Density * speed * speed * area / 2))];
        var lift = Along(Vec3.Axis(2).Cross(along) is { Length: > 0 } across ? across.Unit() : Vec3.Axis(1));
        return force with
        {
            Drag = SeriesStatistics.Of(times, Along(along), from),
            Lift = SeriesStatistics.Of(times, lift, from),
            Strouhal = SeriesStatistics.Force(times, [lift], from).Frequency[0] * diameter / speed,
        };
    }

    public Dictionary<string, MotionStatistics> Motion() =>
        Walls(condition => condition is Spring)
            .ToDictionary(body => body, body => SeriesStatistics.Motion(times, Components($"{body}."), from));

    public List<ProbeValue> Probes() => series.Rows == 0 ? [] :
    [
        .. problem.Case.Output.Probes.Select((point, index) => new ProbeValue(
            [.. Enumerable.Range(0, problem.Domain.Dimension).Select(axis => point[axis])],
            series.Column($"probe_{index + 1}.pressure")[^1],
            [.. Components($"probe_{index + 1}.v").Select(values => values[^1])])),
    ];

    /// <summary>
    /// For a run that has ended: whether a constant inflow's forces still change. A released body's are meant to.
    /// </summary>
    public IEnumerable<string> Warnings()
    {
        if (problem.Flow.Inflow is not { Frequency: 0 }
            || problem.Case.Time.Steady
            || problem.Flow.Motion.Values.Any(wall => wall.Amplitude > 0))
            return [];
        return
        [
            .. problem.Bodies.Select(body => (body.Name, Drift: Drift(body.Name))).Where(body => body.Drift > MostDrift)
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
