namespace ParFsi.Cases;

/// <summary>What holds on a boundary.</summary>
public abstract record Condition
{
    /// <summary>Whether fluid may cross the boundary.</summary>
    public bool IsOpen => this is Inflow || IsOutlet;

    public bool Moves => this is Oscillating or Moving || IsFree;

    /// <summary>Whether it is the fluid that moves it.</summary>
    internal bool IsFree => this is Spring or Beam;

    /// <summary>Whether its displacement varies along it.</summary>
    internal bool Deforms => this is Beam or Oscillating { Shape: not null }
        || (this is Moving wall && wall.Displacement.Any(part => part.UsesSpace));

    /// <summary>Whether the fluid sticks to the boundary, and so has a wall layer there.</summary>
    public bool IsNoSlip => this is Wall || Moves;

    /// <summary>Whether the stress is given there, so that the fluid has a way out and the pressure a level.</summary>
    internal bool IsOutlet => this is Outflow or StressFree;

    /// <summary>Whether it sets the fluid in motion.</summary>
    internal bool Drives => Moves || this is Inflow;
}

/// <summary>A fixed wall.</summary>
public sealed record Wall : Condition;

/// <summary>A fixed wall without friction.</summary>
public sealed record Slip : Condition;

/// <summary>A wall displaced by amplitude · sin(2π frequency t) along a direction of any length.</summary>
public sealed record Oscillating(Vec3 Direction, double Amplitude, double Frequency) : Condition
{
    /// <summary>A bending shape in x, y and z that multiplies the displacement.</summary>
    public Formula? Shape { get; init; }
}

/// <summary>A wall whose displacement is a formula in t, x, y and z for each component.</summary>
public sealed record Moving(IReadOnlyList<Formula> Displacement) : Condition
{
    /// <summary>Its tables are splines, since the corners of straight lines would put spikes in the force.</summary>
    public IReadOnlyList<Formula> Displacement { get; init => field = Formula.Smooth(value); } = Formula.Smooth(Displacement);
}

/// <summary>A rigid body on a spring. Its mass is per metre in 2D, and its natural frequency is that in vacuum.</summary>
public sealed record Spring(double Mass, double NaturalFrequency) : Condition
{
    public double DampingRatio { get; init; }

    /// <summary>
    /// The axes (0 for x) along which it is free; null for x and y, and z too for <see cref="Spheres"/>. A tube of a
    /// mesh file is then free across its own axis.
    /// </summary>
    public IReadOnlyList<int>? Directions { get; init; }

    public Vec3 InitialDisplacement { get; init; }

    /// <summary>Null where only the mesh will tell.</summary>
    internal IReadOnlyList<int>? FreeAxes(Geometry geometry) =>
        Directions ?? (geometry is MeshFile ? null : geometry.DefaultAxes());
}

/// <summary>A given velocity: a formula in x, y, z and t for each component.</summary>
public sealed record Inflow(IReadOnlyList<Formula> Velocity) : Condition
{
    /// <summary>ν̃/ν of the turbulence model; by default 3.</summary>
    public double? EddyViscosityRatio { get; init; }

    /// <summary>Whether its velocity is anything but a plain zero.</summary>
    internal bool Flows => Velocity.Any(part => part.UsesSpace || part.UsesTime || part.Evaluate(default) != 0);
}

/// <summary>ν ∂v/∂n − (p/ρ) n = 0.</summary>
public sealed record Outflow : Condition;

/// <summary>Zero total stress.</summary>
public sealed record StressFree : Condition;
