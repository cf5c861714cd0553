using System.Numerics;
using ParFsi.IO.Results;
using ParFsi.Petsc;
using ParFsi.Studies.Errors;
using ParFsi.Studies.Problems;
using ParFsi.Studies.Runs;

namespace ParFsi.Studies.Matrices;

/// <summary>The matrices in a steady flow. All frequencies share their meshes, and so their steady flows.</summary>
internal sealed class StreamSolver(MatrixPlan plan, SolveArchive archive, RunClock clock, StudyOptions options, Timings timings)
    : MatrixSolver(plan, archive, clock, options, timings)
{
    // A motion at this share of U/D is static.
    private const double Creeping = 1e-8;

    // The two of an estimate, and the next that a tolerance asks for.
    private const int MostMeshes = 3;

    // The share of its rate of decay to which a mode is found.
    private const double Precision = 0.01;

    private const string NoWake = "Doubtful: the flow may shed vortices, which could not be told since ";

    private static readonly Excited Fixed = new([], _ => []);

    private readonly OrderedDictionary<(int, MeshSettings), StreamMesh> meshes = [];
    private bool hasSolved;

    public static bool IsAboutWake(string warning) => warning.StartsWith(NoWake, StringComparison.Ordinal);

    public override Summary Complete(IReadOnlyList<MatrixPair> reported, Func<Summary> summary)
    {
        var stiffness = Solve(frequency: 0).Stiffness();
        var wake = SolveWake(LastLevel!, factor: 1).Summary;
        var modes = StreamModes.Of(this, LastLevel!)?.Find(LastLevel!, factor: 1, Precision, guesses: [], wake.Wake);
        var whole = summary();
        var shedding = FlowRegime.Unstable(
            wake.Wake, "So the real flow is not the one that was linearised, and its wakes would shake the bodies too. "
            + "Check with 'parfsi run'.");
        whole = whole with
        {
            Stiffness = stiffness,
            Wake = wake.Wake,
            Warnings = [.. whole.Warnings.Union(wake.Warnings), .. shedding],
        };
        return modes?.AddTo(whole) ?? whole;
    }

    /// <summary>The matrices of some bodies for a motion exp(st), or for s = 0 the static stiffness.</summary>
    public MatrixPair Solve(Excited excited, MeshLevel level, double factor, Complex s) =>
        Solve(Query.InFlow(factor, s), excited, level, reported: Last is null);

    /// <summary>A solve with no columns, whose summary has the flow's own least stable mode.</summary>
    public StoredSolve SolveWake(MeshLevel level, double factor) => Solve(Fixed, level, factor, s: 0).Solve;

    public PreparedCase On(MeshLevel level) => MeshOf(level).Prepared;

    public override void Dispose()
    {
        foreach (var mesh in meshes.Values)
            mesh.Dispose();
        meshes.Clear();
    }

    protected override Query At(double? frequency) => new(frequency, new(Factor: 1));

    protected override PreparedCase Prepare(double? frequency, Excited excited, MeshLevel level) => On(level);

    protected override StoredSolve Solve(PreparedCase prepared, Excited excited, Query query, int level, bool fields)
    {
        var (problem, factor) = (prepared.Problem, query.Stream!.Factor);
        var (mesh, motions) = (meshes.Values.First(own => ReferenceEquals(own.Prepared, prepared)), excited.Motions(problem));
        using (var deadline = Clock.Deadline())
            mesh.Reach(factor, meshes.Values.Reverse(), proved: () => Begin(problem), hasSolved ? deadline.Token : default);

        var rate = factor * problem.Scales.Velocity!.Value / problem.Scales.Diameter;
        var s = query.S == 0 ? Creeping * rate : query.S;
        var fluid = new FluidSolver(problem, query.Frequency, Clock, Options)
        {
            Linearise = (vibrating, coordinates) => mesh.Vibrate(excited, vibrating, coordinates, s),
            Proved = () => { },
            Fields = fields && query.S != 0 ? Fields : null,
        };
        var solve = Solve(prepared, motions, query, level, fluid, mesh.Petsc);
        var summary = mesh.Describe(solve.Summary, Plan.Vibrating, factor);
        summary = ReferenceEquals(excited, Fixed) ? WithWake(summary, mesh, factor) : summary;
        hasSolved = true;
        return (query.S == 0 ? AsStiffness(solve) : solve) with
        {
            Summary = summary with { Timing = Timings.After(Archive.Timing) },
            Order = mesh.Order,
        };
    }

    /// <summary>K = ρV s² c, for a real s.</summary>
    private static StoredSolve AsStiffness(StoredSolve solve)
    {
        for (var i = 0; i < solve.Bodies.Length; i++)
        {
            for (var j = 0; j < solve.Columns; j++)
                (solve.Mass[i, j], solve.Damping[i, j]) = (Creeping * Creeping * solve.Damping[i, j], 0);
        }
        return solve;
    }

    private Summary WithWake(Summary summary, StreamMesh mesh, double factor)
    {
        var speed = $"{factor * summary.Scales!.Velocity:G3} m/s";
        Options.Progress?.Report(new($"modes of the wake at {speed}"));
        var mode = Eigensolver.IsFound ? mesh.Wake() : null;
        string[] doubt = !Eigensolver.IsFound ? [$"{NoWake}this ParFsi was built without SLEPc."]
            : mode is not null ? []
            : [$"{NoWake}the search for its modes did not converge at {speed}."];
        return summary with
        {
            Wake = mode is { } s ? new(s.Imaginary / Math.Tau, s.Real) : null,
            Warnings = [.. summary.Warnings, .. doubt],
        };
    }

    private StreamMesh MeshOf(MeshLevel level)
    {
        if (!meshes.Remove((level.Number, level.Sizes), out var mesh))
        {
            if (meshes.Count == MostMeshes)
            {
                meshes.GetAt(0).Value.Dispose();
                meshes.RemoveAt(0);
            }
            mesh = new(Mesh(null, Plan.Bodies, level), problem =>
            [
                .. Asked.Motions(problem).Concat(problem.Free(extra: 0))
                .Select(motion => Plan.IsOnSection ? motion.Rigid : motion),
            ], Options, Timings);
        }
        return meshes[(level.Number, level.Sizes)] = mesh;
    }
}
