using ParFsi.Analysis;
using ParFsi.Solver;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Runs;

/// <summary>
/// The added mass and damping of a run's oscillating bodies, period by period after the ramp, until they settle.
/// </summary>
internal sealed class Settling
{
    // From one period to the next. What is then left of the start is several times less.
    private const double MassChange = 2e-4, DampingChange = 2e-3;

    // What is left of the start soon fades, and two windows show the scatter.
    private const int MostWaits = 2;

    // The solver's noise does not fade. Where it hides a coefficient, the tolerance falls to this share, that of a matrix.
    private const double Tighter = 0.01;

    private readonly Problem problem;
    private readonly Simulation simulation;
    private readonly RunCoefficients coefficients;
    private readonly List<PeriodCoefficients> periods = [];
    private int settledWindows;
    private int? looseWindows;

    public Settling(Problem problem, Simulation simulation)
    {
        (this.problem, this.simulation) = (problem, simulation);
        Motions = JointMotion.Of(problem.Case, problem.Domain.Boundaries);

        // Two frequencies are told apart over one of their beats.
        var frequencies = Motions.Select(motion => motion.Frequency).Order().ToList();
        var closest = frequencies.Zip(frequencies.Skip(1), (low, high) => high - low).Append(double.PositiveInfinity).Min();
        Window = frequencies.Count == 0
            ? double.PositiveInfinity
            : Math.Clamp(Math.Ceiling(frequencies[0] / closest - 1e-9), 1, 50) / frequencies[0];
        coefficients = new(problem, simulation.Series, Motions, Window);
    }

    public IReadOnlyList<JointMotion> Motions { get; }

    /// <summary>The whole periods over which one set of coefficients is taken.</summary>
    public double Window { get; }

    /// <summary>Each moving body's own coefficients in each window so far.</summary>
    public IReadOnlyList<PeriodCoefficients> Periods => periods;

    /// <summary>Whether the moving bodies' own coefficients have.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Whether another window may yet clear a doubt about the others.</summary>
    public bool IsWaiting { get; private set; }

    private double Ramp => simulation.Schedule.Ramp;

    /// <summary>Takes in the windows that have ended. Allocates only then.</summary>
    public void Update()
    {
        while (Ramp + (periods.Count + 1) * Window is var end && end <= simulation.Time + 1e-9 * Window && double.IsFinite(end))
        {
            periods.Add(new(end, coefficients.Own(end)));
            IsSettled = Change() is var (mass, damping) && mass <= MassChange && damping <= DampingChange;
            var entries = IsSettled && settledWindows++ < MostWaits ? Coefficients(new(problem.Case, problem.Scales)) : [];
            IsWaiting = entries.Any(entry => entry.Doubt is Doubt.Small or Doubt.Unsettled);

            // A resumed run finds this again from its series, which in version 1 was never made at the tighter tolerance.
            if (entries.Any(entry => entry.Doubt is Doubt.Small) && problem.Case.Sizing != Sizing.CheckpointVersion1)
            {
                looseWindows ??= periods.Count;
                simulation.Tighten(Tighter);
            }
        }
    }

    /// <summary>The largest relative changes between the last two windows.</summary>
    public (double Mass, double Damping) Change()
    {
        if (periods.Count < 2)
            return (double.PositiveInfinity, double.PositiveInfinity);
        var pairs = periods[^2].Coefficients.Zip(periods[^1].Coefficients, (before, now) => (Before: before, Now: now)).ToList();
        double Relative(Func<Coefficient, double> part, double floor)
        {
            double Largest(string moving) => pairs.Where(pair => pair.Now.Moving == moving)
                .Max(pair => Math.Max(Math.Abs(part(pair.Now)), floor * pair.Now.Amplitude / Math.PI));

            // A part that is nothing but the solver's noise will never settle further.
            bool IsNoise(Coefficient entry) => Math.Abs(part(entry)) < 10 * Simulation.Tolerance * entry.Amplitude / Math.PI;
            return pairs.Where(pair => !IsNoise(pair.Now) || !IsNoise(pair.Before))
                .Select(pair => Math.Abs(part(pair.Now) - part(pair.Before)) / Largest(pair.Now.Moving)).Append(0).Max();
        }
        return (Relative(entry => entry.Mass, 0.5), Relative(entry => entry.Damping, 1e-4));
    }

    /// <summary>
    /// On every wall: over the whole windows from <c>average_from</c> on, or else the last one. In a cross-flow that has not
    /// settled, the later half of them averages the wake out.
    /// </summary>
    public IReadOnlyList<Coefficient> Coefficients(Doubts doubts)
    {
        if (periods.Count == 0)
            return [];
        var end = periods[^1].End;
        var count = problem.Case.Time.AverageFrom is { } from ? Math.Floor((end - from) / Window + 1e-9)
            : problem.Flow.Inflow is not null && !IsSettled ? periods.Count / 2 : 1;
        var used = (int)Math.Clamp(count, 1, periods.Count);
        var tolerance = Simulation.Tolerance * (periods.Count - used >= looseWindows ? Tighter : 1);
        return coefficients.All(end, used, periods.Count, tolerance, doubts);
    }

    /// <summary>For a run that has ended.</summary>
    public IEnumerable<string> Warnings()
    {
        if (Motions.Count == 0)
            yield break;
        if (periods.Count == 0 || periods[^1].Coefficients.Count == 0)
        {
            yield return "The run is too short to give coefficients: "
                + $"they need whole periods after the ramp, up to t = {Ramp + Window:G6} s at least.";
            yield break;
        }
        var (mass, damping) = Change();
        if (periods.Count == 1)
            yield return "One period after the ramp cannot show that the coefficients have settled: run for more periods.";
        else if (!IsSettled)
            yield return "The coefficients have not settled: "
                + $"over the last period the mass changed by {100 * mass:G2}% and the damping by {100 * damping:G2}%.";

        // The leading error of the scheme, for the slowest-damped body.
        var own = periods[^1].Coefficients.MaxBy(entry => Math.Abs(entry.Mass / entry.Damping))!;
        var scheme = simulation.Schedule.Scheme;
        var theta = Math.Tau * own.Frequency!.Value * simulation.Time / simulation.Steps;
        var (ofMass, ofDamping) = scheme == TimeScheme.Euler
            ? (theta * theta / 6, theta / 2)
            : (theta * theta / 3, theta * theta * theta / 4);
        ofDamping *= Math.Abs(own.Mass / own.Damping);
        if (scheme != TimeScheme.FittedBdf2 && (ofMass > 0.003 || ofDamping > 0.01))
            yield return $"The time step is likely to account for {100 * ofMass:G2}% of the mass "
                + $"and {100 * ofDamping:G2}% of the damping: take more steps, or the scheme fitted-bdf2.";
    }
}
