namespace ParFsi.Solver.Ale;

/// <summary>A backward difference: dx/dt = Shift · x + Last · xⁿ + Earlier · xⁿ⁻¹.</summary>
internal readonly record struct Derivative(double Shift, double Last, double Earlier);

/// <summary>The last few states, newest first, and the multistep formulas on them.</summary>
/// <param name="omega">The angular frequency that the formulas are fitted to, or 0.</param>
internal sealed class History(FlowEquations equations, int depth, double omega = 0)
{
    private readonly FlowState[] states = [.. Enumerable.Range(0, depth).Select(_ => new FlowState(equations))];

    /// <summary>How many of the states are known.</summary>
    public int Count { get; set; } = 1;

    public IReadOnlyList<FlowState> States => states;

    public FlowState this[int age] => states[age];

    /// <summary>Makes a new state in the place of the oldest, by extrapolation from at most so many.</summary>
    public FlowState Push(double time, int from = int.MaxValue)
    {
        Span<double> weights = stackalloc double[Math.Min(from, Count)];
        Extrapolation(0, time, weights);
        var (last, fresh) = (states.Length - 1, states[^1]);
        if (weights.Length > last)
            Vectors.Scale(fresh.Values, weights[last]);
        else
            Array.Clear(fresh.Values);
        for (var age = Math.Min(weights.Length, last) - 1; age >= 0; age--)
            Vectors.AddScaled(fresh.Values, weights[age], states[age].Values);
        Array.Copy(states, 0, states, 1, last);
        (states[0], fresh.Time, Count) = (fresh, time, Math.Min(Count + 1, states.Length));
        return fresh;
    }

    /// <summary>At the newest time, of at most this order.</summary>
    public Derivative Differentiate(int order)
    {
        Span<double> times = [states[1].Time, states[2].Time], weights = [0, 0];
        order = Math.Min(order, Count - 1);
        var shift = Stencil.Differentiate(times[..order], states[0].Time, order == 2 ? omega : 0, weights);
        return new(shift, weights[0], weights[1]);
    }

    /// <summary>The past's part of a derivative, for the values from <paramref name="start"/> on.</summary>
    public void KnownPart(Derivative derivative, Span<double> sum, int start = 0) =>
        Combine([derivative.Last, derivative.Earlier], sum, start);

    /// <summary>The newest state's values from <paramref name="start"/> on, as at most so many before it predict them.</summary>
    public void Extrapolate(int from, Span<double> sum, int start = 0)
    {
        Span<double> weights = stackalloc double[Math.Min(from, Count - 1)];
        Extrapolation(1, states[0].Time, weights);
        Combine(weights, sum, start);
    }

    /// <summary>A constant and its pairs of sines take an odd number of states.</summary>
    private void Extrapolation(int firstAge, double time, Span<double> weights)
    {
        Span<double> times = stackalloc double[weights.Length];
        for (var i = 0; i < times.Length; i++)
            times[i] = states[firstAge + i].Time;
        Stencil.Extrapolate(times, time, times.Length % 2 == 1 ? omega : 0, weights);
    }

    private void Combine(ReadOnlySpan<double> weights, Span<double> sum, int start)
    {
        sum.Clear();
        for (var age = 0; age < weights.Length; age++)
            Vectors.AddScaled(sum, weights[age], states[age + 1].Values.AsSpan(start));
    }
}
