using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.Equations;

/// <summary>The dimension as a type, so that the compiler drops the third component from plane kernels.</summary>
internal interface IDimension
{
    static abstract int Value { get; }
}

internal readonly struct Two : IDimension
{
    public static int Value => 2;
}

internal readonly struct Three : IDimension
{
    public static int Value => 3;
}

/// <summary>A vector for each cell of a batch. In memory it takes as many lanes' worth as there are dimensions.</summary>
internal unsafe struct LaneVector<T, TDim> where T : unmanaged, ILanes<T> where TDim : IDimension
{
    public T X, Y, Z;

    [MethodImpl(AggressiveInlining)]
    public static LaneVector<T, TDim> At(T* values, int index)
    {
        values += index * TDim.Value;
        return new() { X = values[0], Y = values[1], Z = TDim.Value == 3 ? values[2] : default };
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Store(T* values, int index)
    {
        values += index * TDim.Value;
        values[0] = X;
        values[1] = Y;
        if (TDim.Value == 3)
            values[2] = Z;
    }

    /// <summary>This plus s · a.</summary>
    [MethodImpl(AggressiveInlining)]
    public readonly LaneVector<T, TDim> Plus(T s, LaneVector<T, TDim> a) =>
        new() { X = T.Fma(s, a.X, X), Y = T.Fma(s, a.Y, Y), Z = TDim.Value == 3 ? T.Fma(s, a.Z, Z) : default };

    [MethodImpl(AggressiveInlining)]
    public readonly T Dot(LaneVector<T, TDim> a) => T.Fma(X, a.X, TDim.Value == 3 ? T.Fma(Y, a.Y, Z * a.Z) : Y * a.Y);

    [MethodImpl(AggressiveInlining)]
    public static LaneVector<T, TDim> operator *(T s, LaneVector<T, TDim> a) =>
        new() { X = s * a.X, Y = s * a.Y, Z = TDim.Value == 3 ? s * a.Z : default };

    [MethodImpl(AggressiveInlining)]
    public static LaneVector<T, TDim> operator +(LaneVector<T, TDim> a, LaneVector<T, TDim> b) =>
        new() { X = a.X + b.X, Y = a.Y + b.Y, Z = TDim.Value == 3 ? a.Z + b.Z : default };

    [MethodImpl(AggressiveInlining)]
    public static LaneVector<T, TDim> operator -(LaneVector<T, TDim> a, LaneVector<T, TDim> b) =>
        new() { X = a.X - b.X, Y = a.Y - b.Y, Z = TDim.Value == 3 ? a.Z - b.Z : default };

    /// <summary>Takes the columns of a matrix, writes the rows of its adjugate, and gives its determinant.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static T Adjugate(T* columns, T* rows)
    {
        LaneVector<T, TDim> a = At(columns, 0), b = At(columns, 1);
        if (TDim.Value == 2)
        {
            (rows[0], rows[1], rows[2], rows[3]) = (b.Y, default(T) - b.X, default(T) - a.Y, a.X);
        }
        else
        {
            var c = At(columns, 2);
            Cross(b, c).Store(rows, 0);
            Cross(c, a).Store(rows, 1);
            Cross(a, b).Store(rows, 2);
        }
        return a.Dot(At(rows, 0));
    }

    [MethodImpl(AggressiveInlining)]
    private static LaneVector<T, TDim> Cross(LaneVector<T, TDim> a, LaneVector<T, TDim> b) =>
        new() { X = a.Y * b.Z - a.Z * b.Y, Y = a.Z * b.X - a.X * b.Z, Z = a.X * b.Y - a.Y * b.X };
}
