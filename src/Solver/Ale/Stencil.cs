namespace ParFsi.Solver.Ale;

/// <summary>
/// Weights on values at uneven times, from Lagrange's interpolation. With a frequency ω the polynomials give way to 1, cos kωt
/// and sin kωt, after Gautschi (1961): the order stays, and a motion of that frequency has no error at all.
/// </summary>
internal static class Stencil
{
    /// <summary>The value at <paramref name="time"/>.</summary>
    public static void Extrapolate(ReadOnlySpan<double> times, double time, double omega, Span<double> weights)
    {
        for (var j = 0; j < times.Length; j++)
        {
            weights[j] = 1;
            for (var k = 0; k < times.Length; k++)
                weights[j] *= k == j ? 1 : Gap(time - times[k], omega) / Gap(times[j] - times[k], omega);
        }
    }

    /// <summary>The backward difference at <paramref name="time"/>. Gives the weight of the new value.</summary>
    public static double Differentiate(ReadOnlySpan<double> times, double time, double omega, Span<double> weights)
    {
        Extrapolate(times, time, omega, weights);
        var own = 0.0;
        for (var j = 0; j < times.Length; j++)
            own -= weights[j] /= Gap(times[j] - time, omega);
        return own;
    }

    private static double Gap(double interval, double omega) =>
        omega == 0 ? interval : 2 * Math.Sin(omega * interval / 2) / omega;
}
