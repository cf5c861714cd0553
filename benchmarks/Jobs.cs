namespace ParFsi.Benchmarks;

/// <summary>The jobs that are compared. They are files and settings, which an older build reads as this one does.</summary>
internal static class Jobs
{
    public const string Fve = "method.discretization=fve", Length = "geometry.length=0.3";
    public const string Estimate = "matrix.error_estimate=true", NoEstimate = "matrix.error_estimate=false";

    public static string[] SlipEnds => ["boundary.front.type=slip", "boundary.back.type=slip"];

    public static Job Coaxial => Run("examples/coaxial/case.toml");

    public static Job Dfg => Run("examples/dfg/2d-2.toml");

    public static Job Annulus => Run("benchmarks/cases/annulus.toml");

    public static Job Rig => Run("benchmarks/cases/rig.toml");

    /// <summary>Just over 40,000 triangles, for over a minute.</summary>
    public static Job FineRig => Rig.Set("mesh.refinement=2.85", "time.steps=1200");

    public static Job RigMatrix => AtRest(Rig, "tube_2_3", frequency: 20);

    public static Job MiddleTube => RigMatrix.Set("matrix.bodies=tube_2_3");

    public static Job Spheres => Run("examples/spheres/case.toml");

    /// <summary>About 200,000 tetrahedra.</summary>
    public static Job FineSpheres => Spheres.Set("mesh.refinement=3.9");

    public static Job MillionTetrahedra => Spheres.Set(Fve, "mesh.refinement=2.3", "time.steps=20", "output.fields_every=0");

    public static Job SphereMatrix(Job spheres) =>
        AtRest(spheres, "inner", frequency: 10).Set("matrix.bodies=inner", NoEstimate);

    public static Job Rods(int columns, int rows) =>
        new Job("matrix", File.ReadAllText("benchmarks/cases/rods.toml"))
            .Set($"geometry.columns={columns}", $"geometry.rows={rows}");

    public static Job Run(string file) => new("run", File.ReadAllText(file));

    // With nothing moving, check too takes the case for a matrix.
    private static Job AtRest(Job run, string body, double frequency) =>
        run.Set($"boundary.{body}.type=wall", $"matrix.frequencies={frequency}") with { Command = "matrix" };
}
