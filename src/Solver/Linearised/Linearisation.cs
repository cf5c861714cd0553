using System.Numerics;

namespace ParFsi.Solver.Linearised;

/// <summary>
/// The equations of a small motion exp(st): (s M + J) x + load = 0, with v = d(x) on the walls of a coordinate of unit velocity.
/// </summary>
/// <param name="Observed">Coordinates that do not move, but whose forces are wanted too.</param>
internal sealed record Linearisation(FlowOperator Jacobian, Complex S, Border Border, IReadOnlyList<Coordinate> Observed)
{
    /// <summary>
    /// The generalised forces, over the density, that a unit displacement makes by turning the arms of the steady ones.
    /// </summary>
    public ILookup<int, (int Row, double Force)> Turning { get; init; } = Array.Empty<(int, double)>().ToLookup(_ => 0);

    /// <summary>
    /// For a coordinate, d·∇x of the steady state x: what the nodes that it displaces would see if nothing changed.
    /// </summary>
    public Func<int, double[]>? Swept { get; init; }

    /// <summary>The flow that it is about; null for a fluid at rest.</summary>
    public FlowState? Steady { get; init; }

    /// <summary>Without a flow, it does not matter to first order where the mesh is.</summary>
    public static Linearisation AtRest(FlowEquations equations, double omega, IReadOnlyList<Coordinate> coordinates) =>
        new(equations.Stokes, new(0, omega), new(coordinates, []), equations.Problem.Observed);
}
