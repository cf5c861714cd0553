using ParFsi.IO.CaseFiles;
using ParFsi.Meshing;
using ParFsi.Parallel;
using ParFsi.Solver.Linear;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Matrices;

internal class FrequencyDomainStudy : Study
{
    public override string Command => "matrix";

    public override (string, string) Help => (
        "Small-amplitude added mass and damping matrices, solved in the frequency domain.",
        "Solve matrices. This is the default if the case has a [matrix] table.");

    /// <summary>Whether a case in which no body is to move is refused.</summary>
    protected virtual bool NeedsBodies => true;

    public override Summary Solve(Case problem, StudyOptions options) => MatrixStudy.Run(problem, options);

    public override SolveKind KindOf(Case problem) => SolveKind.Harmonic;

    public override Workload Complete(Workload work, MeshedCase meshed)
    {
        var problem = meshed.Case;
        var plan = Plan(problem, problem.Geometry is MeshFile ? meshed.Mesh : null);
        var axes = problem.Matrix.Directions?.Count;
        int Columns(Body body) => body.Condition is Beam beam && plan.ShapeOf(body) is null
            ? (axes ?? beam.Directions.Count) * beam.Modes
            : axes ?? (work.Dimension == 3 && meshed.Frames[body.Name].Axis == default ? 3 : 2);
        var isWavy = plan.Span == SpanMethod.Fourier && (problem.HasBeams || TheoryStudy.HasEnds(problem)
            || plan.Bodies.Any(body => plan.ShapeOf(body) is not null));
        return work with
        {
            Scheme = isWavy ? work.Scheme.ForWave(1)! : work.Scheme,
            Solves = plan.Bodies.Sum(Columns),
            Frequencies = plan.Frequencies.Count,
            IsComplex = plan.Frequencies[0] is not null || plan.HasFlow,
        };
    }

    public override double Fineness(MeshedCase meshed)
    {
        var plan = Plan(meshed.Case, meshed.Case.Geometry is MeshFile ? meshed.Mesh : null);
        return ErrorControl.Fineness(plan, plan.Frequencies.Max());
    }

    public override bool Suits(Case problem) => Streams.Flows(problem)
        ? problem.Matrix != new MatrixSettings() && Streams.Obstacle(problem) is null
        : !problem.IsDriven
            && (problem.Geometry.Bodies().Count > 0 || problem.HasBeams || problem.Matrix != new MatrixSettings());

    public override MeshedCase Mesh(Case problem)
    {
        var plan = MatrixPlan.Read(Planned(problem), NeedsBodies);
        var (_, request) = plan.Mesh(plan.Bodies, plan.Frequencies.Max(), problem.Mesh, MeshFactor(problem));
        var meshed = MeshedCase.OfValid(problem, request, file: plan.File);
        var scales = plan.Scaled(meshed.Scales, meshed.Frames, problem.Geometry.Dimension ?? meshed.Mesh.Dimension);
        return meshed with { Scales = scales with { KeuleganCarpenter = null } };
    }

    public override double EstimateCells(Case problem)
    {
        var plan = Plan(problem, null);
        return Mesher.EstimateCells(plan.Mesh(plan.Bodies, plan.Frequencies.Max(), problem.Mesh, MeshFactor(problem)).Request);
    }

    public override void Check(Case problem, Mesh? file) => Plan(problem, file);

    public override string? Obstacle(SweptCase point, Case stored, bool isFinished) =>
        isFinished ? CaseDifference.FirstOfAny(stored, point.Case) : Difference(stored, point.Case);

    /// <summary>The first key in which two cases differ, leaving aside those that change no solve; or null.</summary>
    public virtual string? Difference(Case before, Case now)
    {
        var method = before.Method with { LinearSolver = now.Method.LinearSolver };
        return CaseDifference.FirstOfAny(
            before with { Method = method, Time = now.Time, Output = now.Output, Stability = now.Stability }, now);
    }

    public override string Left(Summary summary, string folder, string frequencies) =>
        (summary.Coefficients.Count == 0
            ? $"No matrix was finished, so {folder} holds none"
            : $"{folder} holds only the matrices {frequencies}")
        + "; the same command with --resume goes on after the last finished solve.";

    /// <summary>Validates the case, and reads its mesh file. Collective.</summary>
    public MatrixPlan Plan(Case problem, Ranks ranks, Timings timings)
    {
        using var phase = timings.Enter("meshing");
        return MatrixPlan.Read(ranks.Together(() => Planned(problem)), ranks, NeedsBodies);
    }

    /// <summary>The case whose matrices it solves.</summary>
    protected virtual Case Planned(Case problem) => problem;

    /// <summary>That on the inflow for which its finest mesh is made.</summary>
    protected virtual double MeshFactor(Case problem) => 1;

    private MatrixPlan Plan(Case problem, Mesh? file) => MatrixPlan.Of(Planned(problem), file, NeedsBodies);
}
