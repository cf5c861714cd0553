using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.Fve;

/// <summary>
/// The fluxes through the control volumes of the faces. Each cell holds a share 1/(d + 1) of the volume of each of its faces,
/// and one wall between each pair of them.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe partial class FveTerms<T, TDim> : CellTerms<T, TDim>
    where T : unmanaged, ILanes<T> where TDim : IDimension
{
    private readonly FveSpace fve;
    private readonly double viscosity;
    private readonly T[] geometry;

    // Two convective weights for each pair of a cell's faces.
    private readonly T[] fluxes;

    // For the batches at the boundary, 1 on the sides that are part of it.
    private readonly T[]?[] exposed;

    public FveTerms(FveSpace space, double viscosity) : base(space, space.Cells)
    {
        (fve, this.viscosity) = (space, viscosity);
        geometry = Allocate(Stride);
        fluxes = Allocate(2 * Pairs);
        exposed = new T[Batches][];
        (gradients, exchange) = (new double[space.Halo.Map.Count * D * D], new GhostExchange(space.Halo.Map, D * D));
        foreach (var face in space.Domain.BoundaryFaces)
        {
            fixed (T* sides = exposed[face.Cell / T.Width] ??= new T[D + 1])
                ((double*)(sides + face.Side))[face.Cell % T.Width] = 1;
        }
    }

    private static int D => TDim.Value;

    private static int Pairs => TDim.Value * (TDim.Value + 1) / 2;

    // The outward area vectors of sides 1 to d, then the volume.
    private static int Stride => TDim.Value * TDim.Value + 1;

    [MethodImpl(AggressiveOptimization)]
    public override int Move(ReadOnlySpan<double> points)
    {
        T* x = stackalloc T[12], edges = stackalloc T[9];
        var inverted = -1;
        for (var batch = 0; batch < Batches; batch++)
        {
            GatherPoints(points, batch, x);
            for (var k = 0; k < D; k++)
                (LaneVector<T, TDim>.At(x, k + 1) - LaneVector<T, TDim>.At(x, 0)).Store(edges, k);
            var at = Pointer(geometry, batch * Stride);
            at[D * D] = (D == 2 ? 1.0 / 2 : 1.0 / 6) * LaneVector<T, TDim>.Adjugate(edges, at);
            for (var i = 0; i < D * D; i++)
                at[i] *= D == 2 ? -1 : -0.5;
            inverted = FirstNotPositive(at[D * D], batch, inverted);
        }
        return inverted;
    }

    [MethodImpl(AggressiveOptimization)]
    protected override void Kernel(in Weights weights, int batch, T* u, T* r)
    {
        var areas = stackalloc T[12];
        var volume = Areas(batch, areas);
        T mass = weights.Mass / (D + 1) * volume;
        for (var i = 0; i < (D + 1) * D; i++)
            r[i] = mass * u[i];
        if (weights.Viscosity != 0 || weights.Convection != 0)
            AddTransport(
                weights.Viscosity * viscosity / volume, weights.Convection, areas, Pointer(fluxes, batch * 2 * Pairs), u, r);
        AddPressure(weights.Pressure, areas, u, r);
        if (exposed[batch] is { } sides)
            AddBoundaryPressure(weights.Pressure, sides, areas, u, r);
    }

    /// <summary>Writes the outward area vector of each side, and gives the volume.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T Areas(int batch, T* areas)
    {
        var at = Pointer(geometry, batch * Stride);
        LaneVector<T, TDim> rest = default;
        for (var k = 0; k < D; k++)
        {
            LaneVector<T, TDim>.At(at, k).Store(areas, k + 1);
            rest -= LaneVector<T, TDim>.At(at, k);
        }
        rest.Store(areas, 0);
        return at[D * D];
    }

    // Diffusion and convection both act on differences, so a uniform flow stays so on any moving mesh.
    [MethodImpl(AggressiveOptimization)]
    private static void AddTransport(T diffusion, T convection, T* areas, T* flux, T* u, T* r)
    {
        for (var i = 0; i < D; i++)
        {
            var area = diffusion * LaneVector<T, TDim>.At(areas, i);
            LaneVector<T, TDim> own = LaneVector<T, TDim>.At(u, i), sum = LaneVector<T, TDim>.At(r, i);
            for (var j = i + 1; j <= D; j++, flux += 2)
            {
                var coupling = area.Dot(LaneVector<T, TDim>.At(areas, j));
                var jump = LaneVector<T, TDim>.At(u, j) - own;
                sum = sum.Plus(T.Fma(convection, flux[0], coupling), jump);
                LaneVector<T, TDim>.At(r, j).Plus(default(T) - T.Fma(convection, flux[1], coupling), jump).Store(r, j);
            }
            sum.Store(r, i);
        }
    }

    // −∫p₀ div w + ∫w·∇p₁, and its transpose.
    [MethodImpl(AggressiveOptimization)]
    private static void AddPressure(T weight, T* areas, T* u, T* r)
    {
        T* p = u + (D + 1) * D, continuity = r + (D + 1) * D;
        T share = -1.0 / (D * (D + 1)) * weight, constant = (default(T) - weight) * p[0], outflow = default;
        LaneVector<T, TDim> gradient = default, total = default;
        for (var k = 0; k <= D; k++)
        {
            LaneVector<T, TDim> area = LaneVector<T, TDim>.At(areas, k), velocity = LaneVector<T, TDim>.At(u, k);
            constant -= share * p[k + 1];
            gradient = gradient.Plus(share * p[k + 1], area);
            outflow += area.Dot(velocity);
            total += velocity;
        }
        continuity[0] = (default(T) - weight) * outflow;
        for (var k = 0; k <= D; k++)
        {
            var area = LaneVector<T, TDim>.At(areas, k);
            (LaneVector<T, TDim>.At(r, k) + gradient).Plus(constant, area).Store(r, k);
            continuity[k + 1] = share * (area.Dot(total) - outflow);
        }
    }

    // −∮p₁ w·n, and its transpose, which brings the wall's own velocity into the constraint.
    [MethodImpl(AggressiveOptimization)]
    private static void AddBoundaryPressure(T weight, T[] sides, T* areas, T* u, T* r)
    {
        T* p = u + (D + 1) * D + 1, continuity = r + (D + 1) * D + 1;
        for (var side = 0; side <= D; side++)
        {
            var area = -1.0 / D * weight * sides[side] * LaneVector<T, TDim>.At(areas, side);
            T outflow = area.Dot(LaneVector<T, TDim>.At(u, side)), sum = default;
            for (var k = 0; k <= D; k++)
            {
                if (k == side)
                    continue;
                sum += p[k];
                continuity[k] += outflow;
            }
            LaneVector<T, TDim>.At(r, side).Plus(sum, area).Store(r, side);
        }
    }
}
