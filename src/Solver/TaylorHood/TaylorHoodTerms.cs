using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.TaylorHood;

/// <summary>The Taylor–Hood terms on simplices by quadrature, with the geometry kept at each point.</summary>
[SkipLocalsInit]
internal unsafe class TaylorHoodTerms<T, TDim> : CellTerms<T, TDim>
    where T : unmanaged, ILanes<T> where TDim : IDimension
{
    private readonly double viscosity;
    private readonly T[] atPoints, penalties;
    private T[] linearised = [];

    public TaylorHoodTerms(TaylorHoodSpace space, double viscosity, double speed) : base(space, space.Cells)
    {
        this.viscosity = viscosity;
        (atPoints, penalties) = (Allocate(Points * PointTerms<T, TDim>.Stride), Allocate(2));
        for (var i = 0; i < Batches * T.Width; i++)
        {
            var (batch, lane) = Math.DivRem(i, T.Width);
            var own = (double*)Pointer(penalties, 2 * batch) + lane;
            var size = space.PenaltyLength(CellFrame.AtRest(space.Domain, CellOf(batch, lane)));
            (own[0], own[T.Width]) = PointTerms<T, TDim>.Penalties(size, speed);
        }
    }

    protected ShapeTable Table { get; } = new(TDim.Value);

    protected static int D { [MethodImpl(AggressiveInlining)] get => TDim.Value; }

    protected static int Nodes { [MethodImpl(AggressiveInlining)] get => TDim.Value == 2 ? 6 : 10; }

    protected static int Points { [MethodImpl(AggressiveInlining)] get => TDim.Value == 2 ? 7 : 14; }

    [MethodImpl(AggressiveOptimization)]
    public override int Move(ReadOnlySpan<double> points)
    {
        T* x = stackalloc T[MostSlots], position = stackalloc T[12];
        var inverted = -1;
        fixed (double* table = Table.Shapes)
        {
            for (var batch = 0; batch < Batches; batch++)
            {
                GatherPoints(points, batch, x);
                for (var q = 0; q < Points; q++)
                {
                    Interpolate(table + q * Nodes * (D + 1), x, position);
                    var determinant = PointTerms<T, TDim>.Place(position, Table.Weights[q], At(batch, q));
                    inverted = FirstNotPositive(determinant, batch, inverted);
                }
            }
        }
        return inverted;
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Convect(ReadOnlySpan<double> velocity, ReadOnlySpan<double> relative, double shift, Span<double> load)
    {
        var a = stackalloc T[MostSlots];
        for (var batch = 0; batch < Batches; batch++)
        {
            GatherVelocities(relative, batch, a);
            for (var q = 0; q < Points; q++)
                PointTerms<T, TDim>.Convect(ValueAt(q, a), At(batch, q), D, Viscosity(batch, q), shift);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Differentiate(
        ReadOnlySpan<double> points, ReadOnlySpan<double> state, ReadOnlySpan<double> relative, double shift)
    {
        T* u = stackalloc T[MostSlots], a = stackalloc T[MostSlots], local = stackalloc T[12], p = u + Nodes * D;
        if (linearised.Length == 0)
            linearised = Allocate(Points * NewtonTerms<T, TDim>.Stride);
        fixed (double* table = Table.Shapes)
        {
            for (var batch = 0; batch < Batches; batch++)
            {
                GatherAll(state, batch, u);
                GatherVelocities(relative, batch, a);
                for (var axis = 1; axis <= D; axis++)
                    p[axis] -= p[0];
                for (var q = 0; q < Points; q++)
                {
                    Interpolate(table + q * Nodes * (D + 1), u, local);
                    NewtonTerms<T, TDim>.Keep(
                        At(batch, q), ValueAt(q, a), local, p + 1, Viscosity(batch, q), shift, Linearised(batch, q));
                }
            }
        }
    }

    /// <summary>That which decides where SUPG is needed.</summary>
    protected virtual T Viscosity(int batch, int point) => viscosity;

    /// <summary>Adds what else acts at a point, once the laminar terms have taken the place of the velocity.</summary>
    /// <param name="given">The velocity and its derivatives, as they were.</param>
    /// <param name="scalars">The cell's values beyond its pressures.</param>
    /// <param name="rows">Likewise, of the product.</param>
    protected virtual void AddMore(in Weights weights, int batch, int point, T* given, T* local, T* scalars, T* rows)
    {
    }

    [MethodImpl(AggressiveInlining)]
    protected LaneVector<T, TDim> ValueAt(int point, T* nodal)
    {
        LaneVector<T, TDim> value = default;
        for (var k = 0; k < Nodes; k++)
            value = value.Plus(Table.Shapes[(point * Nodes + k) * (D + 1)], LaneVector<T, TDim>.At(nodal, k));
        return value;
    }

    [MethodImpl(AggressiveOptimization)]
    protected override void Kernel(in Weights weights, int batch, T* u, T* r)
    {
        T* local = stackalloc T[12], given = stackalloc T[12], pressure = stackalloc T[4];
        T* p = u + Nodes * D, continuity = r + Nodes * D;
        var terms = new PointTerms<T, TDim>(weights, viscosity);
        T penalty = T.Fma(weights.DivergencePenalty, penalties[2 * batch], weights.Viscosity * penalties[2 * batch + 1]);
        var (slots, hasMore) = (Elements.Slots, Elements.Pressures > D + 1);
        for (var i = 0; i < slots; i++)
            r[i] = default;
        for (var axis = 1; axis <= D; axis++)
            pressure[axis] = p[axis] - p[0];
        var at = At(batch, 0);
        fixed (double* table = Table.Shapes, barycentric = Table.Lambdas)
        {
            for (var q = 0; q < Points; q++, at += PointTerms<T, TDim>.Stride)
            {
                var lambda = barycentric + q * (D + 1);
                var value = p[0];
                for (var i = 1; i <= D; i++)
                    value = T.Fma(lambda[i], pressure[i], value);
                pressure[0] = value;
                Interpolate(table + q * Nodes * (D + 1), u, local);
                var velocity = LaneVector<T, TDim>.At(local, 0);
                for (var i = 0; hasMore && i < D * (D + 1); i++)
                    given[i] = local[i];
                var source = -weights.Pressure * terms.Apply(at, local, pressure, penalty);
                if (weights.Newton != 0)
                    NewtonTerms<T, TDim>.Add(at, Linearised(batch, q), weights.Newton * velocity, local);
                if (hasMore)
                    AddMore(weights, batch, q, given, local, p + D + 1, continuity + D + 1);
                for (var i = 0; i <= D; i++)
                    continuity[i] = T.Fma(lambda[i], source, continuity[i]);
                Integrate(table + q * Nodes * (D + 1), local, r);
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    protected T* At(int batch, int point) => Pointer(atPoints, (batch * Points + point) * PointTerms<T, TDim>.Stride);

    [MethodImpl(AggressiveInlining)]
    protected T* Linearised(int batch, int point) => Pointer(linearised, (batch * Points + point) * NewtonTerms<T, TDim>.Stride);

    [MethodImpl(AggressiveOptimization)]
    protected static void Interpolate(double* table, T* nodal, T* local)
    {
        LaneVector<T, TDim> value = default, first = default, second = default, third = default;
        for (var k = 0; k < Nodes; k++, table += D + 1)
        {
            var node = LaneVector<T, TDim>.At(nodal, k);
            value = value.Plus(table[0], node);
            first = first.Plus(table[1], node);
            second = second.Plus(table[2], node);
            if (D == 3)
                third = third.Plus(table[3], node);
        }
        value.Store(local, 0);
        first.Store(local, 1);
        second.Store(local, 2);
        if (D == 3)
            third.Store(local, 3);
    }

    /// <summary>The transpose of <see cref="Interpolate"/>, added.</summary>
    [MethodImpl(AggressiveOptimization)]
    protected static void Integrate(double* table, T* local, T* nodal)
    {
        LaneVector<T, TDim> value = LaneVector<T, TDim>.At(local, 0), first = LaneVector<T, TDim>.At(local, 1);
        var second = LaneVector<T, TDim>.At(local, 2);
        var third = D == 3 ? LaneVector<T, TDim>.At(local, 3) : default;
        for (var k = 0; k < Nodes; k++, table += D + 1)
        {
            var sum = LaneVector<T, TDim>.At(nodal, k).Plus(table[0], value).Plus(table[1], first).Plus(table[2], second);
            (D == 3 ? sum.Plus(table[3], third) : sum).Store(nodal, k);
        }
    }
}
