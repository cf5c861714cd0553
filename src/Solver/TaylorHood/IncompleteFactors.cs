using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.TaylorHood;

/// <summary>
/// ILU(1) of a rank's matrix of velocities, by blocks of one node's components. A solve takes as long as reading the factors
/// does, so they are kept in single precision, with one index for each block. The matrix should have a diagonal of about 1.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class IncompleteFactors<TDim> : IDisposable where TDim : IDimension
{
    // Where a pivot turns negative, the factors are made again with so much more on the diagonal, and then twice that.
    private const float FirstShift = 0.002f, MostShift = 1e3f;

    private readonly int[] order, places;

    // The two triangles lie apart, so that each sweep reads one stream. The upper has the inverse of the diagonal first.
    private readonly Triangle lower, upper;
    private readonly Vector128<float>[] work;

    public IncompleteFactors(SparseMatrix matrix)
    {
        var graph = NodeGraph.Of(matrix, TDim.Value);
        (order, places, work) = (NodeGraph.Banded(graph), new int[graph.Count], new Vector128<float>[graph.Count]);
        for (var place = 0; place < order.Length; place++)
            places[order[place]] = place;
        var filled = NodeGraph.Filled(graph, order, places);
        (lower, upper) = (new(filled, isUpper: false), new(filled, isUpper: true));
        for (var shift = 0f; !TryFactorise(matrix, shift) && shift < MostShift;)
            shift = Math.Max(2 * shift, FirstShift);
    }

    private static int D { [MethodImpl(AggressiveInlining)] get => TDim.Value; }

    /// <summary>In place.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Solve(Span<double> values)
    {
        // Single precision has too short a range for residuals in any units.
        var size = Math.Sqrt(Vectors.Dot(values, values)) + double.Epsilon;
        fixed (Vector128<float>* x = work)
        {
            for (var row = 0; row < order.Length; row++)
            {
                var own = Vec3.At(values, order[row], D) / size;
                x[row] = Vector128.Create((float)own.X, (float)own.Y, (float)own.Z, 0) - lower.Product(row, 0, x);
            }
            for (var row = order.Length - 1; row >= 0; row--)
            {
                x[row] -= upper.Product(row, 1, x);
                var own = x[row] = Times(upper.Block(upper.Starts[row]), (float*)(x + row));
                (size * new Vec3(own[0], own[1], own[2])).Store(values, order[row], D);
            }
        }
    }

    public void Dispose()
    {
        lower.Dispose();
        upper.Dispose();
    }

    /// <summary>A block, which is stored by columns, times a vector. Lanes beyond the dimension mean nothing.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> Times(float* block, float* x)
    {
        var sum = Vector128.MultiplyAddEstimate(Vector128.Load(block + D), Vector128.Create(x[1]), Vector128.Load(block) * x[0]);
        return D == 3 ? Vector128.MultiplyAddEstimate(Vector128.Load(block + 6), Vector128.Create(x[2]), sum) : sum;
    }

    /// <summary>False unless it is definite.</summary>
    private static bool TryInvert(Vector128<float>* block)
    {
        Vec3 Column(int k) => k < D ? new(block[k][0], block[k][1], D == 3 ? block[k][2] : 0) : Vec3.Axis(k);
        var (a, b, c) = (Column(0), Column(1), Column(2));
        var (first, second, third, determinant) = (b.Cross(c), c.Cross(a), a.Cross(b), a.Dot(b.Cross(c)));
        for (var k = 0; k < D; k++)
            block[k] = Vector128.Create((float)first[k], (float)second[k], (float)third[k], 0) / (float)determinant;
        return a.X > 0 && third.Z > 0 && determinant > 0;
    }

    [MethodImpl(AggressiveOptimization)]
    private bool TryFactorise(SparseMatrix matrix, float shift)
    {
        var (columns, values, slots) = (new int[matrix.Rows], new double[matrix.Rows], new int[order.Length]);
        var longest = Enumerable.Range(0, order.Length).Select(row => lower[row].Length + upper[row].Length).Append(0).Max();

        // The blocks of one row, a column to a vector. The first takes the fill that is dropped.
        fixed (Vector128<float>* blocks = new Vector128<float>[D * (longest + 1)])
        {
            for (var row = 0; row < order.Length; row++)
            {
                var (before, count) = (lower[row].Length, lower[row].Length + upper[row].Length);
                for (var k = 0; k < count; k++)
                    slots[k < before ? lower[row][k] : upper[row][k - before]] = D * (k + 1);
                new Span<Vector128<float>>(blocks, D * (count + 1)).Clear();
                for (var axis = 0; axis < D; axis++)
                {
                    for (int k = 0, length = matrix.Row(D * order[row] + axis, columns, values); k < length; k++)
                        ((float*)(blocks + slots[places[columns[k] / D]] + columns[k] % D))[axis] = (float)values[k];
                    ((float*)(blocks + slots[row] + axis))[axis] *= 1 + shift;
                }
                for (var k = 0; k < before; k++)
                    Eliminate(lower[row][k], lower.Block(lower.Starts[row] + k), blocks, slots);
                if (!TryInvert(blocks + slots[row]))
                    return false;
                for (var k = before; k < count; k++)
                    Store(blocks + D * (k + 1), upper.Block(upper.Starts[row] + k - before));
                for (var k = 0; k < count; k++)
                    slots[k < before ? lower[row][k] : upper[row][k - before]] = 0;
            }
        }
        return true;
    }

    /// <summary>Takes a multiple of an earlier row from this one, and keeps the multiplier.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Eliminate(int pivot, float* multiplier, Vector128<float>* blocks, int[] slots)
    {
        var product = blocks;
        var others = upper[pivot].Length;
        var block = upper.Block(upper.Starts[pivot]);
        Store(blocks + slots[pivot], multiplier);
        for (var column = 0; column < D; column++)
            product[column] = Times(multiplier, block + D * column);
        Store(product, multiplier);
        for (var k = 1; k < others; k++)
        {
            block += D * D;
            if (slots[upper.Columns[upper.Starts[pivot] + k]] is var slot and > 0)
            {
                for (var column = 0; column < D; column++)
                    blocks[slot + column] -= Times(multiplier, block + D * column);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Store(Vector128<float>* columns, float* block)
    {
        for (var i = 0; i < D * D; i++)
            block[i] = ((float*)(columns + i / D))[i % D];
    }

    private sealed class Triangle : IDisposable
    {
        private float* blocks;

        [MethodImpl(AggressiveOptimization)]
        public Triangle(Lists filled, bool isUpper)
        {
            ReadOnlySpan<int> Part(int row) =>
                isUpper ? filled[row][filled[row].BinarySearch(row)..] : filled[row][..filled[row].BinarySearch(row)];
            Starts = Ranks.Starts([.. Enumerable.Range(0, filled.Count).Select(row => Part(row).Length)]);
            Columns = new int[Starts[^1]];
            for (var row = 0; row < filled.Count; row++)
                Part(row).CopyTo(Columns.AsSpan(Starts[row]));

            // A vector's load reads past the end of a block.
            blocks = (float*)NativeMemory.AllocZeroed((nuint)Columns.Length + 1, (nuint)(D * D * sizeof(float)));
        }

        public int[] Starts { get; }

        public int[] Columns { get; }

        public ReadOnlySpan<int> this[int row]
        {
            [MethodImpl(AggressiveInlining)]
            get => Columns.AsSpan(Starts[row], Starts[row + 1] - Starts[row]);
        }

        public void Dispose()
        {
            NativeMemory.Free(blocks);
            blocks = null;
        }

        [MethodImpl(AggressiveInlining)]
        public float* Block(int index) => blocks + (long)D * D * index;

        /// <summary>Of a row, without so many of its first blocks.</summary>
        [MethodImpl(AggressiveInlining)]
        public Vector128<float> Product(int row, int skipped, Vector128<float>* x)
        {
            var sum = Vector128<float>.Zero;
            var block = Block(Starts[row] + skipped);
            foreach (var column in this[row][skipped..])
            {
                sum += Times(block, (float*)(x + column));
                block += D * D;
            }
            return sum;
        }
    }
}
