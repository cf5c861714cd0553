using ParFsi.Analysis;
using ParFsi.Studies.Problems;

namespace ParFsi.Studies.Runs;

/// <summary>How much a formula for a wall's motion, or for an inflow, has at the frequencies of the oscillations.</summary>
/// <param name="Shares">For each oscillation, the formula's amplitude at its frequency over its own, at most 1.</param>
internal sealed record FormulaTones(string Name, double[] Shares)
{
    // A prime, so that no low harmonic is taken for another.
    private const int Samples = 509;

    /// <summary>Over the last window of the run, as a coefficient is. Collective.</summary>
    public static List<FormulaTones> Of(Problem problem, IReadOnlyList<JointMotion> motions, double window)
    {
        var (domain, found, start) = (problem.Domain, new List<FormulaTones>(), Math.Max(0, problem.Flow.End - window));
        var times = Enumerable.Range(0, Samples).Select(sample => start + window * (sample + 0.5) / Samples).ToArray();
        foreach (var (boundary, condition) in problem.Conditions.Index())
        {
            var formulas = (condition as Moving)?.Displacement ?? (condition as Inflow)?.Velocity;
            if (formulas is null || !formulas.Any(formula => formula.UsesTime))
                continue;
            var points = domain.BoundaryFaces.Where(face => face.Boundary == boundary)
                .Select(face => domain.Point(domain.Nodes.OfCells[face.Cell * domain.Nodes.PerCell + (face.Side == 0 ? 1 : 0)]))
                .Take(formulas.Any(formula => formula.UsesSpace) ? int.MaxValue : 1);
            var shares = new double[motions.Count];
            foreach (var values in points.Select(point => Array.ConvertAll(times, time => Formula.Vector(formulas, point, time))))
            {
                foreach (var (index, motion) in motions.Index())
                {
                    var omega = Math.Tau * motion.Frequency;
                    var share = Amplitude(times, values, omega) / Math.Abs(motion.Amplitude) / (condition is Inflow ? omega : 1);
                    shares[index] = double.IsFinite(share) ? Math.Clamp(share, shares[index], 1) : shares[index];
                }
            }
            domain.Ranks.Max(shares);
            found.Add(new(condition is Inflow ? "the inflow" : $"the motion of {domain.Boundaries[boundary]}", shares));
        }
        return found;
    }

    private static double Amplitude(double[] times, Vec3[] values, double omega)
    {
        var mean = 1.0 / Samples * values.Aggregate((sum, next) => sum + next);
        Vec3 sine = default, cosine = default;
        foreach (var (time, value) in times.Zip(values))
        {
            sine += Math.Sin(omega * time) * (value - mean);
            cosine += Math.Cos(omega * time) * (value - mean);
        }
        return 2 * double.Hypot(sine.Length, cosine.Length) / Samples;
    }
}
