namespace ParFsi.Cases.Checks;

/// <summary>The translation that a case imposes on one wall, sampled along its length and in time.</summary>
internal sealed class WallPath
{
    private readonly Func<double, Vec3>[] stations;

    /// <param name="points">For each station along z, points of the wall. Their mean displacement is its translation.</param>
    public WallPath(BoundaryRule? rule, IEnumerable<Vec3[]> points, double[] times)
    {
        Rule = rule;
        stations = [.. points.Select(Translation)];
        if (rule?.Condition.Moves != true)
            return;
        foreach (var station in stations)
        {
            foreach (var time in times)
                Reach = double.MaxNumber(Reach, station(time).Length);
        }
    }

    public BoundaryRule? Rule { get; }

    /// <summary>The largest displacement.</summary>
    public double Reach { get; }

    public Vec3 At(int station, double time) => stations[station](time);

    private Func<double, Vec3> Translation(Vec3[] points)
    {
        switch (Rule?.Condition)
        {
            case Oscillating wall:
                var peak = wall.Amplitude * (wall.Shape is { } shape ? Mean(shape, points, 0) : 1) * wall.Direction.Unit();
                return time => Math.Sin(Math.Tau * wall.Frequency * time) * peak;
            case Moving { Displacement: var path }:
                return time => new(
                    Mean(path[0], points, time), Mean(path[1], points, time), path.Count > 2 ? Mean(path[2], points, time) : 0);
            case Spring spring:
                return _ => spring.InitialDisplacement;
            default:
                return _ => default;
        }
    }

    private static double Mean(Formula formula, Vec3[] points, double time)
    {
        if (!formula.UsesSpace)
            return formula.Evaluate(default, time);
        var sum = 0.0;
        foreach (var point in points)
            sum += formula.Evaluate(point, time);
        return sum / points.Length;
    }
}
