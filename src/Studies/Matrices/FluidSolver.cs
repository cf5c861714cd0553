using System.Diagnostics;
using ParFsi.Solver;
using ParFsi.Solver.Linearised;
using ParFsi.Structures;
using ParFsi.Studies.Problems;
using ParFsi.Studies.Runs;

namespace ParFsi.Studies.Matrices;

/// <summary>
/// The fluid's matrices for some motions, on one mesh and at one frequency. Their rows are those motions, and then the members of
/// each. Every method is collective, and throws <see cref="OperationCanceledException"/> when the study is to stop.
/// </summary>
internal sealed class FluidSolver(Problem problem, double? frequency, RunClock clock, StudyOptions options)
{
    // An error of a beam's higher mode reaches the reported ones only through their weak coupling.
    private const double Auxiliary = 1e-4;

    // A solve that is this near its end is finished and kept, even after the word to stop.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(10);

    private readonly string stage = $"{problem.Domain.Cells.Map.Total:N0} cells{At(frequency)}";
    private readonly Stopwatch solving = new();

    /// <summary>Sets up the vibrations of some coordinates.</summary>
    public required Func<FlowProblem, Coordinate[], LinearisedFlow> Linearise { get; init; }

    /// <summary>Is called once the motions have proved valid, before any is solved for.</summary>
    public required Action Proved { get; init; }

    /// <summary>Is given the flow of each column, if fields are wanted.</summary>
    public Action<double?, string, string, Snapshot>? Fields { get; init; }

    /// <summary>Whether the solution's error is to be judged.</summary>
    public bool Judges { get; init; }

    /// <summary>Of the first solve, which among waves is the one that weighs most.</summary>
    public Residual? Residual { get; private set; }

    /// <summary>The ids of the cells that hold most of that, where the case has a tolerance to meet.</summary>
    public long[] WorstCells { get; private set; } = [];

    public long Unknowns { get; private set; }

    public int Columns { get; private set; }

    public long Iterations { get; private set; }

    /// <summary>Of the columns, without their set-up.</summary>
    public double Seconds => solving.Elapsed.TotalSeconds;

    private double Length => problem.Case.Geometry.Length!.Value;

    public static string At(double? frequency) =>
        frequency is null ? "" : frequency == 0 ? " for the static stiffness" : $" at {frequency:G4} Hz";

    public static List<BodyMotion> Rows(IReadOnlyList<BodyMotion> motions) =>
        [.. motions, .. motions.SelectMany(motion => motion.Members())];

    public FluidMatrices OnMesh(IReadOnlyList<BodyMotion> motions) => Solve(problem.Vibrating(motions), motions, stage);

    /// <summary>From a plane solve on the section of an extrusion, for each wave along z.</summary>
    public FluidMatrices ByWaves(IReadOnlyList<BodyMotion> motions)
    {
        var (setup, (rigid, bent, rows)) = (problem.Case, Parted(motions));
        var series = new WaveSeries(
            bent.ConvertAll(q => (Along(q), q.Mode?.Number > (q.Body.Condition as Beam)?.Modes ? Auxiliary : 1)),
            Length, setup.ConditionOf("front").IsOutlet, setup.ConditionOf("back").IsOutlet);
        if (!series.IsValid)
            throw BadShape();

        var (sum, section) = (new WaveSum(series, Radius(), Layer()), problem.Vibrating(rigid));
        using var deadline = clock.Deadline();
        for (var count = 1; sum.Next is { } wavenumber; count++)
        {
            var watch = Stopwatch.StartNew();
            var wave = wavenumber == 0 ? section : section with { Scheme = section.Scheme.ForWave(wavenumber)! };
            sum.Add(Solve(wave, rigid, $"wave {count} on {stage}"));
            if (options.Ranks.Any(deadline.IsCancellationRequested && watch.Elapsed > Grace / 10 && sum.Next is not null))
                throw new OperationCanceledException();
        }
        return sum.Total(rows, motions.Count);
    }

