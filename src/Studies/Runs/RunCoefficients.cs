using ParFsi.Analysis;
using ParFsi.Cases;
using ParFsi.Solver;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Runs;

/// <summary>Takes added mass and damping from a run's forces, and finds how certain they are.</summary>
/// <param name="window">The whole periods over which one set of coefficients is taken.</param>
internal sealed class RunCoefficients(Problem problem, TimeSeries series, IReadOnlyList<JointMotion> motions, double window)
{
    private readonly double[] frequencies = [.. motions.Select(motion => motion.Frequency)];

    /// <summary>Each moving body's own, over the window that ends at a time. None if its steps are too few.</summary>
    public List<Coefficient> Own(double end) => Product(end - window, end) is { IsResolved: true } product
        ? [.. from index in Enumerable.Range(0, motions.Count)
              from body in motions[index].Bodies
              select Entry(index, body, motions[index].Label, Phasor.Of(product, Force(index, body), index, Unit(index)))]
        : [];

    /// <summary>On every wall, and the totals of bodies that move as one.</summary>
    /// <param name="count">Of the last windows, over which they are taken.</param>
    /// <param name="available">How many windows there are.</param>
    public List<Coefficient> All(double end, int count, int available, Doubts doubts)
    {
        var whole = Product(end - count * window, end);
        if (!whole.IsResolved)
            return [];
        var parts = Enumerable.Range(0, Math.Min(Math.Max(count, 2), available))
            .Select(age => Product(end - (age + 1) * window, end - age * window)).Where(part => part.IsResolved).ToList();
        var first = Array.FindIndex(series.Column(0), time => time >= end - count * window);
        var strains = Strains(whole);
        var walls = problem.Domain.Boundaries.Where((_, boundary) => !problem.Conditions[boundary].IsOpen).ToList();
        var coefficients = new List<Coefficient>();
        foreach (var (index, motion) in motions.Index())
        {
            var tones = Harmonics.At(index, frequencies, window).ToList();
            var column = new List<(Coefficient, Doubt, string?)>();
            foreach (var wall in motion.Bodies.Count > 1 ? walls.Append(motion.Name) : walls)
            {
                var (force, unit) = (Force(index, wall), Unit(index));
                var mean = Phasor.Of(whole, force, index, unit);
                var peak = force.Max(values => values.Skip(first).Max(Math.Abs)) / Math.Abs(unit);
                var noise =
                    Simulation.Tolerance * peak + Scatter(parts.ConvertAll(part => Phasor.Of(part, force, index, unit)), count);
                var (shared, source) = Shared(index, tones, whole, force, strains);

                // A scatter of a hundredth of the force is no noise of the solver's.
                var cause = shared > noise ? Doubt.SharedFrequency : noise > 0.01 * peak ? Doubt.Unsettled : Doubt.Small;
                column.AddRange(motion.Forces(problem.Domain.Dimension)
                    .Select(along => (Entry(index, wall, along, mean) with { Uncertainty = noise + shared }, cause, source)));
            }
            coefficients.AddRange(doubts.Mark(column));
        }
        return coefficients;
    }

    /// <summary>Three standard errors of a mean over so many windows, from the spread of these.</summary>
    private static double Scatter(List<Phasor> windows, int count)
    {
        if (windows.Count < 2)
            return 0;
        var mean = windows.Aggregate(default(Phasor), (sum, next) => sum.Plus(1.0 / windows.Count, next));
        return 3 * Math.Sqrt(windows.Sum(next => Math.Pow(next.Plus(-1, mean).Size, 2)) / (windows.Count - 1) / count);
    }

