namespace ParFsi.Solver.Ale;

/// <summary>
/// An incompressible fluid in a closed domain cannot follow walls that change its volume. Every method is collective.
/// </summary>
internal static class VolumeCheck
{
    // Net over gross flow: more than a mesh's error in a motion that does keep the volume.
    private const double Allowed = 0.005;

    // So much of a motion along the wall counts as gross flow, so that round-off alone is no net one.
    private const double Sliding = 1e-3;

    /// <summary>Whether the domain is open, or the walls keep its volume at these times.</summary>
    public static bool Holds(AleFlow flow, IEnumerable<double> times)
    {
        if (!flow.Equations.Constraints.IsClosed || !flow.Mesh.Moves)
            return true;

        // Velocities that share no rational multiple, so that no flux hides behind another.
        double[] positions = [.. flow.Problem.Structure.Start];
        double[] velocities = [.. positions.Select((_, k) => Math.Sqrt(k + 2) * (flow.Problem.Speed + 1e-9))];
        return Holds([.. times.Select(time =>
        {
            flow.Walls.Place(time, positions, velocities);
            flow.Mesh.Update();
            return Flux(flow.Space, flow.Mesh.Points, flow.Space.Domain.BoundaryFaces, flow.Walls.WallVelocity);
        })]);
    }

    /// <summary>The first coordinate whose small motion would change the volume of a closed domain, if any.</summary>
    public static Coordinate? FirstChange(FlowEquations equations, IReadOnlyList<Coordinate> coordinates)
    {
        var (space, domain) = (equations.Space, equations.Space.Domain);
        var faces = domain.BoundaryFaces.ToLookup(face => domain.Boundaries[face.Boundary]);
        return coordinates.FirstOrDefault(coordinate => equations.Constraints.IsClosed && !Holds(
        [
            Flux(space, equations.Points, coordinate.Fields.SelectMany(field => faces[field.Wall]),
                (patch, rest) => coordinate.Fields.First(field => field.Wall == domain.Boundaries[patch]).At(rest)),
        ]));
    }

    private static bool Holds(List<(double Net, double Gross)> samples) =>
        !samples.Exists(sample => Math.Abs(sample.Net) > Allowed * samples.Max(other => other.Gross));

    /// <summary>The flow that the walls push into the fluid, and the same without its signs.</summary>
    private static (double Net, double Gross) Flux(
        FlowSpace space, ReadOnlySpan<double> points, IEnumerable<BoundaryFace> faces, Func<int, Vec3, Vec3> velocity)
    {
        var (domain, net, gross) = (space.Domain, 0.0, 0.0);
        foreach (var face in faces)
        {
            var rule = space.FaceRules[face.Side];
            for (var q = 0; q < rule.Count; q++)
            {
                var rest = CellFrame.Position(domain, domain.Points, face.Cell, rule.Point(q));
                var wall = rule.Weight(q) * velocity(face.Boundary, rest);
                var area = wall == default ? default : new CellFrame(domain, points, face.Cell, rule.Point(q)).Area(face.Side);
                (net, gross) = (net - wall.Dot(area), gross + Math.Abs(wall.Dot(area)) + Sliding * wall.Length * area.Length);
            }
        }
        return (domain.Ranks.Sum(net), domain.Ranks.Sum(gross));
    }
}