    /// <summary>From one such solve, as if every wave were endlessly long.</summary>
    public FluidMatrices ByStrips(IReadOnlyList<BodyMotion> motions)
    {
        var (rigid, bent, rows) = Parted(motions);
        var strips = new Strips(bent.ConvertAll(Along), Length);
        return strips.IsValid ? strips.Total(OnMesh(rigid), rows, motions.Count) : throw BadShape();
    }

    /// <summary>The motions of the section, the shapes along z, and for each row its place among the rows of either.</summary>
    private static (List<BodyMotion> Rigid, List<BodyMotion> Bent, List<(int, int)> Rows) Parted(
        IReadOnlyList<BodyMotion> motions)
    {
        var (rigid, bent) =
            (motions.DistinctBy(Place).Select(motion => motion.Rigid).ToList(), motions.DistinctBy(q => q.Bending).ToList());
        var places = Rows(rigid).Index().ToDictionary(row => Place(row.Item), row => row.Index);
        return (rigid, bent,
            Rows(motions).ConvertAll(row => (places[Place(row)], bent.FindIndex(shape => Equals(shape.Bending, row.Bending)))));
    }

    private static Func<double, double> Along(BodyMotion motion) => z => motion.Bent(new(0, 0, z));

    private InputException BadShape() =>
        problem.Case.Error("matrix.shape", $"a shape must be finite from z = 0 to {Length} m, and not zero throughout.");

    private static (string, string) Place(BodyMotion motion) => (motion.Body.Name, motion.Direction);

    private double Layer() => frequency is { } hertz ? Math.Sqrt(problem.Case.Fluid.KinematicViscosity / (Math.PI * hertz)) : 0;

    /// <summary>Half the section's width, the wider way.</summary>
    private double Radius() => Enumerable.Range(0, 2).Max(axis =>
    {
        var places = problem.Domain.Points.Where((_, index) => index % 2 == axis).ToList();
        return (options.Ranks.Max(places.Max()) - options.Ranks.Min(places.Min())) / 2;
    });

    private FluidMatrices Solve(FlowProblem vibrating, IReadOnlyList<BodyMotion> motions, string what)
    {
        options.Progress?.Report(new($"factorising {what}"));
        using var flow = Linearise(vibrating, [.. motions.Select(motion => motion.ToCoordinate())]);
        if (flow.FindSqueezing() is { } squeezing)
            throw FlowCompiler.Squeezes(problem.Case, $"matrix.bodies ({squeezing.Body} along {squeezing.Label})");
        Proved();

        solving.Start();
        var (rows, count) = (motions.Count + vibrating.Observed.Count, motions.Count);
        var (mass, damping) = (new double[rows, count], new double[rows, count]);
        using var deadline = clock.Deadline();
        var responses = flow.Solve(withFields: Fields is not null, withResidual: Judges && Columns == 0);
        var watch = Stopwatch.StartNew();
        foreach (var (column, response) in responses.Index())
        {
            for (var row = 0; row < rows; row++)
                (mass[row, column], damping[row, column]) = (response.Mass[row], response.Damping[row]);
            Fields?.Invoke(frequency, response.Motion.Body, response.Motion.Label, response.Fields!);
            options.Progress?.Report(new($"solving on {what}", (column + 1.0) / count));

            // The first column may hold a set-up, so a moment's work tells nothing of the rest.
            var (spent, left) = (watch.Elapsed, watch.Elapsed * (count - column - 1) / (column + 1));
            if (options.Ranks.Any(deadline.IsCancellationRequested && left > Grace && spent > Grace / 10))
                throw new OperationCanceledException();
        }
        solving.Stop();
        if (Columns == 0)
            (Residual, WorstCells) = (flow.Residual, problem.Case.Matrix.Tolerance is null ? [] : flow.WorstCells());
        (Unknowns, Columns, Iterations) = (Math.Max(Unknowns, flow.Unknowns), Columns + count, Iterations + flow.Iterations);
        return new(mass, damping);
    }
}
