namespace ParFsi.Solver.Spaces;

/// <summary>
/// Scratch vectors of one length, since a step may allocate nothing and a large case can afford only a few. A vector belongs to
/// whoever has leased it, and comes with whatever it last held.
/// </summary>
internal sealed class VectorPool(int length)
{
    private readonly Stack<double[]> free = new(4);

    public Lease Take() => new(this, free.TryPop(out var values) ? values : new double[length]);

    public Lease TakeZeros()
    {
        var lease = Take();
        Array.Clear(lease.Values);
        return lease;
    }

    public readonly struct Lease(VectorPool pool, double[] values) : IDisposable
    {
        public double[] Values => values;

        public static implicit operator Span<double>(Lease lease) => lease.Values;

        public static implicit operator ReadOnlySpan<double>(Lease lease) => lease.Values;

        public void Dispose() => pool.free.Push(values);
    }
}
