using ParFsi.Cases;

namespace ParFsi.Meshing;

/// <summary>A mesh, and what the user should know of it.</summary>
public sealed record GeneratedMesh(Mesh Mesh, IReadOnlyList<string> Warnings);

/// <summary>Meshes the built-in shapes, with sizes that follow from the physics. It runs on one rank.</summary>
public static class Mesher
{
    // A curved cell with less is too near to inverting once the mesh moves.
    private const double LeastJacobianRatio = 0.25;

    // A mesh with such a cell is made again, with its coarsest sizes smaller by this factor each time, up to the most.
    private const double Caution = 1.4, MostCaution = 5;

    /// <summary>
    /// The mesh of a valid case: curved for Taylor–Hood, straight for FVE. Its warnings take account of the case's splits.
    /// </summary>
    /// <exception cref="SimulationException">Gmsh is missing, or no valid mesh came of the sizes.</exception>
    public static GeneratedMesh Generate(Case problem)
    {
        var shell = problem.Geometry is Spheres spheres ? new SphereShell(problem, spheres) : null;
        var mesh = shell?.Build() ?? FromPlane(problem);
        if (mesh.Dimension == 3 && Distorted(mesh, 0) is { } place)
            throw Failure(place);
        return new(mesh, [.. WallResolution.Warnings(problem, mesh), .. shell?.Warnings(problem.Mesh.Splits ?? 0) ?? []]);
    }

    /// <summary>The cells that <see cref="Generate"/> would make, to about a third. It is quick for any number.</summary>
    public static double EstimateCells(Case problem)
    {
        if (problem.Geometry is Spheres spheres)
            return new SphereShell(problem, spheres).Cells;
        var domain = new PlaneDomain(problem);
        var triangles = CellEstimate.Of(domain, new SizeField(problem, domain));
        return problem.Geometry.Length is null ? triangles : 3 * triangles * (Planes(problem, domain).Length - 1);
    }

    private static Mesh FromPlane(Case problem)
    {
        var domain = new PlaneDomain(problem);
        var plane = Triangulate(domain, new SizeField(problem, domain));
        for (var caution = Caution; Distorted(plane, LeastJacobianRatio) is { } place; caution *= Caution)
            plane = caution < MostCaution ? Triangulate(domain, new SizeField(problem, domain, caution)) : throw Failure(place);
        return problem.Geometry.Length is null ? plane : Extrusion.Of(plane, Planes(problem, domain));
    }

    private static Mesh Triangulate(PlaneDomain domain, SizeField sizing)
    {
        var outline = new Outline(domain, sizing);
        var patch = new Triangulation(sizing.Rules.Order);
        var fronts = outline.Loops.Select(loop => new WallLayers(patch, sizing, loop).Build()).ToList();
        var fill = new GmshFill(patch, outline.Bounds, domain, sizing).Fill(fronts);
        patch.AddTriangles(fill, sizing.IsNarrowAnnulus ? domain.Vessel : null);
        foreach (var mirror in outline.Mirrors)
            patch.Reflect(mirror);
        return CornerCells.Split(patch.ToMesh(domain));
    }

    private static Vec3? Distorted(Mesh mesh, double leastRatio)
    {
        for (var cell = 0; mesh.Order == 2 && cell < mesh.CellCount; cell++)
        {
            if (!(CellMap.JacobianRatio(mesh, cell) > leastRatio))
                return mesh.Point(mesh.Cell(cell)[0]);
        }
        return null;
    }

    private static SimulationException Failure(Vec3 place) =>
        new($"No valid curved cells were found at {place}. Give smaller sizes in [mesh], or a larger refinement.");

    private static double[] Planes(Case problem, PlaneDomain domain) =>
        ExtrusionPlanes.Of(problem, FlowScales.Of(problem), domain.Unit);
}
