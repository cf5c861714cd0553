using System.Diagnostics;
using ParFsi.Partition;
using ParFsi.Petsc;
using ParFsi.Solver;
using ParFsi.Solver.Linearised;
using ParFsi.Solver.Spaces;
using ParFsi.Structures;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Matrices;

/// <summary>Finds the matrices at one frequency after another, each on meshes of its own. Every method is collective.</summary>
internal sealed class MatrixSolver(MatrixPlan plan, StudyOptions options, Timings timings)
{
    private const int MostRefinements = 5;

    private readonly Stopwatch solving = new(), running = Stopwatch.StartNew();
    private readonly List<string> warnings = [];
    private long unknowns, iterations;
    private int columns;

    /// <summary>The case of the last solve that is reported.</summary>
    public PreparedCase? Last { get; private set; }

    /// <summary>Is called once a mesh and a solver have been made, which shows that the case is valid.</summary>
    public Action<PreparedCase>? Started { get; set; }

    /// <summary>Is given the flow of each column, if fields are wanted.</summary>
    public Action<double?, string, string, Snapshot>? Fields { get; set; }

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

    /// <summary>One solve.</summary>
    /// <param name="level">How many times finer than the case's the mesh is.</param>
    /// <param name="reported">Whether its mesh, warnings and fields are those of the result.</param>
    public MatrixPair Solve(double? frequency, IReadOnlyList<string> bodies, int level, bool reported)
    {
        var problem = plan.Case with { Mesh = MeshLevels.At(plan.Case, level) };
        var request = problem.MeshRequest(bodies, frequency ?? 0, plan.Shape);
        var prepared = PreparedCase.Create(problem, options.Ranks, timings, options.Progress, Study.Matrix,
            admit => MeshedCase.OfValid(problem, request, admit, plan.File));
        var stage = $"{prepared.Subdomain.Cells.Map.Total:N0} cells{At(frequency)}";
        options.Progress?.Report(new($"factorising {stage}"));
        return PreparedCase.WithPetsc(options.PetscOptions, () =>
        {
            var petsc = new PetscOptions(options.Ranks, options.PetscOptions);
            var vibrating = prepared.Problem.Vibrating(bodies, bend: plan.Shape is not null);
            using var flow = LinearisedFlow.At(frequency, vibrating, Coordinates(prepared.Subdomain, bodies), petsc, timings);
            var pair = Columns(prepared, flow, frequency, stage, reported ? Fields : null);
            iterations += flow.Iterations;
            if (reported)
            {
                (Last, unknowns) = (prepared, flow.Unknowns);
                warnings.AddRange([.. level <= 0 || IsFile ? prepared.Warnings : [], .. petsc.Warnings]);
            }
            return pair;
        });
    }

    /// <summary>What the solves so far have cost. A column counts as a step.</summary>
    public Summary Describe() => (Last?.Describe() ?? new() { Ranks = options.Ranks.Size }) with
    {
        Command = Study.Matrix.Command,
        Unknowns = unknowns,
        Steps = columns,
        Seconds = solving.Elapsed.TotalSeconds,
        IterationsPerStep = (double)iterations / Math.Max(1, columns),
        Warnings = [.. warnings.Distinct()],
        Timing = timings.Phases,
    };

    private static string At(double? frequency) => frequency is null ? "" : $" at {frequency:G4} Hz";

    private List<Coordinate> Coordinates(Subdomain domain, IReadOnlyList<string> bodies)
    {
        var isClosed = domain.Dimension == 3
            && !OwningPatches.Meetings(domain).Where((_, wall) => bodies.Contains(domain.Boundaries[wall])).Contains(true);
        var axes = plan.Case.Geometry.DefaultAxes(isClosed);
        return [.. from body in bodies from axis in axes select Coordinate.Translation(body, axis, plan.Shape)];
    }

    private MatrixPair Columns(
        PreparedCase prepared, LinearisedFlow flow, double? frequency, string stage,
        Action<double?, string, string, Snapshot>? fields)
    {
        var (count, volume) = (flow.Coordinates.Count, prepared.Scales.Volume);
        if (flow.FindSqueezing() is { } squeezing)
            throw FlowCompiler.Squeezes(plan.Case, $"matrix.bodies ({squeezing.Body} along {squeezing.Label})");
        var pair = new MatrixPair(frequency, flow.Coordinates, volume, new double[count, count], new double[count, count]);
        Started?.Invoke(prepared);
        Started = null;
        solving.Start();
        foreach (var (column, response) in flow.Solve(withFields: fields is not null).Index())
        {
            for (var row = 0; row < count; row++)
                (pair.Mass[row, column], pair.Damping[row, column]) =
                    (response.Mass[row] / volume, response.Damping[row] / volume);
            fields?.Invoke(frequency, response.Motion.Body, response.Motion.Label, response.Fields!);
            columns++;
            options.Progress?.Report(new($"solving on {stage}", (column + 1.0) / count));
            if (options.Ranks.Any(options.Stop.IsCancellationRequested || running.Elapsed > options.WallTime))
                throw new OperationCanceledException();
        }
        solving.Stop();
        return pair;
    }
}
