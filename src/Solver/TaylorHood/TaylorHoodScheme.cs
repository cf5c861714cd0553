using System.Numerics;
using ParFsi.Solver.TaylorHood.Prisms;

namespace ParFsi.Solver.TaylorHood;

/// <summary>Curved Taylor–Hood elements, the default.</summary>
/// <param name="wavenumber">See <see cref="FlowSpace.Wavenumber"/>.</param>
internal class TaylorHoodScheme(double wavenumber = 0) : SpatialScheme
{
    // Five states give a guess that is exact for two harmonics. Extrapolation from two would err more than BDF2 does.
    public override SteppingPolicy Stepping { get; } =
        new(FittedSteps: 32, FittedHistory: 5, ConvectingStates: 3, LayersPerStep: double.PositiveInfinity);

    // Curved cells keep their accuracy when stretched, so they line the walls in layers, and may be any length along z.
    public override SizeRules SizeRules { get; } = new(
        Order: 2, Angle: Math.Tau / 32, WidestAngle: Math.Tau / 16, Slope: 0.22, Neck: 0.2, Gap: 1.2,
        WallCell: 0.6, TallestWallCell: 1.8, LayerSlope: 0.55, Wake: 1.8,
        Phase: 0.3, PlaneSpacing: double.PositiveInfinity, EndSlope: 0.9);

    public override double ConvergenceOrder => 2;

    // From annuli and polygons with known forces. In stretched cells a mean gradient is crude, so its jumps overstate the error.
    public override ResidualWeights? Residual { get; } = new(Inertial: 60, Divergence: 2, Jumps: 0.15);

    public override double UnknownsPerCell(int dimension) => wavenumber > 0 ? 6.6 : dimension == 2 ? 4.6 : 4.7;

    public override SpatialScheme ForWave(double k) => new TaylorHoodScheme(k);

    // That of quadratic elements for u″ = k²u on a half-line, with z = (kh)² and k = (1 + i)/δ.
    public override double LayerError(double height)
    {
        var z = new Complex(0, 2 * height * height);
        return (Complex.Sqrt(1 + z * z / (72 * (z + 10))) - 1).Magnitude;
    }

    public override bool SuitsFronts => true;

    internal override double Bytes(Footprint footprint) => TaylorHoodMemory.Bytes(footprint, isWave: wavenumber > 0);

    internal override FlowSolver CreateSteadySolver(AleFlow flow) => new Steady.Continuation(flow);

    internal override FlowSpace CreateSpace(Subdomain domain) => new TaylorHoodSpace(domain, wavenumber);

    internal override Term[] CreateBoundaryTerms(FlowSpace space, Constraints constraints, FlowProblem problem) =>
    [
        BoundaryStress.Of(space, problem, onBendingWalls: true),
        new SlipLeak(space, constraints, ConstrainedDirections.Planes(space.Domain)),
    ];

    // Factors in single precision are not quite a linear map.
    internal override Gmres? ShortBasis(RealSystem system, Gmres usual) => usual with { IsFlexible = true };

    internal override IPreconditioner CreatePreconditioner(RealSystem system, PetscOptions options)
    {
        if (ColumnsOf(system) is { } columns)
            return new SeparatedPreconditioner(system, columns, system.Operator);
        var schur = Schur(system, PressureSchur.Viscous(system), options);
        return new BlockTriangle(system, Momentum(system, options), schur);
    }

    internal override IPreconditioner CreatePreconditioner(
        RealSystem step, FlowOperator real, FlowOperator imaginary, PetscOptions options)
    {
        if (ColumnsOf(step) is { } columns)
            return new SeparatedPreconditioner(step, columns, real, imaginary);
        var viscous = (PressureSchur.Viscous(real), PressureSchur.Viscous(imaginary));
        return new ComplexBlockTriangle(step, Momentum(step, options), Schur(step, [], options), viscous);
    }

    private static Columns? ColumnsOf(RealSystem system) => Blas.IsFound ? ((TaylorHoodSpace)system.Space).Columns : null;

    private static PressureSchur Schur(RealSystem system, double[] viscous, PetscOptions options) =>
        new(system, viscous, mass: [], options);

    // The penalties on the divergence tie the components together and defeat multigrid's smoothers, so the velocity takes
    // incomplete factors with fill and overlap. PETSc's are the same in double precision, for a user who gives options to them.
    private static IMomentumSolver Momentum(RealSystem system, PetscOptions options) =>
        options.Has("-velocity_")
            ? new MomentumSolver(system, options, Preconditioners.Incomplete(fill: 1, "asm"), isScalar: false)
            : system.Space.Components == 2 ? new SchwarzSolver<Two>(system) : new SchwarzSolver<Three>(system);
}
