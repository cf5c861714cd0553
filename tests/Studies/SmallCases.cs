using ParFsi.Cases;
using ParFsi.Studies;

namespace ParFsi.Tests.Studies;

/// <summary>Cases with thick wall layers, which few cells resolve.</summary>
internal static class SmallCases
{
    /// <summary>ε = 2, Sk = 100, KC = 0.005.</summary>
    public const string CoaxialText = """
        [fluid]
        density = 800.0
        kinematic_viscosity = 4e-5

        [geometry]
        shape = "coaxial"
        inner_diameter = 0.02
        outer_diameter = 0.04

        [boundary.inner]
        type = "oscillating"
        direction = [1, 0]
        amplitude = 1e-4
        frequency = 10.0
        """;

    public static Oscillating Shaken { get; } = new(Vec3.Axis(0), 1e-4, 10);

    /// <param name="settings">As after <c>--set</c>.</param>
    public static Case Coaxial(params string[] settings) => CaseFile.Parse(CoaxialText, settings);

    /// <summary>Two unequal tubes in a vessel, placed so that no entry of their matrix vanishes.</summary>
    public static Case TwoTubes(params string[] settings) => Coaxial(settings) with
    {
        Geometry = new TubeSet([new("large", new(-0.012, 0.003), 0.02), new("small", new(0.014, -0.008), 0.012)])
        {
            VesselDiameter = 0.06,
        },
        Boundaries = [],
    };

    public static Case With(this Case problem, params (string Name, Condition Condition)[] rules) =>
        problem with
        {
            Boundaries = [.. rules.Select(rule => new BoundaryRule(rule.Name, rule.Condition))],
            Origin = CaseOrigin.Code,
        };

    public static Case With(this Case problem, Discretization method) =>
        problem with { Method = problem.Method with { Discretization = method } };

    public static Summary Run(this Case problem, params string[] petsc) => RunStudy.Run(problem, new() { PetscOptions = petsc });

    /// <summary>One solve, with no estimate of its errors.</summary>
    public static Summary Matrix(this Case problem, params string[] petsc) =>
        MatrixStudy.Run(problem with { Matrix = problem.Matrix with { ErrorEstimate = false } }, new() { PetscOptions = petsc });
}
