namespace ParFsi.Solver.Measures;

public static class WallCells
{
    /// <summary>The mean height of the cells on each patch, at rest. Collective.</summary>
    public static double[] Heights(Subdomain domain)
    {
        var (heights, areas) = (new double[domain.Boundaries.Count], new double[domain.Boundaries.Count]);
        foreach (var face in domain.BoundaryFaces)
        {
            var frame = CellFrame.AtRest(domain, face.Cell);
            heights[face.Boundary] += frame.Area(face.Side).Length / frame.Gradient(face.Side).Length;
            areas[face.Boundary] += frame.Area(face.Side).Length;
        }
        domain.Ranks.Sum(heights);
        domain.Ranks.Sum(areas);
        Vectors.Divide(heights, heights, areas);
        return heights;
    }

    /// <summary>
    /// Half the height of the cells on the walls, which is that of their first nodes, in units of ν/u_τ. Collective.
    /// </summary>
    /// <returns>Null for a laminar flow, and where there is no wall.</returns>
    internal static YPlus? YPlus(FlowEquations equations, ReadOnlySpan<double> state)
    {
        var (space, patches) = (equations.Space, equations.Problem.Patches);
        if (space.EddyField is null)
            return null;
        var (sums, areas, most) = (new double[patches.Count], new double[patches.Count], 0.0);
        Span<Vec3> gradients = stackalloc Vec3[space.NodesPerCell];
        foreach (var face in space.Domain.BoundaryFaces.Where(face => patches[face.Boundary].Kind >= PatchKind.Wall))
        {
            var rule = space.FaceRules[face.Side];
            for (var q = 0; q < rule.Count; q++)
            {
                var frame = new CellFrame(space.Domain, equations.Points, face.Cell, rule.Point(q));
                var (normal, shear) = (frame.Gradient(face.Side).Unit(), default(Vec3));
                space.VelocityGradients(frame, rule.Point(q), gradients);
                for (var k = 0; k < gradients.Length; k++)
                    shear += gradients[k].Dot(normal) * space.Read(state, space.Nodes(face.Cell)[k]);
                var units = Math.Sqrt(shear.Cross(normal).Length / equations.Problem.Fluid.KinematicViscosity)
                    / frame.Gradient(face.Side).Length / 2;
                var area = rule.Weight(q) * frame.Area(face.Side).Length;
                (sums[face.Boundary], areas[face.Boundary]) = (sums[face.Boundary] + area * units, areas[face.Boundary] + area);
                most = Math.Max(most, units);
            }
        }
        space.Ranks.Sum(sums);
        space.Ranks.Sum(areas);
        most = space.Ranks.Max(most);
        return patches.Index().Where(wall => areas[wall.Index] > 0)
            .Select(wall => new YPlus(wall.Item.Name, sums[wall.Index] / areas[wall.Index], most)).MaxBy(wall => wall.Mean);
    }
}
