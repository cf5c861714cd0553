using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.Frontal;

/// <summary>A view of a matrix that is stored by columns. The two parts of a complex entry lie side by side.</summary>
/// <param name="parts">1 if it is real, 2 if complex.</param>
/// <param name="stride">From one column to the next, in entries.</param>
internal readonly unsafe struct Dense(double* values, int parts, int rows, int columns, int stride)
{
    // A symmetric update goes by strips of so many columns, to leave out most of what lies above the diagonal.
    private const int Strip = 96;

    public double* Values { get; } = values;

    public int Parts { get; } = parts;

    public int Rows { get; } = rows;

    public int Columns { get; } = columns;

    public int Stride { get; } = stride;

    /// <summary>Zeros, outside the collector's heap. They must be freed.</summary>
    public static Dense Allocate(int parts, int rows, int columns) =>
        new((double*)NativeMemory.AllocZeroed((nuint)((long)parts * rows * columns), sizeof(double)), parts, rows, columns, rows);

    public void Free() => NativeMemory.Free(Values);

    /// <summary>Frees all but the rows and columns from one on. Gives those columns end to end, for the caller to free.</summary>
    /// <param name="lower">Whether each column begins at the diagonal.</param>
    [MethodImpl(AggressiveOptimization)]
    public double* Shrink(int first, bool lower)
    {
        var end = Values;
        for (var column = first; column < Columns; column++)
        {
            var kept = Column(column, lower ? column : first);
            kept.CopyTo(new(end, kept.Length));
            end += kept.Length;
        }
        return (double*)NativeMemory.Realloc(Values, (nuint)((end - Values) * sizeof(double)));
    }

    [MethodImpl(AggressiveInlining)]
    public double* At(int row, int column) => Values + Parts * ((long)column * Stride + row);

    /// <summary>The numbers of a column, from a row on.</summary>
    [MethodImpl(AggressiveInlining)]
    public Span<double> Column(int column, int from = 0) => new(At(from, column), Parts * (Rows - from));

    public Dense Part(int row, int column, int height, int width) => new(At(row, column), Parts, height, width, Stride);

    /// <summary>Another shape on the same memory.</summary>
    public Dense Shaped(int height, int width) => new(Values, Parts, height, width, height);

    /// <summary>Adds the other, or its transpose.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Add(Dense other, bool transposed = false)
    {
        var step = transposed ? Parts * other.Stride : Parts;
        for (var column = 0; column < Columns; column++)
        {
            double* to = At(0, column), from = transposed ? other.At(column, 0) : other.At(0, column);
            for (var row = 0; row < Rows; row++, to += Parts, from += step)
            {
                to[0] += from[0];
                if (Parts == 2)
                    to[1] += from[1];
            }
        }
    }

    public void CopyTo(Dense other)
    {
        for (var column = 0; column < Columns; column++)
            Column(column).CopyTo(other.Column(column));
    }

    /// <summary>Copies what lies below the diagonal to above it.</summary>
    [MethodImpl(AggressiveOptimization)]
    public void Mirror()
    {
        for (var column = 0; column < Columns; column++)
        {
            for (var row = 0; row < column; row++)
                (*At(row, column), At(row, column)[Parts - 1]) = (*At(column, row), At(column, row)[Parts - 1]);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public (int Row, double Size) LargestOnDiagonal()
    {
        (int Row, double Size) largest = default;
        for (var row = 0; row < Rows; row++)
        {
            var size = Math.MaxMagnitude(*At(row, row), At(row, row)[Parts - 1]);
            largest = Math.Abs(size) > largest.Size ? (row, Math.Abs(size)) : largest;
        }
        return largest;
    }

    /// <summary>In place. False if it is singular.</summary>
    /// <param name="scratch">Room for four numbers for each entry.</param>
    public bool TryInvert(double* scratch)
    {
        Expand(scratch);
        if (!Blas.TryInvert(Parts * Rows, scratch))
            return false;
        new Dense(scratch, Parts, Rows, Rows, Parts * Rows).CopyTo(this);
        return true;
    }

    /// <summary>This = α A Bᵀ + β this. A complex product is one real one, of twice the height and twice the depth.</summary>
    /// <param name="scratch">Room for four numbers for each entry of A, and two for each of B.</param>
    /// <param name="lower">Whether only the diagonal and what lies below it are wanted.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Update(double alpha, Dense a, Dense b, double beta, double* scratch, bool lower = false)
    {
        if (Parts == 2)
        {
            var expanded = new Dense(scratch, 1, 2 * a.Rows, 2 * a.Columns, 2 * a.Rows);
            var split = new Dense(expanded.At(0, expanded.Columns), 1, b.Rows, 2 * b.Columns, b.Rows);
            a.Expand(scratch);
            for (var column = 0; column < split.Columns; column++)
            {
                double* to = split.At(0, column), from = b.At(0, column / 2) + column % 2;
                for (var row = 0; row < b.Rows; row++)
                    to[row] = from[2 * row];
            }
            (a, b) = (expanded, split);
        }
        for (int first = 0, width = lower ? Strip : Columns; first < Columns && Rows > 0; first += width)
        {
            Blas.Gemm(Parts * (Rows - first), Math.Min(width, Columns - first), a.Columns, alpha,
                a.At(Parts * first, 0), a.Stride, b.At(first, 0), b.Stride, beta, At(first, first), Parts * Stride);
        }
    }

    /// <summary>Writes the real matrix that does the same: a complex column a becomes the two columns a and i a.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Expand(double* to)
    {
        for (var column = 0; column < Columns; column++, to += Parts * Parts * Rows)
        {
            Column(column).CopyTo(new(to, Parts * Rows));
            for (var i = 0; i < 2 * Rows && Parts == 2; i += 2)
                (to[2 * Rows + i], to[2 * Rows + i + 1]) = (-to[i + 1], to[i]);
        }
    }
}
