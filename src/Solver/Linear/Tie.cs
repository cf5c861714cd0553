namespace ParFsi.Solver.Linear;

/// <summary>The velocity of a node on a wall is Σ q̇ d(x). This is one term of that sum, for one component.</summary>
internal sealed record Tie(int Unknown, int Coordinate, double Weight)
{
    public static Tie[] Of(FlowEquations equations, IEnumerable<BoundaryNode> nodes, IReadOnlyList<Coordinate> coordinates)
    {
        var fields = equations.Problem.FieldsByPatch(coordinates);
        return
        [
            .. from node in nodes
               from part in fields[node.Patch]
               from axis in Enumerable.Range(0, equations.Space.Components)
               let weight = part.Field.At(node.Rest)[axis]
               where weight != 0
               select new Tie(node.Index + axis, part.Coordinate, weight),
        ];
    }
}
