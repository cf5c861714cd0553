namespace ParFsi.Solver;

/// <summary>How a discretisation is best advanced in time.</summary>
/// <param name="FittedSteps">In a period of the fitted scheme, for a linear flow.</param>
/// <param name="FittedHistory">The states that the fitted scheme keeps. Checkpoints hold them all, so this is a format.</param>
/// <param name="ConvectingStates">Those from which BDF2 extrapolates the convecting velocity.</param>
/// <param name="LayersPerStep">The most thicknesses of the wall layer that an oscillation may carry the fluid in a step.</param>
public sealed record SteppingPolicy(int FittedSteps, int FittedHistory, int ConvectingStates, double LayersPerStep);

/// <summary>What each part of a residual weighs in the error of a force. They need be right only to a factor of a few.</summary>
/// <param name="Inertial">Of ℓ² (div v)², with ℓ the length of the penalty on the divergence.</param>
/// <param name="Divergence">Of (ν/Ω) (div v)².</param>
/// <param name="Jumps">Of ν/Ω times the square of the gradient's departure from its mean around each vertex.</param>
public sealed record ResidualWeights(double Inertial, double Divergence, double Jumps);

/// <summary>
/// A discretisation in space: its unknowns, its terms, its preconditioner, and the policies that suit them. Shared code asks it,
/// and never which one it is.
/// </summary>
public abstract class SpatialScheme
{
    public abstract SteppingPolicy Stepping { get; }

    public abstract SizeRules SizeRules { get; }

    /// <summary>The least order in the cells' size at which added mass and damping converge.</summary>
    public abstract double ConvergenceOrder { get; }

    /// <summary>Null where no residual tells its order, which is then taken to be the least.</summary>
    public virtual ResidualWeights? Residual => null;

    public static SpatialScheme Of(Method method) =>
        method.Discretization == Discretization.Fve ? new Fve.FveScheme(method.Limiter)
        : method.Turbulence is null ? new TaylorHood.TaylorHoodScheme()
        : new Turbulence.TurbulentScheme();

    /// <summary>The same on a plane mesh, for one wave along z of this wavenumber; null if it has no such form.</summary>
    public virtual SpatialScheme? ForWave(double k) => null;

    /// <summary>About how many.</summary>
    public abstract double UnknownsPerCell(int dimension);

    /// <summary>
    /// About the share by which a wall's friction is off, on cells so many times as high as its layer is thick.
    /// </summary>
    public abstract double LayerError(double height);

    /// <summary>Whether it has no other preconditioner than factors, whatever their size.</summary>
    internal virtual bool NeedsFactors => false;

    /// <summary>Whether the factors of the coupled matrix are the quickest preconditioner.</summary>
    internal virtual bool PrefersFactors(Workload work) => FactorPolicy.Affords(work) && FactorPolicy.Repays(work);

    /// <summary>Whether the order of <see cref="Dissection"/> gives it stable factors, as for a continuous pressure.</summary>
    public virtual bool SuitsFronts => false;

    /// <summary>Whether its own preconditioner follows a convection that frozen factors would not.</summary>
    internal virtual bool FollowsConvection(Workload work) => false;

    /// <summary>The peak memory of its equations and their solver, as measured.</summary>
    internal abstract double Bytes(Footprint footprint);

    /// <summary>How far limiters look back, from the extrapolated velocity (0) to the last one (1).</summary>
    internal virtual double LimiterLag(double courant) => 0;

    /// <summary>A shorter basis for GMRES, where its own preconditioner is so near the inverse that one will do.</summary>
    internal virtual Gmres? ShortBasis(RealSystem system, Gmres usual) => null;

    internal virtual FlowSolver CreateTransientSolver(AleFlow flow, Schedule schedule, Timings timings) =>
        new TransientSolver(flow, schedule, timings);

    /// <summary>Its way to a steady flow.</summary>
    internal abstract FlowSolver CreateSteadySolver(AleFlow flow);

    /// <summary>Collective.</summary>
    internal abstract FlowSpace CreateSpace(Subdomain domain);

    /// <summary>Its terms beside those of the cells. Collective.</summary>
    internal abstract Term[] CreateBoundaryTerms(FlowSpace space, Constraints constraints, FlowProblem problem);

    /// <summary>An approximate inverse of the fluid's equations, whose cost grows only as the mesh does. Collective.</summary>
    internal abstract IPreconditioner CreatePreconditioner(RealSystem system, PetscOptions options);

    /// <summary>Likewise for A + iB, if it has a better one than PRESB around that. Collective.</summary>
    /// <param name="step">A + B.</param>
    internal virtual IPreconditioner? CreatePreconditioner(
        RealSystem step, FlowOperator real, FlowOperator imaginary, PetscOptions options) => null;
}
