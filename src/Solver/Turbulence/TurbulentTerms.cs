using System.Runtime.CompilerServices;
using ParFsi.Solver.TaylorHood;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace ParFsi.Solver.Turbulence;

/// <summary>
/// The Taylor–Hood terms with an eddy viscosity, and its own equation. Every term of that has ν̃ as a factor, so with the rest
/// frozen it is linear too.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class TurbulentTerms<T, TDim> : TaylorHoodTerms<T, TDim>
    where T : unmanaged, ILanes<T> where TDim : IDimension
{
    // The coefficients are differenced over this share of their arguments.
    private const double Interval = 1e-6;

    // In a corner, a quadratic distance may dip. It is kept above this share of the linear one.
    private const double LeastDistance = 0.2;

    private readonly SpalartAllmaras model;
    private readonly WallDistance distance;
    private readonly EddyPoint<T, TDim>[] eddies;
    private readonly double viscosity, leastRate, scale;

    /// <summary>Collective.</summary>
    public TurbulentTerms(TurbulentSpace space, FlowProblem problem)
        : base(space, problem.Fluid.KinematicViscosity, problem.Speed)
    {
        (viscosity, leastRate) = (problem.Fluid.KinematicViscosity, problem.Speed / problem.Diameter);
        (model, distance) = (new(viscosity), space.Distance(problem));
        eddies = new EddyPoint<T, TDim>[Batches * Points];

        // So that a residual of ν̃ weighs as one of the velocity.
        scale = Math.Pow(TurbulentSpace.MixingLength * problem.Diameter, -2);
    }

    public override IEnumerable<int> Reach(Func<int, bool> isMoving) => Space.Domain.Nodes.OfCells.Index()
        .Where(node => isMoving(distance.PatchOf(node.Item))).Select(node => node.Index / Nodes);

    [MethodImpl(AggressiveOptimization)]
    public override int Move(ReadOnlySpan<double> points)
    {
        distance.Update(points);
        for (var i = 0; i < Batches * T.Width; i++)
        {
            var nodes = Space.Domain.Nodes.Of(CellOf(i / T.Width, i % T.Width));
            for (var q = 0; q < Points; q++)
            {
                var (quadratic, linear) = (0.0, 0.0);
                for (var k = 0; k < Nodes; k++)
                    quadratic += Table.Shapes[(q * Nodes + k) * (D + 1)] * distance.Values[nodes[k]];
                for (var k = 0; k <= D; k++)
                    linear += Table.Lambdas[q * (D + 1) + k] * distance.Values[nodes[k]];
                Lane(ref eddies[i / T.Width * Points + q].Distance, i % T.Width) = Math.Max(quadratic, LeastDistance * linear)
                    + 1e-100;
            }
        }
        return base.Move(points);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Convect(ReadOnlySpan<double> velocity, ReadOnlySpan<double> relative, double shift, Span<double> load)
    {
        T* u = stackalloc T[MostSlots], a = stackalloc T[MostSlots], local = stackalloc T[12], vertices = u + Nodes * D + D + 1;
        fixed (double* table = Table.Shapes)
        {
            for (var batch = 0; batch < Batches; batch++)
            {
                GatherAll(velocity, batch, u);
                GatherVelocities(relative, batch, a);
                for (var q = 0; q < Points; q++)
                {
                    ref var point = ref eddies[batch * Points + q];
                    Interpolate(table + q * Nodes * (D + 1), u, local);
                    point.Take(At(batch, q), ValueAt(q, a), local + D, Linear(q, vertices), vertices);
                    for (var lane = 0; lane < T.Width; lane++)
                    {
                        var own = Lane(ref point.Eddies, lane);
                        Lane(ref point.Viscosity, lane) = model.EddyViscosity(own);
                        Lane(ref point.Diffusivity, lane) = model.Diffusivity(own) / SpalartAllmaras.Sigma;
                        Lane(ref point.Growth, lane) =
                            model.Growth(own, Lane(ref point.Vorticity, lane), Lane(ref point.Distance, lane));
                    }
                    point.Stabilise(At(batch, q), shift, leastRate);
                }
            }
        }
        base.Convect(velocity, relative, shift, load);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void Differentiate(
        ReadOnlySpan<double> points, ReadOnlySpan<double> state, ReadOnlySpan<double> relative, double shift)
    {
        for (var i = 0; i < eddies.Length; i++)
        {
            ref var point = ref eddies[i];
            for (var lane = 0; lane < T.Width; lane++)
                Differentiate(ref point, lane);
            var at = At(i / Points, i % Points);
            var (whole, step) = (viscosity + point.Viscosity, Interval * (viscosity + point.Viscosity));
            point.OfTau = point.OfViscosity / (2 * step) * (NewtonTerms<T, TDim>.Tau(point.Flow, at, whole + step, shift)
                - NewtonTerms<T, TDim>.Tau(point.Flow, at, whole - step, shift));
            point.Stabilise(at, shift, leastRate);
        }
        base.Differentiate(points, state, relative, shift);
    }

    [MethodImpl(AggressiveOptimization)]
    public override void AddDiagonal(in Weights weights, Span<double> diagonal)
    {
        base.AddDiagonal(weights, diagonal);
        T* unit = stackalloc T[4], sums = stackalloc T[MostSlots];
        for (var batch = 0; batch < Batches; batch++)
        {
            new Span<T>(sums, MostSlots).Clear();
            for (var i = 0; i < Points * (D + 1); i++)
            {
                var (q, k) = Math.DivRem(i, D + 1);
                new Span<T>(unit, 4).Clear();
                unit[k] = 1;
                var (point, gradient) = (eddies[batch * Points + q], EddyPoint<T, TDim>.Gradient(At(batch, q), unit));
                var own = (weights.Mass + point.Rate) * Table.Lambdas[i] * Table.Lambdas[i]
                    + point.Diffusivity * gradient.Dot(gradient);
                sums[Nodes * D + D + 1 + k] += scale * At(batch, q)[PointTerms<T, TDim>.Weight] * own;
            }
            ScatterAll(sums, batch, diagonal);
        }
    }

    protected override T Viscosity(int batch, int point) => viscosity + eddies[batch * Points + point].Viscosity;

    [MethodImpl(AggressiveOptimization)]
    protected override void AddMore(in Weights weights, int batch, int point, T* given, T* local, T* scalars, T* rows)
    {
        ref var own = ref eddies[batch * Points + point];
        var at = At(batch, point);
        var (weight, change) = (at[PointTerms<T, TDim>.Weight], Linear(point, scalars));
        if (weights.Viscosity != 0)
            EddyPoint<T, TDim>.AddStress(at, given + D, weights.Viscosity * weight * own.Viscosity, local);
        if (weights.Newton != 0)
        {
            var kept = Linearised(batch, point);
            var factor = weights.Newton * weight * change;
            EddyPoint<T, TDim>.AddStress(at, kept, factor * own.OfViscosity, local);
            var upwind = factor * own.OfTau * LaneVector<T, TDim>.At(kept, D);
            for (var i = 0; i < D; i++)
                LaneVector<T, TDim>.At(local, i + 1).Plus(at[D * D + i], upwind).Store(local, i + 1);
        }
        LaneVector<T, TDim>.At(local, 0).Plus(weights.PseudoMass * weight * own.Rate, LaneVector<T, TDim>.At(given, 0))
            .Store(local, 0);

        var (value, flux) = own.Equation(weights, at, given, change, EddyPoint<T, TDim>.Gradient(at, scalars));
        (value, flux) = (scale * weight * value, scale * weight * flux);
        for (var k = 0; k <= D; k++)
            rows[k] = T.Fma(Table.Lambdas[point * (D + 1) + k], value, rows[k]);
        for (var i = 0; i < D; i++)
        {
            var along = flux.Dot(LaneVector<T, TDim>.At(at, i));
            (rows[0], rows[i + 1]) = (rows[0] - along, rows[i + 1] + along);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static ref double Lane(ref T values, int lane) => ref Unsafe.Add(ref Unsafe.As<T, double>(ref values), lane);

    [MethodImpl(AggressiveInlining)]
    private T Linear(int point, T* vertices)
    {
        T sum = default;
        for (var k = 0; k <= D; k++)
            sum = T.Fma(Table.Lambdas[point * (D + 1) + k], vertices[k], sum);
        return sum;
    }

    private void Differentiate(ref EddyPoint<T, TDim> point, int lane)
    {
        var (own, vorticity, far) =
            (Lane(ref point.Eddies, lane), Lane(ref point.Vorticity, lane), Lane(ref point.Distance, lane));
        var (step, turn) =
            (Interval * (Math.Abs(own) + viscosity), Interval * (vorticity + Interval * leastRate) + double.Epsilon);
        var growth = Lane(ref point.Growth, lane);
        Lane(ref point.OfViscosity, lane) = (model.EddyViscosity(own + step) - Lane(ref point.Viscosity, lane)) / step;
        Lane(ref point.OfDiffusivity, lane) =
            (model.Diffusivity(own + step) / SpalartAllmaras.Sigma - Lane(ref point.Diffusivity, lane)) / step;
        Lane(ref point.OfGrowth, lane) = (model.Growth(own + Math.CopySign(step, own), vorticity, far) - growth)
            / Math.CopySign(step, own);
        Lane(ref point.OfVorticity, lane) = (model.Growth(own, vorticity + turn, far) - growth) / turn;
    }
}
