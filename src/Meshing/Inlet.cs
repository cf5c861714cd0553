namespace ParFsi.Meshing;

/// <summary>The inflow boundaries of a mesh, taken together.</summary>
public sealed class Inlet
{
    private readonly Mesh mesh;
    private readonly Condition[] conditions;
    private readonly BoundaryFace[] faces;

    public Inlet(Case problem, Mesh mesh)
    {
        this.mesh = mesh;
        conditions = [.. mesh.Boundaries.Select(problem.ConditionOf)];
        faces = Array.FindAll(mesh.Faces, face => conditions[face.Boundary] is Inflow);
    }

    /// <summary>The mean speed over its area, at the time up to <paramref name="end"/> when that is greatest.</summary>
    public double MeanSpeed(double end)
    {
        var samples = new List<(Inflow Inflow, Vec3 Point, double Area)>();
        foreach (var face in faces)
        {
            var corners = Enumerable.Range(0, mesh.Dimension + 1).Where(k => k != face.Side)
                .Select(k => mesh.Point(mesh.Cell(face.Cell)[k])).ToArray();
            var area = mesh.Dimension == 2
                ? (corners[1] - corners[0]).Length
                : (corners[1] - corners[0]).Cross(corners[2] - corners[0]).Length / 2;

            // Both rules are exact for a parabola.
            var centre = corners.Aggregate((a, b) => a + b) / corners.Length;
            var reach = mesh.Dimension == 2 ? Math.Sqrt(1.0 / 3) : 0.5;
            var inflow = (Inflow)conditions[face.Boundary];
            samples.AddRange(corners.Select(corner => (inflow, centre + reach * (corner - centre), area / corners.Length)));
        }
        double Flux(double time) =>
            samples.Sum(sample => sample.Area * Formula.Vector(sample.Inflow.Velocity, sample.Point, time).Length);

        // Even times meet a peak at a round one, and golden ones a peak that the even ones would alias.
        var count = conditions.OfType<Inflow>().Any(inflow => inflow.Velocity.Any(formula => formula.UsesTime)) ? 128 : 0;
        var times = Enumerable.Range(1, count).SelectMany(i => new[] { end * i / count, end * Golden.Fraction(i) }).Append(0);
        return times.Max(Flux) / samples.Sum(sample => sample.Area);
    }

    /// <summary>
    /// Four times its area over its wetted perimeter, if the flow runs along every body: there is none, or one ends on the inlet.
    /// </summary>
    public double? HydraulicDiameter(IReadOnlyCollection<string> bodies)
    {
        var rim = new Dictionary<FaceKey, double>();
        foreach (var (face, edge) in new FaceLinks(mesh, faces).Rims().SelectMany(loop => loop))
        {
            var map = FaceMap.Of(mesh, faces[face]);
            rim[Edge(faces[face], edge)] =
                mesh.Dimension == 2 ? 1 : FaceMap.Gauss.Sum(point => point.Weight * map.AlongEdge(edge, point.At).Tangent.Length);
        }
        var (perimeter, isAxial) = (0.0, bodies.Count == 0);
        foreach (var face in mesh.Faces.Where(face => conditions[face.Boundary].IsNoSlip))
        {
            for (var edge = 0; edge < mesh.Dimension; edge++)
            {
                if (rim.Remove(Edge(face, edge), out var length))
                    (perimeter, isAxial) = (perimeter + length, isAxial || bodies.Contains(mesh.Boundaries[face.Boundary]));
            }
        }
        return isAxial && perimeter > 0
            ? 4 * faces.Sum(face => FaceMap.Of(mesh, face).Samples().Sum(sample => sample.Area.Length)) / perimeter
            : null;
    }

    private FaceKey Edge(BoundaryFace face, int edge) => FaceLinks.Key(FaceMap.Nodes(mesh, face), edge, mesh.Dimension);
}
