using ParFsi.Cases.Checks;
using static ParFsi.Cases.Keys.Kind;

namespace ParFsi.Cases.Keys;

/// <summary>
/// Every key of a case file, as one row: its name, its place in a record, and its kind. Reading, writing, the checks of ranges,
/// spelling advice and the comparison of cases all follow from the rows. Their order is that of a written case.
/// </summary>
internal static class CaseKeys
{
    public static Form<Geometry>[] Shapes { get; } =
    [
        Shape("coaxial", new Coaxial(0, 0), (rows, shape) => shape with
        {
            InnerDiameter = rows.Required("inner_diameter", shape.InnerDiameter, Positive),
            OuterDiameter = rows.Required("outer_diameter", shape.OuterDiameter, Positive),
        }),
        Shape("spheres", new Spheres(0, 0), (rows, shape) => shape with
        {
            InnerDiameter = rows.Required("inner_diameter", shape.InnerDiameter, Positive),
            OuterDiameter = rows.Required("outer_diameter", shape.OuterDiameter, Positive),
        }),
        Shape("bundle", new Bundle(BundlePattern.Square, 0, 0, 0, 0), (rows, bundle) => bundle with
        {
            Pattern = rows.Optional("pattern", bundle.Pattern, OneOf(typeof(BundlePattern))),
            Diameter = rows.Required("diameter", bundle.Diameter, Positive),
            Pitch = rows.Required("pitch", bundle.Pitch, Positive),
            Columns = rows.Optional("columns", bundle.Columns == 0 ? null : (int?)bundle.Columns, Count(1)) ?? 0,
            Rows = rows.Optional("rows", bundle.Rows == 0 ? null : (int?)bundle.Rows, Count(1)) ?? 0,
            HalfTubes = rows.Optional("half_tubes", bundle.HalfTubes, Flag),
            Margin = rows.Optional(
                "margin", bundle.Margin, AtLeast(0), _ => bundle.ShellDiameter is null ? bundle.MarginOrDefault : null),
            SideMargin = rows.Optional("side_margin", bundle.SideMargin, Real),
            ShellDiameter = rows.Optional("shell_diameter", bundle.ShellDiameter, Positive),
            Clearance = rows.Optional("clearance", bundle.Clearance, Positive),
        }),
        Shape("tubes", new TubeSet([]), (rows, shape) => shape with
        {
            Tubes = rows.Required("tubes", shape.Tubes, Tubes),
            VesselDiameter = rows.Optional("vessel_diameter", shape.VesselDiameter, Positive),
            Box = rows.Optional("box", shape.Box, Corners),
        }),
        Shape("file", new MeshFile(""), (rows, file) => file with
        {
            Path = rows.Required("path", file.Path, FilePath),
            Scale = rows.Optional("scale", file.Scale, Positive),
            Region = rows.Optional("region", file.Region, Text),
        }),
    ];

    public static Form<Condition>[] Types { get; } =
    [
        Type("wall", new Wall()),
        Type("slip", new Slip()),
        Type("oscillating", new Oscillating(default, 0, 0), (rows, wall) => wall with
        {
            Direction = rows.Required("direction", wall.Direction, Heading),
            Amplitude = rows.Required("amplitude", wall.Amplitude, Positive),
            Frequency = rows.Required("frequency", wall.Frequency, Positive),
            Shape = rows.Optional("shape", wall.Shape, BendingShape),
        }),
        Type("moving", new Moving([]), (rows, wall) => new(rows.Required("displacement", wall.Displacement, Formulas))),
        Type("spring", new Spring(0, 0), (rows, body) => body with
        {
            Mass = rows.Required("mass", body.Mass, Positive),
            NaturalFrequency = rows.Required("natural_frequency", body.NaturalFrequency, Positive),
            DampingRatio = rows.Optional("damping_ratio", body.DampingRatio, AtLeast(0)),
            Directions = rows.Optional("directions", body.Directions, Axes, problem => body.FreeAxes(problem.Geometry)),
            InitialDisplacement = rows.Optional("initial_displacement", body.InitialDisplacement, Vector),
        }),
        Type("beam", new Beam([]), (rows, beam) => beam with
        {
            YoungsModulus = rows.Optional("youngs_modulus", beam.YoungsModulus, Positive),
            BendingStiffness = rows.Optional("bending_stiffness", beam.BendingStiffness, Positive),
            Density = rows.Optional("density", beam.Density, Positive),
            Mass = rows.Optional("mass", beam.Mass, Positive),
            WallThickness = rows.Optional("wall_thickness", beam.WallThickness, Positive),
            ContentsDensity = rows.Optional("contents_density", beam.ContentsDensity, AtLeast(0)),
            Supports = rows.Required("supports", beam.Supports, Supports),
            DampingRatio = rows.Optional("damping_ratio", beam.DampingRatio, AtLeast(0)),
            AxialForce = rows.Optional("axial_force", beam.AxialForce, Real),
            Modes = rows.Optional("modes", beam.Modes, Count(1)),
            Directions = rows.Optional("directions", beam.Directions, Axes),
            InitialDisplacement = rows.Optional("initial_displacement", beam.InitialDisplacement, NamedNumbers),
        }),
        Type("inflow", new Inflow([]), (rows, inlet) => new(rows.Required("velocity", inlet.Velocity, Formulas))
        {
            EddyViscosityRatio = rows.Optional("eddy_viscosity_ratio", inlet.EddyViscosityRatio, Positive),
        }),
        Type("outflow", new Outflow()),
        Type("stress-free", new StressFree()),
    ];

