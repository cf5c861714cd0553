namespace ParFsi.Cases;

/// <summary>A problem to solve, in SI units. Settings left null follow from the physics.</summary>
public sealed record Case(Fluid Fluid, Geometry Geometry)
{
    /// <summary>Conditions by boundary name or pattern. A boundary that none names is a fixed wall.</summary>
    public IReadOnlyList<BoundaryRule> Boundaries { get; init; } = [];

    public IReadOnlyList<BoundaryGroup> Groups { get; init; } = [];

    public BaseSettings Base { get; init; } = new();

    public Method Method { get; init; } = new();

    public MeshSettings Mesh { get; init; } = new();

    public TimeSettings Time { get; init; } = new();

    public OutputSettings Output { get; init; } = new();

    public ReferenceSettings Reference { get; init; } = new();

    public MatrixSettings Matrix { get; init; } = new();

    public StabilitySettings Stability { get; init; } = new();

    internal CaseOrigin Origin { get; init; } = CaseOrigin.Code;

    internal Sizing Sizing { get; init; }

    /// <summary>
    /// The rule that holds on a boundary: its full name wins over its group's, that over a pattern, and a later pattern over an
    /// earlier.
    /// </summary>
    public BoundaryRule? RuleOf(string boundary)
    {
        BoundaryRule? Named(string name) =>
            Boundaries.LastOrDefault(rule => rule.Name == name)
            ?? Boundaries.LastOrDefault(rule => rule.Name.Equals(name, StringComparison.OrdinalIgnoreCase));
        var group = GroupOf(boundary)?.Name;
        return Named(boundary) ?? (group is null ? null : Named(group)) ?? Boundaries.LastOrDefault(rule =>
            NamePattern.Matches(rule.Name, boundary) || (group is not null && NamePattern.Matches(rule.Name, group)));
    }

    /// <summary>Without a rule, it is a fixed wall; but beside a beam the ends of an extrusion let the fluid slip.</summary>
    public Condition ConditionOf(string boundary) =>
        RuleOf(boundary)?.Condition ?? (boundary is "front" or "back" && HasBeams ? new Slip() : new Wall());

    /// <summary>The diameters of the round tubes of a mesh file, once that has been read.</summary>
    internal IReadOnlyDictionary<string, double>? FileTubes { get; init; }

    /// <summary>Whether its cells follow from the physics, so that it can be meshed again at any refinement.</summary>
    internal bool MakesItsMesh => Geometry is not MeshFile || Mesh.Remesh;

    internal bool HasBeams => Boundaries.Any(rule => rule.Condition is Beam);

    /// <inheritdoc cref="CaseTables.End"/>
    internal double? TablesEnd => CaseTables.End(this);

    /// <summary>Whether a run would have anything to follow. Beams at rest are there for their wet modes.</summary>
    internal bool IsDriven => Base.Acceleration is not null || Boundaries.Any(rule =>
        rule.Condition is Beam beam ? beam.InitialDisplacement.Values.Any(start => start != 0) : rule.Condition.Drives);

    /// <summary>Whether anything but their own start moves the beams of a run.</summary>
    internal bool LoadsBeams =>
        Base.Acceleration is not null || Boundaries.Any(rule => rule.Condition is not Beam && rule.Condition.Drives);

    /// <summary>Whether a run gives the forces on supports, and the smallest gap.</summary>
    internal bool HasSupportForces => HasBeams || Base.Acceleration is not null;

    internal BoundaryGroup? GroupOf(string boundary) => Groups.FirstOrDefault(group => group.Holds(boundary));

    /// <summary>Null unless the boundary is a whole, round body.</summary>
    internal double? TubeDiameter(string boundary) =>
        (FileTubes ?? Geometry.Diameters).TryGetValue(boundary, out var diameter) ? diameter : null;

    /// <summary>An error that names the file and line of a dotted key, such as <c>time.step</c>.</summary>
    internal InputException Error(string key, string message) => new($"{Origin.Locate(key)}: {message}");
}

/// <summary>Density in kg/m³ and kinematic viscosity in m²/s.</summary>
public sealed record Fluid(double Density, double KinematicViscosity);

public sealed record BoundaryRule(string Name, Condition Condition);
