using MathNet.Numerics;

namespace ParFsi.Analysis;

/// <summary>A tone of a force, at <paramref name="Times"/> one frequency plus <paramref name="OtherTimes"/> another.</summary>
/// <param name="Motion">The index of the first frequency.</param>
public readonly record struct Tone(int Motion, int Times, int Other, int OtherTimes)
{
    /// <summary>
    /// About the most that its amplitude can be. A force that is a power series in the displacements, with terms of one size at a
    /// strain of 1, has this much of it.
    /// </summary>
    /// <param name="forces">The amplitude at each motion's own frequency.</param>
    /// <param name="strains">Each motion's amplitude, over the length on which the flow varies.</param>
    public double Bound(IReadOnlyList<double> forces, IReadOnlyList<double> strains)
    {
        var (first, second) = (Math.Abs(Times), Math.Abs(OtherTimes));
        double Factor(int motion, int power) =>
            Math.Pow(forces[motion] / strains[motion], (double)power / (first + second)) * Math.Pow(strains[motion] / 2, power);
        return 2 * SpecialFunctions.Binomial(first + second, first) * Factor(Motion, first) * Factor(Other, second);
    }
}

/// <summary>Convection and moving walls make a force hold multiples, sums and differences of the imposed frequencies.</summary>
public static class Harmonics
{
    // Of a sum or a difference. Each order is weaker by the strain.
    private const int HighestOrder = 5;

    /// <summary>Those that a Fourier product over a window cannot tell from one of the frequencies.</summary>
    /// <param name="target">The index of that frequency.</param>
    public static IEnumerable<Tone> At(int target, IReadOnlyList<double> frequencies, double window)
    {
        // A tone that is further off changes its phase from window to window, and shows as scatter.
        bool Coincides(double frequency) => Math.Abs(Math.Abs(frequency) - frequencies[target]) * window < 0.5;
        IEnumerable<Tone> Multiple(int i) =>
            (int)Math.Min(Math.Round(frequencies[target] / frequencies[i]), 100) is > 1 and var n ? [new(i, n, i, 0)] : [];
        IEnumerable<Tone> Combinations(int i) =>
            from k in Enumerable.Range(0, i)
            from a in Enumerable.Range(1, HighestOrder - 1)
            from b in Enumerable.Sequence(a - HighestOrder, HighestOrder - a, 1)
            where b != 0
            select new Tone(i, a, k, b);
        return Enumerable.Range(0, frequencies.Count).SelectMany(i => Multiple(i).Concat(Combinations(i)))
            .Where(tone => Coincides(tone.Times * frequencies[tone.Motion] + tone.OtherTimes * frequencies[tone.Other]));
    }
}
