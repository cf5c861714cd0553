using ParFsi.Cases;
using ParFsi.Meshing;
using ParFsi.Studies;
using ParFsi.Studies.Problems;

namespace ParFsi.Benchmarks;

/// <summary>The cases that are measured.</summary>
internal static class Subjects
{
    private const double Diameter = 0.03;
    private static readonly Fluid Water = new(1000, 1e-6);

    /// <summary>ε = 2, Sk = 10⁴, KC = 0.01.</summary>
    public static Case Coaxial { get; } = new(Water, new Coaxial(Diameter, 2 * Diameter))
    {
        Boundaries = [new(
            "inner", new Oscillating(Vec3.Axis(0), 0.01 * Diameter, 1e4 * Water.KinematicViscosity / (Diameter * Diameter)))],
    };

    /// <summary>The paper's 3 × 5 tubes between half tubes, at 20 Hz and KC = 0.1.</summary>
    public static Case Rig { get; } =
        new(Water, new Bundle(BundlePattern.Square, Diameter, 1.5 * Diameter, 3, 5) { HalfTubes = true, Margin = 0.12 })
        {
            Boundaries = [new("tube_2_3", new Oscillating(Vec3.Axis(0), 0.1 * Diameter, 20))],
        };

    /// <summary>The rig of the scaling jobs, at KC = 0.01.</summary>
    public static Case ScalingRig => CaseFile.Load("jobs/bundle.toml");

    /// <summary>ε = 2, Sk = 100.</summary>
    public static Case Sphere => CaseFile.Load("examples/spheres/case.toml");

    public static Case TubeRow => CaseFile.Load("examples/tube-row/case.toml");

    /// <summary>For the matrix of every tube on every tube.</summary>
    public static Case AllTubes(Geometry bundle) =>
        new(Water, bundle) { Matrix = new() { Bodies = ["tube_*"], Frequencies = [20] } };

    public static Case With(this Case problem, Discretization method) =>
        problem with { Method = problem.Method with { Discretization = method } };

    public static Case Refined(this Case problem, double factor) => problem with { Mesh = problem.Mesh.Finer(factor) };

    /// <summary>Refined or coarsened to about so many cells.</summary>
    public static Case WithCells(this Case problem, double cells)
    {
        for (var pass = 0; pass < 12; pass++)
            problem = problem.Refined(Math.Pow(cells / problem.EstimateCells(), 1.0 / problem.Geometry.Dimension!.Value));
        return problem;
    }

    /// <summary>A few steps, with no fields written.</summary>
    public static Case Briefly(this Case problem, int steps) =>
        problem with { Time = problem.Time with { Steps = steps }, Output = new() { FieldsEvery = 0 } };

    public static string Name(this Discretization method) => method == Discretization.Fve ? "fve" : "taylor-hood";
}
