using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.TaylorHood;

/// <summary>
/// The derivative of <see cref="PointTerms{T, TDim}"/> with respect to the velocity that convects, at a steady state (V, P). That
/// velocity is in the convection itself, in SUPG's test functions, and in their τ.
/// </summary>
internal static unsafe class NewtonTerms<T, TDim> where T : unmanaged, ILanes<T> where TDim : IDimension
{
    // τ is differenced over this share of the speed, which may be zero.
    private const double Interval = 1e-6, Least = 1e-100;

    /// <summary>What is kept at a point: V's derivatives along the element's axes, V·∇V + ∇P, and τ's gradient in V.</summary>
    public static int Stride { [MethodImpl(AggressiveInlining)] get => D * (D + 2); }

    private static int D { [MethodImpl(AggressiveInlining)] get => TDim.Value; }

    /// <param name="at">What <see cref="PointTerms{T, TDim}"/> keeps at the point.</param>
    /// <param name="flow">The velocity that convects.</param>
    /// <param name="p">P's derivatives along the element's axes.</param>
    [MethodImpl(AggressiveOptimization)]
    public static void Keep(T* at, LaneVector<T, TDim> flow, T* velocity, T* p, T viscosity, double shift, T* kept)
    {
        var (step, residual) = (T.Fma(Interval, T.Sqrt(flow.Dot(flow)), Least), default(LaneVector<T, TDim>));
        for (var i = 0; i < D; i++)
        {
            LaneVector<T, TDim> slope = LaneVector<T, TDim>.At(velocity, i + 1), axis = default;
            slope.Store(kept, i);
            residual = residual.Plus(flow.Dot(LaneVector<T, TDim>.At(at, i)), slope).Plus(p[i], LaneVector<T, TDim>.At(at, i));
            (&axis.X)[i] = step;
            kept[D * (D + 1) + i] = (Tau(flow + axis, at, viscosity, shift) - Tau(flow.Plus(-1, axis), at, viscosity, shift))
                / (2 * step);
        }
        residual.Store(kept, D);
        Tau(flow, at, viscosity, shift);
    }

    /// <summary>Makes a velocity the one that convects at the point, and gives τ.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Tau(LaneVector<T, TDim> flow, T* at, T viscosity, double shift)
    {
        PointTerms<T, TDim>.Convect(flow, at, D, viscosity, shift);
        return at[PointTerms<T, TDim>.Weight + 1];
    }

    /// <summary>Adds to what multiplies the test function, for a change of the velocity that convects.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void Add(T* at, T* kept, LaneVector<T, TDim> change, T* local)
    {
        T weight = at[PointTerms<T, TDim>.Weight], tau = at[PointTerms<T, TDim>.Weight + 1];
        LaneVector<T, TDim> convected = default, residual = LaneVector<T, TDim>.At(kept, D);
        change = weight * change;
        for (var i = 0; i < D; i++)
            convected = convected.Plus(change.Dot(LaneVector<T, TDim>.At(at, i)), LaneVector<T, TDim>.At(kept, i));
        (LaneVector<T, TDim>.At(local, 0) + convected).Store(local, 0);
        var alongFlow = (tau * convected).Plus(change.Dot(LaneVector<T, TDim>.At(kept, D + 1)), residual);
        for (var i = 0; i < D; i++)
        {
            LaneVector<T, TDim>.At(local, i + 1).Plus(at[D * D + i], alongFlow)
                .Plus(tau * change.Dot(LaneVector<T, TDim>.At(at, i)), residual).Store(local, i + 1);
        }
    }
}
