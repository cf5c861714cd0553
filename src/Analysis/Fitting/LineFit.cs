using System.Numerics;

namespace ParFsi.Analysis.Fitting;

/// <summary>
/// Fits a polynomial drift and sinusoids of given frequencies to both channels, by least squares at the sample times.
/// </summary>
internal sealed class LineFit
{
    private readonly Excerpt record;
    private readonly double[] frequencies;
    private readonly int trend;
    private readonly double taper;

    // For the samples in hand: the time from −1 to 1, the weight, and every function of the model.
    private readonly double[] time = new double[Columns.Length], weight = new double[Columns.Length];
    private readonly double[][] basis;

    /// <param name="trend">The number of polynomials.</param>
    /// <param name="taper">The share of the record, at each end, over which the weight falls to zero.</param>
    /// <param name="withShifts">Whether t exp(iΩt) is fitted too, which tells how far each frequency is out.</param>
    public LineFit(Excerpt record, double[] frequencies, int trend, double taper, bool withShifts = false)
    {
        this.record = record;
        this.frequencies = frequencies;
        this.trend = trend;
        this.taper = taper;
        basis =
            [.. Enumerable.Range(0, trend + (withShifts ? 4 : 2) * frequencies.Length).Select(_ => new double[Columns.Length])];
        Array.Fill(basis[0], 1);
        var (motion, force) = Solve();
        (Motion, Force) = (Channel(motion, record.Motion), Channel(force, record.Force));
    }

    public ChannelFit Motion { get; }

    public ChannelFit Force { get; }

    /// <summary>What each residual would add to the amplitude of a line at each of these frequencies.</summary>
    public (Complex Motion, Complex Force)[] Probe(double[] probes)
    {
        // Computing a residual moves the samples in hand, so it must come first.
        var (motionLeft, forceLeft) = (Motion.Residual, Force.Residual);
        var (sums, total) = (new (Complex Motion, Complex Force)[probes.Length], 0.0);
        double[] motion = new double[Columns.Length], force = new double[Columns.Length];
        double[] cosine = new double[Columns.Length], sine = new double[Columns.Length];
        for (var first = 0; first < record.Count; first += Columns.Length)
        {
            Locate(first);
            Columns.Load(motion, motionLeft, first);
            Columns.Load(force, forceLeft, first);
            Columns.Multiply(motion, motion, weight);
            Columns.Multiply(force, force, weight);
            total += Columns.Dot(weight, basis[0]);
            for (var k = 0; k < probes.Length; k++)
            {
                Columns.Wave(cosine, sine, probes[k] * record.Duration / 2, time);
                sums[k].Motion += new Complex(Columns.Dot(motion, cosine), -Columns.Dot(motion, sine));
                sums[k].Force += new Complex(Columns.Dot(force, cosine), -Columns.Dot(force, sine));
            }
        }
        return [.. sums.Select(sum => (2 / total * sum.Motion, 2 / total * sum.Force))];
    }

    private (double[] Motion, double[] Force) Solve()
    {
        var equations = new NormalEquations(basis.Length);
        double[] motionProducts = new double[basis.Length], forceProducts = new double[basis.Length];
        double[] motion = new double[Columns.Length], force = new double[Columns.Length], weighted = new double[Columns.Length];
        for (var first = 0; first < record.Count; first += Columns.Length)
        {
            Evaluate(first);
            Columns.Load(motion, record.Motion, first);
            Columns.Load(force, record.Force, first);
            for (var i = 0; i < basis.Length; i++)
            {
                Columns.Multiply(weighted, basis[i], weight);
                motionProducts[i] += Columns.Dot(weighted, motion);
                forceProducts[i] += Columns.Dot(weighted, force);
                for (var j = 0; j <= i; j++)
                    equations[i, j] += Columns.Dot(weighted, basis[j]);
            }
        }
        return (equations.Solve(motionProducts), equations.Solve(forceProducts));
    }

    private void Locate(int first)
    {
        var times = record.Times.AsSpan(first, Math.Min(Columns.Length, record.Count - first));
        var (start, scale) = (record.Start, 2 / record.Duration);
        for (var i = 0; i < times.Length; i++)
        {
            time[i] = (times[i] - start) * scale - 1;
            var inside = (1 - Math.Abs(time[i])) / 2;
            weight[i] = taper > 0 && inside < taper ? (1 - double.CosPi(inside / taper)) / 2 : 1;
        }
        weight.AsSpan(times.Length).Clear();
    }

    private void Evaluate(int first)
    {
        Locate(first);
        for (var degree = 1; degree < trend; degree++)
        {
            // Chebyshev's polynomials.
            Columns.Multiply(basis[degree], basis[degree - 1], time, degree == 1 ? 1 : 2);
            if (degree > 1)
                Columns.Add(basis[degree], -1, basis[degree - 2]);
        }
        for (var k = 0; k < frequencies.Length; k++)
            Columns.Wave(basis[trend + 2 * k], basis[trend + 2 * k + 1], frequencies[k] * record.Duration / 2, time);
        for (var column = trend + 2 * frequencies.Length; column < basis.Length; column++)
            Columns.Multiply(basis[column], basis[column - 2 * frequencies.Length], time);
    }

    private (double[] Values, double Rms) Subtract(double[] amplitudes, ReadOnlySpan<double> values)
    {
        var residual = GC.AllocateUninitializedArray<double>(record.Count);
        var column = new double[Columns.Length];
        var squares = 0.0;
        for (var first = 0; first < record.Count; first += Columns.Length)
        {
            var count = Math.Min(Columns.Length, record.Count - first);
            Evaluate(first);
            Columns.Load(column, values, first);
            for (var i = 0; i < basis.Length; i++)
                Columns.Add(column, -amplitudes[i], basis[i]);
            column.AsSpan(count).Clear();
            column.AsSpan(0, count).CopyTo(residual.AsSpan(first));
            squares += Columns.Dot(column, column);
        }
        return (residual, Math.Sqrt(squares / record.Count));
    }

    private ChannelFit Channel(double[] amplitudes, ArraySegment<double> values)
    {
        Complex Pair(int line) => new(amplitudes[trend + 2 * line], -amplitudes[trend + 2 * line + 1]);
        Complex[] lines = [.. Enumerable.Range(0, frequencies.Length).Select(Pair)];
        var hasShifts = basis.Length > trend + 2 * lines.Length;
        Complex[] shifts = hasShifts ? [.. lines.Select((line, k) => Pair(lines.Length + k) / line * 2 / record.Duration)] : [];
        return new(lines, shifts, new(() => Subtract(amplitudes, values)));
    }
}
