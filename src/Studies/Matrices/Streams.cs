using System.Globalization;
using ParFsi.Meshing;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Matrices;

/// <summary>What a case must be for its flow to be linearised.</summary>
internal static class Streams
{
    // V/(fD), over the range of Tanaka's measurements.
    private static readonly double[] ReducedVelocities = [50, 20, 10, 5, 2, 1];

    /// <summary>Whether it has an inflow other than a plain zero.</summary>
    public static bool Flows(Case problem) => problem.Boundaries.Any(rule => rule.Condition is Inflow { Flows: true });

    /// <summary>Why its flow cannot be linearised, or null.</summary>
    public static InputException? Obstacle(Case problem) =>
        !Flows(problem) ? null
        : problem.Method.Discretization == Discretization.Fve ? problem.Error("method.discretization",
            "fve cannot be linearised about a flow, since its limiters have no derivative. "
            + "Use discretization = \"taylor-hood\", the default, or 'parfsi run'.")
        : problem.Boundaries.FirstOrDefault(rule =>
            (rule.Condition as Inflow)?.Velocity.Any(part => part.UsesTime) == true) is { } rule
            ? problem.Error($"boundary.{rule.Name}.velocity",
                "only a steady flow can be linearised, and this velocity depends on t. Give a steady one, or use 'parfsi run'.")
        : null;

    public static void Check(Case problem)
    {
        if (Obstacle(problem) is { } obstacle)
            throw obstacle;
    }

    /// <summary>About the speed past the bodies over their diameter; 0 where that is not known before there is a mesh.</summary>
    /// <param name="file">The mesh of the case's file, or its section, if it has one.</param>
    public static double Rate(Case problem, Mesh? file)
    {
        if (!Flows(problem) || Obstacle(problem) is not null)
            return 0;
        var request = problem.MeshRequest();
        double? first = problem.Geometry.Bodies() is [var tube, ..] ? tube.Diameter : null;
        var diameter = file is null ? problem.Reference.Diameter ?? first : ReferenceBody.Diameter(request, file);
        return (file is null ? request.Flow() : request.FlowOn(file)).Inflow?.Speed * request.GapSpeedRatio / diameter ?? 0;
    }

    /// <summary>For a case that has none of its own: a span of reduced velocities, to three digits.</summary>
    public static double[] Frequencies(Case problem, double rate) => problem.Matrix.Frequencies is null && rate > 0
        ? Array.ConvertAll(ReducedVelocities, reduced =>
            double.Parse((rate / reduced).ToString("G3", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture))
        : throw problem.Error("matrix.frequencies", "give one or more, in Hz: a flow has no inviscid matrix.");

    /// <summary>Why an extruded shape's flow is not that of its section, or null.</summary>
    public static string? AlongSpan(Case problem) =>
        Array.Find(["front", "back"], end => problem.ConditionOf(end) is Inflow) is { } inlet
            ? $"needs a cross-flow, and {inlet} is an inflow"
        : problem.Boundaries.Select(rule => rule.Condition).OfType<Inflow>().Any(inflow => inflow.Velocity.Any(part => part.UsesZ)
            || inflow.Velocity.Skip(2).Any(part => part.UsesSpace || part.Evaluate(default) != 0))
            ? "needs an inflow that neither varies nor flows along z"
        : null;
}
