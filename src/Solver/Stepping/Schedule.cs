using ParFsi.Cases.Checks;

namespace ParFsi.Solver.Stepping;

/// <summary>
/// The time scheme, the steps and the duration: those that the case gives, and else those that its physics asks for.
/// </summary>
public sealed class Schedule
{
    private readonly TimeSettings given;
    private readonly double travel, inflow, shortestPeriod, reach;

    public Schedule(Problem problem) : this(problem.Case, problem.Conditions, problem.Scales, problem.Flow)
    {
    }

    /// <summary>It needs no distributed mesh, so a case can be checked by making its schedule.</summary>
    /// <exception cref="InputException">The case cannot be run.</exception>
    public Schedule(Case setup, IReadOnlyList<Condition> conditions, Scales scales, FlowScales flow)
    {
        var diameter = scales.Diameter;
        reach = Problem.ReachOf(flow, scales);
        (given, inflow) = (setup.Time, flow.Inflow?.Speed ?? 0);
        var frequencies = conditions.OfType<Oscillating>().Select(wall => wall.Frequency).Distinct().Order().ToList();
        var natural = conditions.OfType<Spring>().Select(spring => spring.NaturalFrequency).Order().ToList();
        var hasFormula = conditions.Any(condition => condition is Moving);
        var counted = frequencies.Count > 0 ? frequencies : natural;
        CaseCheck.ValidateRun(setup, conditions);
        if (flow.Speed == 0 && counted.Count == 0 && given is { End: null, Steady: false })
            throw setup.Error("boundary",
                $"nothing moves and nothing flows in up to t = {flow.End:G3} s. Check the formulas, or give time.end.");

        Period = frequencies.Count > 0 ? 1 / frequencies[0] : null;
        Ramp = (given.RampPeriods ?? 1) * Period ?? 0;
        var isHarmonic = frequencies.Count == 1 && natural.Count == 0 && !hasFormula && inflow == 0;
        Scheme = setup.Method.TimeScheme ?? (isHarmonic ? TimeScheme.FittedBdf2 : TimeScheme.Bdf2);
        if (Scheme == TimeScheme.FittedBdf2)
            Omega = Math.Tau / Period
                ?? throw setup.Error("method.time_scheme", "fitted-bdf2 needs an oscillating boundary: use bdf2");

        End = given.End ?? given.Periods / counted.FirstOrDefault();
        if (End is null && inflow > 0 && Period is null && given.Steps is null && !given.Steady)
        {
            var forWake = flow.Inflow!.Delay + Horizon.Passages * diameter / inflow;
            End = Math.Max(forWake, natural.Count > 0 ? Horizon.SpringPeriods / natural[0] : 0);
        }

        var refinement = setup.Mesh.Refinement;
        travel = 0.07 * diameter / refinement;
        var fastest = frequencies.Append(flow.Frequency).Max();
        shortestPeriod = 1 / fastest;
        double ForAccuracy() => fastest > 0
            ? 1 / (fastest * StepsPerPeriod(setup, conditions, scales, fastest, isHarmonic))
            : double.PositiveInfinity;
        Step = given.Step
            ?? 1 / (given.StepsPerPeriod * counted.LastOrDefault())
            ?? Math.Min(ForAccuracy(), LongestStep(refinement));
        if (Omega * Step > 1)
        {
            var key = given.Step is null ? "time.steps_per_period" : "time.step";
            throw setup.Error(key, "the step is too long: take at least 8 steps a period");
        }
        Rate = Math.Max(Math.Tau * fastest, inflow / diameter);
        FollowsFlow = given is { Step: null, StepsPerPeriod: null, Steady: false } && (given.Cfl is not null || inflow > 0);

        // The smallest cell is no larger than the body.
        StepCountCheck.Run(setup, End, Ramp + (counted.Count > 0 ? 1 / counted[0] : 0), NextStep(0, flow.Speed, diameter));
    }

    public TimeScheme Scheme { get; }

    /// <summary>Of the slowest oscillating wall.</summary>
    public double? Period { get; }

    /// <summary>The time at which oscillations reach their amplitude.</summary>
    public double Ramp { get; }

    /// <summary>Null where the run ends once its answer has settled.</summary>
    public double? End { get; }

