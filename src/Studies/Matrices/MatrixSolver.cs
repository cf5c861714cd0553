using System.Diagnostics;
using ParFsi.IO.Results;
using ParFsi.Partition;
using ParFsi.Petsc;
using ParFsi.Solver;
using ParFsi.Solver.Linearised;
using ParFsi.Solver.Spaces;
using ParFsi.Structures;
using ParFsi.Studies.Problems;
using ParFsi.Studies.Runs;

namespace ParFsi.Studies.Matrices;

/// <summary>
/// Finds the matrices at one frequency after another, each on meshes of its own. Every method is collective, and throws
/// <see cref="OperationCanceledException"/> when the study is to stop.
/// </summary>
/// <param name="clock">Each solve is one of its steps.</param>
internal sealed class MatrixSolver(MatrixPlan plan, SolveArchive archive, RunClock clock, StudyOptions options, Timings timings)
{
    private const int MostRefinements = 5;

    // A solve that is this near its end is finished and kept, even after the word to stop.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(10);

    private readonly List<string> warnings = [.. archive.Warnings];
    private readonly List<Summary> costs = [];
    private bool hasSolved;

    /// <summary>The last solve that is reported.</summary>
    public StoredSolve? Last { get; private set; }

    /// <summary>Its case, unless an earlier part of the study solved it.</summary>
    public PreparedCase? LastCase { get; private set; }

    /// <summary>Is given the flow of each column, if fields are wanted.</summary>
    public Action<double?, string, string, Snapshot>? Fields { get; init; }

    private bool IsFile => plan.Case.Geometry is MeshFile;

    /// <summary>The matrices of the plan's bodies, refined until the tolerance is met.</summary>
    public MatrixPair Solve(double? frequency)
    {
        var settings = plan.Case.Matrix;
        if (!settings.ErrorEstimate && settings.Tolerance is null)
            return Solve(frequency, plan.Bodies, 0, reported: true);

        // A built-in shape is first solved on a coarser mesh than the case's; a user's mesh can only be split.
        var level = IsFile ? 0 : -1;
        var result = Solve(frequency, plan.Bodies, level, reported: IsFile);
        var (ratio, order) = (MeshLevels.Ratio(plan.Case.Geometry), SpatialScheme.Of(plan.Case.Method).ConvergenceOrder);
        do
        {
            try
            {
                result = Solve(frequency, plan.Bodies, ++level, reported: true).Against(result, Math.Pow(ratio, order));
            }
            catch (InputException refusal) when (level > 0)
            {
                var consequence = result.MassError is null ? ", so there is no error estimate" : "";
                warnings.Add($"A finer mesh was not tried{consequence}: {refusal.Message}");
                break;
            }
        }
        while (result.RelativeError > settings.Tolerance && level < MostRefinements);
        if (settings.Tolerance is { } tolerance && (result.MassError is null || result.RelativeError > tolerance))
        {
            var estimate = result.MassError is null ? "" : $": the estimated error is {result.RelativeError:G2}";
            warnings.Add($"The tolerance of {tolerance:G3} was not met{At(frequency)}{estimate}.");
        }
        return result;
    }

    /// <summary>One solve, unless the archive has it.</summary>
    /// <param name="level">How many times finer than the case's the mesh is.</param>
    /// <param name="reported">Whether its mesh, warnings and fields are those of the result.</param>
    public MatrixPair Solve(double? frequency, IReadOnlyList<string> bodies, int level, bool reported)
    {
        PreparedCase? prepared = null;
        if (archive.Take(frequency, bodies, level) is not { } solve)
        {
            // The first is always begun: it proves the case valid, and a chain of short jobs must advance.
            if (clock.Next() == Due.Stop && hasSolved)
                throw new OperationCanceledException();
            prepared = Prepare(frequency, bodies, level);
            solve = PreparedCase.WithPetsc(options.PetscOptions, () => Solve(prepared, frequency, bodies, level, reported));
            archive.Add(solve);
            hasSolved = true;
        }
        costs.Add(solve.Summary);
        if (reported)
        {
            (Last, LastCase) = (solve, prepared);
            warnings.AddRange(solve.Summary.Warnings);
        }
        return new(solve);
    }

    /// <summary>The case on the mesh of a solve.</summary>
    public PreparedCase Prepare(double? frequency, IReadOnlyList<string> bodies, int level)
    {
        var problem = plan.Case with { Mesh = MeshLevels.At(plan.Case, level) };
        var request = problem.MeshRequest(bodies, frequency ?? 0, plan.Shape);
        return PreparedCase.Create(problem, options.Ranks, timings, options.Progress, Study.Matrix,
            admit => MeshedCase.OfValid(problem, request, admit, plan.File));
    }