    /// <summary>
    /// What other motions may add to a force at one motion's frequency, as a coefficient, and the strongest of them.
    /// </summary>
    private (double Size, string? Source) Shared(
        int index, List<Tone> tones, FourierProduct product, double[][] force, double[] strains)
    {
        var forces = tones.Count == 0 ? [] : motions.Select((_, other) => Phasor.Of(product, force, other, 1).Size).ToArray();
        var sources = tones.ConvertAll(tone => (Size: tone.Bound(forces, strains) / Math.Abs(Unit(index)), Name: Describe(tone)));

        // A formula has only a typical frequency, and its force goes as its acceleration.
        var acceleration = Math.Abs(motions[index].Amplitude) * Math.Pow(Math.Tau * frequencies[index], 2);
        sources.AddRange(
            from formula in Formulas()
            where Math.Abs(formula.Frequency / frequencies[index] - 1) < 0.25
            let share = Math.Min(1, Math.Tau * formula.Frequency * formula.Speed / acceleration)
            select (share * Phasor.Of(product, force, index, Unit(index)).Size, formula.Name));
        return sources.Count == 0 ? (0, null) : (sources.Sum(source => source.Size), sources.MaxBy(source => source.Size).Name);
    }

    private IEnumerable<(string Name, double Speed, double Frequency)> Formulas()
    {
        foreach (var (boundary, name) in problem.Domain.Boundaries.Index())
        {
            if (problem.Conditions[boundary] is Moving)
                yield return ($"the motion of {name}", problem.Flow.Motion[name].Speed, problem.Flow.Motion[name].Frequency);
        }
        if (problem.Flow.Inflow is { Fluctuates: true } inflow)
            yield return ("the inflow", inflow.Speed, inflow.Frequency);
    }

    private string Describe(Tone tone) => tone.OtherTimes == 0
        ? $"harmonic {tone.Times} of {motions[tone.Motion].Name}"
        : $"a sum or a difference of the frequencies of {motions[tone.Other].Name} and {motions[tone.Motion].Name}";

    /// <summary>
    /// Each motion's amplitude over the length on which its flow varies: the radius, or in a narrow gap the radius over m.
    /// </summary>
    private double[] Strains(FourierProduct product) =>
    [
        .. motions.Select((motion, index) => Math.Min(1, motion.Bodies.Max(body =>
            2 * problem.Flow.Motion[body].Amplitude / problem.Scales.Diameter
            * Math.Max(1, Phasor.Of(product, Force(index, body), index, Unit(index)).Mass.Length)))),
    ];

    private FourierProduct Product(double from, double to)
    {
        var times = series.Column(0);
        return new(times, from, Math.Min(to, times[^1]), frequencies);
    }

    /// <summary>The force of a unit coefficient: ρVΩ²X.</summary>
    private double Unit(int index) =>
        problem.Scales.Density * problem.Scales.Volume * Math.Pow(Math.Tau * frequencies[index], 2) * motions[index].Amplitude;

    /// <summary>
    /// The series of each component. It is weighted by the bending shape, where the wall or the motion has one.
    /// </summary>
    private double[][] Force(int index, string on)
    {
        bool Bends(string wall) => problem.Case.ConditionOf(wall) is Oscillating { Shape: not null };
        double[] Column(string wall, int axis) =>
            series.Column($"{wall}.f{Vec3.AxisName(axis)}{(Bends(wall) || Bends(motions[index].Bodies[0]) ? "_modal" : "")}");
        return [.. Enumerable.Range(0, problem.Domain.Dimension).Select(axis => motions[index].Members(on)
            .Select(wall => Column(wall, axis)).Aggregate((sum, next) => [.. sum.Zip(next, (a, b) => a + b)]))];
    }

    private Coefficient Entry(int index, string on, string force, Phasor phasor)
    {
        var (motion, along) = (motions[index], motions[index].DirectionOf(force));
        return new(motion.Frequency, motion.Name, motion.Label, on, force, phasor.Mass.Dot(along), phasor.Damping.Dot(along));
    }

    /// <summary>The parts of a force that go with a motion's acceleration and with its velocity.</summary>
    private readonly record struct Phasor(Vec3 Mass, Vec3 Damping)
    {
        public double Size => double.Hypot(Mass.Length, Damping.Length);

        public static Phasor Of(FourierProduct product, double[][] force, int index, double unit)
        {
            Phasor sum = default;
            foreach (var (axis, values) in force.Index())
            {
                var (sine, cosine) = product.Of(values)[index];
                sum = sum.Plus(1 / unit, new(sine * Vec3.Axis(axis), -cosine * Vec3.Axis(axis)));
            }
            return sum;
        }

        public Phasor Plus(double weight, Phasor other) => new(Mass + weight * other.Mass, Damping + weight * other.Damping);
    }
}
