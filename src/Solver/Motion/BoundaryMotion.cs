namespace ParFsi.Solver.Motion;

/// <summary>
/// Where each wall is and how fast it moves. Most motions are sums of modes: a fixed pattern times a function of time.
/// Only a formula in space and time is not.
/// </summary>
internal class BoundaryMotion
{
    private readonly IReadOnlyList<Condition> conditions;
    private readonly List<Mode> modes = [];
    private readonly List<(Mode Mode, Vec3 Direction)>[] parts;
    private readonly double ramp, difference;

    public BoundaryMotion(Problem problem, Springs springs, Schedule schedule)
    {
        (conditions, ramp, difference) = (problem.Conditions, schedule.Ramp, schedule.Step / 64);
        parts = new List<(Mode, Vec3)>[conditions.Count];
        for (var boundary = 0; boundary < parts.Length; boundary++)
        {
            parts[boundary] = [];
            if (conditions[boundary] is Oscillating wall)
            {
                var mode = modes.Find(mode => mode.Frequency == wall.Frequency) ?? Add(new() { Frequency = wall.Frequency });
                parts[boundary].Add((mode, wall.Amplitude * wall.Direction.Unit()));
            }
            else if (conditions[boundary] is Moving { Displacement: var formulas })
            {
                IsFreeForm |= IsBent(boundary);
                for (var axis = 0; axis < formulas.Count && !IsBent(boundary); axis++)
                    parts[boundary].Add((Add(new() { Formula = formulas[axis] }), Vec3.Axis(axis)));
            }
        }
        for (var body = 0; body < springs.Freedoms.Count; body++)
            parts[springs.Freedoms[body].Boundary].Add((Add(new() { Body = body }), Vec3.Axis(springs.Freedoms[body].Axis)));
    }

    public IReadOnlyList<Mode> Modes => modes;

    /// <summary>Whether some motion is no sum of modes.</summary>
    public bool IsFreeForm { get; }

    public double Time { get; private set; }

    /// <summary>Sets the time, and the state of the bodies on springs.</summary>
    public void Advance(double time, ReadOnlySpan<double> positions, ReadOnlySpan<double> velocities)
    {
        Time = time;

        // A sine from rest would start with a jolt. This envelope has two continuous derivatives.
        var s = time < ramp ? time / ramp : 1;
        var (envelope, growth) = (s * s * s * (10 - 15 * s + 6 * s * s), s < 1 ? 30 * s * s * (1 - s) * (1 - s) / ramp : 0);
        foreach (var mode in modes)
        {
            var omega = Math.Tau * mode.Frequency;
            var (sine, cosine) = Math.SinCos(omega * time);
            (mode.Position, mode.Rate) = mode.Formula is { } formula ? (formula.Evaluate(default, time), Rate(formula, default))
                : mode.Body >= 0 ? (positions[mode.Body], velocities[mode.Body])
                : (envelope * sine, envelope * omega * cosine + growth * sine);
        }
    }

    /// <summary>The displacement that goes with a unit position of one mode.</summary>
    public Vec3 Pattern(Mode mode, int boundary, Vec3 rest) =>
        parts[boundary].Find(part => part.Mode == mode) is { Mode: not null } part
            ? Shape(boundary, rest) * part.Direction
            : default;

    /// <summary>Of the point of a boundary that is at <paramref name="rest"/> when nothing moves.</summary>
    public Vec3 Displacement(int boundary, Vec3 rest) => Sum(boundary, rest, rate: false);

    /// <inheritdoc cref="Displacement"/>
    public Vec3 WallVelocity(int boundary, Vec3 rest) => Sum(boundary, rest, rate: true);

    /// <summary>Before any bending shape.</summary>
    public Vec3 Offset(int boundary)
    {
        Vec3 sum = default;
        foreach (var (mode, direction) in parts[boundary])
            sum += mode.Position * direction;
        return sum;
    }

    /// <summary>What the fluid is given at a boundary.</summary>
    public virtual Vec3 FluidVelocity(int boundary, Vec3 rest) =>
        conditions[boundary] is Inflow inflow ? Evaluate(inflow.Velocity, rest, rate: false) : WallVelocity(boundary, rest);

    /// <summary>Whether a boundary follows a formula in space.</summary>
    public bool IsBent(int boundary)
    {
        for (var axis = 0; conditions[boundary] is Moving wall && axis < wall.Displacement.Count; axis++)
        {
            if (wall.Displacement[axis].UsesSpace)
                return true;
        }
        return false;
    }

    private Mode Add(Mode mode)
    {
        modes.Add(mode);
        return mode;
    }

    private double Shape(int boundary, Vec3 rest) =>
        conditions[boundary] is Oscillating { Shape: { } shape } ? shape.Evaluate(rest) : 1;

    private Vec3 Sum(int boundary, Vec3 rest, bool rate)
    {
        if (IsFreeForm && IsBent(boundary))
            return Evaluate(((Moving)conditions[boundary]).Displacement, rest, rate);
        Vec3 sum = default;
        foreach (var (mode, direction) in parts[boundary])
            sum += (rate ? mode.Rate : mode.Position) * direction;
        return Shape(boundary, rest) * sum;
    }

    private Vec3 Evaluate(IReadOnlyList<Formula> formulas, Vec3 point, bool rate)
    {
        Vec3 sum = default;
        for (var axis = 0; axis < formulas.Count; axis++)
            sum += (rate ? Rate(formulas[axis], point) : formulas[axis].Evaluate(point, Time)) * Vec3.Axis(axis);
        return sum;
    }

    // Fourth order, and one-sided at the start, since a formula need not hold before t = 0.
    private double Rate(Formula formula, Vec3 point)
    {
        double At(int offset) => formula.Evaluate(point, Time + offset * difference);
        return Time >= 2 * difference
            ? (8 * (At(1) - At(-1)) - (At(2) - At(-2))) / (12 * difference)
            : (48 * (At(1) - At(0)) - 36 * (At(2) - At(0)) + 16 * (At(3) - At(0)) - 3 * (At(4) - At(0))) / (12 * difference);
    }

    /// <summary>A function of time: a sine, a formula, or the position of a body on a spring.</summary>
    internal sealed class Mode
    {
        public double Frequency { get; init; }

        public Formula? Formula { get; init; }

        public int Body { get; init; } = -1;

        public double Position { get; set; }

        public double Rate { get; set; }
    }
}