    public static Form<Case> Fluid { get; } = Table("fluid", (rows, problem) => problem with
    {
        Fluid = new(
            rows.Required("density", problem.Fluid.Density, Positive),
            rows.Required("kinematic_viscosity", problem.Fluid.KinematicViscosity, Positive)),
    });

    /// <summary>The tables that a case may leave out.</summary>
    public static Form<Case>[] Settings { get; } =
    [
        Table("base", (rows, problem) => problem with
        {
            Base = new() { Acceleration = rows.Optional("acceleration", problem.Base.Acceleration, Formulas) },
        }),
        Table("method", (rows, problem) => problem with { Method = Method(rows, problem.Method) }),
        Table("mesh", (rows, problem) => problem with { Mesh = Mesh(rows, problem.Mesh) }),
        Table("time", (rows, problem) => problem with { Time = Time(rows, problem.Time) }),
        Table("output", (rows, problem) => problem with { Output = Output(rows, problem.Output) }),
        Table("reference", (rows, problem) => problem with { Reference = Reference(rows, problem.Reference) }),
        Table("matrix", (rows, problem) => problem with { Matrix = Matrix(rows, problem.Matrix) }),
        Table("stability", (rows, problem) => problem with { Stability = Stability(rows, problem.Stability) }),
    ];

    /// <summary>The tables of a case, each with its keys. A shape or a type comes before the keys that it brings.</summary>
    public static List<KeyTable> Of(Case problem) =>
    [
        new(Fluid.Name, Fluid.KeysOf(problem)),
        new("geometry", KeysOf("shape", Shapes, problem.Geometry)),
        new("groups", [.. problem.Groups.Select(group => new Key(group.Name, Bodies, group.Members, Role.Required))]),
        .. problem.Boundaries.Select(rule => new KeyTable($"boundary.{rule.Name}", KeysOf("type", Types, rule.Condition))),
        .. Settings.Select(table => new KeyTable(table.Name, table.KeysOf(problem))),
    ];

    /// <summary>All the keys of a case, by their dotted names.</summary>
    public static IEnumerable<Key> Dotted(Case problem) =>
        Of(problem).SelectMany(table => table.Keys.Select(key => key with { Name = $"{table.Name}.{key.Name}" }));

    public static Form<T> FormOf<T>(Form<T>[] forms, T record) where T : class =>
        Array.Find(forms, form => form.Blank.GetType() == record.GetType())
        ?? throw new ArgumentException($"{record} has no form in a case file.");

    private static Method Method(Rows rows, Method method) => new()
    {
        Discretization = rows.Optional("discretization", method.Discretization, OneOf(typeof(Discretization))),
        TimeScheme = rows.Optional("time_scheme", method.TimeScheme, OneOf(typeof(TimeScheme))),
        Limiter = rows.Optional("limiter", method.Limiter, OneOf(typeof(Limiter))),
        LinearSolver = rows.Adjustable("linear_solver", method.LinearSolver, OneOf(typeof(LinearSolver))),
        Turbulence = rows.Optional("turbulence", method.Turbulence, OneOf(typeof(TurbulenceModel))),
    };

