using ParFsi.Solver.TaylorHood;

namespace ParFsi.Solver.Turbulence;

/// <summary>
/// Taylor–Hood elements with a linear ν̃, which is exact in the viscous and the logarithmic part of a wall layer.
/// </summary>
internal sealed class TurbulentSpace(Subdomain domain) : TaylorHoodSpace(domain, wavenumber: 0, scalars: 2)
{
    /// <summary>About ν̃ in a wake, over the speed and the diameter.</summary>
    public const double MixingLength = 0.02;

    private WallDistance? distance;

    public override int? EddyField => 2;

    /// <summary>Collective, the first time.</summary>
    public WallDistance Distance(FlowProblem problem) =>
        distance ??= new(Domain, patch => problem.Patches[patch].Kind >= PatchKind.Wall);

    /// <summary>
    /// At least about a third of the cell's height. In cells a thousand times as long, a weaker penalty lets fluid leak through
    /// the wall, in and out by turns.
    /// </summary>
    public override double PenaltyLength(in CellFrame cell)
    {
        var trace = 0.0;
        for (var k = 0; k <= Dimension; k++)
            trace += cell.Gradient(k).Dot(cell.Gradient(k));
        return Math.Max(cell.PenaltyLength(), 0.5 / Math.Sqrt(trace));
    }

    public override double EddyViscosity(ReadOnlySpan<double> state, int cell, ReadOnlySpan<double> lambda, double viscosity) =>
        new SpalartAllmaras(viscosity).EddyViscosity(Eddies(state, cell, lambda));

    /// <summary>ν̃.</summary>
    public double Eddies(ReadOnlySpan<double> state, int cell, ReadOnlySpan<double> lambda)
    {
        var sum = 0.0;
        for (var k = 0; k <= Dimension; k++)
            sum += lambda[k] * state[Pressures(cell)[Dimension + 1 + k]];
        return sum;
    }

    /// <summary>Writes a velocity and a ν̃ that are given as functions of the place now.</summary>
    public void Interpolate(Span<double> state, double[] points, Func<Vec3, (Vec3 Velocity, double Eddies)> field)
    {
        for (var i = 0; i < Domain.CellCount * NodesPerCell; i++)
        {
            var (cell, k) = Math.DivRem(i, NodesPerCell);
            var (velocity, eddies) = field(CellFrame.Position(Domain, points, cell, NodeAt(k)));
            Write(state, Nodes(cell)[k], velocity);
            if (k <= Dimension)
                state[Pressures(cell)[Dimension + 1 + k]] = eddies;
        }
    }

    public override CellTerms CreateCellTerms<T, TDim>(FlowProblem problem) => new TurbulentTerms<T, TDim>(this, problem);
}
