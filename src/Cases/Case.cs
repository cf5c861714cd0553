namespace ParFsi.Cases;

/// <summary>A problem to solve, in SI units. Settings left null follow from the physics.</summary>
public sealed record Case(Fluid Fluid, Geometry Geometry)
{
    /// <summary>Conditions by boundary name or pattern. A boundary that none names is a fixed wall.</summary>
    public IReadOnlyList<BoundaryRule> Boundaries { get; init; } = [];

    public Method Method { get; init; } = new();

    public MeshSettings Mesh { get; init; } = new();

    public TimeSettings Time { get; init; } = new();

    public OutputSettings Output { get; init; } = new();

    public ReferenceSettings Reference { get; init; } = new();

    public MatrixSettings Matrix { get; init; } = new();

    internal CaseOrigin Origin { get; init; } = CaseOrigin.Code;

    internal Sizing Sizing { get; init; }

    /// <summary>The rule that holds on a boundary: its full name wins over a pattern, a later pattern over an earlier.</summary>
    public BoundaryRule? RuleOf(string boundary) =>
        Boundaries.LastOrDefault(rule => rule.Name == boundary)
        ?? Boundaries.LastOrDefault(rule => rule.Name.Equals(boundary, StringComparison.OrdinalIgnoreCase))
        ?? Boundaries.LastOrDefault(rule => NamePattern.Matches(rule.Name, boundary));

    public Condition ConditionOf(string boundary) => RuleOf(boundary)?.Condition ?? new Wall();

    /// <summary>An error that names the file and line of a dotted key, such as <c>time.step</c>.</summary>
    internal InputException Error(string key, string message) => new($"{Origin.Locate(key)}: {message}");
}

/// <summary>Density in kg/m³ and kinematic viscosity in m²/s.</summary>
public sealed record Fluid(double Density, double KinematicViscosity);

public sealed record BoundaryRule(string Name, Condition Condition);
