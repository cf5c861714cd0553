using static ParFsi.Benchmarks.Jobs;

namespace ParFsi.Benchmarks;

/// <summary>The ratios between counts of ranks, between meshes, and against another build.</summary>
internal static class Comparisons
{
    public static Comparison[] All =>
    [
        SmallRun("coaxial", "Coaxial cylinders", Coaxial),
        SmallRun("rig", "The rig, three periods", Rig.Set("time.periods=3")),
        SmallRun("dfg", "DFG 2D-2", Dfg.Set("time.steps=600")),
        new("ranks/throughput", "The rig on a fine mesh",
            new("2 ranks", FineRig.On(2)), new("two lone runs at once", FineRig) { Copies = 2 })
        {
            Finding = trials => $"2 ranks have {50 * trials[1].Seconds / trials[0].Seconds:F0}% of the lone runs' throughput.",
        },
        Against("ranks/short", "40 steps of the rig on a fine mesh", FineRig.Set("time.steps=40")),

        Against("matrix/100", "The matrices of 10 × 10 rods", Rods(10, 10).On(2)),
        new("matrix/289", "The matrices of 17 × 17 rods, with their error estimate",
            new Variant("this build", Rods(17, 17).Set(Estimate).On(2))),
        new("matrix/1000", "The matrices of 25 × 40 rods", new Variant("this build", Rods(25, 40).On(2))),

        SlowRun("3d/rig-run", "The rig between end walls", Rig.Set(Length), steps: 20),
        EndWalls("3d/rig-matrix", "The middle tube's matrices", MiddleTube.Set(NoEstimate).On(2)),
        EndWalls("3d/rig-estimate", "The middle tube's matrices, with their error estimate", MiddleTube.On(2)),
        SlowRun("3d/spheres-run", "Spheres", FineSpheres, steps: 10),
        new("3d/spheres-matrix", "The matrices of spheres", new Variant("this build", SphereMatrix(FineSpheres).On(2))),

        Series("iterations/ranks", "The annulus on more ranks", [1, 2, 4, 8], ranks => new($"{ranks}", Annulus.On(ranks))),
        new("iterations/cells", "The annulus on more cells",
            new("as it is", Annulus), new("split", Annulus.Set("mesh.splits=1")),
            new("meshed anew", Annulus.Set("mesh.refinement=1.75"))),
        Series("iterations/length", "The annulus between end walls, from cubic cells to 100 times as long", [0.03, 0.3, 3],
            length => new($"{length} m", Annulus.Set($"geometry.length={length}"))),
        Series("iterations/wave", "The annulus bent in equal layers, from cubic cells to 100 times as long", [0.08, 0.8, 8],
            length => new($"{length} m", Annulus.Set(SlipEnds).Set(
                $"geometry.length={length}", $"boundary.inner.shape=\"cos(2 * pi * z / {length})\""))),

        Against("everyday/theory", "Closed forms", Coaxial with { Command = "theory" }),
        Against("everyday/coaxial", "Coaxial cylinders", Coaxial),
        Against("everyday/rig-run", "The rig, until it has settled", Rig),
        Against("everyday/rig-matrix", "The rig's 30 × 30 matrices, with their error estimate", RigMatrix),
        Against("everyday/fve", "A million tetrahedra with fve", MillionTetrahedra.On(2)),
    ];

    private static Variant Baseline(Job job) => new("baseline", job) { IsBaseline = true };

    private static Comparison Against(string name, string title, Job job) =>
        new(name, title, new("this build", job), Baseline(job));

    private static Comparison SmallRun(string name, string title, Job job) =>
        new($"ranks/{name}", title, new("1 rank", job), new("1 rank under mpiexec", job with { IsLaunched = true }),
            new("2 ranks", job.On(2)), Baseline(job));

    private static Comparison SlowRun(string name, string title, Job job, int steps)
    {
        job = job.Set($"time.steps={steps}");
        return new(
            name, $"{title}, the first {steps} steps",
            new("1 rank", job), new("2 ranks", job.On(2)), Baseline(job) with { SlowSteps = steps });
    }

    // Between slip ends the flow is plane, so the two differences should agree.
    private static Comparison EndWalls(string name, string title, Job job) =>
        new(name, title, new("between end walls", job.Set(Length)), new("between slip ends", job.Set(Length).Set(SlipEnds)),
            new("plane", job))
        {
            Finding = trials => $"The end walls add {trials[0].Own.Damping - trials[1].Own.Damping:F6} to the c between "
                + $"slip ends, and {trials[0].Own.Damping - trials[2].Own.Damping:F6} to the plane one.",
        };

    private static Comparison Series<T>(string name, string title, T[] values, Converter<T, Variant> variant) =>
        new(name, title, Array.ConvertAll(values, variant));
}
