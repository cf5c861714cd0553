namespace ParFsi.Cases;

public enum Discretization { TaylorHood, Fve }

public enum TimeScheme
{
    Bdf2,
    Euler,

    /// <summary>BDF2 with weights that are exact at the frequency of the imposed motion.</summary>
    FittedBdf2,
}

public enum Limiter { VanLeer, Minmod, VanAlbada }

public enum TurbulenceModel { SpalartAllmaras }

/// <summary>The case file's <c>[method]</c>.</summary>
public sealed record Method
{
    public Discretization Discretization { get; init; }

    /// <summary>By default fitted BDF2 where oscillating walls of one frequency alone drive the fluid, and else BDF2.</summary>
    public TimeScheme? TimeScheme { get; init; }

    public Limiter Limiter { get; init; }

    public LinearSolver LinearSolver { get; init; }

    /// <summary>Null for a laminar flow.</summary>
    public TurbulenceModel? Turbulence { get; init; }
}

public enum LinearSolver
{
    /// <summary>Chosen by the size of the case and the number of ranks.</summary>
    Automatic,

    /// <summary>GMRES preconditioned by factorisations.</summary>
    Direct,

    /// <summary>GMRES preconditioned by algebraic multigrid.</summary>
    Multigrid,
}

/// <summary>The case file's <c>[mesh]</c>.</summary>
public sealed record MeshSettings
{
    /// <summary>Divides every automatic size, and the automatic time step.</summary>
    public double Refinement { get; init; } = 1;

    public double? Size { get; init; }

    public double? WallSize { get; init; }

    public double? Growth { get; init; }

    /// <summary>How many times the ranks halve every edge once the mesh is distributed. By default, as memory needs.</summary>
    public int? Splits { get; init; }

    /// <summary>Whether only the outline of a plane mesh file is kept, and is meshed as a built-in shape is.</summary>
    public bool Remesh { get; init; }

    /// <summary>The settings of a mesh whose sizes, the given ones too, are all smaller by a factor.</summary>
    public MeshSettings Finer(double factor) => this with
    {
        Refinement = Refinement * factor,
        Size = Size / factor,
        WallSize = WallSize / factor,
        Growth = 1 + (Growth - 1) / factor,
    };
}

/// <summary>The case file's <c>[time]</c>.</summary>
public sealed record TimeSettings
{
    public double? Periods { get; init; }

    public double? End { get; init; }

    /// <summary>A duration in steps, for timing runs.</summary>
    public int? Steps { get; init; }

    public bool Steady { get; init; }

    public int? StepsPerPeriod { get; init; }

    public double? Step { get; init; }

    public double? Cfl { get; init; }

    public double? MaxStep { get; init; }

    public double? RampPeriods { get; init; }

    /// <summary>The time in seconds from which forces and motions are summarised.</summary>
    public double? AverageFrom { get; init; }
}

/// <summary>The case file's <c>[output]</c>.</summary>
public sealed record OutputSettings
{
    /// <summary>Steps between fields. By default only the last step's are written; 0 writes none.</summary>
    public int? FieldsEvery { get; init; }

    /// <summary>Seconds of wall time between checkpoints.</summary>
    public double CheckpointEvery { get; init; } = 600;

    public IReadOnlyList<Vec3> Probes { get; init; } = [];

    /// <summary>Whether a run is repeated on a finer mesh and with a finer step, to estimate its errors.</summary>
    public bool ErrorEstimate { get; init; }

    /// <summary>Whether the series has the torque on each wall, about its centroid.</summary>
    public bool Torques { get; init; }
}

/// <summary>The case file's <c>[base]</c>: how the whole apparatus is shaken.</summary>
public sealed record BaseSettings
{
    /// <summary>In m/s²: a formula in t for each component. Every motion is then relative to the base.</summary>
    public IReadOnlyList<Formula>? Acceleration { get; init; }
}

/// <summary>A translation along an axis, or a rotation about one.</summary>
public enum MatrixDirection { X, Y, Z, Rx, Ry, Rz }

/// <summary>How a matrix takes the length of an extruded shape.</summary>
public enum SpanMethod
{
    /// <summary>As a plane problem for each wave along z.</summary>
    Fourier,

    /// <summary>As the plane problem alone, for every z.</summary>
    Strips,

    /// <summary>On 3D cells.</summary>
    Mesh,
}

/// <summary>The case file's <c>[reference]</c>: what makes results dimensionless.</summary>
public sealed record ReferenceSettings
{
    public double? Diameter { get; init; }

    public double? Volume { get; init; }

    /// <summary>The speed in drag, lift and Strouhal numbers. By default the mean inflow.</summary>
    public double? Velocity { get; init; }
}

/// <summary>The case file's <c>[matrix]</c>.</summary>
public sealed record MatrixSettings
{
    /// <summary>Names or patterns. By default the moving bodies, or else all tubes.</summary>
    public IReadOnlyList<string>? Bodies { get; init; }

    /// <summary>By default the translations that cross a body's axis and, in a closed domain, keep its volume.</summary>
    public IReadOnlyList<MatrixDirection>? Directions { get; init; }

    /// <summary>Of rotations. By default each body's centroid.</summary>
    public Vec3? Centre { get; init; }

    /// <summary>By default Fourier's where that applies, and else the mesh.</summary>
    public SpanMethod? Span { get; init; }

    /// <summary>By default those of the moving walls, for a spring in vacuum. With none, the matrix is inviscid.</summary>
    public IReadOnlyList<double>? Frequencies { get; init; }

    /// <summary>The bending shape of all bodies. By default each body has its own.</summary>
    public Formula? Shape { get; init; }

    /// <summary>Refine until every estimated error is below this fraction of its matrix's largest entry.</summary>
    public double? Tolerance { get; init; }

    /// <summary>Whether a solve on a second mesh estimates the errors.</summary>
    public bool ErrorEstimate { get; init; } = true;

    /// <summary>Whether the complex field of each column is written.</summary>
    public bool Fields { get; init; }
}

/// <summary>The case file's <c>[stability]</c>.</summary>
public sealed record StabilitySettings
{
    /// <summary>The least and the most factor on the inflow. By default 0.1 and 10.</summary>
    public IReadOnlyList<double>? Range { get; init; }

    /// <summary>K of Connors' criterion.</summary>
    public double ConnorsConstant { get; init; } = 3;

    /// <summary>Whether a solve on a second mesh estimates the error of each onset.</summary>
    public bool ErrorEstimate { get; init; } = true;

    internal (double Least, double Most) Factors => Range is [var least, var most] ? (least, most) : (0.1, 10);
}
