namespace ParFsi.Solver.Measures;

/// <summary>Reads the flow at a fixed point, or at the nearest point of the fluid while a wall covers it.</summary>
internal sealed class Probe(FlowSpace space, Vec3 point)
{
    private readonly double[] lambda = new double[space.Dimension + 1];
    private int cell = -1;

    /// <summary>
    /// Finds the point in the mesh. Gives how far outside it is, over the size of the nearest cell. Collective.
    /// </summary>
    public double Locate(ReadOnlySpan<double> points)
    {
        var domain = space.Domain;
        Span<double> trial = stackalloc double[lambda.Length];

        // Most often it is still well inside the same cell.
        var stays = cell >= 0 && double.IsFinite(Nearest(points, cell, lambda))
            && Array.TrueForAll(lambda, value => value > 1e-6);
        if (domain.Ranks.Any(stays))
            return 0;
        var least = double.PositiveInfinity;
        var id = long.MaxValue;
        var outside = 0.0;
        var found = -1;
        for (var candidate = 0; candidate < domain.CellCount; candidate++)
        {
            var nodes = domain.Nodes.Of(candidate);
            var reach = 0.0;
            var corner = Vec3.At(points, nodes[0], domain.Dimension);
            for (var k = 1; k < lambda.Length; k++)
            {
                var edge = Vec3.At(points, nodes[k], domain.Dimension) - corner;
                reach = Math.Max(reach, edge.Dot(edge));
            }
            if ((point - corner).Dot(point - corner) > 4 * reach)
                continue;
            var distance = Nearest(points, candidate, trial);
            distance = distance < 1e-9 * Math.Sqrt(reach) ? 0 : distance;

            // On a face between cells the lowest id wins, so that the partition does not matter.
            if (distance < least || (distance == least && domain.Cells.Ids[candidate] < id))
            {
                (least, id, outside, found) = (distance, domain.Cells.Ids[candidate], distance / Math.Sqrt(reach), candidate);
                trial.CopyTo(lambda);
            }
        }
        var nearest = domain.Ranks.Min(least);
        if (double.IsInfinity(nearest))
            return nearest;
        cell = domain.Ranks.Min(least == nearest ? id : long.MaxValue) == id ? found : -1;
        return domain.Ranks.Sum(cell < 0 ? 0 : outside);
    }

    /// <summary>Writes p/ρ, then the velocity. Collective.</summary>
    public void Read(ReadOnlySpan<double> state, Span<double> values)
    {
        values.Clear();
        if (cell >= 0)
        {
            values[0] = space.Pressure(state, cell, lambda);
            space.Velocity(state, cell, lambda).Store(values[1..], 0, space.Dimension);
        }
        space.Domain.Ranks.Sum(values);
    }

    /// <summary>
    /// Newton's method for the point's coordinates, which steps back onto a side that it crosses. Gives the distance left.
    /// </summary>
    private double Nearest(ReadOnlySpan<double> points, int candidate, Span<double> coordinates)
    {
        var domain = space.Domain;
        CellFrame.Centre(domain.Dimension).CopyTo(coordinates);
        for (var iteration = 0; iteration < (domain.Order == 1 ? 1 : 6); iteration++)
        {
            var frame = new CellFrame(domain, points, candidate, coordinates);
            var miss = point - CellFrame.Position(domain, points, candidate, coordinates);
            var worst = 0;
            for (var k = 0; k < coordinates.Length; k++)
            {
                coordinates[k] += frame.Gradient(k).Dot(miss);
                worst = coordinates[k] < coordinates[worst] ? k : worst;
            }
            var gradient = frame.Gradient(worst);
            var back = -Math.Min(0, coordinates[worst]) / gradient.Dot(gradient) * gradient;
            var total = 0.0;
            for (var k = 0; k < coordinates.Length; k++)
                total += coordinates[k] = Math.Max(0, coordinates[k] + frame.Gradient(k).Dot(back));
            foreach (ref var coordinate in coordinates)
                coordinate /= total;
        }
        return (point - CellFrame.Position(domain, points, candidate, coordinates)).Length;
    }
}
