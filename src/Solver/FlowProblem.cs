namespace ParFsi.Solver;

/// <summary>A vector at the point that lies somewhere at rest, and at a time.</summary>
public delegate Vec3 VectorField(Vec3 rest, double time);

/// <summary>What holds on a patch. Where patches meet, the later kind owns the nodes.</summary>
public enum PatchKind
{
    /// <summary>ν ∂v/∂n − (p/ρ) n = 0.</summary>
    Outflow,

    /// <summary>σ·n = 0.</summary>
    StressFree,

    /// <summary>v·n = 0, with no shear stress.</summary>
    Slip,

    /// <summary>v is given.</summary>
    Inflow,

    /// <summary>v = 0.</summary>
    Wall,

    /// <summary>v is the wall's own velocity.</summary>
    MovingWall,
}

/// <summary>One boundary of the domain.</summary>
public sealed record Patch(string Name, PatchKind Kind)
{
    /// <summary>The fluid's, where that is not the wall's own.</summary>
    public VectorField? Velocity { get; init; }

    /// <summary>ν̃ of a turbulence model, where the velocity is given: at a place at rest, and a time. Null for 0.</summary>
    public Func<Vec3, double, double>? Eddies { get; init; }

    /// <summary>The displacement and the velocity of a wall whose motion is no sum of coordinates.</summary>
    public (VectorField Displacement, VectorField Velocity)? FreeForm { get; init; }

    /// <summary>Whether its velocity varies along it, so that its stress is more than ν ∂v/∂n.</summary>
    public bool BendsOrTurns { get; init; }

    /// <summary>The bending shape that weighs its modal force, if it has one.</summary>
    public Formula? ModalShape { get; init; }

    public bool Moves => Kind == PatchKind.MovingWall;

    /// <summary>Whether the stress is given, and not the velocity.</summary>
    public bool IsNatural => Kind <= PatchKind.StressFree;
}

/// <summary>A coordinate that follows a law: its value and its rate at a time.</summary>
public sealed record ImposedMotion(Coordinate Coordinate, Func<double, (double Value, double Rate)> Law);

/// <summary>All that the solver knows of a case.</summary>
/// <param name="Fluid">One of no viscosity slips along every wall.</param>
/// <param name="Patches">One for each of the domain's boundaries.</param>
public sealed record FlowProblem(Subdomain Domain, SpatialScheme Scheme, Fluid Fluid, IReadOnlyList<Patch> Patches)
{
    public IReadOnlyList<ImposedMotion> Motions { get; init; } = [];

    public Structure Structure { get; init; } = Structure.None;

    /// <summary>The peak speed of any wall or inflow, with which stabilisation scales.</summary>
    public double Speed { get; init; }

    /// <summary>That of the bodies, with which a turbulent flow's eddies scale.</summary>
    public double Diameter { get; init; } = 1;

    /// <summary>
    /// A force on the fluid's mass, and a source of ν̃, at a place now and a time. They make a turbulent flow a manufactured one.
    /// </summary>
    internal Func<Vec3, double, (Vec3 Force, double Eddies)>? Sources { get; init; }

    /// <summary>The largest imposed displacement, over the reference diameter.</summary>
    public double KeuleganCarpenter { get; init; }

    /// <summary>Whether fluid is driven in.</summary>
    public bool HasStream { get; init; }

    public LinearSolver LinearSolver { get; init; }

    /// <summary>A velocity that is added to the first state, over the inflow's speed at that time.</summary>
    public Func<Vec3, Vec3>? Perturbation { get; init; }

    public IReadOnlyList<Vec3> Probes { get; init; } = [];

    /// <summary>Coordinates that do not move, but whose generalised forces a matrix is to give.</summary>
    public IReadOnlyList<Coordinate> Observed { get; init; } = [];

    /// <summary>Sets of walls whose total forces are recorded too.</summary>
    public IReadOnlyList<Body> Groups { get; init; } = [];

    /// <summary>For each wall and group whose torque is recorded, the point at rest about which it is taken.</summary>
    public IReadOnlyDictionary<string, Vec3> Pivots { get; init; } = new Dictionary<string, Vec3>();

    /// <summary>Those whose forces are recorded.</summary>
    public IReadOnlyList<Mounting> Mountings { get; init; } = [];

    /// <summary>That of the frame in which all else is given, at a time; null where that stands still.</summary>
    public Func<double, Vec3>? BaseAcceleration { get; init; }

    /// <summary>For each patch, the coordinates that displace it: their places in the list, and their fields.</summary>
    internal (int Coordinate, WallField Field)[][] FieldsByPatch(IEnumerable<Coordinate> coordinates)
    {
        var fields = coordinates.SelectMany((coordinate, index) => coordinate.Fields.Select(field => (index, field)))
            .ToLookup(part => part.field.Wall);
        return [.. Patches.Select(patch => fields[patch.Name].ToArray())];
    }
}
