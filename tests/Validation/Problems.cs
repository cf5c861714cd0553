using ParFsi.Cases;

namespace ParFsi.Tests.Validation;

/// <summary>Cases by their dimensionless numbers, in water, with no numerical settings.</summary>
internal static class Problems
{
    public const double Diameter = 0.03;

    public static Fluid Water { get; } = new(1000, 1e-6);

    public static MatrixSettings OneSolve { get; } = new() { ErrorEstimate = false };

    public static double Frequency(double stokes) => stokes * Water.KinematicViscosity / (Diameter * Diameter);

    public static Case Coaxial(double ratio, double stokes, double kc, string moving = "inner") =>
        Shaken(new Coaxial(Diameter, ratio * Diameter), moving, stokes, kc);

    public static Case Spheres(double ratio, double stokes) =>
        Shaken(new Spheres(Diameter, ratio * Diameter), "inner", stokes, 0.01);

    public static Case Shaken(Geometry geometry, string body, double stokes, double kc) =>
        new(Water, geometry) { Boundaries = [new(body, new Oscillating(Vec3.Axis(0), kc * Diameter, Frequency(stokes)))] };

    public static Case ByFve(this Case problem) => problem with { Method = new() { Discretization = Discretization.Fve } };

    /// <summary>The coefficient of the force along x on a body, for another's motion along x.</summary>
    public static Coefficient Entry(this Summary summary, string moving, string on, double? frequency = null) =>
        summary.Coefficients.Single(entry => entry is { Motion: "x", Force: "x" } && entry.Moving == moving && entry.On == on
            && (frequency is null || entry.Frequency == frequency));

    public static Coefficient Self(this Summary summary, string body = "inner") => summary.Entry(body, body);
}
