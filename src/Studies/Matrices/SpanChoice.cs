using ParFsi.Solver;

namespace ParFsi.Studies.Matrices;

/// <summary>How a matrix takes the length of an extruded shape.</summary>
internal static class SpanChoice
{
    /// <summary>
    /// The case's own way, if that applies; or else by waves wherever they do, and for beams in a flow by strips.
    /// </summary>
    public static SpanMethod Of(MatrixPlan plan)
    {
        var problem = plan.Case;
        var obstacle = ToSection(plan) ?? Streams.AlongSpan(problem)
            ?? (problem.Matrix.Span == SpanMethod.Strips ? null : ToWaves(plan));
        return problem.Matrix.Span switch
        {
            null when plan.HasFlow => problem.HasBeams && !TheoryStudy.HasEnds(problem)
                && (ToSection(plan) ?? Streams.AlongSpan(problem)) is null ? SpanMethod.Strips : SpanMethod.Mesh,
            null => obstacle is null ? SpanMethod.Fourier : SpanMethod.Mesh,
            { } span when span == SpanMethod.Mesh || obstacle is null => span,
            { } span => throw problem.Error("matrix.span", $"{span.Key()} {obstacle}. Change that, or set span = \"mesh\"."),
        };
    }

    private static string? ToSection(MatrixPlan plan)
    {
        var (problem, shapes) = (plan.Case, plan.Bodies.Select(plan.ShapeOf).OfType<Formula>());
        var leavesPlane = problem.Matrix.Directions?.Any(direction =>
            direction is not (MatrixDirection.X or MatrixDirection.Y or MatrixDirection.Rz)) == true
            || problem.Boundaries.Any(rule => (rule.Condition as Spring)?.Directions?.Contains(2) == true);
        return leavesPlane ? "is for motions in the plane of the section: x, y and rz"
            : problem.Matrix.Fields ? "has no 3D cells on which to write fields"
            : plan.Bodies.Any(body => body.Walls.Any(wall => wall is "front" or "back")) ? "cannot move front or back"
            : shapes.FirstOrDefault(shape => shape.UsesSection) is { } shape ? $"needs shapes in z alone, unlike {shape}"
            : null;
    }

    private static string? ToWaves(MatrixPlan plan) =>
        plan.HasFlow ? "needs a fluid at rest"
        : SpatialScheme.Of(plan.Case.Method).ForWave(1) is null ? "needs taylor-hood"
        : Array.Find(["front", "back"], end => plan.Case.ConditionOf(end) is not (Slip or { IsOutlet: true })) is { } wall
            ? $"needs ends that are slip, outflow or stress-free, and the fluid sticks to {wall}"
        : null;
}
