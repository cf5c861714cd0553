namespace ParFsi.Meshing;

/// <summary>A k-d tree that finds which of many discs, balls or points have their surfaces nearest to a point.</summary>
public sealed class NearestBalls
{
    private readonly Vec3[] centres;
    private readonly double[] radii;
    private readonly double largest;

    // The middle of each range of the order is a node, which parts the rest along its axis.
    private readonly int[] order;
    private readonly int[] axes;

    public NearestBalls(Vec3[] centres, double[] radii)
    {
        (this.centres, this.radii) = (centres, radii);
        (order, axes) = (new int[centres.Length], new int[centres.Length]);
        for (var i = 0; i < order.Length; i++)
            (order[i], largest) = (i, Math.Max(largest, radii[i]));
        Sort(0, order.Length, new double[order.Length]);
    }

    /// <summary>Fills both spans, nearest first. Where the balls run out, the index is -1 and the distance infinite.</summary>
    public void Find(Vec3 point, Span<int> balls, Span<double> distances)
    {
        balls.Fill(-1);
        distances.Fill(double.PositiveInfinity);
        Search(0, order.Length, point, balls, distances);
    }

    public (int Ball, double Distance) Find(Vec3 point)
    {
        var (ball, distance) = (0, 0.0);
        Find(point, new Span<int>(ref ball), new Span<double>(ref distance));
        return (ball, distance);
    }

    private void Sort(int start, int end, double[] keys)
    {
        if (end - start < 2)
            return;
        var (lower, upper) = Bounds.Of(order[start..end].Select(ball => centres[ball]));
        var (middle, size) = ((start + end) / 2, upper - lower);
        axes[middle] = size.X >= Math.Max(size.Y, size.Z) ? 0 : size.Y >= size.Z ? 1 : 2;
        for (var i = start; i < end; i++)
            keys[i] = centres[order[i]][axes[middle]];
        Array.Sort(keys, order, start, end - start);
        Sort(start, middle, keys);
        Sort(middle + 1, end, keys);
    }

    private void Search(int start, int end, Vec3 point, Span<int> balls, Span<double> distances)
    {
        if (start >= end)
            return;
        var middle = (start + end) / 2;
        var (ball, offset) = (order[middle], point - centres[order[middle]]);
        var distance = offset.Length - radii[ball];
        for (var i = 0; i < balls.Length; i++)
        {
            if (distance < distances[i])
                (balls[i], distances[i], ball, distance) = (ball, distance, balls[i], distances[i]);
        }
        var beyond = offset[axes[middle]];
        Search(beyond < 0 ? start : middle + 1, beyond < 0 ? middle : end, point, balls, distances);
        if (Math.Abs(beyond) - largest < distances[^1])
            Search(beyond < 0 ? middle + 1 : start, beyond < 0 ? end : middle, point, balls, distances);
    }
}
