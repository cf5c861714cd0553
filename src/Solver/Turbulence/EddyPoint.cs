using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.Turbulence;

/// <summary>
/// What the model adds at a point of quadrature, frozen at a state: the eddies' stress, and the equation of ν̃ with SUPG
/// stabilisation. Vectors here are along x, y and z.
/// </summary>
internal unsafe struct EddyPoint<T, TDim> where T : unmanaged, ILanes<T> where TDim : IDimension
{
    // In τ, as for linear elements in one dimension.
    private const double Diffusing = 6;

    /// <summary>The state: the velocity that convects, ∇ν̃ and the vorticity's direction, ν̃ and its magnitude.</summary>
    public LaneVector<T, TDim> Flow, Slope;
    public T AxisX, AxisY, AxisZ, Eddies, Vorticity, Distance;

    /// <summary>ν_t, μ/σ and q of <see cref="SpalartAllmaras"/>.</summary>
    public T Viscosity, Diffusivity, Growth;

    /// <summary>Their derivatives in ν̃; that of q in the vorticity; and that of the momentum's τ in ν̃.</summary>
    public T OfViscosity, OfDiffusivity, OfGrowth, OfVorticity, OfTau;

    /// <summary>τ of ν̃; its derivatives in ν̃ and in the velocity; and the rate of a pseudo-time step.</summary>
    public T Tau, TauOfEddies, Rate;
    public LaneVector<T, TDim> TauOfFlow;

    private static int D { [MethodImpl(AggressiveInlining)] get => TDim.Value; }

    /// <summary>The gradient of a component of a velocity, from its derivatives along the element's axes.</summary>
    [MethodImpl(AggressiveInlining)]
    public static LaneVector<T, TDim> Gradient(T* at, T* slopes, int component)
    {
        var sum = (slopes[component] * Row(at, 0)).Plus(slopes[D + component], Row(at, 1));
        return D == 3 ? sum.Plus(slopes[2 * D + component], Row(at, 2)) : sum;
    }

    /// <summary>Likewise of a linear function, from its values at the vertices.</summary>
    [MethodImpl(AggressiveInlining)]
    public static LaneVector<T, TDim> Gradient(T* at, T* vertices)
    {
        var sum = ((vertices[1] - vertices[0]) * Row(at, 0)).Plus(vertices[2] - vertices[0], Row(at, 1));
        return D == 3 ? sum.Plus(vertices[3] - vertices[0], Row(at, 2)) : sum;
    }

    /// <summary>Takes the state, but for the model's coefficients.</summary>
    /// <param name="slopes">The velocity's derivatives along the element's axes.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Take(T* at, LaneVector<T, TDim> flow, T* slopes, T eddies, T* vertices)
    {
        LaneVector<T, TDim> u = Gradient(at, slopes, 0), v = Gradient(at, slopes, 1);
        var w = D == 3 ? Gradient(at, slopes, 2) : default;
        T x = w.Y - v.Z, y = u.Z - w.X, z = v.X - u.Y;
        (Flow, Slope, Eddies, Vorticity) = (flow, Gradient(at, vertices), eddies, T.Sqrt(x * x + y * y + z * z));
        var inverse = T.IfPositive(Vorticity, 1 / Vorticity, default);
        (AxisX, AxisY, AxisZ) = (inverse * x, inverse * y, inverse * z);
    }

    /// <summary>Finds τ and the rate, once the coefficients and their derivatives are known.</summary>
    /// <param name="least">The rate where nothing flows.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Stabilise(T* at, double shift, double least)
    {
        LaneVector<T, TDim> last = default, pull = default;
        T crossing = default, size = default;
        for (var i = 0; i <= D; i++)
        {
            var gradient = i < D ? Row(at, i) : last;
            var rate = Flow.Dot(gradient);
            (last, pull) = (last + gradient, pull.Plus(2 * rate, gradient));
            (crossing, size) = (T.Fma(2 * rate, rate, crossing), size + gradient.Dot(gradient));
        }
        var diffusing = Diffusing * size * Diffusivity;
        Tau = 1 / T.Sqrt(crossing + diffusing * diffusing + 2 * shift * shift);
        var cube = -1 * Tau * Tau * Tau;
        (TauOfFlow, TauOfEddies) = (cube * pull, cube * diffusing * Diffusing * size * OfDiffusivity);
        Rate = T.Sqrt(crossing) + least;
    }

    /// <summary>Adds the eddies' stress to what multiplies the velocity's test function.</summary>
    /// <param name="slopes">A velocity's derivatives along the element's axes.</param>
    [MethodImpl(AggressiveOptimization)]
    public static void AddStress(T* at, T* slopes, T viscosity, T* local)
    {
        LaneVector<T, TDim> u = Gradient(at, slopes, 0), v = Gradient(at, slopes, 1);
        var w = D == 3 ? Gradient(at, slopes, 2) : default;
        for (var i = 0; i < D; i++)
        {
            var row = viscosity * Row(at, i);
            var sum = LaneVector<T, TDim>.At(local, i + 1).Plus(row.X, u).Plus(row.Y, v);
            var own = new LaneVector<T, TDim> { X = u.Dot(row), Y = v.Dot(row), Z = w.Dot(row) };
            ((D == 3 ? sum.Plus(row.Z, w) : sum) + own).Store(local, i + 1);
        }
    }

    /// <summary>
    /// The equation of ν̃ for a change of it and of the velocity: what multiplies a test function, and its gradient.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    public readonly (T Value, LaneVector<T, TDim> Flux) Equation(
        in Weights weights, T* at, T* velocity, T eddies, LaneVector<T, TDim> slope)
    {
        // A linear ν̃ has ∇·(μ∇ν̃) = |∇ν̃|², so SUPG's residual is whole.
        const double Cross = SpalartAllmaras.Cb2 / SpalartAllmaras.Sigma, Whole = 1 / SpalartAllmaras.Sigma;
        var along = Slope.Dot(slope);
        var value = weights.Mass * eddies + weights.Convection * (Flow.Dot(slope) - Growth * eddies - Cross * along);
        var upwind = Tau * (value - weights.Convection * Whole * along);
        var flux = weights.Viscosity * Diffusivity * slope;
        if (weights.Newton != 0)
        {
            LaneVector<T, TDim> u = Gradient(at, velocity + D, 0), v = Gradient(at, velocity + D, 1);
            var change = LaneVector<T, TDim>.At(velocity, 0);
            var w = D == 3 ? Gradient(at, velocity + D, 2) : default;
            var turning = AxisX * (w.Y - v.Z) + AxisY * (u.Z - w.X) + AxisZ * (v.X - u.Y);
            var own = weights.Newton * (change.Dot(Slope) - (OfGrowth * eddies + OfVorticity * turning) * Eddies - Cross * along);
            var residual = weights.Newton * (Flow.Dot(Slope) - Growth * Eddies - (Cross + Whole) * Slope.Dot(Slope));
            upwind += Tau * (own - weights.Newton * Whole * along) + residual * (TauOfEddies * eddies + TauOfFlow.Dot(change));
            (value, flux) = (value + own, flux.Plus(weights.Newton * OfDiffusivity * eddies, Slope).Plus(Tau * residual, change));
        }

        // A pseudo-time step must also be short beside the time in which ν̃ grows.
        var pseudo = weights.PseudoMass * (Rate + T.Max(Growth, default)) * eddies;
        return (value + pseudo, weights.Supg ? flux.Plus(upwind, Flow) : flux);
    }

    [MethodImpl(AggressiveInlining)]
    private static LaneVector<T, TDim> Row(T* at, int axis) => LaneVector<T, TDim>.At(at, axis);
}
