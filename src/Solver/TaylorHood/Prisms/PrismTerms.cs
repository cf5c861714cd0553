using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.TaylorHood.Prisms;

/// <summary>
/// The Taylor–Hood terms on prisms: P2 × P2 for the velocity, and P1 × P1 for the pressure. The penalty acts on the divergence
/// as the pressure sees it along z, a mean around each level, so that the equations still separate. That ties a prism to the two
/// next to it in its column, which are in the neighbouring lanes.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class PrismTerms<T> : CellTerms<T, Three> where T : unmanaged, ILanes<T>
{
    private const int PlanePoints = PrismShapes<T>.PlanePoints, Points = PrismShapes<T>.Points, Field = PrismShapes<T>.Field;

    // The values of the velocity in a prism. The means that it has a share in: at its foot and its head, on each point's line.
    private const int Velocities = 54, Means = 2 * PlanePoints;

    private readonly ShapeTable plane = new(2);
    private readonly Columns columns;
    private readonly double viscosity;

    // For each batch: its points; its two penalties, and 1 where it has a prism below, and where above; its shares of the means.
    private readonly T[] atPoints, constants, volumes;

    public PrismTerms(TaylorHoodSpace space, double viscosity, double speed) : base(space, space.Columns!.Prisms())
    {
        (columns, this.viscosity) = (space.Columns, viscosity);
        (atPoints, constants, volumes) = (Allocate(Points * PointTerms<T, Three>.Stride), Allocate(4), Allocate(Means));
        for (var i = 0; i < Batches * T.Width; i++)
        {
            var (batch, lane) = Math.DivRem(i, T.Width);
            var (triangle, layer) = Math.DivRem(CellOf(batch, lane), columns.Layers);
            var own = (double*)Pointer(constants, 4 * batch) + lane;
            (own[0], own[T.Width]) = PointTerms<T, Three>.Penalties(columns.PenaltyLength(triangle, plane), speed);
            (own[2 * T.Width], own[3 * T.Width]) = (layer > 0 ? 1 : 0, layer + 1 < columns.Layers ? 1 : 0);
        }
    }

    [MethodImpl(AggressiveOptimization)]
    public override int Move(ReadOnlySpan<double> points)
    {
        T* x = stackalloc T[MostSlots], positions = stackalloc T[Points * Field];
        var inverted = -1;
        Array.Clear(volumes);
        fixed (double* table = plane.Shapes)
        {
            for (var batch = 0; batch < Batches; batch++)
            {
                GatherPoints(points, batch, x);
                PrismShapes<T>.Interpolate(table, x, positions);
                for (var point = 0; point < Points; point++)
                {
                    var weight = plane.Weights[point % PlanePoints] * LineShapes.Weights[point / PlanePoints];
                    var determinant = PointTerms<T, Three>.Place(positions + point * Field, weight, At(batch, point));
                    inverted = FirstNotPositive(determinant, batch, inverted);
                    Share(weight * determinant, point, Pointer(volumes, batch * Means));
                }
            }
        }
        return inverted < 0 ? -1 : columns.CellAt(inverted);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Convect(ReadOnlySpan<double> velocity, ReadOnlySpan<double> relative, double shift, Span<double> load)
    {
        T* a = stackalloc T[MostSlots], flows = stackalloc T[Points * Field];
        fixed (double* table = plane.Shapes)
        {
            for (var batch = 0; batch < Batches; batch++)
            {
                GatherVelocities(relative, batch, a);
                PrismShapes<T>.Interpolate(table, a, flows);
                for (var point = 0; point < Points; point++)
                {
                    var flow = LaneVector<T, Three>.At(flows + point * Field, 0);
                    PointTerms<T, Three>.Convect(flow, At(batch, point), simplex: 2, viscosity, shift);
                }
            }
        }
    }

    /// <summary>Each batch is finished once the next has been evaluated. The run must be of whole columns.</summary>
    [MethodImpl(AggressiveOptimization)]
    public override void Apply(in Weights weights, ReadOnlySpan<double> input, Span<double> output, int from, int to)
    {
        T* u = stackalloc T[MostSlots], r = stackalloc T[2 * MostSlots], fluxes = stackalloc T[2 * Points * Field];
        T* moments = stackalloc T[3 * Means], means = stackalloc T[Means];
        new Span<T>(moments, 3 * Means).Clear();
        fixed (double* x = input[..Space.Size], y = output[..Space.Size])
        fixed (int* unknowns = Elements.Starts)
        {
            for (var next = from; next <= to; next++)
            {
                new Span<T>(moments + Means, 2 * Means).CopyTo(new(moments, 2 * Means));
                if (next < to)
                {
                    Gather(x, unknowns, 18, 6, next, u);
                    Evaluate(weights, next, u, fluxes + next % 2 * Points * Field, r + next % 2 * MostSlots, moments + 2 * Means);
                }
                if (next - 1 is var batch && batch < from)
                    continue;
                Average(batch, moments + Means, means);
                Finish(weights, batch, means, fluxes + batch % 2 * Points * Field, r + batch % 2 * MostSlots);
                Scatter(r + batch % 2 * MostSlots, unknowns, 18, 6, batch, y);
            }
        }
    }

    /// <summary>
    /// Of each prism as if it stood alone, which penalises more. That serves for scales, and for PETSc's matrices.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    protected override void Kernel(in Weights weights, int batch, T* u, T* r)
    {
        T* fluxes = stackalloc T[Points * Field], means = stackalloc T[Means];
        Evaluate(weights, batch, u, fluxes, r, means);
        for (var i = 0; i < Means; i++)
            means[i] /= volumes[batch * Means + i];
        Finish(weights, batch, means, fluxes, r);
    }

    /// <summary>Adds a value at a point to the two means that it counts in.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Share(T value, int point, T* moments)
    {
        var (z, own) = (LineShapes.Points[point / PlanePoints], point % PlanePoints);
        moments[own] = T.Fma(1 - z, value, moments[own]);
        moments[PlanePoints + own] = T.Fma(z, value, moments[PlanePoints + own]);
    }

    /// <summary>Each lane's value in the lane before (-1) or after (1), which may be in the next batch.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Neighbour(T* values, int side, T* pair)
    {
        (pair[0], pair[1]) = side < 0 ? (values[-Means], values[0]) : (values[0], values[Means]);
        return *(T*)((double*)pair + (side < 0 ? T.Width - 1 : 1));
    }

    [MethodImpl(AggressiveInlining)]
    private T* At(int batch, int point) => Pointer(atPoints, (batch * Points + point) * PointTerms<T, Three>.Stride);

    /// <summary>
    /// Finds the fluxes without the penalty, the continuity equations, and the moments of the divergence along z.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Evaluate(in Weights weights, int batch, T* u, T* fluxes, T* r, T* moments)
    {
        T* p = u + Velocities, continuity = r + Velocities, pressure = stackalloc T[4];
        var terms = new PointTerms<T, Three>(weights, viscosity);
        fixed (double* table = plane.Shapes, lambdas = plane.Lambdas)
        {
            PrismShapes<T>.Interpolate(table, u, fluxes);
            new Span<T>(moments, Means).Clear();
            T rise = p[3] - p[0], firstRise = p[4] - p[1] - rise, secondRise = p[5] - p[2] - rise;
            for (int level = 0, point = 0; level < 3; level++)
            {
                T z = LineShapes.Points[level], corner = T.Fma(z, rise, p[0]);
                (pressure[1], pressure[2]) = (T.Fma(z, firstRise, p[1] - p[0]), T.Fma(z, secondRise, p[2] - p[0]));
                for (var lambda = lambdas; lambda < lambdas + 3 * PlanePoints; lambda += 3, point++)
                {
                    pressure[0] = T.Fma(lambda[1], pressure[1], T.Fma(lambda[2], pressure[2], corner));
                    pressure[3] = T.Fma(lambda[1], firstRise, T.Fma(lambda[2], secondRise, rise));
                    Share(terms.Apply(At(batch, point), fluxes + point * Field, pressure, default), point, moments);
                }
            }
            for (var k = 0; k < 6; k++)
            {
                T sum = default;
                for (var q = 0; q < PlanePoints; q++)
                    sum = T.Fma(lambdas[3 * q + k % 3], moments[k / 3 * PlanePoints + q], sum);
                continuity[k] = -weights.Pressure * sum;
            }
        }
    }

    /// <summary>
    /// The means of the divergence, from the moments of a batch, which lie between those of its two neighbours.
    /// </summary>
    [MethodImpl(AggressiveOptimization)]
    private void Average(int batch, T* moments, T* means)
    {
        T* pair = stackalloc T[2], sizes = stackalloc T[3 * Means];
        for (var k = 0; k < 3; k++)
            volumes.AsSpan(Math.Clamp(batch + k - 1, 0, Batches - 1) * Means, Means).CopyTo(new(sizes + k * Means, Means));
        sizes += Means;
        for (var i = 0; i < Means; i++)
        {
            var (side, other) = i < PlanePoints ? (-1, i + PlanePoints) : (1, i - PlanePoints);
            var joined = constants[4 * batch + (side < 0 ? 2 : 3)];
            means[i] = T.Fma(joined, Neighbour(moments + other, side, pair), moments[i])
                / T.Fma(joined, Neighbour(sizes + other, side, pair), sizes[i]);
        }
    }

    /// <summary>Adds the penalty to the fluxes, and tests them.</summary>
    [MethodImpl(AggressiveOptimization)]
    private void Finish(in Weights weights, int batch, T* means, T* fluxes, T* r)
    {
        var penalty = T.Fma(weights.DivergencePenalty, constants[4 * batch], weights.Viscosity * constants[4 * batch + 1]);
        for (var point = 0; point < Points; point++)
        {
            T* at = At(batch, point), mean = means + point % PlanePoints, flux = fluxes + point * Field + 3;
            var divergence = T.Fma(LineShapes.Points[point / PlanePoints], mean[PlanePoints] - mean[0], mean[0]);
            var normal = penalty * divergence * at[PointTerms<T, Three>.Weight];
            for (var axis = 0; axis < 3; axis++)
                LaneVector<T, Three>.At(flux, axis).Plus(normal, LaneVector<T, Three>.At(at, axis)).Store(flux, axis);
        }
        fixed (double* table = plane.Shapes)
            PrismShapes<T>.Integrate(table, fluxes, r);
    }
}