    /// <summary>What the solves so far have cost. A column counts as a step.</summary>
    public Summary Describe()
    {
        var columns = costs.Sum(cost => cost.Steps);
        return (LastCase?.Describe() ?? Last?.Summary ?? new() { Ranks = options.Ranks.Size }) with
        {
            Command = Study.Matrix.Command,
            Unknowns = Last?.Summary.Unknowns ?? 0,
            Steps = columns,
            Seconds = costs.Sum(cost => cost.Seconds),
            IterationsPerStep = costs.Sum(cost => Math.Round(cost.IterationsPerStep * cost.Steps)) / Math.Max(1, columns),
            Warnings = [.. warnings.Distinct()],
            Timing = timings.After(archive.Timing),
        };
    }

    private static string At(double? frequency) => frequency is null ? "" : $" at {frequency:G4} Hz";

    private List<Coordinate> Coordinates(Subdomain domain, IReadOnlyList<string> bodies)
    {
        var isClosed = domain.Dimension == 3
            && !OwningPatches.Meetings(domain).Where((_, wall) => bodies.Contains(domain.Boundaries[wall])).Contains(true);
        var axes = plan.Case.Geometry.DefaultAxes(isClosed);
        return [.. from body in bodies from axis in axes select Coordinate.Translation(body, axis, plan.Shape)];
    }

    private StoredSolve Solve(PreparedCase prepared, double? frequency, IReadOnlyList<string> bodies, int level, bool reported)
    {
        var (domain, stage) = (prepared.Subdomain, $"{prepared.Subdomain.Cells.Map.Total:N0} cells{At(frequency)}");
        options.Progress?.Report(new($"factorising {stage}"));
        var petsc = new PetscOptions(options.Ranks, options.PetscOptions);
        var vibrating = prepared.Problem.Vibrating(bodies, bend: plan.Shape is not null);
        using var flow = LinearisedFlow.At(frequency, vibrating, Coordinates(domain, bodies), petsc, timings);
        if (flow.FindSqueezing() is { } squeezing)
            throw FlowCompiler.Squeezes(plan.Case, $"matrix.bodies ({squeezing.Body} along {squeezing.Label})");
        var provenance = archive.Begin(domain.Dimension, domain.Identity);

        var solving = Stopwatch.StartNew();
        var (mass, damping) = Columns(flow, prepared.Scales.Volume, frequency, stage, reported ? Fields : null);
        var summary = prepared.Describe() with
        {
            Command = Study.Matrix.Command,
            Unknowns = flow.Unknowns,
            Steps = flow.Coordinates.Count,
            Seconds = solving.Elapsed.TotalSeconds,
            IterationsPerStep = (double)flow.Iterations / flow.Coordinates.Count,
            Warnings = [.. level <= 0 || IsFile ? prepared.Warnings : [], .. petsc.Warnings],
            Timing = timings.After(archive.Timing),
        };
        return new(
            frequency, level, [.. flow.Coordinates.Select(q => q.Body)], [.. flow.Coordinates.Select(q => q.Label)],
            mass, damping, summary, provenance);
    }

    private (double[,] Mass, double[,] Damping) Columns(
        LinearisedFlow flow, double volume, double? frequency, string stage, Action<double?, string, string, Snapshot>? fields)
    {
        var count = flow.Coordinates.Count;
        var (mass, damping) = (new double[count, count], new double[count, count]);
        using var deadline = clock.Deadline();
        var responses = flow.Solve(withFields: fields is not null);
        var watch = Stopwatch.StartNew();
        foreach (var (column, response) in responses.Index())
        {
            for (var row = 0; row < count; row++)
                (mass[row, column], damping[row, column]) = (response.Mass[row] / volume, response.Damping[row] / volume);
            fields?.Invoke(frequency, response.Motion.Body, response.Motion.Label, response.Fields!);
            options.Progress?.Report(new($"solving on {stage}", (column + 1.0) / count));

            // The first column may hold a set-up, so a moment's work tells nothing of the rest.
            var (spent, left) = (watch.Elapsed, watch.Elapsed * (count - column - 1) / (column + 1));
            if (options.Ranks.Any(deadline.IsCancellationRequested && left > Grace && spent > Grace / 10))
                throw new OperationCanceledException();
        }
        return (mass, damping);
    }
}
