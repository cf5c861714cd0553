using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.Frontal;

/// <summary>
/// A block of the factors as a solve reads it: by columns, end to end, in single or double precision. Vectors and sums are always
/// in double precision, and every vector needs room for <see cref="FrontalFactors.Overrun"/> more numbers.
/// </summary>
internal readonly unsafe struct PackedPanel<T>(T* values, int parts, int rows, int columns) where T : unmanaged
{
    /// <summary>y = A x.</summary>
    /// <param name="scratch">Room for a column.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Multiply(double* x, double* y, double* scratch)
    {
        CombineColumns(x, y);
        if (parts == 1)
            return;
        CombineColumns(x + 1, scratch);
        for (var i = 0; i < 2 * rows; i += 2)
            (y[i], y[i + 1]) = (y[i] - scratch[i + 1], y[i + 1] + scratch[i]);
    }

    /// <summary>y −= Aᵀ x. It spoils x.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void SubtractTransposed(double* x, double* y)
    {
        Vector256<double>.Zero.Store(x + parts * rows);
        for (var part = 0; part < parts; part++)
        {
            // The real part of a x is a · conj(x), and the imaginary part is a · i conj(x).
            for (var i = 0; i < 2 * rows && parts == 2; i += 2)
                (x[i], x[i + 1]) = part == 0 ? (x[i], -x[i + 1]) : (-x[i + 1], x[i]);
            SubtractProducts(x, y + part);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Vector256<double> AddProduct(Vector256<double> sum, T* entries, Vector256<double> factors)
    {
        var wide = typeof(T) == typeof(double)
            ? Vector256.Load((double*)entries)
            : Vector256.WidenLower(Vector128.Load((float*)entries).ToVector256Unsafe());
        return Vector256.MultiplyAddEstimate(wide, factors, sum);
    }

    /// <summary>Beyond the last column it gives that one again, so that the loops can take four at a time.</summary>
    [MethodImpl(AggressiveInlining)]
    private T* Column(int column) => values + (long)parts * rows * Math.Min(column, columns - 1);

    [MethodImpl(AggressiveInlining)]
    private Vector256<double> Weight(double* x, int column) => Vector256.Create(column < columns ? x[parts * column] : 0);

    [MethodImpl(AggressiveOptimization)]
    private void CombineColumns(double* x, double* y)
    {
        nint height = parts * rows;
        for (nint i = 0; i < height; i += 4)
            Vector256<double>.Zero.Store(y + i);
        for (var j = 0; j < columns; j += 4)
        {
            T* a = Column(j), b = Column(j + 1), c = Column(j + 2), d = Column(j + 3);
            Vector256<double> p = Weight(x, j), q = Weight(x, j + 1), r = Weight(x, j + 2), s = Weight(x, j + 3);
            for (nint i = 0; i < height; i += 4)
            {
                var sum = AddProduct(AddProduct(Vector256.Load(y + i), a + i, p), b + i, q);
                AddProduct(AddProduct(sum, c + i, r), d + i, s).Store(y + i);
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    private void SubtractProducts(double* x, double* y)
    {
        nint height = parts * rows;
        for (var j = 0; j < columns; j += 4)
        {
            T* a = Column(j), b = Column(j + 1), c = Column(j + 2), d = Column(j + 3);
            Vector256<double> p = default, q = default, r = default, s = default;
            for (nint i = 0; i < height; i += 4)
            {
                var factors = Vector256.Load(x + i);
                p = AddProduct(p, a + i, factors);
                q = AddProduct(q, b + i, factors);
                r = AddProduct(r, c + i, factors);
                s = AddProduct(s, d + i, factors);
            }
            Subtract(y, j, p);
            Subtract(y, j + 1, q);
            Subtract(y, j + 2, r);
            Subtract(y, j + 3, s);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void Subtract(double* y, int column, Vector256<double> terms)
    {
        if (column < columns)
            y[parts * column] -= Vector256.Sum(terms);
    }
}
