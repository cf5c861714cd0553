namespace ParFsi.Cases.Checks;

/// <summary>Finds the tubes near a point without looking at all of them, so that checking many thousands stays quick.</summary>
internal sealed class TubeIndex
{
    private readonly IReadOnlyList<Tube> tubes;
    private readonly int axis;
    private readonly double largestRadius;

    // The tubes in order along the axis on which they spread furthest.
    private readonly double[] places;
    private readonly int[] order;

    public TubeIndex(IReadOnlyList<Tube> tubes)
    {
        double Spread(int along) => tubes.Max(tube => tube.Centre[along]) - tubes.Min(tube => tube.Centre[along]);
        this.tubes = tubes;
        axis = tubes.Count > 1 && Spread(1) > Spread(0) ? 1 : 0;
        (places, order) = (new double[tubes.Count], new int[tubes.Count]);
        for (var i = 0; i < order.Length; i++)
            (places[i], order[i], largestRadius) = (tubes[i].Centre[axis], i, Math.Max(largestRadius, tubes[i].Diameter / 2));
        Array.Sort(places, order);
    }

    /// <summary>In rising order, the tubes that come within a distance of a point, and perhaps a few more.</summary>
    public List<int> Near(Vec3 point, double distance)
    {
        var radius = 1.01 * (distance + largestRadius);
        var first = Array.BinarySearch(places, point[axis] - radius);
        List<int> near = [];
        for (var i = first < 0 ? ~first : first; i < places.Length && places[i] <= point[axis] + radius; i++)
        {
            if (Math.Abs(tubes[order[i]].Centre[1 - axis] - point[1 - axis]) <= radius)
                near.Add(order[i]);
        }
        near.Sort();
        return near;
    }
}
