using ParFsi.Meshing;

namespace ParFsi.IO.MeshFiles;

/// <summary>What is valid in a user's mesh, but probably not meant.</summary>
internal static class ImportWarnings
{
    // In metres. Vessels are seldom wider, and rigs seldom smaller; a rig in millimetres is nearly always wider.
    private const double Widest = 5, Smallest = 5e-4;

    public static IEnumerable<string> Of(Mesh mesh, Case problem, RawMesh raw)
    {
        var source = raw.Source;
        var (lower, upper) = Bounds.Of(mesh.Points, mesh.Dimension);
        var sizes = Enumerable.Range(0, mesh.Dimension).Select(axis => upper[axis] - lower[axis]).ToList();
        var measures = $"{source} measures {string.Join(" × ", sizes.Select(size => $"{size:G4}"))} m";
        var scale = ((MeshFile)problem.Geometry).Scale;
        if (raw.DeclaredScale is { } declared && Math.Abs(scale / declared - 1) > 1e-6)
            yield return $"{measures}, but gives its unit as {declared:G6} m. If so, set scale = {declared:G6} in [geometry].";
        else if (scale == 1 && !problem.Origin.Places.ContainsKey("geometry.scale")
            && sizes.Order().ElementAt(mesh.Dimension - 2) > Widest)
            yield return $"{measures}. If it is in millimetres, set scale = 0.001 in [geometry]; "
                + "if metres are meant, set scale = 1.";
        if (scale < 1 && sizes.Max() < Smallest)
            yield return $"{measures} with scale = {scale}. If the file is in metres already, leave scale out.";

        var (cell, seen) = (1e-9 * sizes.Max(), new HashSet<Vec3>());
        foreach (var centre in mesh.Faces.Select(face => WallCell.Of(mesh, face).Centre))
        {
            var steps = (centre - lower) / cell;
            if (seen.Add(new(Math.Round(steps.X), Math.Round(steps.Y), Math.Round(steps.Z))))
                continue;
            yield return $"{source} has two boundary faces at {centre}, which make a thin wall. If none is meant, "
                + "merge the nodes there.";
            break;
        }
    }
}
