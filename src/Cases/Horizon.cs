namespace ParFsi.Cases;

/// <summary>How long a run is expected to last, which is how far its formulas are sampled for sizes and steps.</summary>
/// <param name="Delay">The time that an inflow loses in getting up to speed, where the run waits for it.</param>
internal readonly record struct Horizon(double End, double Delay = 0)
{
    /// <summary>Of a diameter, at the peak inflow. A wake takes half of them to grow and settle.</summary>
    public const double Passages = 200;

    /// <summary>Natural periods that a spring needs to answer a wake.</summary>
    public const double SpringPeriods = 30;

    // Periods in which an oscillation usually settles.
    private const double SettlingPeriods = 5;

    // Where nothing sets a time.
    private const double Second = 1;

    /// <param name="inflow">The highest speed of any inflow at a time; null unless one depends on the time.</param>
    /// <param name="diameter">The reference one.</param>
    public static Horizon Of(
        Case problem, IReadOnlyList<Condition> conditions, Func<double, double>? inflow, Func<double> diameter)
    {
        var time = problem.Time;
        var imposed = conditions.Min(condition => (condition as Oscillating)?.Frequency);
        var natural = conditions.Min(condition => (condition as Spring)?.NaturalFrequency);
        if (problem.Sizing == Sizing.CheckpointVersion1)
            return new(time.End ?? (time.Periods ?? SettlingPeriods) / imposed ?? Second);
        if ((time.End ?? time.Periods / (imposed ?? natural) ?? time.Steps * time.Step) is { } given)
            return new(given);
        var least = SettlingPeriods / imposed ?? SpringPeriods / natural;
        return inflow is not null && Travel(inflow, Passages * diameter()) is { } flow
            ? flow with { End = Math.Max(flow.End, least ?? 0) }
            : new(least ?? Second);
    }

    /// <summary>When the fluid has covered a distance, going at the highest speed that it has had so far.</summary>
    private static Horizon? Travel(Func<double, double> speed, double distance)
    {
        // Times in a geometric series meet a ramp of any length.
        const double First = 1e-9, Last = 1e9, Ratio = 1.05;
        var (peak, covered) = (0.0, 0.0);
        for (var time = First; time < Last; time *= Ratio)
        {
            peak = speed(time) is var now && double.IsFinite(now) ? Math.Max(peak, now) : peak;
            var arrival = time + (distance - covered) / peak;
            if (arrival <= time * Ratio)
                return new(arrival, Math.Max(0, arrival - distance / peak));
            covered += peak * time * (Ratio - 1);
        }
        return null;
    }
}
