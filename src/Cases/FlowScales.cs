using System.Diagnostics.CodeAnalysis;

namespace ParFsi.Cases;

/// <summary>How a wall moves.</summary>
/// <param name="Amplitude">The largest displacement that the case imposes; for a spring, the initial one.</param>
/// <param name="Speed">The peak speed that goes with it.</param>
/// <param name="Frequency">In Hz: for a spring an upper bound of the wet one, for a formula a typical one, 0 at rest.</param>
[Experimental(Unpromised.Id)]
public sealed record MotionScale(double Amplitude, double Speed, double Frequency);

/// <summary>How fluid is driven in.</summary>
/// <param name="Speed">The peak, over space and time.</param>
/// <param name="Direction">That of the mean velocity, of unit length; zero where the flow has no one direction.</param>
/// <param name="Frequency">A typical one in Hz; 0 for a steady inflow.</param>
/// <param name="IsTransient">Whether it is one event, which within the run neither settles nor repeats.</param>
[Experimental(Unpromised.Id)]
public sealed record InflowScale(double Speed, Vec3 Direction, double Frequency, bool IsTransient = false);

/// <summary>The speeds, amplitudes and frequencies that a case imposes, from which sizes and steps follow.</summary>
/// <param name="Motion">For each boundary that moves.</param>
/// <param name="Inflow">Null where nothing flows in.</param>
[Experimental(Unpromised.Id)]
public sealed record FlowScales(IReadOnlyDictionary<string, MotionScale> Motion, InflowScale? Inflow)
{
    private const int Times = 256;

    /// <summary>The highest frequency of any motion or inflow, or 0.</summary>
    public double Frequency => Motion.Values.Select(motion => motion.Frequency).Append(Inflow?.Frequency ?? 0).Max();

    /// <summary>The highest speed of any wall or inflow, or 0.</summary>
    public double Speed => Motion.Values.Select(motion => motion.Speed).Append(Inflow?.Speed ?? 0).Max();

    /// <summary>For a built-in shape.</summary>
    public static FlowScales Of(Case problem)
    {
        var section = CrossSection.Of(problem.Geometry);
        return Of(problem, CrossSection.BoundaryNames(problem.Geometry), name => section!.PointsOn(name, problem.Geometry));
    }

    /// <summary>For any mesh. Formulas are sampled at the given points of their boundary, up to the end of the run.</summary>
    public static FlowScales Of(Case problem, IEnumerable<string> boundaries, Func<string, IReadOnlyList<Vec3>> pointsOn)
    {
        var conditions = boundaries.Select(name => (Name: name, Condition: problem.ConditionOf(name))).ToList();
        var slowest = conditions.Select(boundary => (boundary.Condition as Oscillating)?.Frequency).Min();
        var duration = problem.Time.End ?? (problem.Time.Periods ?? 5) / slowest ?? 1;
        var diameters = problem.Geometry.Bodies().DistinctBy(body => body.Name)
            .ToDictionary(body => body.Name, body => body.Diameter);
        var motion = new Dictionary<string, MotionScale>();
        InflowScale? inflow = null;
        foreach (var (name, condition) in conditions)
        {
            switch (condition)
            {
                case Oscillating wall:
                    var peak = wall.Shape is { } shape ? Sample([shape], pointsOn(name), duration).Peak : 1;
                    motion[name] = Harmonic(Math.Abs(wall.Amplitude) * peak, wall.Frequency);
                    break;
                case Spring spring:
                    var fluid = problem.Fluid.Density * LeastAddedVolume(problem.Geometry, diameters.GetValueOrDefault(name));
                    var wet = spring.NaturalFrequency * Math.Sqrt(spring.Mass / (spring.Mass + fluid));
                    motion[name] = Harmonic(spring.InitialDisplacement.Length, wet);
                    break;
                case Moving wall:
                    var path = Sample(wall.Displacement, pointsOn(name), duration);
                    motion[name] = new(path.Peak, path.PeakRate, path.Frequency);
                    break;
                case Inflow inlet:
                    var flow = Sample(inlet.Velocity, pointsOn(name), duration);
                    if (flow.Peak > (inflow?.Speed ?? 0))
                        inflow = new(flow.Peak, flow.Direction, flow.Frequency, flow.IsTransient);
                    break;
            }
        }
        return new(motion, inflow);
    }

    private static MotionScale Harmonic(double amplitude, double frequency) =>
        new(amplitude, Math.Tau * frequency * amplitude, frequency);

    // That of the body alone in an ideal fluid: walls, neighbours and viscosity only add to it.
    private static double LeastAddedVolume(Geometry geometry, double diameter) =>
        Math.PI * diameter * diameter * (geometry is Spheres ? diameter / 12 : (geometry.Length ?? 1) / 4);

    private sealed record Samples(double Peak, double PeakRate, Vec3 Direction, double Frequency, bool IsTransient);

    private static Samples Sample(IReadOnlyList<Formula> formulas, IReadOnlyList<Vec3> points, double duration)
    {
        var step = 1e-5 * duration;
        var times = formulas.Any(formula => formula.UsesTime) ? Times : 1;
        var (peak, peakRate, lateRate) = (0.0, 0.0, 0.0);
        var (lengths, rates, bends) = (0.0, 0.0, 0.0);
        var sum = default(Vec3);
        foreach (var point in formulas.Any(formula => formula.UsesSpace) ? points : points.Take(1))
        {
            Vec3 At(double time) => new(Component(0, time), Component(1, time), Component(2, time));
            double Component(int axis, double time) => axis < formulas.Count ? formulas[axis].Evaluate(point, time) : 0;
            for (var i = 0; i < times; i++)
            {
                // Both ends, then multiples of the golden ratio, which no period can alias.
                var time = double.Lerp(step, duration - step, i == 1 ? 1 : Golden.Fraction(i));
                var (before, now, after) = (At(time - step), At(time), At(time + step));
                var (rate, bend) = ((after - before).Length / (2 * step), (after - 2 * now + before).Length / (step * step));
                if (!double.IsFinite(bend))
                    continue;
                (peak, peakRate) = (Math.Max(peak, now.Length), Math.Max(peakRate, rate));
                lateRate = Math.Max(lateRate, time > duration / 2 ? rate : 0);
                (sum, lengths, rates, bends) = (sum + now, lengths + now.Length, rates + rate, bends + bend);
            }
        }
        var frequency = rates > 0 ? Math.Max(bends / rates, 1 / duration) / Math.Tau : 0;
        var isTransient = lateRate * duration > 0.1 * peak && frequency * duration < 2;
        return new(peak, peakRate, sum.Length > lengths / 2 ? sum.Unit() : default, frequency, isTransient);
    }
}
