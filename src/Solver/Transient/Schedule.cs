namespace ParFsi.Solver.Transient;

/// <summary>The time scheme, the steps and the duration of a run.</summary>
/// <param name="Step">The step, or the longest one where steps follow the flow.</param>
public sealed record Schedule(TimeScheme Scheme, double Step, StepRule Rule)
{
    /// <summary>The states that a scheme keeps unless it is fitted. Checkpoints hold them all, so this is a format.</summary>
    internal const int History = 4;

    // Times that differ by this share of a step are the same.
    private const double RoundOff = 1e-6;

    /// <summary>Whether there are no steps, but iterations towards a steady flow.</summary>
    public bool IsSteady { get; init; }

    /// <summary>Of the slowest oscillating wall.</summary>
    public double? Period { get; init; }

    /// <summary>The time at which oscillations reach their amplitude.</summary>
    public double Ramp { get; init; }

    /// <summary>Null where the run ends once its answer has settled.</summary>
    public double? End { get; init; }

    /// <summary>About how many steps the whole run will take.</summary>
    public double ExpectedSteps { get; init; } = double.PositiveInfinity;

    /// <summary>About how fast the flow changes, relative to itself, in 1/s.</summary>
    public double Rate { get; init; }

    /// <summary>The angular frequency that the scheme is fitted to, or 0.</summary>
    public double Omega => Scheme == TimeScheme.FittedBdf2 ? Math.Tau / Period!.Value : 0;

    internal int Order => Scheme == TimeScheme.Euler ? 1 : 2;

    /// <summary>
    /// The time that a step reaches. The last two share what is left, since a very short step spoils the pressure.
    /// </summary>
    internal double After(double time, double step)
    {
        var (steps, left) = (Math.Round(time / step), End - time ?? double.PositiveInfinity);
        if (left <= 0 || left >= 2 * step * (1 - RoundOff))
            return Math.Abs(time / step - steps) < RoundOff ? (steps + 1) * step : time + step;
        return left <= step * (1 + RoundOff) ? End!.Value : time + left / 2;
    }
}
