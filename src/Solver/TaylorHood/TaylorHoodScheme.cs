using System.Numerics;

namespace ParFsi.Solver.TaylorHood;

/// <summary>Curved Taylor–Hood elements, the default.</summary>
internal sealed class TaylorHoodScheme : SpatialScheme
{
    // Five states give a guess that is exact for two harmonics. Extrapolation from two would err more than BDF2 does.
    public override SteppingPolicy Stepping { get; } =
        new(FittedSteps: 32, FittedHistory: 5, ConvectingStates: 3, LayersPerStep: double.PositiveInfinity, SteadyRelaxation: 1);

    // Curved cells keep their accuracy when stretched, so they line the walls in layers, and may be any length along z.
    public override SizeRules SizeRules { get; } = new(
        Order: 2, Angle: Math.Tau / 32, WidestAngle: Math.Tau / 16, Slope: 0.22, Neck: 0.2, Gap: 1.2,
        WallCell: 0.6, TallestWallCell: 1.8, LayerSlope: 0.55, Wake: 1.8,
        Phase: 0.3, PlaneSpacing: double.PositiveInfinity, EndSlope: 0.9);

    public override double ConvergenceOrder => 2;

    public override double UnknownsPerCell(int dimension) => dimension == 2 ? 4.6 : 4.7;

    // That of quadratic elements for u″ = k²u on a half-line, with z = (kh)² and k = (1 + i)/δ.
    public override double LayerError(double height)
    {
        var z = new Complex(0, 2 * height * height);
        return (Complex.Sqrt(1 + z * z / (72 * (z + 10))) - 1).Magnitude;
    }

    internal override bool SuitsFronts => true;

    internal override double BytesPerUnknown(Workload work, SolverChoice choice, double ofFactors) =>
        choice.IsDirect ? ofFactors : 1200 * work.Dimension;

    internal override FlowSpace CreateSpace(Subdomain domain) => new TaylorHoodSpace(domain);

    internal override Term[] CreateBoundaryTerms(FlowSpace space, Constraints constraints, FlowProblem problem) =>
    [
        BoundaryStress.Of(space, problem, onBendingWalls: true),
        new SlipLeak(space, constraints, ConstrainedDirections.Planes(space.Domain)),
    ];

    internal override Gmres? ShortBasis(RealSystem system, Gmres usual) =>
        system.Space.Domain.HasColumns ? usual with { IsFlexible = true } : null;

    internal override IPreconditioner? Separate(RealSystem system, params FlowOperator[] operators) =>
        system.Space is TaylorHoodSpace { Columns: { } columns } && Blas.IsFound
            ? new Prisms.SeparatedPreconditioner(system, columns, operators)
            : null;

    // The penalties on the divergence tie the components together and defeat multigrid's smoothers, so the velocity takes
    // incomplete factors with fill and overlap.
    internal override SegregatedPreconditioner CreatePreconditioner(RealSystem system, PetscOptions options)
    {
        var (viscous, mass) = (PressureSchur.Viscous(system), system.Equations.GalerkinMass.Diagonal());
        var momentum = new MomentumSolver(system, options, Preconditioners.Incomplete(fill: 1, "asm"), isScalar: false);
        return new BlockTriangle(system, momentum, new PressureSchur(system, viscous, mass, options));
    }
}
