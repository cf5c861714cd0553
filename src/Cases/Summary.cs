namespace ParFsi.Cases;

public enum RunStatus { Finished, Interrupted, Failed }

/// <summary>What a study found: the content of <c>summary.json</c>. Vectors have one value for each dimension.</summary>
public sealed record Summary
{
    /// <summary><c>run</c>, <c>matrix</c> or <c>stability</c>.</summary>
    public string Command { get; init; } = "run";

    public RunStatus Status { get; init; }

    /// <summary>Why it failed.</summary>
    public string? Error { get; init; }

    public int Ranks { get; init; }

    public int Dimension { get; init; }

    public long Cells { get; init; }

    /// <summary>A hash of the bytes of the case's mesh file, if it has one. Results of version 0.1.0 have none.</summary>
    public string? MeshDigest { get; init; }

    public long Unknowns { get; init; }

    public int Steps { get; init; }

    /// <summary>The simulated time reached.</summary>
    public double Time { get; init; }

    /// <summary>Of a run in time: where its statistics and its spectra begin. Results of version 0.1.0 have none.</summary>
    public double? AverageFrom { get; init; }

    /// <summary>Wall time of the time loop alone.</summary>
    public double Seconds { get; init; }

    public double IterationsPerStep { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public Scales? Scales { get; init; }

    public IReadOnlyList<Coefficient> Coefficients { get; init; } = [];

    /// <summary>Of a matrix in a flow, column by column.</summary>
    public IReadOnlyList<StaticStiffness> Stiffness { get; init; } = [];

    /// <summary>Of a matrix in a flow: the least stable mode of the steady flow itself.</summary>
    public WakeMode? Wake { get; init; }

    /// <summary>The lowest onset of a mode of the bodies. Null where none grows at any of the <see cref="Speeds"/>.</summary>
    public Instability? Critical { get; init; }

    /// <summary>Likewise, of the flow past the bodies held fixed.</summary>
    public Instability? Shedding { get; init; }

    /// <summary>Those that the search for these onsets has solved, rising.</summary>
    public IReadOnlyList<StabilityPoint> Speeds { get; init; } = [];

    /// <summary>For free tubes in a bundle.</summary>
    public ConnorsCriterion? Connors { get; init; }

    /// <summary>Of the free tube that Connors' rule would find unstable first.</summary>
    public StillFluidEstimate? StillFluid { get; init; }

    /// <summary>With a turbulence model: of the last state of a run, or of the steady flow that was linearised.</summary>
    public YPlus? YPlus { get; init; }

    /// <summary>Of a cross-flow through a bundle.</summary>
    public PressureLoss? PressureLoss { get; init; }

    /// <summary>The closed forms that apply to the case.</summary>
    public IReadOnlyList<Coefficient> Theory { get; init; } = [];

    public IReadOnlyDictionary<string, ForceStatistics> Forces { get; init; } = new Dictionary<string, ForceStatistics>();

    public IReadOnlyDictionary<string, MotionStatistics> Motion { get; init; } = new Dictionary<string, MotionStatistics>();

    public IReadOnlyList<ProbeValue> Probes { get; init; } = [];

    public IReadOnlyList<WetMode> Modes { get; init; } = [];

    /// <summary>The wet modes of beams, gathered by the dry mode that each is nearest to.</summary>
    public IReadOnlyList<ModeBand> Bands { get; init; } = [];

    /// <summary>One for each kind of beam, with its modes in vacuum.</summary>
    public IReadOnlyList<DryBeam> Beams { get; init; } = [];

    /// <summary>
    /// The rows and columns of a matrix. Results of version 0.1.0 have none: all theirs are translations over V.
    /// </summary>
    public IReadOnlyList<MatrixCoordinate> Coordinates { get; init; } = [];

    /// <summary>How a matrix took the length of an extruded shape.</summary>
    public SpanMethod? Span { get; init; }

    /// <summary>The walls of each group.</summary>
    public IReadOnlyDictionary<string, IReadOnlyList<string>> Groups { get; init; } =
        new Dictionary<string, IReadOnlyList<string>>();

    /// <summary>In a run with a shaken base or with beams.</summary>
    public IReadOnlyList<SupportForce> Supports { get; init; } = [];

    /// <summary>Likewise.</summary>
    public SmallestGap? Gap { get; init; }

    public IReadOnlyList<MatrixCheck> Checks { get; init; } = [];

    /// <summary>The moving bodies' own coefficients, period by period.</summary>
    public IReadOnlyList<PeriodCoefficients> Periods { get; init; } = [];

    /// <summary>The round bodies, for drawing.</summary>
    public IReadOnlyList<Tube> Bodies { get; init; } = [];

    /// <summary>The round vessel of a built-in shape, for drawing.</summary>
    public Tube? Vessel { get; init; }

    /// <summary>Or else its box.</summary>
    public Box? Box { get; init; }

    /// <summary>Wall time by phase, which adds up to the whole.</summary>
    public IReadOnlyList<PhaseTime> Timing { get; init; } = [];

    public PartitionStatistics? Partition { get; init; }

    /// <summary>Whether its coefficients are whole matrices, one for each frequency, even if none was finished.</summary>
    internal bool HoldsMatrices => Command == "matrix";

    /// <summary>Whether those matrices are of a flow, which makes them unsymmetric.</summary>
    internal bool HoldsFlowMatrices => HoldsMatrices && Scales?.Velocity is not null;

    /// <summary>Whether it is of a search for onsets, even one that stopped short.</summary>
    internal bool HoldsOnsets => Command == "stability";

    /// <summary>Whether it has taken steps in time, or towards a steady flow. Those of a matrix are its solves.</summary>
    internal bool HasMarched => Command == "run" && Steps > 0;

    internal bool IsSteady => HasMarched && Time == 0;
}

/// <summary>The reference sizes of a case, and the dimensionless numbers that apply to it.</summary>
/// <param name="Volume">V of the coefficients, per metre in 2D.</param>
public sealed record Scales(double Density, double Diameter, double Volume)
{
    public double? Velocity { get; init; }

