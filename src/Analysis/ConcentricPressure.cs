using System.Numerics;

namespace ParFsi.Analysis;

/// <summary>The exact pressure between concentric cylinders or spheres that oscillate with vanishing amplitude.</summary>
public static class ConcentricPressure
{
    /// <summary>
    /// The pressure in Pa at a time, but for a constant; null if the case has no exact theory. Points are in the gap as the
    /// walls have deformed it.
    /// </summary>
    public static Func<Vec3, double>? At(Case problem, double time)
    {
        if (!Theory.For(problem).Any(entry => entry.Model == "exact")
            || JointMotion.Of(problem, ["inner", "outer"]) is not [var motion])
            return null;
        var diameters = problem.Geometry.Annulus!.Value;
        var (dimension, inner, outer) = (problem.Geometry is Spheres ? 3 : 2, diameters.Inner / 2, diameters.Outer / 2);
        Vec3 Swing(string wall) =>
            problem.ConditionOf(wall) is Oscillating body ? body.Amplitude * body.Direction.Unit() : default;
        var (vessel, relative) = (Swing("outer"), Swing("inner") - Swing("outer"));
        var omega = Math.Tau * motion.Frequency;
        var (uniform, dipole) = Concentric.Flow(
            dimension, outer / inner, 4 * inner * inner * motion.Frequency / problem.Fluid.KinematicViscosity);

        // The wall layers carry no pressure: it is −ρ ∂φ/∂t of the irrotational part of the flow, seen from the vessel.
        var phase = Complex.FromPolarCoordinates(1, omega * time);
        var (sine, linear, decaying) =
            (phase.Imaginary, (uniform * phase).Imaginary, -(dipole * phase).Imaginary / (dimension - 1));
        var (scale, swing2, overlap) = (problem.Fluid.Density * omega * omega, relative.Dot(relative), vessel.Dot(relative));
        return point =>
        {
            // At rest, the point was further back along the relative swing: fully so at the inner wall, not at the outer.
            var now = (dimension == 2 ? point with { Z = 0 } : point) - sine * vessel;
            var (now2, along, back) = (now.Dot(now), now.Dot(relative), sine / 2);
            for (var pass = 0; pass < 3; pass++)
                back = sine * (outer - Math.Sqrt(now2 - 2 * back * along + back * back * swing2)) / (outer - inner);
            var nearness = inner * inner / (now2 - 2 * back * along + back * back * swing2);
            nearness *= dimension == 3 ? Math.Sqrt(nearness) : 1;
            return scale * (sine * (vessel.Dot(now) - back * overlap) + (linear + decaying * nearness) * (along - back * swing2));
        };
    }
}
