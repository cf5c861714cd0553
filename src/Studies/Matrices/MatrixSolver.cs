using ParFsi.IO.Results;
using ParFsi.Petsc;
using ParFsi.Structures;
using ParFsi.Studies.Errors;
using ParFsi.Studies.Problems;
using ParFsi.Studies.Runs;

namespace ParFsi.Studies.Matrices;

/// <summary>What moves in a solve.</summary>
/// <param name="Motions">Its columns, once there is a mesh. Collective.</param>
internal sealed record Excited(IReadOnlyList<Body> Bodies, Func<Problem, IReadOnlyList<BodyMotion>> Motions)
{
    /// <summary>That of the one mesh which serves at every frequency; null where each has its own.</summary>
    public double? MeshFrequency { get; init; }
}

/// <summary>
/// Finds the matrices at one frequency after another, and keeps the account of its solves. Every method is collective, and throws
/// <see cref="OperationCanceledException"/> when the study is to stop.
/// </summary>
/// <param name="clock">Each solve is one of its steps.</param>
internal abstract class MatrixSolver(MatrixPlan plan, SolveArchive archive, RunClock clock, StudyOptions options, Timings timings)
    : IDisposable
{
    private const double MostSeriesError = 0.01;

    private readonly List<Summary> costs = [];
    private bool hasSolved;

    /// <summary>The last solve that is reported.</summary>
    public StoredSolve? Last { get; private set; }

    /// <summary>Its case, unless an earlier part of the study solved it.</summary>
    public PreparedCase? LastCase { get; private set; }

    public MeshLevel? LastLevel { get; private set; }

    /// <summary>Is given the flow of each column, if fields are wanted.</summary>
    public Action<double?, string, string, Snapshot>? Fields { get; set; }

    public MatrixPlan Plan => plan;

    public StudyOptions Options => options;

    public Timings Timings => timings;

    protected RunClock Clock => clock;

    protected SolveArchive Archive => archive;

    protected List<string> Warnings { get; } = [.. archive.Warnings];

    /// <summary>The plan's bodies, in the plan's motions.</summary>
    protected Excited Asked { get; } =
        new(plan.Bodies, problem => [.. plan.Bodies.SelectMany(body => problem.InMatrix(body, plan.ShapeOf(body)))]);

    public static MatrixSolver For(MatrixPlan plan, SolveArchive archive, RunClock clock, StudyOptions options,
        Timings timings) =>
        plan.HasFlow
            ? new StreamSolver(plan, archive, clock, options, timings)
            : new StillSolver(plan, archive, clock, options, timings);

    /// <summary>The matrices of the plan's bodies, refined until the tolerance is met.</summary>
    public MatrixPair Solve(double? frequency)
    {
        var control =
            new ErrorControl(plan, frequency, options.Ranks, (level, reported) => Solve(At(frequency), Asked, level, reported));
        var result = control.Solve();
        Warnings.AddRange([.. result.Solve.Summary.Warnings, .. control.Warnings, .. SeriesDoubts(result)]);
        return result;
    }

    /// <summary>
    /// Solves for what a matrix has beside its frequencies, such as the modes, and gives the summary with that.
    /// </summary>
    /// <param name="reported">The matrices of those frequencies.</param>
    public abstract Summary Complete(IReadOnlyList<MatrixPair> reported, Func<Summary> summary);

    /// <summary>The case on the mesh of the last solve that is reported.</summary>
    public PreparedCase Meshed() => LastCase ??= Prepare(Last!.Frequency, Asked, LastLevel!);

    /// <summary>Makes a solve the one whose mesh the result describes.</summary>
    public void Report(StoredSolve solve, MeshLevel level, PreparedCase? prepared = null) =>
        (Last, LastCase, LastLevel) = (solve, prepared, level);

    /// <summary>What the solves so far have cost. A column counts as a step.</summary>
    public Summary Describe()
    {
        var columns = costs.Sum(cost => cost.Steps);
        return (LastCase is null ? Last?.Summary ?? new() { Ranks = options.Ranks.Size } : Describe(LastCase)) with
        {
            Command = archive.Study.Command,
            Coordinates = Last?.Summary.Coordinates ?? [],
            Forces = Last?.Summary.Forces ?? new Dictionary<string, ForceStatistics>(),
            YPlus = Last?.Summary.YPlus,
            PressureLoss = Last?.Summary.PressureLoss,
            Unknowns = Last?.Summary.Unknowns ?? 0,
            Steps = columns,
            Seconds = costs.Sum(cost => cost.Seconds),
            IterationsPerStep = costs.Sum(cost => Math.Round(cost.IterationsPerStep * cost.Steps)) / Math.Max(1, columns),
            Warnings = [.. Warnings.Concat(Last?.Summary.Warnings ?? []).Distinct()],
            Timing = timings.After(archive.Timing),
        };
    }

    /// <summary>Writes the results of a study that has finished, or was stopped.</summary>
    public Summary Conclude(Summary summary, StudyFolder folder)
    {
        options.Progress?.Report(new("writing results"));

        // The fields of a solve that was cut short.
        folder.Store.DropFields();
        if (summary.Coefficients.Count + summary.Modes.Count > 0)
            folder.Store.Publish(archive.Provenance!, summary);

        // The mesh is not stored, so it is drawn before the summary says that the study has finished.
        if (Last is not null && (LastCase is not null || summary.Status == RunStatus.Finished))
            summary = folder.Draw(summary, () => ReportFields.WriteMesh(folder.Path, Meshed().Problem));
        folder.Write(summary);
        if (summary.Status == RunStatus.Finished)
            folder.TrimSolves(0);
        return Last is null ? summary : folder.ReportMatrices(summary);
    }

    public abstract void Dispose();

    protected static string[] SeriesDoubts(MatrixPair pair) => !(pair.SeriesShare > MostSeriesError) ? [] :
    [
        "Doubtful: the series of waves along z may be over 1% off. A shape jumps, or moves at an open end beside a thick viscous "
        + "layer. Compare with span = \"mesh\".",
    ];

    /// <summary>A steady vibration at a frequency.</summary>
    protected abstract Query At(double? frequency);

    /// <summary>The case on the mesh of a solve.</summary>
    protected abstract PreparedCase Prepare(double? frequency, Excited excited, MeshLevel level);

    /// <param name="fields">Whether its fields are wanted.</param>
    protected abstract StoredSolve Solve(PreparedCase prepared, Excited excited, Query query, int level, bool fields);

    /// <summary>One solve, unless the archive has it.</summary>
    /// <param name="reported">Whether its mesh and its fields are those of the result, unless a finer one follows.</param>
    protected MatrixPair Solve(Query query, Excited excited, MeshLevel level, bool reported)
    {
        PreparedCase? prepared = null;
        if (archive.Take(query, excited.Bodies.Select(body => body.Name), level.Number) is not { } solve)
        {
            // The first is always begun: it proves the case valid, and a chain of short jobs must advance.
            if (clock.Next() == Due.Stop && hasSolved)
                throw new OperationCanceledException();
            prepared = Prepare(query.Frequency, excited, level);
            solve = PreparedCase.WithPetsc(options.PetscOptions, () => Solve(prepared, excited, query, level.Number, reported));
            archive.Add(solve);
            hasSolved = true;
        }
        costs.Add(solve.Summary);
        if (reported)
            Report(solve, level, prepared);
        return new(solve);
    }

    protected PreparedCase Mesh(double? frequency, IReadOnlyList<Body> bodies, MeshLevel level) => PreparedCase.Create(
        plan.Case with { Mesh = level.Sizes }, options.Ranks, timings, options.Progress, archive.Study, admit => level.Mesh(
            sizes =>
            {
                var (problem, request) = plan.Mesh(bodies, frequency, sizes, level.Factor);
                return MeshedCase.OfValid(problem, request, admit, plan.File);
            },
            admit));

    /// <summary>The dimensionless matrices of some motions.</summary>
    protected StoredSolve Solve(
        PreparedCase prepared, IReadOnlyList<BodyMotion> motions, Query query, int level, FluidSolver fluid, PetscOptions petsc)
    {
        var problem = prepared.Problem;
        var matrices = motions.Count == 0 ? new(new double[0, 0], new double[0, 0])
            : plan.Span == SpanMethod.Fourier ? fluid.ByWaves(motions)
            : plan.Span == SpanMethod.Strips ? fluid.ByStrips(motions)
            : fluid.OnMesh(motions);

        var rows = FluidSolver.Rows(motions);
        var volumes = rows.ConvertAll(row =>
            plan.Volume(problem.Scales.Volume, problem.Frames[row.Body.Name], row.Shape, problem.Dimension));
        for (var i = 0; i < rows.Count; i++)
        {
            for (var j = 0; j < motions.Count; j++)
            {
                var volume = i == j || volumes[i] == volumes[j] ? volumes[i] : Math.Sqrt(volumes[i] * volumes[j]);
                (matrices.Mass[i, j], matrices.Damping[i, j]) = (matrices.Mass[i, j] / volume, matrices.Damping[i, j] / volume);
            }
        }
        var summary = Describe(prepared) with
        {
            Unknowns = fluid.Unknowns,
            Steps = fluid.Columns,
            Seconds = fluid.Seconds,
            IterationsPerStep = (double)fluid.Iterations / Math.Max(1, fluid.Columns),
            Coordinates = [.. motions.Zip(volumes, Describe)],
            Warnings = [.. prepared.Warnings, .. problem.Leaks(motions), .. petsc.Warnings],
            Timing = timings.After(archive.Timing),
        };
        var least = volumes.DefaultIfEmpty(1).Min();
        return new(
            query.Frequency, level, [.. rows.Select(row => row.Body.Name)], [.. rows.Select(row => row.Label)], matrices.Mass,
            matrices.Damping, summary, Begin(problem))
        {
            SeriesError = (matrices.Error.Mass / least, matrices.Error.Damping / least),
            Residual = fluid.Residual,
            WorstCells = fluid.WorstCells,
            Stream = query.Stream,
        };
    }

    /// <inheritdoc cref="SolveArchive.Begin"/>
    protected Provenance Begin(Problem problem) => archive.Begin(problem.Dimension, problem.Domain.Identity);

    private Summary Describe(PreparedCase prepared) => prepared.Describe() with
    {
        Command = archive.Study.Command,
        Span = plan.Span,
        Scales = plan.Scaled(prepared.Scales, prepared.Problem.Frames, prepared.Problem.Dimension),
    };

    private static MatrixCoordinate Describe(BodyMotion motion, double volume) =>
        new(motion.Body.Name, motion.Label, volume, [motion.Axis.X, motion.Axis.Y, motion.Axis.Z])
        {
            Lever = motion.Centre is null ? null : motion.Lever,
            Centre = motion.Centre is { } centre ? [centre.X, centre.Y, centre.Z] : null,
            DryMode = motion.Mode?.Number,
            Shape = motion.Shape?.Text,
        };
}
