using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.Elements;

// MUSCL convection. The matrix has its first-order part; the limited slopes act on the expected velocity, in the load.
internal sealed unsafe partial class FveOperator<T, TDim>
{
    // For each cell, ghosts too, the gradient of each component of the velocity.
    private readonly double[] gradients;
    private readonly GhostExchange exchange;

    [MethodImpl(AggressiveOptimization)]
    public override void Convect(ReadOnlySpan<double> velocity, ReadOnlySpan<double> relative, double inertia, Span<double> load)
    {
        FindGradients(velocity);
        T* areas = stackalloc T[12], a = stackalloc T[12], corners = stackalloc T[12], slopes = stackalloc T[36], r = stackalloc T[12];
        for (var batch = 0; batch < Batches; batch++)
        {
            Corners(Areas(batch, areas), areas, corners);
            GatherVelocities(relative, batch, a);
            LimitedSlopes(batch, slopes);
            Fluxes(areas, corners, a, slopes, Pointer(fluxes, batch * Pairs), r);
            ScatterVelocities(r, batch, load);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    internal static T Limit(Limiter limiter, T a, T b)
    {
        var product = a * b;
        var slope = limiter switch
        {
            Limiter.Minmod => T.IfPositive(T.Abs(a) - T.Abs(b), b, a),
            Limiter.VanLeer => (product + product) / (a + b),
            _ => product * (a + b) / T.Fma(a, a, b * b),
        };
        return T.IfPositive(product, slope, default);
    }

    [MethodImpl(AggressiveOptimization)]
    private void FindGradients(ReadOnlySpan<double> velocity)
    {
        T* areas = stackalloc T[12], u = stackalloc T[12], local = stackalloc T[9];
        for (var batch = 0; batch < Batches; batch++)
        {
            var inverse = 1 / Areas(batch, areas);
            GatherVelocities(velocity, batch, u);
            for (var component = 0; component < D; component++)
            {
                Trio<T, TDim> sum = default;
                for (var k = 0; k <= D; k++)
                    sum = sum.Plus(u[k * D + component], Trio<T, TDim>.At(areas, k));
                (inverse * sum).Store(local, component);
            }
            for (var lane = 0; lane < T.Width; lane++)
            {
                var to = gradients.AsSpan(CellOf(batch, lane) * D * D, D * D);
                for (var i = 0; i < to.Length; i++)
                    to[i] = ((double*)(local + i))[lane];
            }
        }
        exchange.Update(gradients);
    }

    /// <summary>The gradient at each face, from those of its two cells.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void LimitedSlopes(int batch, T* slopes)
    {
        var own = stackalloc T[9];
        for (var lane = 0; lane < T.Width; lane++)
        {
            var cell = CellOf(batch, lane);
            for (var side = -1; side <= D; side++)
            {
                var from = gradients.AsSpan((side < 0 ? cell : fve.Halo.Across(cell, side)) * D * D, D * D);
                var to = (double*)(side < 0 ? own : slopes + side * D * D) + lane;
                for (var i = 0; i < from.Length; i++)
                    to[i * T.Width] = from[i];
            }
        }
        for (var i = 0; i < (D + 1) * D * D; i++)
            slopes[i] = Limit(fve.Limiter, own[i % (D * D)], slopes[i]);
    }

    /// <summary>The vertices as seen from the centroid, which the area vectors and the volume determine.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Corners(T volume, T* areas, T* corners)
    {
        var scale = -D * volume / Trio<T, TDim>.Adjugate(areas + D, corners + D);
        Trio<T, TDim> first = default;
        for (var k = 1; k <= D; k++)
            first = first.Plus(-1.0 / (D + 1) * scale, Trio<T, TDim>.At(corners, k));
        first.Store(corners, 0);
        for (var k = 1; k <= D; k++)
            first.Plus(scale, Trio<T, TDim>.At(corners, k)).Store(corners, k);
    }

    /// <summary>
    /// The wall between faces i and j joins the centroid to the vertices that they share. The flux of a linear function
    /// through it is integrated exactly, which in the plane is Simpson's rule.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Fluxes(T* areas, T* corners, T* a, T* slopes, T* flux, T* r)
    {
        Trio<T, TDim> total = default;
        for (var k = 0; k <= D; k++)
        {
            total += Trio<T, TDim>.At(a, k);
            default(Trio<T, TDim>).Store(r, k);
        }
        for (var i = 0; i < D; i++)
        {
            for (var j = i + 1; j <= D; j++)
            {
                var normal = 1.0 / (D + 1) * (Trio<T, TDim>.At(areas, j) - Trio<T, TDim>.At(areas, i));
                T all = normal.Dot(total), sum = 1.0 / (D + 1) * all;
                Trio<T, TDim> moment = default, span = default;
                for (var k = 0; k <= D; k++)
                {
                    if (k == i || k == j)
                        continue;
                    var atVertex = T.Fma(-D, normal.Dot(Trio<T, TDim>.At(a, k)), all);
                    sum += atVertex;
                    moment = moment.Plus(atVertex, Trio<T, TDim>.At(corners, k));
                    span += Trio<T, TDim>.At(corners, k);
                }
                var outflow = *flux++ = 1.0 / D * sum;
                moment = 1.0 / (D * (D + 1)) * moment.Plus(sum, span);

                // The centre of a face is at −1/d of the opposite vertex.
                var fromI = moment.Plus(1.0 / D * outflow, Trio<T, TDim>.At(corners, i));
                var fromJ = moment.Plus(1.0 / D * outflow, Trio<T, TDim>.At(corners, j));
                for (var c = 0; c < D; c++)
                {
                    var carried = T.IfPositive(outflow, fromI.Dot(Trio<T, TDim>.At(slopes, i * D + c)), fromJ.Dot(Trio<T, TDim>.At(slopes, j * D + c)));
                    r[i * D + c] += carried;
                    r[j * D + c] -= carried;
                }
            }
        }
    }
}
