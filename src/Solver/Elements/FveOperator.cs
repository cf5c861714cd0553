using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.Elements;

/// <summary>
/// The fluxes through the control volumes of the faces. Each cell holds a share 1/(d + 1) of the volume of each of its faces,
/// and one wall between each pair of them.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe partial class FveOperator<T, TDim> : CellOperator<T, TDim>
    where T : unmanaged, ILanes<T> where TDim : IDimension
{
    private readonly Fve fve;
    private readonly double viscosity;
    private readonly T[] geometry, carriers;

    // For the batches at the boundary, 1 on the sides that are part of it.
    private readonly T[]?[] exposed;

    public FveOperator(Fve method, double viscosity) : base(method)
    {
        (fve, this.viscosity) = (method, viscosity);
        geometry = Allocate(Stride);
        carriers = Allocate(2 * Pairs);
        exposed = new T[Batches][];
        (gradients, exchange) = (new double[method.Halo.Map.Count * D * D], new GhostExchange(method.Halo.Map, D * D));
        foreach (var face in method.Domain.BoundaryFaces)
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
                (Trio<T, TDim>.At(x, k + 1) - Trio<T, TDim>.At(x, 0)).Store(edges, k);
            var at = Pointer(geometry, batch * Stride);
            at[D * D] = (D == 2 ? 1.0 / 2 : 1.0 / 6) * Trio<T, TDim>.Adjugate(edges, at);
            for (var i = 0; i < D * D; i++)
                at[i] *= D == 2 ? -1 : -0.5;
            inverted = FirstNotPositive(at[D * D], batch, inverted);
        }
        return inverted;
    }

    [MethodImpl(AggressiveOptimization)]
    protected override void Kernel(in Terms terms, int batch, T* u, T* r)
    {
        var areas = stackalloc T[12];
        var volume = Areas(batch, areas);
        T mass = terms.Mass / (D + 1) * volume;
        for (var i = 0; i < (D + 1) * D; i++)
            r[i] = mass * u[i];
        if (terms.Viscosity != 0 || terms.Convection != 0)
            AddTransport(
                terms.Viscosity * viscosity / volume, terms.Convection, areas, Pointer(carriers, batch * 2 * Pairs), u, r);
        AddPressure(terms.Pressure, areas, u, r);
        if (exposed[batch] is { } sides)
            AddBoundaryPressure(terms.Pressure, sides, areas, u, r);
    }

    /// <summary>Writes the outward area vector of each side, and gives the volume.</summary>
    [MethodImpl(AggressiveOptimization)]
    private T Areas(int batch, T* areas)
    {
        var at = Pointer(geometry, batch * Stride);
        Trio<T, TDim> rest = default;
        for (var k = 0; k < D; k++)
        {
            Trio<T, TDim>.At(at, k).Store(areas, k + 1);
            rest -= Trio<T, TDim>.At(at, k);
        }
        rest.Store(areas, 0);
        return at[D * D];
    }

    // Diffusion, and convection with two weights for each pair of faces.
    // Both act on differences, so a uniform flow stays so on any moving grid.
    [MethodImpl(AggressiveOptimization)]
    private static void AddTransport(T diffusion, T convection, T* areas, T* carrier, T* u, T* r)
    {
        for (var i = 0; i < D; i++)
        {
            var area = diffusion * Trio<T, TDim>.At(areas, i);
            Trio<T, TDim> own = Trio<T, TDim>.At(u, i), sum = Trio<T, TDim>.At(r, i);
            for (var j = i + 1; j <= D; j++, carrier += 2)
            {
                var coupling = area.Dot(Trio<T, TDim>.At(areas, j));
                var jump = Trio<T, TDim>.At(u, j) - own;
                sum = sum.Plus(T.Fma(convection, carrier[0], coupling), jump);
                Trio<T, TDim>.At(r, j).Plus(default(T) - T.Fma(convection, carrier[1], coupling), jump).Store(r, j);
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
        Trio<T, TDim> gradient = default, total = default;
        for (var k = 0; k <= D; k++)
        {
            Trio<T, TDim> area = Trio<T, TDim>.At(areas, k), velocity = Trio<T, TDim>.At(u, k);
            constant -= share * p[k + 1];
            gradient = gradient.Plus(share * p[k + 1], area);
            outflow += area.Dot(velocity);
            total += velocity;
        }
        continuity[0] = (default(T) - weight) * outflow;
        for (var k = 0; k <= D; k++)
        {
            var area = Trio<T, TDim>.At(areas, k);
            (Trio<T, TDim>.At(r, k) + gradient).Plus(constant, area).Store(r, k);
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
            var area = -1.0 / D * weight * sides[side] * Trio<T, TDim>.At(areas, side);
            T outflow = area.Dot(Trio<T, TDim>.At(u, side)), sum = default;
            for (var k = 0; k <= D; k++)
            {
                if (k == side)
                    continue;
                sum += p[k];
                continuity[k] += outflow;
            }
            Trio<T, TDim>.At(r, side).Plus(sum, area).Store(r, side);
        }
    }
}