    /// <summary>D²f/ν.</summary>
    public double? Stokes { get; init; }

    /// <summary>Amplitude over D.</summary>
    public double? KeuleganCarpenter { get; init; }

    public double? Reynolds { get; init; }

    /// <summary>Of a cross-flow through a bundle: on the tubes' diameter and the speed between them.</summary>
    public double? GapReynolds { get; init; }

    /// <summary>That speed: the mean inflow times P/(P − D).</summary>
    public double? GapVelocity { get; init; }

    /// <summary>Of a flow along tubes, or through a duct: on the hydraulic diameter of its inlet.</summary>
    public double? HydraulicReynolds { get; init; }

    /// <summary>That of the drag and lift numbers, per metre in 2D.</summary>
    public double? FrontalArea { get; init; }
}

/// <param name="End">The time at which the period ends.</param>
public sealed record PeriodCoefficients(double End, IReadOnlyList<Coefficient> Coefficients);

/// <summary>The fluid's force on a wall, in N (N/m in 2D), and its dominant frequency in Hz.</summary>
public sealed record ForceStatistics(
    IReadOnlyList<double> Last, IReadOnlyList<double> Mean, IReadOnlyList<double> Min, IReadOnlyList<double> Max,
    IReadOnlyList<double> Rms, IReadOnlyList<double> Frequency)
{
    /// <summary>Along the mean inflow, over ½ρU² times the frontal area.</summary>
    public ForceNumber? Drag { get; init; }

    /// <summary>Across the mean inflow, likewise.</summary>
    public ForceNumber? Lift { get; init; }

    public double? Strouhal { get; init; }
}

/// <param name="Rms">About the mean.</param>
public sealed record ForceNumber(double Mean, double Min, double Max, double Rms);

/// <summary>What a body on springs does along one axis.</summary>
public enum MotionKind
{
    /// <summary>It does not move, beside its motion along another axis.</summary>
    Still,

    /// <summary>It decays or grows at one rate. No other kind has a damping ratio.</summary>
    Free,

    /// <summary>It keeps its amplitude, as in a limit cycle.</summary>
    Sustained,

    /// <summary>It has the frequency of a motion that the case imposes.</summary>
    Forced,

    /// <summary>Its amplitude changes at no one rate: it beats, saturates, or is buffeted.</summary>
    Irregular,

    /// <summary>It makes too few cycles to tell, or creeps.</summary>
    Brief,
}

/// <summary>The motion of a body on springs.</summary>
/// <param name="DampingRatio">Negative when it grows, NaN unless it is free, and 0 along an axis on which it is held.</param>
public sealed record MotionStatistics(
    IReadOnlyList<double> Amplitude, IReadOnlyList<double> Frequency, IReadOnlyList<double> DampingRatio)
{
    /// <summary>For each axis. Results of version 0.1.0 have none.</summary>
    public IReadOnlyList<MotionKind> Kind { get; init; } = [];

    /// <summary>For each axis, the largest displacement in the whole run, anywhere along a beam, relative to the base.</summary>
    public IReadOnlyList<double> Peak { get; init; } = [];

    /// <summary>
    /// Of a beam: for each axis, the coordinate that moves most, such as <c>x1</c>. The other values are its own.
    /// </summary>
    public IReadOnlyList<string> Coordinate { get; init; } = [];
}

/// <summary>The last values at a point, in Pa and m/s.</summary>
public sealed record ProbeValue(IReadOnlyList<double> Point, double Pressure, IReadOnlyList<double> Velocity);

/// <summary>A free vibration of beams and spring-mounted bodies in the fluid.</summary>
public sealed record WetMode(double Frequency, double DampingRatio, IReadOnlyList<ModeComponent> Shape)
{
    /// <summary>
    /// φᴴ m φ / φᴴ φ, for the shape φ and the dimensionless matrix m at the mode's own frequency. Null if it hardly vibrates.
    /// </summary>
    public double? AddedMass { get; init; }

    /// <summary>Likewise, of the damping matrix.</summary>
    public double? AddedDamping { get; init; }

    /// <summary>In a flow: Re s of the motion exp(st), in 1/s.</summary>
    public double? GrowthRate { get; init; }

    /// <summary>Of beams: the number, from 1, of the dry mode that holds most of its strain energy.</summary>
    public int? DryMode { get; init; }
}

/// <summary>One body's complex displacement in a mode whose largest is 1.</summary>
public sealed record ModeComponent(string Body, string Direction, double Real, double Imaginary);

/// <summary>
/// Asymmetry is max |A − Aᵀ| over max |A|. The least eigenvalue, over the largest, is positive if A is definite.
/// </summary>
public sealed record MatrixCheck(
    double? Frequency, double MassAsymmetry, double DampingAsymmetry, double MassLeastEigenvalue, double DampingLeastEigenvalue);

public sealed record PhaseTime(string Phase, double Seconds);

/// <summary>How the mesh is shared out. Each "max" is over the ranks.</summary>
/// <param name="Imbalance">The most cells on a rank, over the mean.</param>
/// <param name="MaxHalo">Faces shared with other ranks.</param>
public sealed record PartitionStatistics(
    double Imbalance, int MaxHalo, int MaxNeighbours, long MaxMemoryBytes, long TotalMemoryBytes);
