namespace ParFsi.Solver.Fve;

/// <summary>The finite volume-elements of Panunzio, Puscas and Lagrange.</summary>
internal sealed class FveScheme(Limiter limiter) : SpatialScheme
{
    // Its projection is cheap, so factors pay only up to so many cells in the plane and in space, and so many ranks.
    private const double MostFactoredTriangles = 150_000, MostFactoredTetrahedra = 40_000, MostFactoringRanks = 16;

    // No frozen factors follow a flow that swings through more cells in a step, unless viscosity rules in a cell.
    private const double SwingCourant = 2, SwingPeclet = 1;

    // The diagonal over its inertia, above which the velocity needs multigrid. Below it a local solver is as good.
    private const double MostLocalStiffness = 12;

    // From so many unknowns on, memory counts for more than iterations.
    private const double ManyUnknowns = 3e6;

    // The vectors that GMRES keeps there, and elsewhere. The projection seldom takes more iterations than the second.
    private const int LeanBasis = 4, UsualBasis = 12;

    // The limiters lag, so a period takes more steps, and a fifth state would mostly amplify their noise. Limited slopes act
    // explicitly, so a higher order of extrapolation would narrow the range of stable steps. Wall cells are as long as the layer
    // is thick. Limiters switch, and settle only if the velocity that they see is relaxed.
    public override SteppingPolicy Stepping { get; } =
        new(FittedSteps: 64, FittedHistory: 4, ConvectingStates: 2, LayersPerStep: 2);

    // Straight cells lose accuracy when stretched, even along a direction in which nothing varies. So there are no layers.
    public override SizeRules SizeRules { get; } = new(
        Order: 1, Angle: Math.Tau / 256, WidestAngle: Math.Tau / 32, Slope: 0.15, Neck: 0.06, Gap: 0.08,
        WallCell: 1, TallestWallCell: 1.6, LayerSlope: 0, Wake: 0.6,
        Phase: 0.15, PlaneSpacing: 0.07, EndSlope: 0.3);

    public override double ConvergenceOrder => 1.3;

    public override double UnknownsPerCell(int dimension) => dimension == 2 ? 4.5 : 7.3;

    // 4% at the height from which the mesher warns, and of second order.
    public override double LayerError(double height) => 0.04 * Math.Pow(height / SizeRules.TallestWallCell, 2);

    // In plane time steps only PETSc's own factors beat the projection. A steady flow has no projection.
    internal override bool PrefersFactors(Workload work) => work switch
    {
        { Kind: SolveKind.Steady } => base.PrefersFactors(work),
        { Kind: SolveKind.Transient, Dimension: 2 } => FactorPolicy.HasOwnFactors(work.Dimension, work.Cells, work.Ranks),
        _ => work.Cells <= (work.Dimension == 2 ? MostFactoredTriangles : MostFactoredTetrahedra)
            && work.Ranks <= MostFactoringRanks,
    };

    internal override bool FollowsConvection(Workload work) =>
        work is { Kind: SolveKind.Transient, HasStream: false, Courant: > SwingCourant, Peclet: > SwingPeclet };

    internal override double Bytes(Footprint footprint) => FveMemory.Bytes(footprint, footprint.Work.Unknowns > ManyUnknowns);

    // Extrapolation amplifies ripples, which limiters answer with dissipation. So where the flow crosses a cell or more in a
    // step, they look at the last state.
    internal override double LimiterLag(double courant) => 1 - 1 / (1 + Math.Pow(2 * courant, 2));

    internal override Gmres? ShortBasis(RealSystem system, Gmres usual)
    {
        var isLarge = system.Space.Layout.Map.Total > ManyUnknowns;
        var basis = isLarge && system.IsSymmetric ? LeanBasis : UsualBasis;
        return system.Operator.Shift > 0
            ? usual with { Basis = basis, IsFlexible = system.Space.Dimension == 2 || !isLarge }
            : null;
    }

    // Limiters have no derivative, and make whole corrections cycle.
    internal override FlowSolver CreateSteadySolver(AleFlow flow) => new Steady.PicardSolver(flow, relaxation: 0.5);

    internal override FlowSpace CreateSpace(Subdomain domain) => new FveSpace(domain, limiter);

    // Its slopes along a face are not the wall's own, so on a wall that bends it is more accurate without the added stress.
    internal override Term[] CreateBoundaryTerms(FlowSpace space, Constraints constraints, FlowProblem problem) =>
        [BoundaryStress.Of(space, problem, onBendingWalls: false)];

    // The components meet only through the pressure, so they share one scalar matrix. Without fill, the incomplete factors of a
    // fast convection are unstable.
    internal override IPreconditioner CreatePreconditioner(RealSystem system, PetscOptions options)
    {
        var (viscous, mass) = (PressureSchur.Viscous(system), system.Equations.GalerkinMass.Diagonal());
        var (dimension, isStiff) = (system.Space.Dimension, Stiffness(system, mass) > MostLocalStiffness);
        var choice = isStiff ? Preconditioners.Multigrid(dimension)
            : system.IsSymmetric ? Preconditioners.IncompleteCholesky
            : Preconditioners.Incomplete(fill: dimension == 2 ? 2 : 1, "bjacobi");
        var momentum = new MomentumSolver(system, options, choice, isScalar: true, follows: !isStiff && !system.IsSymmetric);
        var schur = system.Equations.Problem.Fluid.KinematicViscosity > 0
            ? new RippleSchur(system, viscous, mass, options)
            : new PressureSchur(system, viscous, mass, options);
        return system.Operator.Shift > 0
            ? new ProjectionMethod(system, momentum, schur, mass)
            : new BlockTriangle(system, momentum, schur);
    }

    /// <summary>The diagonal over its inertia, as a mean over the nodes. Collective.</summary>
    private static double Stiffness(RealSystem system, double[] mass)
    {
        var (sum, count, scales) = (0.0, system.Space.FirstPressure, system.Scales);
        for (var i = 0; i < count; i++)
            sum += 1 / (scales[i] * scales[i] * system.Operator.Shift * mass[i]);
        return system.Space.Ranks.Sum(sum) / system.Space.Ranks.Sum((long)count);
    }
}
