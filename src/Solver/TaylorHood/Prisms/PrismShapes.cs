using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.TaylorHood.Prisms;

/// <summary>Quadratic functions on a line from 0 to 1, with nodes at its ends and its middle, at Gauss's three points.</summary>
internal static class LineShapes
{
    private const double Offset = 0.3872983346207417;

    public static ReadOnlySpan<double> Points => [0.5 - Offset, 0.5, 0.5 + Offset];

    public static ReadOnlySpan<double> Weights => [5.0 / 18, 4.0 / 9, 5.0 / 18];

    /// <summary>Point by point, of each node.</summary>
    public static ReadOnlySpan<double> Values => [0.3 + Offset, 0.4, 0.3 - Offset, 0, 1, 0, 0.3 - Offset, 0.4, 0.3 + Offset];

    /// <inheritdoc cref="Values"/>
    public static ReadOnlySpan<double> Slopes =>
        [-1 - 4 * Offset, 8 * Offset, 1 - 4 * Offset, -1, 0, 1, -1 + 4 * Offset, -8 * Offset, 1 + 4 * Offset];
}

/// <summary>
/// Takes a vector field between the 18 nodes of a prism and its 21 points, first along z and then across it. At each point it is
/// its value and three derivatives.
/// </summary>
[SkipLocalsInit]
internal static unsafe class PrismShapes<T> where T : unmanaged, ILanes<T>
{
    /// <summary>In a triangle, and in a prism.</summary>
    public const int PlanePoints = 7, Points = 3 * PlanePoints;

    /// <summary>The numbers at a point.</summary>
    public const int Field = 12;

    // The numbers on a sheet of nodes.
    private const int Sheet = 18;

    /// <param name="plane">See <see cref="ShapeTable.Shapes"/>.</param>
    [MethodImpl(AggressiveOptimization)]
    public static void Interpolate(double* plane, T* nodal, T* field)
    {
        T* values = stackalloc T[Sheet], slopes = stackalloc T[Sheet];
        for (var z = 0; z < 3; z++)
        {
            Combine(LineShapes.Values[(3 * z)..], nodal, values);
            Combine(LineShapes.Slopes[(3 * z)..], nodal, slopes);
            var table = plane;
            for (var q = 0; q < PlanePoints; q++, field += Field)
            {
                LaneVector<T, Three> value = default, first = default, second = default, third = default;
                for (var k = 0; k < 6; k++, table += 3)
                {
                    T shape = table[0];
                    third = third.Plus(shape, LaneVector<T, Three>.At(slopes, k));
                    var node = LaneVector<T, Three>.At(values, k);
                    value = value.Plus(shape, node);
                    first = first.Plus(table[1], node);
                    second = second.Plus(table[2], node);
                }
                value.Store(field, 0);
                first.Store(field, 1);
                second.Store(field, 2);
                third.Store(field, 3);
            }
        }
    }

    /// <summary>The transpose of <see cref="Interpolate"/>.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Integrate(double* plane, T* field, T* nodal)
    {
        T* values = stackalloc T[3 * Sheet], slopes = stackalloc T[3 * Sheet];
        for (var node = 0; node < 18; node++)
        {
            LaneVector<T, Three> value = default, across = default, slope = default;
            var point = field + node / 6 * PlanePoints * Field;
            var table = plane + node % 6 * 3;
            for (var q = 0; q < PlanePoints; q++, point += Field, table += 18)
            {
                T shape = table[0];
                value = value.Plus(shape, LaneVector<T, Three>.At(point, 0));
                slope = slope.Plus(shape, LaneVector<T, Three>.At(point, 3));
                across =
                    across.Plus(table[1], LaneVector<T, Three>.At(point, 1)).Plus(table[2], LaneVector<T, Three>.At(point, 2));
            }
            (value + across).Store(values, node);
            slope.Store(slopes, node);
        }
        ReadOnlySpan<double> a = LineShapes.Values, b = LineShapes.Slopes;
        for (var sheet = 0; sheet < 3; sheet++)
        {
            T a0 = a[sheet], a1 = a[3 + sheet], a2 = a[6 + sheet], b0 = b[sheet], b1 = b[3 + sheet], b2 = b[6 + sheet];
            for (var i = 0; i < Sheet; i++)
                nodal[sheet * Sheet + i] = Sum(a0, a1, a2, values + i) + Sum(b0, b1, b2, slopes + i);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void Combine(ReadOnlySpan<double> factors, T* sheets, T* sum)
    {
        T a = factors[0], b = factors[1], c = factors[2];
        for (var i = 0; i < Sheet; i++)
            sum[i] = Sum(a, b, c, sheets + i);
    }

    [MethodImpl(AggressiveInlining)]
    private static T Sum(T a, T b, T c, T* sheets) => T.Fma(a, sheets[0], T.Fma(b, sheets[Sheet], c * sheets[2 * Sheet]));
}
