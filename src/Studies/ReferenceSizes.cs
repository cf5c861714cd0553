using ParFsi.IO.Results;
using ParFsi.Meshing;

namespace ParFsi.Studies;

/// <summary>The length, volume and speed that make a case's results dimensionless.</summary>
internal static class ReferenceSizes
{
    /// <summary>The case with them, and with its bodies. Those of a mesh file are given as round ones of the same size.</summary>
    /// <param name="flow">The scales of the case as it is now.</param>
    public static MeshedCase Measure(Case problem, MeshRequest request, StoredMesh made, FlowScales flow)
    {
        var mesh = made.Mesh;
        var shapes = problem.Geometry is MeshFile ? BoundaryShape.Of(mesh) : [];
        var bodies = problem.Geometry is MeshFile
            ? [.. shapes.Where(shape => shape.IsBody).Select(shape => new Tube(shape.Name, shape.Centre, shape.Diameter))]
            : problem.Geometry.Bodies();
        var frames = Frames(problem, mesh, shapes);
        var own = shapes.Count > 0 ? ReferenceBody.Of(request, mesh, shapes) : null;
        var diameter = ReferenceBody.Diameter(request, mesh, own);
        var volume = problem.Reference.Volume ?? MeanSquareShape(request, mesh, frames) * (problem.Geometry switch
        {
            Spheres => Math.PI * diameter * diameter * diameter / 6,
            { Length: null } when mesh.Dimension == 3 => own!.Volume > 0 ? own.Volume : own.Area * diameter,
            _ => Disc(diameter) * (problem.Geometry.Length ?? 1),
        });

        var viscosity = problem.Fluid.KinematicViscosity;
        var regime = new FlowRegime(problem, new(request, mesh), flow, bodies, diameter);
        var velocity = flow.Inflow is null ? null : problem.Reference.Velocity ?? regime.MeanInflow;
        var frequency = flow.Motion.Values.Select(motion => motion.Frequency).Append(0).Max();
        var scales = new Scales(problem.Fluid.Density, diameter, volume)
        {
            Velocity = velocity,
            FrontalArea = velocity is null ? null : FrontalArea(problem, mesh, own, diameter, volume),
            Reynolds = velocity * diameter / viscosity,
            GapReynolds = regime.GapReynolds,
            GapVelocity = regime.GapVelocity,
            HydraulicReynolds = regime.HydraulicReynolds,
            Stokes = frequency > 0 ? diameter * diameter * frequency / viscosity : null,
            KeuleganCarpenter = flow.Motion.Count > 0 && problem.Base.Acceleration is null ? flow.Amplitude / diameter : null,
        };
        problem = problem with { FileTubes = problem.Geometry is MeshFile ? BoundaryShape.Tubes(shapes) : null };
        return new(problem, made, scales, bodies, [.. made.Warnings, .. regime.Warnings(), .. CaseTables.Warnings(problem)])
        {
            Frames = frames,
            Request = request,
            Regime = regime,
        };
    }

    private static double Disc(double diameter) => Math.PI / 4 * diameter * diameter;

    /// <summary>D times the length of a tube, or a sphere's disc.</summary>
    private static double FrontalArea(Case problem, Mesh mesh, BoundaryShape? own, double diameter, double volume)
    {
        if (mesh.Dimension == 2 || problem.Geometry.Length is not null)
            return diameter * (problem.Geometry.Length ?? 1);

        // A closed body counts as a sphere, unless it is none and the case gives it a diameter, as for a rod with free ends.
        if (own is null || (own.IsClosed && (problem.Reference.Diameter is null || own.Area < 1.05 * 4 * Disc(own.Diameter))))
            return Disc(diameter);
        return diameter * (own is { IsClosed: false, Diameter: > 0 } ? own.Volume / Disc(own.Diameter) : volume / Disc(diameter));
    }

    /// <summary>Of the first body that has a bending shape.</summary>
    private static double MeanSquareShape(MeshRequest request, Mesh mesh, Dictionary<string, BodyFrame> frames) =>
        mesh.Dimension == 3 && request.Geometry is not Spheres
        && mesh.Boundaries.FirstOrDefault(name => request.RoleOf(name).Shape is not null) is { } bent
            ? frames[bent].MeanSquare(request.RoleOf(bent).Shape!)
            : 1;

    /// <summary>Of each wall and each group. The bodies of a built-in shape need no measuring.</summary>
    private static Dictionary<string, BodyFrame> Frames(Case problem, Mesh mesh, IReadOnlyList<BoundaryShape> shapes)
    {
        var frames = shapes.ToDictionary(shape => shape.Name, shape => shape.Frame);
        foreach (var body in problem.Geometry.Bodies())
            frames[body.Name] = new(body.Centre, default, 0, 0);
        foreach (var body in Body.Of(problem, mesh.Boundaries)
            .Concat(mesh.Boundaries.Select(wall => new Body(wall, [wall], new Wall()))))
        {
            if (!frames.ContainsKey(body.Name))
                frames[body.Name] = BoundaryShape.Of(mesh, body.Walls).Frame;
        }
        return problem.Geometry.Length is not { } length ? frames : frames.ToDictionary(
            frame => frame.Key,
            frame => frame.Key is "front" or "back" ? frame.Value with { Axis = Vec3.Axis(2) }
                : BodyFrame.Extruded(frame.Value.Centroid, length));
    }
}
