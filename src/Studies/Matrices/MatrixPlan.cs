using ParFsi.IO.MeshFiles;
using ParFsi.Meshing;
using ParFsi.Solver;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Matrices;

/// <summary>Which bodies move in a matrix, and at which frequencies.</summary>
/// <param name="Frequencies">One null for the inviscid matrix.</param>
internal sealed record MatrixPlan(
    Case Case, IReadOnlyList<string> Boundaries, IReadOnlyList<string> Bodies, IReadOnlyList<double?> Frequencies, Formula? Shape)
{
    /// <summary>On the root, the content of the case's mesh file, which is read once for all solves.</summary>
    public RawMesh? File { get; init; }

    /// <summary>Validates the case, and reads its mesh file.</summary>
    public static MatrixPlan Read(Case problem)
    {
        CaseCheck.Validate(problem);
        if (problem.Geometry is not MeshFile)
            return Of(problem, null);
        var file = MeshFileLoader.Read(problem, SpatialScheme.Of(problem.Method).SizeRules.Order);
        var mesh = problem.LoadMesh(file).Mesh;
        CaseCheck.Validate(problem, mesh.Boundaries, mesh.Dimension);
        return Of(problem, mesh) with { File = file };
    }

    /// <param name="file">The mesh of the case's file, if it has one.</param>
    public static MatrixPlan Of(Case problem, Mesh? file) => file is null
        ? Of(problem, CrossSection.BoundaryNames(problem.Geometry), problem.Geometry.Bodies().Select(body => body.Name))
        : Of(problem, file.Boundaries, BoundaryShape.Of(file).Where(shape => shape.IsBody).Select(shape => shape.Name));

    /// <param name="tubes">The bodies, unless the case names or moves some.</param>
    public static MatrixPlan Of(Case problem, IReadOnlyList<string> boundaries, IEnumerable<string> tubes)
    {
        if (boundaries.FirstOrDefault(name => problem.ConditionOf(name) is Inflow) is { } inlet)
        {
            throw problem.Error($"boundary.{problem.RuleOf(inlet)!.Name}",
                "matrix solves for small vibrations in a fluid at rest, "
                + "and a mean flow would add forces that it leaves out: use run");
        }
        var moving = boundaries.Where(name => problem.ConditionOf(name).Moves).ToList();
        var bodies = problem.Matrix.Bodies
            ?.SelectMany(pattern => boundaries.Where(name => NamePattern.Matches(pattern, name)))
            .Distinct().ToList()
            ?? (moving.Count > 0 ? moving : [.. tubes]);
        if (bodies.Count == 0)
            throw problem.Error("matrix.bodies",
                $"the mesh has no body in the fluid: name the boundaries that move, out of {string.Join(", ", boundaries)}");
        if (bodies.Find(name => !problem.ConditionOf(name).IsNoSlip) is { } open)
            throw problem.Error("matrix.bodies",
                $"{open} is no wall that the fluid sticks to, so it cannot be one of the bodies");

        var conditions = moving.ConvertAll(problem.ConditionOf);
        var frequencies = problem.Matrix.Frequencies
            ?? [.. conditions
                .Select(condition => (condition as Oscillating)?.Frequency ?? (condition as Spring)?.NaturalFrequency)
                .OfType<double>()];
        var shape = problem.Matrix.Shape
            ?? conditions.OfType<Oscillating>().FirstOrDefault(wall => wall.Shape is not null)?.Shape;
        List<double?> distinct = frequencies.Count == 0 ? [null] : [.. frequencies.Distinct()];
        return new(problem, boundaries, bodies, distinct, shape);
    }
}
