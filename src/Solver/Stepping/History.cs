namespace ParFsi.Solver.Stepping;

/// <summary>
/// The last few states, newest first. A state is the local unknowns, then the bodies' velocities and positions.
/// </summary>
internal sealed class History
{
    private readonly double[][] states;

    public History(int size, int depth)
    {
        states = new double[depth][];
        for (var age = 0; age < depth; age++)
            states[age] = new double[size];
        Times = new double[depth];
    }

    public int Count { get; set; } = 1;

    public double[] Times { get; }

    public double[] this[int age] => states[age];

    /// <summary>The weighted sum of the states before the newest, as far as <paramref name="sum"/> is long.</summary>
    public void Combine(ReadOnlySpan<double> weights, Span<double> sum, int start = 0)
    {
        sum.Clear();
        for (var age = 0; age < weights.Length; age++)
            Vectors.AddScaled(sum, weights[age], states[age + 1].AsSpan(start));
    }

    /// <summary>Makes room for a new state, which starts as the weighted sum of the others, in the place of the oldest.</summary>
    public double[] Push(double time, ReadOnlySpan<double> weights)
    {
        var (last, fresh) = (states.Length - 1, states[^1]);
        if (weights.Length > last)
            Vectors.Scale(fresh, weights[last]);
        else
            Array.Clear(fresh);
        for (var age = Math.Min(weights.Length, last) - 1; age >= 0; age--)
            Vectors.AddScaled(fresh, weights[age], states[age]);
        Array.Copy(states, 0, states, 1, last);
        Array.Copy(Times, 0, Times, 1, last);
        (states[0], Times[0], Count) = (fresh, time, Math.Min(Count + 1, states.Length));
        return fresh;
    }
}
