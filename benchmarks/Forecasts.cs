using static ParFsi.Benchmarks.Jobs;

namespace ParFsi.Benchmarks;

/// <summary>The memory that <c>parfsi check</c> promises, against the real peak.</summary>
internal static class Forecasts
{
    private const string Steps = "time.steps=5";

    public static (string Name, (string Name, Job Job)[] Cases)[] All =>
    [
        ("plane",
        [
            ("coaxial", Coaxial), ("rig", Rig.Set(Steps)), ("rig, fine", FineRig.Set(Steps)), ("DFG 2D-2", Dfg.Set(Steps)),
            ("rig, with its estimate", RigMatrix), ("10 × 10 rods", Rods(10, 10)),
            ("12 × 12 coarse rods at 12 frequencies",
                Rods(12, 12).Set("mesh.refinement=0.3", $"matrix.frequencies=[{string.Join(',', Enumerable.Range(1, 12))}]")),
            ("bundle, multigrid", Run("jobs/bundle-2d.toml").Set("time.steps=10")),
            ("rig, fve", Rig.Set(Fve, Steps)), ("middle tube, fve", MiddleTube.Set(Fve, NoEstimate)),
        ]),
        ("extruded",
        [
            ("annulus", Annulus), ("rig", Rig.Set(Length, Steps)), ("middle tube", MiddleTube.Set(Length, NoEstimate)),
            ("annulus, fve", Annulus.Set(Fve, "mesh.refinement=0.3")),
        ]),
        ("unstructured",
        [
            ("spheres", Spheres.Set(Steps)), ("spheres", SphereMatrix(Spheres)),
            ("spheres, fine", FineSpheres.Set(Steps)), ("spheres, fine", SphereMatrix(FineSpheres)),
            ("spheres, fve", Spheres.Set(Fve, Steps)), ("spheres, fve", SphereMatrix(Spheres).Set(Fve)),
        ]),
        ("large", [("17 × 17 rods, with the estimate", Rods(17, 17).Set(Estimate)), ("spheres, fve", MillionTetrahedra)]),

        // These had no part in setting the prices.
        ("other",
        [
            ("DFG 2D-1, steady", Run("examples/dfg/2d-1.toml").Set("mesh.refinement=4")),
            ("DFG 3D-1Z, steady", Run("examples/dfg/3d-1z.toml").Set("mesh.refinement=0.7")),
            ("oscillating cylinder",
                Run("examples/oscillating-cylinder/case.toml").Set("time.periods=", "time.steps=30", "mesh.refinement=2")),
            ("3 × 30 rods, with the estimate", Rods(3, 30).Set(Estimate)),
            ("2 × 2 rods between end walls", Rods(2, 2).Set(Length)),
        ]),
    ];

    public static void Compare(string name, (string Name, Job Job)[] cases, Settings settings)
    {
        var table = new Table(
            $"Memory of {name} cases", "", "command", "ranks", "cells", "check, GB", "peak, GB", "check over peak");
        foreach (var (label, job) in cases.SelectMany(one => new[] { one, one with { Job = one.Job.On(2) } }))
        {
            if (job.Check() is not { } forecast)
                continue;
            var peak = (settings.ChecksOnly ? null : (job with { Command = forecast.Command }).Start())?.Gigabytes ?? double.NaN;
            table.Add(label, forecast.Command, job.Ranks, forecast.Cells, forecast.Gigabytes, peak, forecast.Gigabytes / peak);
        }
    }
}
