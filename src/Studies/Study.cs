using ParFsi.Meshing;
using ParFsi.Solver;
using ParFsi.Solver.Linear;

namespace ParFsi.Studies;

/// <summary>A command that solves a case, as the command line, sweeps and result folders know it.</summary>
internal abstract class Study
{
    public static Study Run { get; } = new Runs.TimeDomainStudy();

    public static Matrices.FrequencyDomainStudy Matrix { get; } = new();

    public static Onsets.OnsetStudy Stability { get; } = new();

    /// <summary>Each is a command, and a switch of <c>sweep</c>. Its default is the last with a table in the case.</summary>
    public static IReadOnlyList<Study> All { get; } = [Run, Matrix, Stability];

    /// <summary>Also the name of its table in a case, if it has one, and its <see cref="Summary.Command"/>.</summary>
    public abstract string Command { get; }

    /// <summary>For the command, and for the switch of <c>sweep</c>.</summary>
    public abstract (string Command, string Switch) Help { get; }

    public static Study Of(string command) => All.First(study => study.Command == command);

    /// <summary>Collective.</summary>
    public abstract Summary Solve(Case problem, StudyOptions options);

    /// <summary>Of the linear systems that it solves for a case.</summary>
    public abstract SolveKind KindOf(Case problem);

    /// <summary>As far as it is known before there is a mesh.</summary>
    public Workload Workload(Case problem, int dimension, double cells, int ranks) =>
        new(SpatialScheme.Of(problem.Method), problem.Method.LinearSolver, KindOf(problem), dimension, cells, ranks)
        {
            HasStream = problem.Boundaries.Any(rule => rule.Condition is Inflow),
        };

    /// <summary>With all that the mesh tells of the flow and of the solves to come.</summary>
    public abstract Workload Complete(Workload work, MeshedCase meshed);

    /// <summary>How many times finer than that of <see cref="Mesh"/> the finest mesh is that estimates its errors.</summary>
    public abstract double Fineness(MeshedCase meshed);

    /// <summary>Whether a valid case may be meant for it. <c>check</c> and <c>mesh</c> take the last such study.</summary>
    public virtual bool Suits(Case problem) => true;

    /// <summary>A valid case on its own mesh for this study. Not collective.</summary>
    public abstract MeshedCase Mesh(Case problem);

    /// <summary>Those of that mesh, roughly, for a built-in shape.</summary>
    public abstract double EstimateCells(Case problem);

    /// <summary>Refuses a valid case that it cannot solve.</summary>
    /// <param name="file">The mesh of the case's file, if it has one.</param>
    public abstract void Check(Case problem, Mesh? file);

    /// <summary>Why a sweep's point cannot take over what its folder holds for a stored case, or null.</summary>
    public abstract string? Obstacle(SweptCase point, Case stored, bool isFinished);

    /// <summary>The case that a finished folder answers: the one asked for, unless another has since been solved.</summary>
    /// <param name="solved">As the study wrote it down.</param>
    public virtual Case Answered(Case asked, Case solved) => solved;

    /// <summary>What the folder holds after an early stop, and what resuming makes of that.</summary>
    /// <param name="frequencies">Those of the summary's coefficients, as in "at 5 Hz".</param>
    public virtual string Left(Summary summary, string folder, string frequencies) =>
        $"The results so far are in {folder}; the same command with --resume goes on from them.";
}