    /// <summary>The step, or the longest one where steps follow the flow.</summary>
    public double Step { get; }

    public bool FollowsFlow { get; }

    /// <summary>About how fast the flow changes, relative to itself, in 1/s.</summary>
    internal double Rate { get; }

    /// <summary>The angular frequency that the scheme is fitted to, or 0.</summary>
    internal double Omega { get; }

    /// <summary>The length of the next step.</summary>
    /// <param name="last">That of the last one, or 0.</param>
    /// <param name="speed">The fluid's greatest.</param>
    /// <param name="cell">The shortest edge of the mesh.</param>
    internal double NextStep(double last, double speed, double cell)
    {
        // A slow fluid sets no limit, yet a period needs its 8 steps.
        if (given.Cfl is { } cfl)
        {
            var limit = Math.Min(cfl * Math.Min(cell / speed, given.MaxStep ?? Step / cfl), shortestPeriod / 8);
            return Math.Min(limit, last > 0 ? 2 * last : double.PositiveInfinity);
        }
        var longest = Math.Min(Step, given.MaxStep ?? Step);
        if (!FollowsFlow)
            return longest;

        // Steps change seldom, since the preconditioner was built for one of them.
        var wanted = Math.Min(longest, travel / Math.Max(speed, inflow));
        return last > 0 && last < 1.15 * wanted && last > 0.6 * wanted ? last : Math.Min(wanted, last > 0 ? 1.5 * last : wanted);
    }

    /// <summary>
    /// The time that a step reaches. The last two share what is left, since a very short step spoils the pressure.
    /// </summary>
    internal double After(double time, double step)
    {
        var (steps, left) = (Math.Round(time / step), End - time ?? double.PositiveInfinity);
        if (left <= 0 || left >= 2 * step * (1 - 1e-6))
            return Math.Abs(time / step - steps) < 1e-6 ? (steps + 1) * step : time + step;
        return left <= step * (1 + 1e-6) ? End!.Value : time + left / 2;
    }

    private double LongestStep(double refinement) =>
        inflow > 0 ? travel / inflow
        : Period is null && given.End is { } end && given.Periods is null ? end / (50 * refinement)
        : double.PositiveInfinity;

    /// <summary>With θ = ΩΔt, Euler adds mθ/2 to the damping, and BDF2 adds mθ³/4 to it and mθ²/3 to the mass.</summary>
    private double StepsPerPeriod(
        Case setup, IReadOnlyList<Condition> conditions, Scales scales, double frequency, bool isHarmonic)
    {
        // The least damping over mass to expect: that of a lone cylinder's wall layer, against its own mass too if on a spring.
        var (diameter, fluid) = (scales.Diameter, setup.Fluid);
        var heaviest = conditions.OfType<Spring>().Select(spring => spring.Mass).Append(0).Max();
        var carried = heaviest / (fluid.Density * scales.Volume);
        var bare = Math.Min(1, 4 * Math.Sqrt(fluid.KinematicViscosity / (Math.PI * frequency)) / diameter);
        var ratio = bare / (1 + carried);
        var (isFlowing, allowed) = (inflow > 0, carried > 0 ? 0.004 : 0.001);
        var linear = Scheme == TimeScheme.Euler ? Math.Min(20_000, Math.Tau / (0.04 * ratio))
            : Scheme == TimeScheme.FittedBdf2 && isHarmonic ? (setup.Method.Discretization == Discretization.Fve ? 64 : 32)
            : isFlowing ? 64 : Math.Max(carried > 0 ? 128 : 200, Math.Tau / Math.Cbrt(4 * allowed * ratio));

        // Convection makes harmonics, which grow with the amplitude. Its error in the damping goes as θ² times the amplitude
        // over the wall layer, which is bare/4 diameters thick, until the harmonics set the step.
        var steps = Math.Max(Math.Max(linear, 24 + 400 * reach), Math.Min(64, 26 * Math.Sqrt(reach / ratio)));

        // fve's wall cells are as long as the layer is thick, and the fluid should not cross more than about four in a step.
        if (setup.Method.Discretization == Discretization.Fve)
            steps = Math.Max(steps, 4 * Math.PI * reach / bare);
        return 4 * Math.Ceiling(steps * setup.Mesh.Refinement / 4 - 1e-9);
    }
}
