using System.Runtime.CompilerServices;

namespace ParFsi.Solver.Equations;

/// <summary>The terms of the equations on a rank's cells, applied without a matrix, a batch of cells at a time.</summary>
internal abstract class CellTerms(FlowSpace space, Elements elements, int width) : Term(elements)
{
    /// <summary>The cells in a batch.</summary>
    public int Width { get; } = width;

    public override int Batches { get; } = (elements.Count + width - 1) / width;

    /// <summary>So many of the first batches touch no ghost.</summary>
    public int InteriorBatches { get; } = elements.Interior / width;

    protected FlowSpace Space { get; } = space;

    public override (int First, int Count) CellsOf(int batch) =>
        (batch * Width, Math.Min(Width, Elements.Count - batch * Width));

    /// <summary>Takes the geometry from these positions of the nodes. Gives a cell that is inverted, or -1.</summary>
    public abstract int Move(ReadOnlySpan<double> points);

    /// <summary>Sets what convects, and adds the part of convection that is taken explicitly. Collective.</summary>
    /// <param name="velocity">The velocity that limiters look at.</param>
    /// <param name="relative">The expected velocity, less the mesh's.</param>
    /// <param name="shift">The weight of the new velocity in the acceleration.</param>
    public abstract void Convect(ReadOnlySpan<double> velocity, ReadOnlySpan<double> relative, double shift, Span<double> load);

    /// <summary>The cells whose terms change when some patches move, even if none of their own nodes does.</summary>
    public virtual IEnumerable<int> Reach(Func<int, bool> isMoving) => [];

    /// <summary>Adds the product over a run of batches.</summary>
    public abstract void Apply(in Weights weights, ReadOnlySpan<double> input, Span<double> output, int from, int to);

    public override void Apply(in Weights weights, ReadOnlySpan<double> x, Span<double> y) => Apply(weights, x, y, 0, Batches);

    /// <summary>Adds the diagonal of the velocity block A, as a mean over each node, and that of any ν̃.</summary>
    public abstract void AddDiagonal(in Weights weights, Span<double> diagonal);

    /// <summary>Adds each cell's part of the diagonal of D diag(A)⁻¹ G.</summary>
    public abstract void AddSchurDiagonal(ReadOnlySpan<double> diagonal, Span<double> schur);
}

