namespace ParFsi.Analysis;

/// <summary>The part Sine · sin Ωt + Cosine · cos Ωt of a signal.</summary>
public readonly record struct Harmonic(double Sine, double Cosine);

/// <summary>
/// Picks known frequencies out of signals that share their sample times. On even steps over whole periods it is the
/// paper's Fourier product. It is made as a weighted least-squares fit of a constant and all the sinusoids, which stays exact
/// on uneven steps: a quadrature would leak the mass into a damping that may be 300 times smaller.
/// </summary>
public sealed class FourierProduct
{
    private readonly Window window;
    private readonly NormalEquations equations;
    private readonly double[] rows;

    /// <param name="times">Increasing.</param>
    /// <param name="from">The window's ends may lie between samples.</param>
    /// <param name="frequencies">In Hz, all different.</param>
    public FourierProduct(ReadOnlySpan<double> times, double from, double to, params ReadOnlySpan<double> frequencies)
    {
        window = new Window(times, from, to);
        equations = new NormalEquations(1 + 2 * frequencies.Length);
        rows = new double[window.Weights.Length * equations.Size];
        for (var sample = 0; sample < window.Weights.Length; sample++)
        {
            var row = rows.AsSpan(sample * equations.Size, equations.Size);
            row[0] = 1;
            for (var k = 0; k < frequencies.Length; k++)
                (row[1 + 2 * k], row[2 + 2 * k]) = double.SinCosPi(2 * frequencies[k] * times[window.First + sample]);
            equations.Add(row, window.Weights[sample]);
        }
    }

    /// <summary>False if the window is too short, or its samples too few, to tell the sinusoids apart.</summary>
    public bool IsResolved => window.To > window.From && equations.Independence > 0.05;

    /// <summary>One harmonic for each frequency, from a value for each of the times.</summary>
    public Harmonic[] Of(ReadOnlySpan<double> values)
    {
        var products = new double[equations.Size];
        for (var sample = 0; sample < window.Weights.Length; sample++)
        {
            var weighted = window.Weights[sample] * values[window.First + sample];
            for (var i = 0; i < products.Length; i++)
                products[i] += weighted * rows[sample * products.Length + i];
        }
        return [.. equations.Solve(products)[1..].Chunk(2).Select(pair => new Harmonic(pair[0], pair[1]))];
    }
}
