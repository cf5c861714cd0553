using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.TaylorHood;

/// <summary>
/// The Taylor–Hood terms at a point of quadrature, for an element of any shape. A vector field there is its value, and then its
/// derivatives along the element's own axes.
/// </summary>
internal readonly unsafe struct PointTerms<T, TDim>(in Weights weights, double viscosity)
    where T : unmanaged, ILanes<T> where TDim : IDimension
{
    // A linear pressure leaves some divergence free, which loses added mass and lets convection feed on itself.
    // α h² (div v, div w) in the mass matrix and k U h (div v, div w) beside viscosity take it away.
    private const double Alpha = 15, GradDiv = 10;

    // The cell Péclet number below which viscosity damps what a quadratic cell cannot resolve, and SUPG is off.
    private const double LeastPeclet = 8;

    private readonly T mass = weights.Mass, nu = weights.Viscosity * viscosity;
    private readonly T convection = weights.Convection, pressure = weights.Pressure, supg = weights.Supg ? 1 : 0;

    /// <summary>
    /// What is kept at a point, in units of lanes: the rows of J⁻¹, the relative velocity, the weight, SUPG's τ.
    /// </summary>
    public static int Stride { [MethodImpl(AggressiveInlining)] get => Weight + 2; }

    public static int Weight { [MethodImpl(AggressiveInlining)] get => D * (D + 1); }

    private static int D { [MethodImpl(AggressiveInlining)] get => TDim.Value; }

    /// <summary>The factors of (div v, div w) in the mass matrix and beside viscosity.</summary>
    /// <param name="size">See <see cref="CellFrame.PenaltyLength()"/>.</param>
    public static (double InMass, double InViscosity) Penalties(double size, double speed) =>
        (Alpha * size * size, GradDiv * speed * size);

    /// <summary>Keeps the geometry at a point, from the field of positions. Gives the Jacobian's determinant.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T Place(T* position, double weight, T* at)
    {
        var determinant = LaneVector<T, TDim>.Adjugate(position + D, at);
        var inverse = 1 / determinant;
        for (var i = 0; i < D * D; i++)
            at[i] *= inverse;
        at[Weight] = weight * determinant;
        return determinant;
    }

    /// <summary>Keeps the convecting velocity at a point, along the element's axes, and τ of SUPG.</summary>
    /// <param name="simplex">How many of those axes span a simplex. Any other spans a line.</param>
    [MethodImpl(AggressiveOptimization)]
    public static void Convect(LaneVector<T, TDim> flow, T* at, int simplex, T viscosity, double shift)
    {
        LaneVector<T, TDim> last = default;
        T crossing = default, diffusing = default;
        for (var i = 0; i <= D; i++)
        {
            // The gradients of the barycentric coordinates. A line's two are opposite.
            var gradient = i < D ? LaneVector<T, TDim>.At(at, i) : last;
            var (rate, count) = (flow.Dot(gradient), i < simplex || i == D ? 1.0 : 2.0);
            last = i < simplex ? last + gradient : last;
            crossing = T.Fma(2 * count, T.Abs(rate), crossing);
            diffusing = T.Fma(LeastPeclet * count * viscosity, gradient.Dot(gradient), diffusing);
            if (i < D)
                at[D * D + i] = rate;
        }
        var scale = crossing * T.Sqrt(T.Fma(crossing, crossing, 2 * shift * shift));
        at[Weight + 1] = T.IfPositive(crossing - diffusing, (crossing - diffusing) / scale, default);
    }

    /// <summary>
    /// Turns the velocity into what multiplies the test function. Gives the divergence, times the point's weight.
    /// </summary>
    /// <param name="p">The pressure, and its derivatives along the element's axes.</param>
    /// <param name="penalty">The factor of (div v, div w).</param>
    /// <remarks>It goes by single components, since whole tensors would not fit the processor's registers.</remarks>
    [MethodImpl(AggressiveOptimization)]
    public T Apply(T* at, T* local, T* p, T penalty)
    {
        T weight = at[Weight], divergence = default, viscous = weight * nu, upwind = weight * supg * at[Weight + 1];
        for (var i = 0; i < D * D; i++)
            divergence = T.Fma(at[i], local[D + i], divergence);
        var normal = weight * (penalty * divergence - pressure * p[0]);
        T* first = at, second = at + D, third = at + 2 * D, flow = at + D * D;
        T g11 = viscous * Dot(first, first), g12 = viscous * Dot(first, second), g22 = viscous * Dot(second, second);
        T g13 = default, g23 = default, g33 = default;
        if (D == 3)
            (g13, g23, g33) = (viscous * Dot(first, third), viscous * Dot(second, third), viscous * Dot(third, third));
        for (var v = local; v < local + D; v++, at++)
        {
            T d1 = v[D], d2 = v[2 * D], d3 = D == 3 ? v[3 * D] : default;
            var acceleration = T.Fma(convection, Dot(flow, v + D, D), mass * v[0]);
            var residual = upwind * T.Fma(pressure, Dot(p + 1, at, D), acceleration);
            v[0] = weight * acceleration;
            v[D] = T.Fma(residual, flow[0], T.Fma(normal, at[0], Sum(g11, d1, g12, d2, g13, d3)));
            v[2 * D] = T.Fma(residual, flow[1], T.Fma(normal, at[D], Sum(g12, d1, g22, d2, g23, d3)));
            if (D == 3)
                v[3 * D] = T.Fma(residual, flow[2], T.Fma(normal, at[2 * D], Sum(g13, d1, g23, d2, g33, d3)));
        }
        return weight * divergence;
    }

    [MethodImpl(AggressiveInlining)]
    private static T Dot(T* a, T* b, int stride = 1) =>
        T.Fma(a[0], b[0], D == 3 ? T.Fma(a[1], b[stride], a[2] * b[2 * stride]) : a[1] * b[stride]);

    [MethodImpl(AggressiveInlining)]
    private static T Sum(T a1, T b1, T a2, T b2, T a3, T b3) => T.Fma(a1, b1, D == 3 ? T.Fma(a2, b2, a3 * b3) : a2 * b2);
}
