using System.Diagnostics.CodeAnalysis;

namespace ParFsi.Cases;

/// <summary>How a wall moves.</summary>
/// <param name="Amplitude">The largest displacement that the case imposes; for a free body, the initial one.</param>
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
public sealed record InflowScale(double Speed, Vec3 Direction, double Frequency, bool IsTransient = false)
{
    /// <summary>Above it a wake may shed vortices.</summary>
    internal const double SheddingReynolds = 40;

    /// <summary>Whether it still changes in the later half of the run.</summary>
    internal bool Fluctuates { get; init; }

    /// <inheritdoc cref="Horizon.Delay"/>
    internal double Delay { get; init; }
}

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

    /// <summary>The largest displacement that is imposed on any wall, or 0.</summary>
    internal double Amplitude => Motion.Values.Select(motion => motion.Amplitude).Append(0).Max();

    /// <summary>The time up to which formulas were sampled.</summary>
    internal double End { get; init; }

    /// <summary>For a built-in shape.</summary>
    public static FlowScales Of(Case problem)
    {
        var (geometry, section) = (problem.Geometry, CrossSection.Of(problem.Geometry));
        return Of(problem, CrossSection.BoundaryNames(geometry), name => section!.PointsOn(name, geometry),
            () => problem.Reference.Diameter ?? geometry.Bodies()[0].Diameter);
    }

    /// <summary>For any mesh. Formulas are sampled at the given points of their boundary, up to the end of the run.</summary>
    /// <param name="diameter">The reference one, which sets the duration of a flow.</param>
    internal static FlowScales Of(
        Case problem, IEnumerable<string> boundaries, Func<string, IReadOnlyList<Vec3>> pointsOn, Func<double> diameter)
    {
        var conditions = boundaries.Select(name => (Name: name, Condition: problem.ConditionOf(name))).ToList();
        var free = FreeBody.Of(problem, conditions.Select(boundary => boundary.Name));
        var horizon = Horizon.Of(
            problem, conditions.ConvertAll(boundary => boundary.Condition), free.Min(body => (double?)body.Lowest),
            VaryingInflow(conditions, pointsOn), diameter);
        var shaking = free.Count == 0 ? null : BaseShaking.Of(problem, horizon.End);
        var bodies = (from body in free from wall in body.Body.Walls select (wall, body)).ToDictionary();
        var motion = new Dictionary<string, MotionScale>();
        InflowScale? inflow = null;
        foreach (var (name, condition) in conditions)
        {
            switch (condition)
            {
                case Oscillating wall:
                    var peak = wall.Shape is { } shape ? Sample([shape], pointsOn(name), horizon).Peak : 1;
                    motion[name] = Harmonic(Math.Abs(wall.Amplitude) * peak, wall.Frequency);
                    break;
                case { IsFree: true }:
                    motion[name] = Free(problem, bodies[name], shaking);
                    break;
                case Moving wall:
                    var path = Sample(wall.Displacement, pointsOn(name), horizon);
                    motion[name] = new(path.Peak, path.PeakRate, path.Frequency);
                    break;
                case Inflow inlet:
                    var flow = Sample(inlet.Velocity, pointsOn(name), horizon);
                    if (flow.Peak > (inflow?.Speed ?? 0))
                    {
                        inflow = new(flow.Peak, flow.Direction, flow.Frequency, flow.IsTransient)
                        {
                            Fluctuates = flow.Fluctuates,
                            Delay = horizon.Delay,
                        };
                    }
                    break;
            }
        }
        return new(motion, inflow) { End = horizon.End };
    }

    /// <summary>For a message or a checkpoint, whose format this order is part of. NaN stands for no value.</summary>
    internal double[] ToNumbers(IEnumerable<string> boundaries)
    {
        var (inflow, still) = (Inflow ?? new(double.NaN, default, 0), new MotionScale(double.NaN, 0, 0));
        return
        [
            End, inflow.Speed, inflow.Direction.X, inflow.Direction.Y, inflow.Direction.Z, inflow.Frequency,
            inflow.IsTransient ? 1 : 0, inflow.Fluctuates ? 1 : 0, inflow.Delay,
            .. boundaries.Select(name => Motion.GetValueOrDefault(name, still))
                .SelectMany(wall => new[] { wall.Amplitude, wall.Speed, wall.Frequency }),
        ];
    }

    internal static FlowScales FromNumbers(IEnumerable<string> boundaries, double[] numbers)
    {
        var read = 0;
        double Next() => numbers[read++];
        var end = Next();
        var inflow = new InflowScale(Next(), new(Next(), Next(), Next()), Next(), Next() > 0)
        {
            Fluctuates = Next() > 0,
            Delay = Next(),
        };
        var motion = boundaries.Select(name => KeyValuePair.Create(name, new MotionScale(Next(), Next(), Next())))
            .Where(wall => !double.IsNaN(wall.Value.Amplitude)).ToDictionary();
        return new(motion, double.IsNaN(inflow.Speed) ? null : inflow) { End = end };
    }

    private static Func<double, double>? VaryingInflow(
        List<(string Name, Condition Condition)> conditions, Func<string, IReadOnlyList<Vec3>> pointsOn)
    {
        if (!conditions.Exists(boundary => boundary.Condition is Inflow inlet && inlet.Velocity.Any(part => part.UsesTime)))
            return null;
        var inlets = (
            from boundary in conditions
            let velocity = (boundary.Condition as Inflow)?.Velocity
            where velocity is not null
            from point in Varying(velocity, pointsOn(boundary.Name))
            select (velocity, point)).ToList();
        return time => inlets.Max(inlet => Formula.Vector(inlet.velocity, inlet.point, time).Length);
    }

    private static IEnumerable<Vec3> Varying(IReadOnlyList<Formula> formulas, IReadOnlyList<Vec3> points) =>
        formulas.Any(formula => formula.UsesSpace) ? points : points.Take(1);

    /// <summary>How far a shaken body goes is a guess, from its static deflection.</summary>
    private static MotionScale Free(Case problem, FreeBody body, BaseShaking? shaking)
    {
        var wet = body.Wet(problem, body.Highest);
        var shaken = BaseShaking.Amplification * shaking?.Peak
            / Math.Pow(Math.Tau * Math.Max(body.Lowest, shaking?.Frequency ?? 0), 2);
        return Harmonic(body.Start + (shaken ?? 0), Math.Max(wet, shaking?.Frequency ?? 0));
    }

    private static MotionScale Harmonic(double amplitude, double frequency) =>
        new(amplitude, Math.Tau * frequency * amplitude, frequency);

    private sealed record Samples(
        double Peak, double PeakRate, Vec3 Direction, double Frequency, bool IsTransient, bool Fluctuates);

    private static Samples Sample(IReadOnlyList<Formula> formulas, IReadOnlyList<Vec3> points, Horizon horizon)
    {
        formulas = Formula.Smooth(formulas);
        var (duration, step) = (horizon.End, 1e-5 * horizon.End);
        var times = formulas.Any(formula => formula.UsesTime) ? Times : 1;
        var (peak, peakRate, lateRate) = (0.0, 0.0, 0.0);
        var (lengths, rates, bends) = (0.0, 0.0, 0.0);
        var sum = default(Vec3);
        foreach (var point in Varying(formulas, points))
        {
            Vec3 At(double time) => Formula.Vector(formulas, point, time);
            for (var i = 0; i < times; i++)
            {
                // Both ends, then multiples of the golden ratio, which no period can alias.
                var time = double.Lerp(step, duration - step, i == 1 ? 1 : Golden.Fraction(i));
                var (before, now, after) = (At(time - step), At(time), At(time + step));
                var (rate, bend) = ((after - before).Length / (2 * step), (after - 2 * now + before).Length / (step * step));
                if (!double.IsFinite(bend))
                    continue;
                (peak, peakRate) = (Math.Max(peak, now.Length), Math.Max(peakRate, rate));
                lateRate = Math.Max(lateRate, time > horizon.Middle ? rate : 0);
                (sum, lengths, rates, bends) = (sum + now, lengths + now.Length, rates + rate, bends + bend);
            }
        }
        var frequency = rates > 0 ? Math.Max(bends / rates, 1 / duration) / Math.Tau : 0;
        var (direction, lateChange) = (sum.Length > lengths / 2 ? sum.Unit() : default, lateRate * duration / peak);
        return new(peak, peakRate, direction, frequency, lateChange > 0.1 && frequency * duration < 2, lateChange > 0.01);
    }
}
