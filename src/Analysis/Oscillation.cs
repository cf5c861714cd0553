using System.Numerics;

namespace ParFsi.Analysis;

/// <summary>
/// Finds the strongest oscillation exp(st) in a signal. It is fitted together with a slow trend, and with the next
/// strongest ones, so that neither a creeping mean, nor harmonics, nor a second mode beating with it pulls it aside.
/// </summary>
internal sealed class Oscillation
{
    private const int MostPoles = 4;

    // Time runs from −½ to ½ here, so a pole's imaginary part is 2π times its cycles over the record.
    private readonly double[] times, values, weights;

    private Oscillation(ReadOnlySpan<double> times, ReadOnlySpan<double> values)
    {
        (this.times, this.values) = (new double[times.Length], values.ToArray());
        for (var i = 0; i < times.Length; i++)
            this.times[i] = (times[i] - times[0]) / (times[^1] - times[0]) - 0.5;
        // The taper keeps what the fit leaves out, such as the start's transient, from leaking into it.
        weights = new Window(this.times, -0.5, 0.5).Weights;
        for (var i = 0; i < times.Length; i++)
            weights[i] *= Math.Pow(double.CosPi(this.times[i]), 2);
    }

    /// <summary>The root s in 1/s, or zero where the record holds less than about one cycle of anything.</summary>
    public static Complex Dominant(ReadOnlySpan<double> times, ReadOnlySpan<double> values) =>
        times.Length < 8 ? 0 : new Oscillation(times, values).Dominant() / (times[^1] - times[0]);

    /// <summary>What is left beside one oscillation and a slow trend, over the energy of that oscillation.</summary>
    public static double Unexplained(ReadOnlySpan<double> times, ReadOnlySpan<double> values, Complex root)
    {
        var fit = new Oscillation(times, values).Fit([root * (times[^1] - times[0])], trend: 3);
        return fit.Unexplained / fit.Energies[0];
    }

    private Complex Dominant()
    {
        var guess = Strongest(Fit([], trend: 2).Residual);
        var cycles = guess.Imaginary / Math.Tau;
        // Over a cycle or two, a trend would take the place of the oscillation.
        var trend = cycles < 1.8 ? 1 : cycles < 2.6 ? 2 : 5;
        if (Refine([guess], trend) is not { } fit)
            return cycles < 2.6 ? 0 : guess;
        while (cycles >= 2.6 && fit.Poles.Length < MostPoles && fit.Unexplained > 1e-8 * fit.Energies.Max()
            && Refine([.. fit.Poles, Strongest(fit.Residual)], trend) is { } next && IsBetter(next, fit))
        {
            fit = next;
        }
        return fit.Poles[Array.IndexOf(fit.Energies, fit.Energies.Max())];
    }

    /// <summary>Poles too close to resolve can mimic any envelope: believe them only if they explain nearly all of it.</summary>
    private static bool IsBetter(PoleFit next, PoleFit fit)
    {
        var isApart = next.Poles[..^1].All(pole => Math.Abs(pole.Imaginary - next.Poles[^1].Imaginary) > 1.5 * Math.Tau);
        return next.Unexplained < (isApart ? 0.9 : 1e-3) * fit.Unexplained && next.Energies.Max() < 4 * fit.Energies.Max();
    }

    private Complex Strongest(double[] residual) => new(0, Math.Tau * new Spectrum(times, residual, padding: 2).Peak(0.5));

    /// <summary>Gauss–Newton steps: where a · exp(st) + b · t exp(st) fits best, s is short by b/a.</summary>
    private PoleFit? Refine(Complex[] poles, int trend)
    {
        if (times.Length < trend + 6 * poles.Length)
            return null;
        for (var iteration = 0; iteration < 30; iteration++)
        {
            var (amplitudes, largest) = (Solve(poles, trend, width: 4), 0.0);
            for (var k = 0; k < poles.Length; k++)
            {
                var at = trend + 4 * k;
                var step =
                    new Complex(amplitudes[at + 2], -amplitudes[at + 3]) / new Complex(amplitudes[at], -amplitudes[at + 1]);
                poles[k] += step / Math.Max(1, step.Magnitude / 2);
                largest = Math.Max(largest, step.Magnitude);
                if (!(poles[k].Imaginary > 0.7 * Math.Tau && Math.Abs(poles[k].Real) < 0.75 * poles[k].Imaginary))
                    return null;
            }
            if (largest < 1e-5)
                return Fit(poles, trend);
        }
        return null;
    }

    private PoleFit Fit(Complex[] poles, int trend)
    {
        var amplitudes = Solve(poles, trend, width: 2);
        var (row, residual, energies) = (new double[amplitudes.Length], new double[times.Length], new double[poles.Length]);
        var unexplained = 0.0;
        for (var i = 0; i < times.Length; i++)
        {
            Fill(row, times[i], poles, trend, width: 2);
            residual[i] = values[i];
            for (var j = 0; j < row.Length; j++)
                residual[i] -= row[j] *= amplitudes[j];
            for (var k = 0; k < poles.Length; k++)
                energies[k] += weights[i] * Math.Pow(row[trend + 2 * k] + row[trend + 2 * k + 1], 2);
            unexplained += weights[i] * residual[i] * residual[i];
        }
        return new(poles, energies, residual, unexplained);
    }

    private double[] Solve(Complex[] poles, int trend, int width)
    {
        var equations = new NormalEquations(trend + width * poles.Length);
        var (row, products) = (new double[equations.Size], new double[equations.Size]);
        for (var i = 0; i < times.Length; i++)
        {
            Fill(row, times[i], poles, trend, width);
            equations.Add(row, weights[i]);
            for (var j = 0; j < row.Length; j++)
                products[j] += weights[i] * values[i] * row[j];
        }
        return equations.Solve(products);
    }

    private static void Fill(double[] row, double time, Complex[] poles, int trend, int width)
    {
        for (var j = 0; j < trend; j++)
            row[j] = j == 0 ? 1 : row[j - 1] * time;
        for (var k = 0; k < poles.Length; k++)
        {
            var (wave, at) = (Complex.Exp(poles[k] * time - Math.Abs(poles[k].Real) / 2), trend + width * k);
            (row[at], row[at + 1]) = (wave.Real, wave.Imaginary);
            if (width == 4)
                (row[at + 2], row[at + 3]) = (time * wave.Real, time * wave.Imaginary);
        }
    }

    private sealed record PoleFit(Complex[] Poles, double[] Energies, double[] Residual, double Unexplained);
}
