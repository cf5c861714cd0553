namespace ParFsi.Solver.Measures;

/// <summary>
/// The force of the fluid on each boundary, over its density. It is the momentum residual at the boundary's nodes, which
/// converges much faster than the integral of the stress. The viscous part is what the pressure's integral leaves of it.
/// </summary>
internal sealed class WallForces
{
    private const int Kinds = 3;
    private readonly FlowOperator flow;
    private readonly Discretisation method;
    private readonly BoundaryFace[] faces;
    private readonly double[] sums, nodeWeights, faceWeights;

    /// <param name="shapeOf">The bending shape that weighs each boundary's modal force, if any.</param>
    public WallForces(FlowOperator flow, IReadOnlyList<Condition> conditions, Func<int, Formula?> shapeOf)
    {
        (this.flow, method) = (flow, flow.Method);
        var domain = method.Domain;
        faces = Array.FindAll(domain.BoundaryFaces, face => conditions[face.Boundary] is not (Outflow or StressFree));
        sums = new double[conditions.Count * Kinds * 3];
        var shapes = Enumerable.Range(0, conditions.Count).Select(shapeOf).ToArray();
        nodeWeights = Array.ConvertAll(flow.Constraints.Nodes, node => shapes[node.Boundary]?.Evaluate(node.Rest) ?? 1);
        faceWeights = new double[faces.Length * method.NodesPerCell];
        for (var i = 0; i < faceWeights.Length; i++)
        {
            var (face, node) = (faces[i / method.NodesPerCell], i % method.NodesPerCell);
            var rest = CellFrame.Position(domain, domain.Points, face.Cell, method.NodeAt(node));
            faceWeights[i] = shapes[face.Boundary]?.Evaluate(rest) ?? 1;
        }
    }

    public Vec3 Total(int boundary) => Vec3.At(sums, boundary * Kinds, 3);

    public Vec3 Pressure(int boundary) => Vec3.At(sums, boundary * Kinds + 1, 3);

    /// <summary>∮φf.</summary>
    public Vec3 Modal(int boundary) => Vec3.At(sums, boundary * Kinds + 2, 3);

    /// <summary>Collective.</summary>
    public void Measure(ReadOnlySpan<double> state, ReadOnlySpan<double> residual)
    {
        Array.Clear(sums);
        var nodes = flow.Constraints.Nodes;
        for (var i = 0; i < nodes.Length; i++)
            AddForce(nodes[i].Boundary, -method.Read(residual, nodes[i].Index), nodeWeights[i]);
        Span<double> shapes = stackalloc double[method.NodesPerCell];
        for (var f = 0; f < faces.Length; f++)
        {
            var (face, rule) = (faces[f], method.FaceRules[faces[f].Side]);
            for (var q = 0; q < rule.Count; q++)
            {
                var lambda = rule.Point(q);
                var area = new CellFrame(method.Domain, flow.Points, face.Cell, lambda).Area(face.Side);
                var push = rule.Weight(q) * method.Pressure(state, face.Cell, lambda) * area;
                Add(face.Boundary * Kinds + 1, push);

                // A node in a corner goes to its leader, but the pressure on this face stays with this boundary.
                method.VelocityShapes(lambda, shapes);
                for (var k = 0; k < shapes.Length; k++)
                {
                    var leader = flow.Constraints.Leader[method.Blocks[0].Of(face.Cell)[k]];
                    if (leader == face.Boundary || method.NodeAt(k)[face.Side] != 0)
                        continue;
                    AddForce(face.Boundary, shapes[k] * push, faceWeights[f * shapes.Length + k]);
                    AddForce(leader, -shapes[k] * push, faceWeights[f * shapes.Length + k]);
                }
            }
        }
        flow.Ranks.Sum(sums);
    }

    private void AddForce(int boundary, Vec3 force, double weight)
    {
        Add(boundary * Kinds, force);
        Add(boundary * Kinds + 2, weight * force);
    }

    private void Add(int index, Vec3 force) => (Vec3.At(sums, index, 3) + force).Store(sums, index, 3);
}
