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
    private readonly T convection = weights.Convection, pressure = weights.Pressure;
    private readonly bool supg = weights.Supg;

    /// <summary>What is kept at a point, in units of lanes: the rows of J⁻¹, the relative velocity, the weight, SUPG's τ.</summary>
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

    /// <summary>Keeps the convecting velocity at a point, and τ of SUPG.</summary>
    /// <param name="simplex">How many of the element's axes span a simplex. Any other spans a line.</param>
    [MethodImpl(AggressiveOptimization)]
    public static void Convect(LaneVector<T, TDim> flow, T* at, int simplex, double viscosity, double shift)
    {
        LaneVector<T, TDim> last = default;
        T crossing = default, diffusing = default;
        for (var i = 0; i <= D; i++)
        {
            // The gradients of the barycentric coordinates. A line's two are opposite.
            var gradient = i < D ? LaneVector<T, TDim>.At(at, i) : last;
            var count = i < simplex || i == D ? 1.0 : 2.0;
            last = i < simplex ? last + gradient : last;
            crossing = T.Fma(2 * count, T.Abs(flow.Dot(gradient)), crossing);
            diffusing = T.Fma(LeastPeclet * viscosity * count, gradient.Dot(gradient), diffusing);
        }
        var scale = crossing * T.Sqrt(T.Fma(crossing, crossing, 2 * shift * shift));
        flow.Store(at, D);
        at[Weight + 1] = T.IfPositive(crossing - diffusing, (crossing - diffusing) / scale, default);
    }

    /// <summary>Turns the velocity into what multiplies the test function. Gives the divergence, times the point's weight.</summary>
    /// <param name="p">The pressure, and its derivatives along the element's axes.</param>
    /// <param name="penalty">The factor of (div v, div w).</param>
    [MethodImpl(AggressiveInlining)]
    public T Apply(T* at, T* local, T* p, T penalty)
    {
        LaneVector<T, TDim> dx = Derivative(local, at, 0), dy = Derivative(local, at, 1);
        var dz = D == 3 ? Derivative(local, at, 2) : default;
        var divergence = D == 3 ? dx.X + dy.Y + dz.Z : dx.X + dy.Y;
        var flow = LaneVector<T, TDim>.At(at, D);
        var acceleration = (mass * LaneVector<T, TDim>.At(local, 0)).Plus(convection, Along(flow, dx, dy, dz));

        // From here dx, dy and dz are the fluxes of momentum along each axis.
        var normal = penalty * divergence - pressure * p[0];
        dx = nu * dx;
        dy = nu * dy;
        dz = nu * dz;
        dx.X += normal;
        dy.Y += normal;
        dz.Z += normal;
        if (supg)
        {
            var residual = acceleration;
            for (var axis = 0; axis < D; axis++)
                residual = residual.Plus(pressure * p[axis + 1], LaneVector<T, TDim>.At(at, axis));
            residual = at[Weight + 1] * residual;
            dx = dx.Plus(flow.X, residual);
            dy = dy.Plus(flow.Y, residual);
            dz = dz.Plus(flow.Z, residual);
        }
        var weight = at[Weight];
        (weight * acceleration).Store(local, 0);
        for (var axis = 0; axis < D; axis++)
            Along(weight * LaneVector<T, TDim>.At(at, axis), dx, dy, dz).Store(local, axis + 1);
        return weight * divergence;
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
