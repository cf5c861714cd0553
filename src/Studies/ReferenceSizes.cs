using ParFsi.Cases;
using ParFsi.Meshing;

namespace ParFsi.Studies;

/// <summary>The length, volume and speed that make a case's results dimensionless.</summary>
internal sealed class ReferenceSizes
{
    private readonly Case problem;
    private readonly Mesh mesh;
    private readonly FlowScales flow;

    public ReferenceSizes(Case problem, Mesh mesh, FlowScales flow)
    {
        (this.problem, this.mesh, this.flow) = (problem, mesh, flow);
        var shapes = problem.Geometry is MeshFile ? BoundaryShape.Of(mesh) : [];
        Bodies = problem.Geometry is MeshFile
            ? [.. shapes.Where(shape => shape.IsBody).Select(shape => new Tube(shape.Name, shape.Centre, shape.Diameter))]
            : problem.Geometry.Bodies();
        var own = shapes.Count > 0 ? ReferenceBody(shapes) : null;
        var diameter = problem.Reference.Diameter
            ?? (own is null ? Bodies[0].Diameter : own.Diameter > 0 ? own.Diameter : Breadth(own));
        var volume = problem.Reference.Volume ?? MeanSquareShape(own) * (problem.Geometry switch
        {
            Spheres => Math.PI * diameter * diameter * diameter / 6,
            { Length: null } when mesh.Dimension == 3 => own!.Volume > 0 ? own.Volume : own.Area * diameter,
            _ => Math.PI * diameter * diameter / 4 * (problem.Geometry.Length ?? 1),
        });

        var viscosity = problem.Fluid.KinematicViscosity;
        var velocity = flow.Inflow is null ? null : problem.Reference.Velocity ?? (double?)MeanInflow();
        var frequency = flow.Motion.Values.Select(motion => motion.Frequency).Append(0).Max();
        Scales = new(problem.Fluid.Density, diameter, volume)
        {
            Velocity = velocity,
            Reynolds = velocity * diameter / viscosity,
            Stokes = frequency > 0 ? diameter * diameter * frequency / viscosity : null,
            KeuleganCarpenter = flow.Motion.Count > 0 ? flow.Motion.Values.Max(motion => motion.Amplitude) / diameter : null,
        };
    }

    public Scales Scales { get; }

    /// <summary>The bodies in the fluid. Those of a mesh file are given as round ones of the same size.</summary>
    public IReadOnlyList<Tube> Bodies { get; }

    /// <summary>Where the flow is unlikely to be the laminar one that is computed.</summary>
    public IEnumerable<string> Warnings()
    {
        // A cylinder's wake turns three-dimensional near 190, and a channel's flow turbulent near 2,000.
        if (Scales.Reynolds is { } reynolds && reynolds > (Bodies.Count > 0 ? 200 : 2000))
            yield return $"The Reynolds number is {reynolds:G4}, which is past laminar flow. "
                + "There is no turbulence model, so the result may be far from a real flow's.";
        var vibrating = flow.Motion.Where(wall => wall.Value.Frequency > 0);
        foreach (var (name, motion) in vibrating.OrderByDescending(wall => wall.Value.Speed).Take(1))
        {
            var layer = 2 * motion.Speed / Math.Sqrt(Math.PI * motion.Frequency * problem.Fluid.KinematicViscosity);
            if (layer > 500)
                yield return $"The wall layer of {name} has a Reynolds number of {layer:G3}, and turns turbulent near 500. "
                    + "There is no turbulence model.";
        }
    }

    /// <summary>The first body that moves, or else the walls that move, the first body, or the first boundary.</summary>
    private BoundaryShape ReferenceBody(IReadOnlyList<BoundaryShape> shapes)
    {
        var moving = shapes.Where(shape => problem.ConditionOf(shape.Name).Moves).ToList();
        return moving.Find(shape => shape is { IsBody: true, IsClosed: true })
            ?? (moving.Count > 1 && mesh.Dimension == 2 ? BoundaryShape.Of(mesh, moving.ConvertAll(shape => shape.Name)) : null)
            ?? moving.Find(shape => shape.IsBody) ?? moving.FirstOrDefault()
            ?? shapes.FirstOrDefault(shape => shape.IsBody)
            ?? shapes.FirstOrDefault(shape => problem.ConditionOf(shape.Name) is Inflow)
            ?? shapes[0];
    }

    private double Breadth(BoundaryShape flat) => mesh.Dimension == 2 ? flat.Area : Math.Sqrt(flat.Area);

    /// <summary>Of the bending shape, along the axis of the first body that has one.</summary>
    private double MeanSquareShape(BoundaryShape? own)
    {
        const int Samples = 2000;
        var name = mesh.Boundaries.FirstOrDefault(name => problem.ConditionOf(name) is Oscillating { Shape: not null });
        if (name is null || mesh.Dimension == 2 || problem.Geometry is Spheres)
            return 1;
        var shape = ((Oscillating)problem.ConditionOf(name)).Shape!;
        var centre = Bodies.FirstOrDefault(body => body.Name == name)?.Centre ?? default;
        var (from, to) = own is null ? (0, problem.Geometry.Length!.Value) : (own.Extent.Lower.Z, own.Extent.Upper.Z);
        double At(int sample) => shape.Evaluate(centre with { Z = double.Lerp(from, to, (sample + 0.5) / Samples) });
        var mean = Enumerable.Range(0, Samples).Average(sample => Math.Pow(At(sample), 2));
        return mean > 0 ? mean : 1;
    }

    /// <summary>The speed over the inflow boundaries, at the time when that is greatest.</summary>
    private double MeanInflow()
    {
        var inflows = mesh.Boundaries.Select(name => problem.ConditionOf(name) as Inflow).ToArray();
        var samples = new List<(Inflow Inflow, Vec3 Point, double Area)>();
        foreach (var face in mesh.Faces.Where(face => inflows[face.Boundary] is not null))
        {
            var corners = Enumerable.Range(0, mesh.Dimension + 1).Where(k => k != face.Side)
                .Select(k => mesh.Point(mesh.Cell(face.Cell)[k])).ToArray();
            var area = mesh.Dimension == 2
                ? (corners[1] - corners[0]).Length
                : (corners[1] - corners[0]).Cross(corners[2] - corners[0]).Length / 2;

            // Both rules are exact for a parabola.
            var centre = corners.Aggregate((a, b) => a + b) / corners.Length;
            var reach = mesh.Dimension == 2 ? Math.Sqrt(1.0 / 3) : 0.5;
            var inflow = inflows[face.Boundary]!;
            samples.AddRange(corners.Select(corner => (inflow, centre + reach * (corner - centre), area / corners.Length)));
        }
        var times = inflows.Any(inflow => inflow?.Velocity.Any(formula => formula.UsesTime) == true) ? 128 : 0;
        double Flux(double time) => samples.Sum(sample =>
            sample.Area * Math.Sqrt(sample.Inflow.Velocity.Sum(formula => Math.Pow(formula.Evaluate(sample.Point, time), 2))));
        var largest = Enumerable.Range(0, times + 1).Max(i => Flux(i * (problem.Time.End ?? 1) / Math.Max(1, times)));
        return largest / samples.Sum(sample => sample.Area);
    }
}
