using System.Numerics;
using ParFsi.Analysis;
using ParFsi.IO.Results;
using ParFsi.Structures;
using ParFsi.Studies.Errors;
using ParFsi.Studies.Matrices;

namespace ParFsi.Studies.Onsets;

/// <summary>
/// Raises the inflow step by step, until the bodies and the wake have each been found to grow, and closes in on both onsets.
/// Every method is collective.
/// </summary>
internal sealed class SpeedScan(StreamSolver solver)
{
    // Lock-in spans a factor of about 2 in speed, so steps of √2 cannot pass over it. It needs V/(fD) well above 1.
    private const double SlowStep = 2, SlowReducedVelocity = 1.5;
    private static readonly double Step = Math.Sqrt(SlowStep);

    // The wake is tried from this Reynolds number on, and then at every doubling: it has no resonance to pass over.
    private const double LeastReynolds = 10, WakeStep = 1.9;

    // The bodies are also tried at the wake's onset over this, which is about how well that is known.
    private const double BeforeWake = 1.01;

    // The share of its rate of decay to which a mode is found.
    private const double Precision = 0.05;

    // For one onset. Halving alone reaches its precision in 9.
    private const int MostExtraSpeeds = 30;

    private readonly (double Least, double Most) range = solver.Plan.Case.Stability.Factors;
    private readonly SortedDictionary<double, StreamModes.Found> bodies = [];
    private readonly SortedDictionary<double, StoredSolve> wakes = [];
    private StreamModes? modes;

    public SpeedMeshes Meshes { get; } = new(solver.Plan, solver.Options.Ranks);

    /// <summary>The modes of the bodies, by factor.</summary>
    public IReadOnlyDictionary<double, StreamModes.Found> Bodies => bodies;

    /// <summary>The solves for the wake's own modes, by factor.</summary>
    public IReadOnlyDictionary<double, StoredSolve> Wakes => wakes;

    /// <summary>At a factor of 1.</summary>
    public double MeanInflow { get; private set; }

    /// <summary>The branch of each mode, at each speed of <see cref="Bodies"/>.</summary>
    public List<int[]> Branches { get; private set; } = [];

    public void Run()
    {
        var (ranks, factor) = (solver.Options.Ranks, range.Least);
        var first = solver.On(Meshes.At(factor).Coarse);
        (modes, MeanInflow) = (StreamModes.Of(solver, Meshes.At(factor).Coarse), first.MeanInflow);
        var diameter = first.Problem.BodyDiameter;
        var speed = first.Scales.GapVelocity ?? MeanInflow;
        var (seeksBodies, seeksWake) = (modes is not null, true);
        var due = LeastReynolds * solver.Plan.Case.Fluid.KinematicViscosity / (speed * diameter);
        while (true)
        {
            if (seeksWake && ranks.Any(factor >= Math.Min(due, range.Most)))
            {
                (seeksWake, due) = (!SettleWake(factor), WakeStep * factor);

                // Bodies may make the wake grow a little early. Such a mode no longer counts at the next speed.
                var last = ranks.Max(OnsetSearch.Find(OfWake())?.Factor / BeforeWake ?? 0);
                if (seeksBodies && last > range.Least)
                    seeksBodies = !Settle(last, SolveBodies, OfBodies);
            }
            if (seeksBodies)
                seeksBodies = !Settle(factor, SolveBodies, OfBodies);

            // An onset of the bodies is judged by whether the wake has begun before it.
            if (seeksWake && !seeksBodies && bodies.ContainsKey(factor) && !wakes.ContainsKey(factor))
                (seeksWake, due) = (!SettleWake(factor), WakeStep * factor);
            if (factor >= range.Most || !(seeksBodies || seeksWake))
                return;
            var reduced = seeksBodies ? factor * speed / diameter * Math.Tau / bodies[factor].Table.Roots.Min(Complex.Abs) : 0;
            factor = ranks.Max(After(factor, reduced));
        }
    }

    /// <summary>The modes of the bodies on any mesh, which are not kept.</summary>
    public StreamModes.Found Modes(MeshLevel level, double factor)
    {
        var guesses = bodies.Count == 0 ? [] : bodies.MinBy(own => Math.Abs(Math.Log(own.Key / factor))).Value.Table.Roots;
        var (at, solve) = wakes.LastOrDefault(own => own.Key <= factor);
        var wake = solve?.Summary.Wake is { } below ? below with { Frequency = below.Frequency * factor / at } : null;
        return modes!.Find(level, factor, Precision, guesses, wake);
    }

    /// <summary>A mode that is mainly the wake's counts only while the wake would not grow without the bodies' motion.</summary>
    public IEnumerable<(int Index, Complex Root)> Counted(ModeTable table, double factor) => table.Roots.Index().Where(mode =>
        !table.IsMixed[mode.Index] || !(factor >= OnsetSearch.Find(OfWake())?.Factor));

    public List<GrowthPoint> OfBodies() =>
    [
        .. bodies.Zip(Branches, (point, branches) => new GrowthPoint(
            point.Key, Counted(point.Value.Table, point.Key).ToDictionary(mode => branches[mode.Index], mode => mode.Root))),
    ];

    /// <summary>The least stable mode counts as one branch, although it may be another at each speed.</summary>
    public List<GrowthPoint> OfWake() =>
    [
        .. wakes.Select(point => new GrowthPoint(point.Key, point.Value.Summary.Wake is { } mode
            ? new() { [1] = new(mode.GrowthRate, Math.Tau * mode.Frequency) }
            : new Dictionary<int, Complex>())),
    ];

    /// <summary>Solves a speed, and those that it calls for below it. Gives whether the onset is then known.</summary>
    private bool Settle(double factor, Action<double> solve, Func<List<GrowthPoint>> points)
    {
        var ranks = solver.Options.Ranks;
        for (var count = 0; factor > 0 && count <= MostExtraSpeeds; count++)
        {
            try
            {
                solve(factor);
            }
            catch (SimulationException error)
            {
                throw new SimulationException(
                    $"at {factor * MeanInflow:G4} m/s, which is {factor:G4} times the inflow, {error.Message}. "
                    + "To end the search below that, lower range in [stability].");
            }
            factor = ranks.Max(ranks.OnRoot(() => OnsetSearch.Next(points()) ?? 0));
        }
        return ranks.Any(points().Exists(point => point.Grows));
    }

    private bool SettleWake(double factor)
    {
        void Solve(double at) => wakes[at] = solver.SolveWake(Meshes.At(at).Coarse, at);
        var grows = Settle(factor, Solve, OfWake);
        while (grows && OfWake()[0] is { Grows: true } lowest && lowest.Factor > range.Least)
            Settle(Math.Max(range.Least, lowest.Factor / SlowStep), Solve, OfWake);
        return grows;
    }

    private void SolveBodies(double factor)
    {
        bodies[factor] = Modes(Meshes.At(factor).Coarse, factor);
        Branches = ModeBranches.Follow([.. bodies.Values.Select(found => found.Table)]);
    }

    /// <summary>A narrow range still has three speeds, which show how each mode bends. The last step is not left short.</summary>
    private double After(double factor, double reducedVelocity)
    {
        var usual = reducedVelocity * SlowStep <= SlowReducedVelocity ? SlowStep : Step;
        var step = Math.Min(usual, Math.Sqrt(range.Most / range.Least));
        return factor * Math.Pow(step, 1.25) >= range.Most ? range.Most : factor * step;
    }
}