/// <summary>Moves values between vectors and lanes, around a discretisation's kernel.</summary>
[SkipLocalsInit]
internal abstract unsafe class CellTerms<T, TDim>(FlowSpace space, Elements elements) : CellTerms(space, elements, T.Width)
    where T : unmanaged, ILanes<T> where TDim : IDimension
{
    /// <summary>The most values that a cell has: those of a Taylor–Hood prism.</summary>
    protected const int MostSlots = 60;

    private readonly int cells = elements.Count, nodes = elements.Nodes, pressures = elements.Pressures;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Apply(in Weights weights, ReadOnlySpan<double> input, Span<double> output, int from, int to)
    {
        T* u = stackalloc T[MostSlots], r = stackalloc T[MostSlots];
        new Span<T>(u, MostSlots).Clear();

        // Moving values costs more than the arithmetic, so only those that count are moved.
        var hasPressure = weights.Pressure != 0 || Space.EddyField is not null;
        var (vectorsIn, scalarsIn) = (weights.OnlyGradient ? 0 : nodes, hasPressure && !weights.OnlyDivergence ? pressures : 0);
        var (vectorsOut, scalarsOut) = (weights.OnlyDivergence ? 0 : nodes, hasPressure && !weights.OnlyGradient ? pressures : 0);
        fixed (double* x = input[..Space.Size], y = output[..Space.Size])
        fixed (int* unknowns = Elements.Starts)
        {
            for (var batch = from; batch < to; batch++)
            {
                Gather(x, unknowns, vectorsIn, scalarsIn, batch, u);
                Kernel(weights, batch, u, r);
                Scatter(r, unknowns, vectorsOut, scalarsOut, batch, y);
            }
        }
    }

    // The kernel applied to each unit vector, so that matrices cannot differ from the operator.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override void Matrices(in Weights weights, int batch, Span<double> matrices)
    {
        var slots = Elements.Slots;
        T* u = stackalloc T[MostSlots], r = stackalloc T[MostSlots];
        new Span<T>(u, slots).Clear();
        for (var column = 0; column < slots; column++)
        {
            Column(weights, batch, column, u, r);
            for (var lane = 0; lane < T.Width; lane++)
            {
                for (var row = 0; row < slots; row++)
                    matrices[(lane * slots + row) * slots + column] = ((double*)(r + row))[lane];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void AddDiagonal(in Weights weights, Span<double> diagonal)
    {
        T* u = stackalloc T[MostSlots], r = stackalloc T[MostSlots], means = stackalloc T[MostSlots];
        new Span<T>(u, MostSlots).Clear();
        for (var batch = 0; batch < Batches; batch++)
        {
            for (var first = 0; first < nodes * TDim.Value; first += TDim.Value)
            {
                T sum = default;
                for (var slot = first; slot < first + TDim.Value; slot++)
                {
                    Column(weights, batch, slot, u, r);
                    sum += r[slot];
                }
                new Span<T>(means + first, TDim.Value).Fill(sum / TDim.Value);
            }
            ScatterVelocities(means, batch, diagonal);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override void AddSchurDiagonal(ReadOnlySpan<double> diagonal, Span<double> schur)
    {
        T* u = stackalloc T[MostSlots], r = stackalloc T[MostSlots], own = stackalloc T[MostSlots];
        new Span<T>(u, MostSlots).Clear();
        for (var batch = 0; batch < Batches; batch++)
        {
            GatherVelocities(diagonal, batch, own);
            for (var k = 0; k < pressures; k++)
            {
                Column(new(Pressure: 1), batch, nodes * TDim.Value + k, u, r);
                T sum = default;
                for (var slot = 0; slot < nodes * TDim.Value; slot++)
                    sum += r[slot] * r[slot] / own[slot];
                for (int lane = 0, cell = batch * T.Width; lane < T.Width && cell < cells; lane++, cell++)
                    schur[Elements.Of(cell)[nodes + k]] += ((double*)&sum)[lane];
            }
        }
    }

    /// <summary>Writes the product of a batch's cell matrices and <paramref name="u"/> to <paramref name="r"/>.</summary>
    protected abstract void Kernel(in Weights weights, int batch, T* u, T* r);

    /// <summary>The cell in a lane. The last cell fills up the last batch.</summary>
    protected int CellOf(int batch, int lane) => Math.Min(batch * T.Width + lane, cells - 1);

    /// <summary>Storage that the kernels may point into.</summary>
    protected T[] Allocate(int perBatch) => GC.AllocateArray<T>(checked(Batches * perBatch), pinned: true);

    protected static T* Pointer(T[] pinned, int index) => (T*)Unsafe.AsPointer(ref pinned[index]);

    /// <summary>The first cell of a batch whose value is not positive, or else <paramref name="found"/>.</summary>
    protected int FirstNotPositive(T values, int batch, int found)
    {
        for (var lane = 0; lane < T.Width && found < 0; lane++)
            found = ((double*)&values)[lane] > 0 ? -1 : CellOf(batch, lane);
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void GatherPoints(ReadOnlySpan<double> points, int batch, T* local)
    {
        for (int lane = 0, each = Elements.Geometry.Length / cells; lane < T.Width; lane++)
        {
            var to = (double*)local + lane;
            foreach (var node in Elements.Geometry.AsSpan(each * CellOf(batch, lane), each))
            {
                for (var axis = 0; axis < TDim.Value; axis++, to += T.Width)
                    *to = points[node * TDim.Value + axis];
            }
        }
    }

    protected void GatherVelocities(ReadOnlySpan<double> vector, int batch, T* local)
    {
        fixed (double* x = vector)
        fixed (int* unknowns = Elements.Starts)
            Gather(x, unknowns, nodes, 0, batch, local);
    }

    protected void GatherAll(ReadOnlySpan<double> vector, int batch, T* local)
    {
        fixed (double* x = vector)
        fixed (int* unknowns = Elements.Starts)
            Gather(x, unknowns, nodes, pressures, batch, local);
    }

    protected void ScatterAll(T* local, int batch, Span<double> vector)
    {
        fixed (double* y = vector)
        fixed (int* unknowns = Elements.Starts)
            Scatter(local, unknowns, nodes, pressures, batch, y);
    }

    protected void ScatterVelocities(T* local, int batch, Span<double> vector)
    {
        fixed (double* y = vector)
        fixed (int* unknowns = Elements.Starts)
            Scatter(local, unknowns, nodes, 0, batch, y);
    }

    /// <summary>One column of a batch's cell matrices. <paramref name="zeros"/> is left as it was.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Column(in Weights weights, int batch, int slot, T* zeros, T* column)
    {
        zeros[slot] = 1;
        Kernel(weights, batch, zeros, column);
        zeros[slot] = default;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Gather(double* x, int* unknowns, int vectors, int scalars, int batch, T* local)
    {
        var (stride, first) = (nodes + pressures, nodes);
        for (var lane = 0; lane < T.Width; lane++)
        {
            var index = unknowns + (nint)CellOf(batch, lane) * stride;
            var to = (double*)local + lane;
            for (nint k = 0; k < vectors; k++, to += TDim.Value * T.Width)
            {
                var from = x + index[k];
                to[0] = from[0];
                to[T.Width] = from[1];
                if (TDim.Value == 3)
                    to[2 * T.Width] = from[2];
            }
            to = (double*)(local + first * TDim.Value) + lane;
            for (nint k = 0; k < scalars; k++, to += T.Width)
                *to = x[index[first + k]];
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Scatter(T* local, int* unknowns, int vectors, int scalars, int batch, double* y)
    {
        var (stride, first, lanes) = (nodes + pressures, nodes, Math.Min(T.Width, cells - batch * T.Width));
        var index = unknowns + (nint)batch * T.Width * stride;
        for (var lane = 0; lane < lanes; lane++, index += stride)
        {
            var from = (double*)local + lane;
            for (nint k = 0; k < vectors; k++, from += TDim.Value * T.Width)
            {
                var to = y + index[k];
                to[0] += from[0];
                to[1] += from[T.Width];
                if (TDim.Value == 3)
                    to[2] += from[2 * T.Width];
            }
            from = (double*)(local + first * TDim.Value) + lane;
            for (nint k = 0; k < scalars; k++, from += T.Width)
                y[index[first + k]] += *from;
        }
    }
}