    private static MeshSettings Mesh(Rows rows, MeshSettings mesh) => new()
    {
        Refinement = rows.Optional("refinement", mesh.Refinement, Positive),
        Size = rows.Optional("size", mesh.Size, Positive),
        WallSize = rows.Optional("wall_size", mesh.WallSize, Positive),
        Growth = rows.Optional("growth", mesh.Growth, AtLeast(1)),
        Splits = rows.Optional("splits", mesh.Splits, Count(0)),
        Remesh = rows.Optional("remesh", mesh.Remesh, Flag),
    };

    private static TimeSettings Time(Rows rows, TimeSettings time) => new()
    {
        Periods = rows.Adjustable("periods", time.Periods, Positive),
        End = rows.Adjustable("end", time.End, Positive),
        Steps = rows.Adjustable("steps", time.Steps, Count(1)),
        Steady = rows.Optional("steady", time.Steady, Flag),
        StepsPerPeriod = rows.Optional("steps_per_period", time.StepsPerPeriod, Count(SettingsCheck.LeastStepsPerPeriod)),
        Step = rows.Optional("step", time.Step, Positive),
        Cfl = rows.Optional("cfl", time.Cfl, Positive),
        MaxStep = rows.Optional("max_step", time.MaxStep, Positive),
        RampPeriods = rows.Optional("ramp_periods", time.RampPeriods, AtLeast(0)),
        AverageFrom = rows.Adjustable("average_from", time.AverageFrom, AtLeast(0)),
    };

    private static OutputSettings Output(Rows rows, OutputSettings output) => new()
    {
        FieldsEvery = rows.Adjustable("fields_every", output.FieldsEvery, Count(0)),
        CheckpointEvery = rows.Adjustable("checkpoint_every", output.CheckpointEvery, AtLeast(0)),
        // Probes and torques are columns of the series, so a resumed run must keep them.
        Probes = rows.Optional("probes", output.Probes, Probes),
        Torques = rows.Optional("torques", output.Torques, Flag),
        ErrorEstimate = rows.Adjustable("error_estimate", output.ErrorEstimate, Flag),
    };

    private static ReferenceSettings Reference(Rows rows, ReferenceSettings reference) => new()
    {
        Diameter = rows.Adjustable("diameter", reference.Diameter, Positive),
        Volume = rows.Adjustable("volume", reference.Volume, Positive),
        Velocity = rows.Adjustable("velocity", reference.Velocity, Positive),
    };

    private static MatrixSettings Matrix(Rows rows, MatrixSettings matrix) => new()
    {
        Bodies = rows.Adjustable("bodies", matrix.Bodies, Bodies),
        Directions = rows.Adjustable("directions", matrix.Directions, Directions),
        Centre = rows.Adjustable("centre", matrix.Centre, Vector),
        Span = rows.Adjustable("span", matrix.Span, OneOf(typeof(SpanMethod))),
        Frequencies = rows.Adjustable("frequencies", matrix.Frequencies, Frequencies),
        Shape = rows.Adjustable("shape", matrix.Shape, BendingShape),
        Tolerance = rows.Adjustable("tolerance", matrix.Tolerance, Positive),
        ErrorEstimate = rows.Adjustable("error_estimate", matrix.ErrorEstimate, Flag),
        Fields = rows.Adjustable("fields", matrix.Fields, Flag),
    };

    private static StabilitySettings Stability(Rows rows, StabilitySettings stability) => new()
    {
        Range = rows.Adjustable("range", stability.Range, Interval),
        ConnorsConstant = rows.Adjustable("connors_constant", stability.ConnorsConstant, Positive),
        ErrorEstimate = rows.Adjustable("error_estimate", stability.ErrorEstimate, Flag),
    };

    private static Form<Case> Table(string name, Func<Rows, Case, Case> declare) =>
        new(name, new(new(0, 0), Shapes[0].Blank), declare);

    private static Form<Geometry> Shape<T>(string name, T blank, Func<Rows, T, T> declare) where T : Geometry =>
        new(name, blank, (rows, shape) => Extruded(rows, declare(rows, (T)shape)));

    private static Geometry Extruded(Rows rows, Geometry shape) =>
        shape is Spheres { Length: null } ? shape : shape with { Length = rows.Optional("length", shape.Length, Positive) };

    private static Form<Condition> Type<T>(string name, T blank, Func<Rows, T, T>? declare = null) where T : Condition =>
        new(name, blank, (rows, condition) => declare?.Invoke(rows, (T)condition) ?? condition);

    private static List<Key> KeysOf<T>(string selector, Form<T>[] forms, T record) where T : class
    {
        var form = FormOf(forms, record);
        return [new(selector, Text, form.Name, Role.Required), .. form.KeysOf(record)];
    }
}
