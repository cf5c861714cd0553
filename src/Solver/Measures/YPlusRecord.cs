namespace ParFsi.Solver.Measures;

/// <summary>
/// Half the height of the cells on the walls, which is that of their first nodes, in units of ν/u_τ: the greatest in some states.
/// </summary>
internal sealed class YPlusRecord(FlowEquations equations)
{
    private readonly BoundaryFace[] faces = Array.FindAll(
        equations.Space.Domain.BoundaryFaces, face => equations.Problem.Patches[face.Boundary].Kind >= PatchKind.Wall);

    private readonly double[] totals = new double[2 * equations.Problem.Patches.Count];

    /// <summary>The mean on each patch, and then the peak on any. Empty for a laminar flow.</summary>
    public double[] Values { get; } = new double[equations.Space.EddyField is null ? 0 : equations.Problem.Patches.Count + 1];

    /// <summary>Null for a laminar flow, and until a wall has had friction.</summary>
    public YPlus? Greatest => equations.Problem.Patches.Zip(Values, (wall, mean) => new YPlus(wall.Name, mean, Values[^1]))
        .Where(wall => wall.Mean > 0).MaxBy(wall => wall.Mean);

    /// <summary>Collective.</summary>
    /// <param name="forgets">Whether the earlier states no longer count.</param>
    public YPlusRecord Record(FlowState state, bool forgets = false)
    {
        if (forgets)
            Array.Clear(Values);
        if (Values.Length > 0)
            Measure(state);
        return this;
    }

    private void Measure(FlowState state)
    {
        var (space, count) = (equations.Space, Values.Length - 1);
        Span<double> sums = totals.AsSpan(0, count), areas = totals.AsSpan(count);
        Array.Clear(totals);
        Span<Vec3> gradients = stackalloc Vec3[space.NodesPerCell];
        foreach (var face in faces)
        {
            var rule = space.FaceRules[face.Side];
            for (var q = 0; q < rule.Count; q++)
            {
                var frame = new CellFrame(space.Domain, equations.Points, face.Cell, rule.Point(q));
                var (normal, shear) = (frame.Gradient(face.Side).Unit(), default(Vec3));
                space.VelocityGradients(frame, rule.Point(q), gradients);
                for (var k = 0; k < gradients.Length; k++)
                    shear += gradients[k].Dot(normal) * space.Read(state.Fluid, space.Nodes(face.Cell)[k]);
                var units = Math.Sqrt(shear.Cross(normal).Length / equations.Problem.Fluid.KinematicViscosity)
                    / frame.Gradient(face.Side).Length / 2;
                var area = rule.Weight(q) * frame.Area(face.Side).Length;
                (sums[face.Boundary], areas[face.Boundary]) = (sums[face.Boundary] + area * units, areas[face.Boundary] + area);
                Values[^1] = Math.Max(Values[^1], units);
            }
        }
        space.Ranks.Sum(totals);
        Values[^1] = space.Ranks.Max(Values[^1]);
        for (var patch = 0; patch < count; patch++)
            Values[patch] = Math.Max(Values[patch], areas[patch] > 0 ? sums[patch] / areas[patch] : 0);
    }
}
