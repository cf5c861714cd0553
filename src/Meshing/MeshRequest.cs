namespace ParFsi.Meshing;

/// <summary>What a boundary is to a mesh. The default is a slip wall, or a plane of symmetry.</summary>
/// <param name="IsNoSlip">Whether it has a viscous layer.</param>
/// <param name="Moves">Whether it stirs the fluid.</param>
/// <param name="IsFree">Whether a flow may move it.</param>
/// <param name="Shape">In which it bends.</param>
public readonly record struct BoundaryRole(
    bool IsNoSlip, bool IsOpen, bool IsInlet = false, bool Moves = false, bool IsFree = false, Formula? Shape = null)
{
    /// <summary>Whether it is a body whose force is a result.</summary>
    public bool IsMeasured { get; init; }

    public bool Slips => !IsNoSlip && !IsOpen;
}

/// <summary>All that a study asks of a mesh.</summary>
/// <param name="Sizes">The user's own.</param>
/// <param name="Viscosity">Kinematic.</param>
/// <param name="Sample">Gives the flow's scales from points on a mesh, or without any on the built-in shape.</param>
public sealed record MeshRequest(
    Geometry Geometry, MeshSettings Sizes, SizeRules Rules, double Viscosity,
    Func<string, BoundaryRole> RoleOf, Func<BoundarySamples?, FlowScales> Sample)
{
    /// <summary>The reference diameter, if the user gave one.</summary>
    public double? Diameter { get; init; }

    public bool IsSteady { get; init; }

    /// <summary>Whether it is for small disturbances of a steady flow, which must keep the symmetry of its shape.</summary>
    public bool IsLinearised { get; init; }

    /// <summary>Whether the prisms of an extrusion should stay whole.</summary>
    public bool WantsPrisms { get; init; }

    /// <summary>
    /// Whether an extrusion has as fine a section as the plane shape, so that the two differ by its ends alone.
    /// </summary>
    public bool KeepsSection { get; init; }

    /// <summary>The highest speed between the bodies, over that of the inflow.</summary>
    public double GapSpeedRatio { get; init; } = 1;

    /// <summary>The motions and inflows whose variation along z an extrusion must follow, as functions of the place.</summary>
    public IReadOnlyList<Func<Vec3, double>> Profiles { get; init; } = [];

    /// <summary>The outline of a file that is to be meshed afresh.</summary>
    internal Drawing? Drawing { get; init; }

    /// <summary>On the built-in shape, or on the file whose outline it has.</summary>
    public FlowScales Flow() => Sample(null);

    /// <summary>On a mesh that has all the boundaries.</summary>
    public FlowScales FlowOn(Mesh mesh) => Sample(new(mesh, () => ReferenceBody.Diameter(this, mesh)));
}
