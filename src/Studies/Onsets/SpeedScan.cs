using ParFsi.Analysis;
using ParFsi.IO.Results;
using ParFsi.Structures;
using ParFsi.Studies.Errors;
using ParFsi.Studies.Matrices;

namespace ParFsi.Studies.Onsets;

/// <summary>
/// Raises the inflow step by step, until the bodies and the wake have each been found to grow, and closes in on both onsets. Every
/// method is collective.
/// </summary>
internal sealed class SpeedScan(StreamSolver solver)
{
    // Lock-in spans a factor of about 2 in speed, so steps of √2 cannot pass over it. It needs V/(fD) well above 1.
    private const double Step = 1.4142135623730951, SlowStep = 2, SlowReducedVelocity = 1.5;

    // One mesh serves speeds over this ratio, and is made for the highest.
    private const double MeshSpan = 4;

    // The share of its rate of decay to which a mode is found.
    private const double Precision = 0.05;

    // For one onset. Halving alone reaches its precision in 9.
    private const int MostExtraSpeeds = 30;

    private readonly (double Least, double Most) range = solver.Plan.Case.Stability.Factors;
    private readonly SortedDictionary<double, StreamModes.Found> bodies = [];
    private readonly SortedDictionary<double, StoredSolve> wakes = [];
    private readonly Dictionary<int, MeshLevel> levels = [];
    private StreamModes? modes;

    /// <summary>The modes of the bodies, by factor.</summary>
    public IReadOnlyDictionary<double, StreamModes.Found> Bodies => bodies;

    /// <summary>The solves for the wake's own modes, by factor.</summary>
    public IReadOnlyDictionary<double, StoredSolve> Wakes => wakes;

    /// <summary>At a factor of 1.</summary>
    public double MeanInflow { get; private set; }

    public Crossing? Critical => OnsetSearch.Find(OfBodies());

    public Crossing? Shedding => OnsetSearch.Find(OfWake());

    /// <summary>The branch of each mode, at each speed of <see cref="Bodies"/>.</summary>
    public List<int[]> Branches { get; private set; } = [];

    public void Run()
    {
        var (ranks, factor) = (solver.Options.Ranks, range.Least);
        (modes, MeanInflow) = (StreamModes.Of(solver, LevelOf(factor)), solver.On(LevelOf(factor)).MeanInflow);
        var (seeksBodies, seeksWake) = (modes is not null, true);
        while (true)
        {
            if (seeksWake)
                seeksWake = !Settle(factor, SolveWake, OfWake);
            if (seeksBodies)
                seeksBodies = !Settle(factor, SolveBodies, OfBodies);
            if (factor >= range.Most || !ranks.Any(seeksBodies || seeksWake))
                return;
            factor = ranks.Max(After(factor, seeksBodies));
        }
    }

    /// <summary>The mesh that serves a factor.</summary>
    public MeshLevel LevelOf(double factor)
    {
        var number = Math.Max(1, (int)Math.Ceiling(Math.Log(factor / range.Least, MeshSpan) - 1e-9));
        if (!solver.Plan.Case.MakesItsMesh)
            number = 1;
        var top = solver.Plan.Case.MakesItsMesh ? Math.Min(range.Most, range.Least * Math.Pow(MeshSpan, number)) : range.Most;
        return levels.TryGetValue(number, out var level) ? level : levels[number] = new(number, solver.Plan.Case.Mesh) { Factor = top };
    }

    /// <summary>The modes of the bodies on any mesh, which are not kept.</summary>
    public StreamModes.Found Modes(MeshLevel level, double factor) => modes!.Find(
        level, factor, Precision, bodies.Count == 0 ? [] : bodies.MinBy(own => Math.Abs(Math.Log(own.Key / factor))).Value.Table.Roots);

    /// <summary>A mode that is mainly the wake's counts only while the wake would not grow without the bodies' motion.</summary>
    public List<GrowthPoint> OfBodies()
    {
        var shedding = Shedding?.Factor ?? double.PositiveInfinity;
        return [.. bodies.Zip(Branches, (point, branches) => new GrowthPoint(point.Key, point.Value.Table.Roots.Index()
            .Where(mode => !point.Value.Table.IsMixed[mode.Index] || point.Key < shedding)
            .ToDictionary(mode => branches[mode.Index], mode => mode.Item.Real)))];
    }

    public List<GrowthPoint> OfWake() =>
    [
        .. wakes.Select(point => new GrowthPoint(
            point.Key, point.Value.Summary.Wake is { } mode ? new() { [1] = mode.GrowthRate } : new Dictionary<int, double>())),
    ];

    /// <summary>Solves a speed, and those that it calls for below it. Gives whether the onset is then known.</summary>
    private bool Settle(double factor, Action<double> solve, Func<List<GrowthPoint>> points)
    {
        var ranks = solver.Options.Ranks;
        for (var count = 0; factor > 0 && count <= MostExtraSpeeds; count++)
        {
            solve(factor);
            factor = ranks.Max(ranks.OnRoot(() => OnsetSearch.Next(points()) ?? 0));
        }
        return ranks.Any(points().Exists(point => point.Grows));
    }

    private void SolveWake(double factor) => wakes[factor] = solver.SolveWake(LevelOf(factor), factor);

    private void SolveBodies(double factor)
    {
        bodies[factor] = Modes(LevelOf(factor), factor);
        Branches = ModeBranches.Follow([.. bodies.Values.Select(found => found.Table)]);
    }

    private double After(double factor, bool seeksBodies)
    {
        var scales = wakes.Values.First().Summary.Scales!;
        var reduced = !seeksBodies ? 0 : (scales.GapVelocity ?? MeanInflow) * factor / scales.Diameter
            / (bodies[factor].Table.Roots.Min(root => root.Magnitude) / Math.Tau);

        // A narrow range still has three speeds, which show how each mode bends.
        var step = Math.Min(reduced * SlowStep <= SlowReducedVelocity ? SlowStep : Step, Math.Sqrt(range.Most / range.Least));
        return factor * step * Math.Pow(step, 0.25) >= range.Most ? range.Most : factor * step;
    }
}
