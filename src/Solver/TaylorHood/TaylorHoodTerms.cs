using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.TaylorHood;

/// <summary>The Taylor–Hood terms by quadrature, with the geometry kept at each point.</summary>
[SkipLocalsInit]
internal sealed unsafe class TaylorHoodTerms<T, TDim> : CellTerms<T, TDim>
    where T : unmanaged, ILanes<T> where TDim : IDimension
{
    // A linear pressure leaves some divergence free, which loses added mass and lets convection feed on itself.
    // α h² (div v, div w) in the mass matrix and k U h (div v, div w) beside viscosity take it away.
    private const double Alpha = 15, GradDiv = 10;

    // The cell Péclet number below which viscosity damps what a quadratic cell cannot resolve, and SUPG is off.
    private const double LeastPeclet = 8;

    private readonly Quadrature rule = Quadrature.Degree5(TDim.Value);
    private readonly double viscosity;

    // For each point and node, the shape function and its derivatives; for each point, the barycentric coordinates.
    private readonly double[] shapes, lambdas;
    private readonly T[] atPoints, penalties;

    public TaylorHoodTerms(TaylorHoodSpace space, double viscosity, double speed) : base(space)
    {
        this.viscosity = viscosity;
        (atPoints, penalties) = (Allocate(Points * Stride), Allocate(2));
        (shapes, lambdas) = (new double[Points * Nodes * (D + 1)], new double[Points * (D + 1)]);
        var values = new double[Nodes];
        for (var q = 0; q < Points; q++)
        {
            rule.Point(q).CopyTo(lambdas.AsSpan(q * (D + 1)));
            for (var order = 0; order <= D; order++)
            {
                if (order == 0)
                    Simplex.Shapes(rule.Point(q), 2, values);
                else
                    Simplex.Derivatives(rule.Point(q), 2, order - 1, values);
                for (var k = 0; k < Nodes; k++)
                    shapes[(q * Nodes + k) * (D + 1) + order] = values[k];
            }
        }
        for (var i = 0; i < Batches * T.Width; i++)
        {
            var (batch, lane) = Math.DivRem(i, T.Width);
            var size = CellFrame.AtRest(space.Domain, CellOf(batch, lane)).PenaltyLength();
            ((double*)Pointer(penalties, 2 * batch))[lane] = Alpha * size * size;
            ((double*)Pointer(penalties, 2 * batch + 1))[lane] = GradDiv * speed * size;
        }
    }

    private static int D { [MethodImpl(AggressiveInlining)] get => TDim.Value; }

    private static int Nodes { [MethodImpl(AggressiveInlining)] get => TDim.Value == 2 ? 6 : 10; }

    private static int Points { [MethodImpl(AggressiveInlining)] get => TDim.Value == 2 ? 7 : 14; }

    // What is kept at a point, in units of lanes: the rows of J⁻¹, the relative velocity, the weight, SUPG's τ.
    private static int Weight { [MethodImpl(AggressiveInlining)] get => TDim.Value * (TDim.Value + 1); }

    private static int Stride { [MethodImpl(AggressiveInlining)] get => Weight + 2; }

    [MethodImpl(AggressiveOptimization)]
    public override int Move(ReadOnlySpan<double> points)
    {
        T* x = stackalloc T[MostSlots], jacobian = stackalloc T[12];
        var inverted = -1;
        fixed (double* table = shapes)
        {
            for (var batch = 0; batch < Batches; batch++)
            {
                GatherPoints(points, batch, x);
                for (var q = 0; q < Points; q++)
                {
                    var at = Pointer(atPoints, (batch * Points + q) * Stride);
                    Interpolate(table + q * Nodes * (D + 1), x, jacobian);
                    var determinant = LaneVector<T, TDim>.Adjugate(jacobian + D, at);
                    var inverse = 1 / determinant;
                    for (var i = 0; i < D * D; i++)
                        at[i] *= inverse;
                    at[Weight] = rule.Weight(q) / (D == 2 ? 2 : 6) * determinant;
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
        fixed (double* table = shapes)
        {
            for (var batch = 0; batch < Batches; batch++)
            {
                GatherVelocities(relative, batch, a);
                for (var q = 0; q < Points; q++)
                {
                    var at = Pointer(atPoints, (batch * Points + q) * Stride);
                    LaneVector<T, TDim> flow = default;
                    for (var k = 0; k < Nodes; k++)
                        flow = flow.Plus(table[(q * Nodes + k) * (D + 1)], LaneVector<T, TDim>.At(a, k));
                    flow.Store(at, D);
                    at[Weight + 1] = SupgTime(at, shift);
                }
            }
        }
    }

    [MethodImpl(AggressiveOptimization)]
    protected override void Kernel(in Weights weights, int batch, T* u, T* r)
    {
        // The value and the reference derivatives of the velocity at a point; later, what multiplies the test function's.
        T* local = stackalloc T[12], p = u + Nodes * D, continuity = r + Nodes * D;
        T mass = weights.Mass, nu = weights.Viscosity * viscosity, convection = weights.Convection, pressure = weights.Pressure;
        T penalty = T.Fma(weights.DivergencePenalty, penalties[2 * batch], weights.Viscosity * penalties[2 * batch + 1]);
        for (var i = 0; i < Nodes * D + D + 1; i++)
            r[i] = default;
        var at = Pointer(atPoints, batch * Points * Stride);
        fixed (double* table = shapes, barycentric = lambdas)
        {
            for (var q = 0; q < Points; q++, at += Stride)
            {
                var lambda = barycentric + q * (D + 1);
                Interpolate(table + q * Nodes * (D + 1), u, local);
                LaneVector<T, TDim> dx = Derivative(local, at, 0), dy = Derivative(local, at, 1);
                var dz = D == 3 ? Derivative(local, at, 2) : default;
                var divergence = D == 3 ? dx.X + dy.Y + dz.Z : dx.X + dy.Y;
                var flow = LaneVector<T, TDim>.At(at, D);
                var acceleration = (mass * LaneVector<T, TDim>.At(local, 0)).Plus(convection, Along(flow, dx, dy, dz));

                T weight = at[Weight], value = default, source = weight * pressure * divergence;
                for (var i = 0; i <= D; i++)
                {
                    value = T.Fma(lambda[i], p[i], value);
                    continuity[i] = T.Fma(-lambda[i], source, continuity[i]);
                }

                // From here dx, dy and dz are the fluxes of momentum along each axis.
                var normal = penalty * divergence - pressure * value;
                dx = nu * dx;
                dy = nu * dy;
                dz = nu * dz;
                dx.X += normal;
                dy.Y += normal;
                dz.Z += normal;
                if (weights.Supg)
                {
                    var residual = acceleration;
                    for (var axis = 0; axis < D; axis++)
                        residual = residual.Plus(pressure * (p[axis + 1] - p[0]), LaneVector<T, TDim>.At(at, axis));
                    residual = at[Weight + 1] * residual;
                    dx = dx.Plus(flow.X, residual);
                    dy = dy.Plus(flow.Y, residual);
                    dz = dz.Plus(flow.Z, residual);
                }
                (weight * acceleration).Store(local, 0);
                for (var axis = 0; axis < D; axis++)
                    Along(weight * LaneVector<T, TDim>.At(at, axis), dx, dy, dz).Store(local, axis + 1);
                Integrate(table + q * Nodes * (D + 1), local, r);
            }
        }
    }

    /// <summary>τ of SUPG.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T SupgTime(T* at, double shift)
    {
        LaneVector<T, TDim> flow = LaneVector<T, TDim>.At(at, D), last = default;
        T crossing = default, diffusing = default;
        for (var i = 0; i <= D; i++)
        {
            var gradient = i < D ? LaneVector<T, TDim>.At(at, i) : last;
            last += gradient;
            crossing = T.Fma(2, T.Abs(flow.Dot(gradient)), crossing);
            diffusing = T.Fma(LeastPeclet * viscosity, gradient.Dot(gradient), diffusing);
        }
        var scale = crossing * T.Sqrt(T.Fma(crossing, crossing, 2 * shift * shift));
        return T.IfPositive(crossing - diffusing, (crossing - diffusing) / scale, default);
    }

    [MethodImpl(AggressiveOptimization)]
    private static void Interpolate(double* table, T* nodal, T* local)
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
    private static void Integrate(double* table, T* local, T* nodal)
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

    /// <summary>Of the velocity along an axis of space.</summary>
    [MethodImpl(AggressiveInlining)]
    private static LaneVector<T, TDim> Derivative(T* local, T* inverse, int axis)
    {
        var sum = (inverse[axis] * LaneVector<T, TDim>.At(local, 1)).Plus(inverse[D + axis], LaneVector<T, TDim>.At(local, 2));
        return D == 3 ? sum.Plus(inverse[2 * D + axis], LaneVector<T, TDim>.At(local, 3)) : sum;
    }

    [MethodImpl(AggressiveInlining)]
    private static LaneVector<T, TDim> Along(
        LaneVector<T, TDim> direction, LaneVector<T, TDim> dx, LaneVector<T, TDim> dy, LaneVector<T, TDim> dz)
    {
        var sum = (direction.X * dx).Plus(direction.Y, dy);
        return D == 3 ? sum.Plus(direction.Z, dz) : sum;
    }
}
