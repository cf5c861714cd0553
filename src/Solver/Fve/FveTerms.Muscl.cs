using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.Fve;

// MUSCL convection. The limited slopes come from a known velocity. As much of each as is a share of the cell's own slope
// goes into the matrix, which keeps long steps stable; the little that is left goes into the load.
internal sealed unsafe partial class FveTerms<T, TDim>
{
    // For each cell, ghosts too, the gradient of each component of the velocity.
    private readonly double[] gradients;
    private readonly GhostExchange exchange;

    [MethodImpl(AggressiveOptimization)]
    public override void Convect(ReadOnlySpan<double> velocity, ReadOnlySpan<double> relative, double shift, Span<double> load)
    {
        FindGradients(velocity);
        T* areas = stackalloc T[12], a = stackalloc T[12], corners = stackalloc T[12], r = stackalloc T[12];
        T* slopes = stackalloc T[45], matrix = stackalloc T[16];
        for (var batch = 0; batch < Batches; batch++)
        {
            var volume = Areas(batch, areas);
            Corners(volume, areas, corners);
            GatherVelocities(relative, batch, a);
            LimitedSlopes(batch, slopes);
            Fluxes(1 / volume, areas, corners, a, slopes, matrix, r);
            var flux = Pointer(fluxes, batch * 2 * Pairs);
            for (var i = 0; i < D; i++)
            {
                for (var j = i + 1; j <= D; j++, flux += 2)
                    (flux[0], flux[1]) = (matrix[i * (D + 1) + j], matrix[j * (D + 1) + i]);
            }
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
                LaneVector<T, TDim> sum = default;
                for (var k = 0; k <= D; k++)
                    sum = sum.Plus(u[k * D + component], LaneVector<T, TDim>.At(areas, k));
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

    /// <summary>The gradient at each face, from those of its two cells; then the cell's own.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void LimitedSlopes(int batch, T* slopes)
    {
        var own = slopes + (D + 1) * D * D;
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
        var scale = -D * volume / LaneVector<T, TDim>.Adjugate(areas + D, corners + D);
        LaneVector<T, TDim> first = default;
        for (var k = 1; k <= D; k++)
            first = first.Plus(-1.0 / (D + 1) * scale, LaneVector<T, TDim>.At(corners, k));
        first.Store(corners, 0);
        for (var k = 1; k <= D; k++)
            first.Plus(scale, LaneVector<T, TDim>.At(corners, k)).Store(corners, k);
    }

    /// <summary>
    /// The wall between faces i and j joins the centroid to the vertices that they share. The flux of a linear function
    /// through it is integrated exactly, which in the plane is Simpson's rule.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Fluxes(T perVolume, T* areas, T* corners, T* a, T* slopes, T* matrix, T* r)
    {
        new Span<T>(matrix, (D + 1) * (D + 1)).Clear();
        LaneVector<T, TDim> total = default;
        for (var k = 0; k <= D; k++)
        {
            total += LaneVector<T, TDim>.At(a, k);
            default(LaneVector<T, TDim>).Store(r, k);
        }
        for (var i = 0; i < D; i++)
        {
            for (var j = i + 1; j <= D; j++)
            {
                var normal = 1.0 / (D + 1) * (LaneVector<T, TDim>.At(areas, j) - LaneVector<T, TDim>.At(areas, i));
                T all = normal.Dot(total), sum = 1.0 / (D + 1) * all;
                LaneVector<T, TDim> moment = default, span = default;
                for (var k = 0; k <= D; k++)
                {
                    if (k == i || k == j)
                        continue;
                    var atVertex = T.Fma(-D, normal.Dot(LaneVector<T, TDim>.At(a, k)), all);
                    sum += atVertex;
                    moment = moment.Plus(atVertex, LaneVector<T, TDim>.At(corners, k));
                    span += LaneVector<T, TDim>.At(corners, k);
                }
                var outflow = 1.0 / D * sum;
                moment = 1.0 / (D * (D + 1)) * moment.Plus(sum, span);

                // The centre of a face is at −1/d of the opposite vertex.
                LaneVector<T, TDim> upwind = default;
                upwind = upwind.Plus(1.0 / D * T.Max(outflow, default), LaneVector<T, TDim>.At(corners, i));
                upwind = upwind.Plus(1.0 / D * (outflow - T.Max(outflow, default)), LaneVector<T, TDim>.At(corners, j));
                Carry(i, j, outflow, moment + upwind, perVolume, areas, slopes, matrix, r);
            }
        }
    }

    /// <summary>Adds what a wall carries from face i to face j. Rows act on differences, so the diagonal is not needed.</summary>
    /// <param name="moment">Of the flow through the wall, about the upwind face.</param>
    [MethodImpl(AggressiveOptimization)]
    private static void Carry(
        int i, int j, T outflow, LaneVector<T, TDim> moment, T perVolume, T* areas, T* slopes, T* matrix, T* r)
    {
        T* limited = stackalloc T[3], own = stackalloc T[3];
        for (var c = 0; c < D; c++)
        {
            var fromI = moment.Dot(LaneVector<T, TDim>.At(slopes, i * D + c));
            var fromJ = moment.Dot(LaneVector<T, TDim>.At(slopes, j * D + c));
            limited[c] = T.IfPositive(outflow, fromI, fromJ);
            own[c] = moment.Dot(LaneVector<T, TDim>.At(slopes, (D + 1) * D + c));
        }
        LaneVector<T, TDim> wanted = LaneVector<T, TDim>.At(limited, 0), central = LaneVector<T, TDim>.At(own, 0);
        var overlap = wanted.Dot(central);
        var share = T.IfPositive(overlap, overlap / T.Max(overlap, central.Dot(central)), default);
        var rest = wanted - share * central;
        (LaneVector<T, TDim>.At(r, i) + rest).Store(r, i);
        (LaneVector<T, TDim>.At(r, j) - rest).Store(r, j);

        matrix[i * (D + 1) + j] += outflow - T.Max(outflow, default);
        matrix[j * (D + 1) + i] -= T.Max(outflow, default);
        moment = share * perVolume * moment;
        for (var k = 0; k <= D; k++)
        {
            var weight = moment.Dot(LaneVector<T, TDim>.At(areas, k));
            matrix[i * (D + 1) + k] += weight;
            matrix[j * (D + 1) + k] -= weight;
        }
    }
}
