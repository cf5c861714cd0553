namespace ParFsi.Solver.Motion;

/// <summary>An incompressible fluid in a closed domain cannot follow walls that change its volume.</summary>
internal static class VolumeCheck
{
    /// <summary>Net over gross flow: more than a mesh's error in a motion that does keep the volume.</summary>
    private const double Allowed = 0.005;

    /// <summary>The flow that the walls push into the fluid, and the same without its signs. Collective.</summary>
    public static (double Net, double Gross) Flux(
        Discretisation method, ReadOnlySpan<double> points, Func<int, Vec3, Vec3> velocity)
    {
        var (domain, net, gross) = (method.Domain, 0.0, 0.0);
        foreach (var face in domain.BoundaryFaces)
        {
            var rule = method.FaceRules[face.Side];
            for (var q = 0; q < rule.Count; q++)
            {
                var rest = CellFrame.Position(domain, domain.Points, face.Cell, rule.Point(q));
                var wall = rule.Weight(q) * velocity(face.Boundary, rest);
                var area = wall == default ? default : new CellFrame(domain, points, face.Cell, rule.Point(q)).Area(face.Side);
                (net, gross) = (net - wall.Dot(area), gross + Math.Abs(wall.Dot(area)) + 1e-3 * wall.Length * area.Length);
            }
        }
        return (domain.Ranks.Sum(net), domain.Ranks.Sum(gross));
    }

    /// <summary>Refuses fluxes, sampled over a motion, of which one has a net part.</summary>
    public static void Require(Case setup, string key, IReadOnlyList<(double Net, double Gross)> samples)
    {
        if (samples.Any(sample => Math.Abs(sample.Net) > Allowed * samples.Max(other => other.Gross)))
        {
            throw setup.Error(key,
                "this motion changes the volume of a closed domain, which an incompressible fluid cannot follow: "
                + "make a boundary outflow or stress-free, or move the walls so that the volume stays");
        }
    }
}
