using ParFsi.IO.Results;
using ParFsi.Petsc;
using ParFsi.Solver.Linearised;
using ParFsi.Studies.Errors;
using ParFsi.Studies.Runs;

namespace ParFsi.Studies.Matrices;

/// <summary>The matrices in a fluid at rest, where each frequency has meshes of its own.</summary>
internal sealed class StillSolver : MatrixSolver
{
    private (double Frequency, PreparedCase Case)? kept;

    public StillSolver(MatrixPlan plan, SolveArchive archive, RunClock clock, StudyOptions options, Timings timings)
        : base(plan, archive, clock, options, timings)
    {
        if (plan.Span == SpanMethod.Strips)
        {
            Warnings.Add("Strips leave out the flow along the tubes, which lowers the added mass of a bending one. "
                + "span = \"fourier\" has it.");
        }
    }

    public override Summary Complete(IReadOnlyList<MatrixPair> reported, Func<Summary> summary) =>
        new ModeSearch(Plan, this, reported, Options, Timings).Complete(summary);

    /// <summary>For the wet modes: on the case's own mesh, or on a user's cells as a tolerance has refined them.</summary>
    public MatrixPair Solve(double frequency, Excited excited)
    {
        var level = Plan.Case is { MakesItsMesh: false, Matrix.Tolerance: not null } ? LastLevel!.Afresh()
            : new(0, Plan.Case.Mesh);
        var pair = Solve(new Query(frequency), excited, level, reported: false);
        Warnings.AddRange([.. pair.Solve.Summary.Warnings, .. SeriesDoubts(pair)]);
        return pair;
    }

    public override void Dispose() => kept = null;

    protected override Query At(double? frequency) => new(frequency);

    protected override PreparedCase Prepare(double? frequency, Excited excited, MeshLevel level)
    {
        if (excited.MeshFrequency is not { } shared)
            return Mesh(frequency, excited.Bodies, level);
        if (kept?.Frequency != shared)
            kept = (shared, Mesh(shared, excited.Bodies, level));
        return kept.Value.Case;
    }

    protected override StoredSolve Solve(PreparedCase prepared, Excited excited, Query query, int level, bool fields)
    {
        var (problem, motions) = (prepared.Problem, excited.Motions(prepared.Problem));
        var petsc = new PetscOptions(Options.Ranks, Options.PetscOptions);
        var fluid = new FluidSolver(problem, query.Frequency, Clock, Options)
        {
            Linearise = (vibrating, coordinates) => LinearisedFlow.At(query.Frequency, vibrating, coordinates, petsc, Timings),
            Proved = () => Begin(problem),
            Fields = fields ? Fields : null,
            Judges = ReferenceEquals(excited, Asked) && Plan.Case.Matrix is not { ErrorEstimate: false, Tolerance: null },
        };
        return Solve(prepared, motions, query, level, fluid, petsc);
    }
}
