using System.Globalization;
using System.Text;
using ParFsi.Cases;

namespace ParFsi.IO.CaseFiles;

/// <param name="Value">In TOML; null where it is left to the physics.</param>
internal sealed record Line(string Key, string? Value);

/// <summary>Every key of a case with its value in TOML, table by table.</summary>
/// <param name="dimension">Null where it is not known: vectors then keep the length that they were given.</param>
internal sealed class CaseLines(Case problem, int? dimension)
{
    private int ProbeLength => Length("output.probes", problem.Output.Probes.FirstOrDefault(probe => probe.Z != 0));

    public Line[] Fluid() =>
        [new("density", Number(problem.Fluid.Density)), new("kinematic_viscosity", Number(problem.Fluid.KinematicViscosity))];

    public Line[] Geometry()
    {
        Line[] own = problem.Geometry switch
        {
            Coaxial shape =>
                [new("inner_diameter", Number(shape.InnerDiameter)), new("outer_diameter", Number(shape.OuterDiameter))],
            Spheres shape =>
                [new("inner_diameter", Number(shape.InnerDiameter)), new("outer_diameter", Number(shape.OuterDiameter))],
            Bundle shape =>
            [
                new("pattern", Choice(shape.Pattern)), new("diameter", Number(shape.Diameter)), new("pitch", Number(shape.Pitch)),
                new("columns", Integer(shape.Columns)), new("rows", Integer(shape.Rows)),
                new("half_tubes", Flag(shape.HalfTubes)),
                new("margin", Number(shape.MarginOrDefault)),
            ],
            TubeSet shape =>
            [
                new("tubes", $"[\n{string.Concat(shape.Tubes.Select(tube => $"  {Tube(tube)},\n"))}]"),
                new("vessel_diameter", Number(shape.VesselDiameter)),
                new("box", shape.Box is var (lower, upper) ? List([Vector(lower, 2), Vector(upper, 2)]) : null),
            ],
            MeshFile shape =>
            [
                new("path", Quote(Path.GetFullPath(shape.Path))), new("scale", Number(shape.Scale)),
                new("region", shape.Region is null ? null : Quote(shape.Region)),
            ],
            _ => throw new ArgumentException($"{problem.Geometry} has no form in a case file."),
        };
        return [new("shape", Quote(Schema.Shape(problem.Geometry))), .. own, new("length", Number(problem.Geometry.Length))];
    }

    public Line[] Boundary(string name, Condition condition)
    {
        Line Directed(string key, Vec3 vector) => new(key, Vector(vector, Length($"boundary.{name}.{key}", vector)));
        Line[] own = condition switch
        {
            Oscillating wall =>
            [
                Directed("direction", wall.Direction), new("amplitude", Number(wall.Amplitude)),
                new("frequency", Number(wall.Frequency)),
                new("shape", Formula(wall.Shape)),
            ],
            Moving wall => [new("displacement", List(wall.Displacement.Select(Formula)))],
            Spring spring =>
            [
                new("mass", Number(spring.Mass)), new("natural_frequency", Number(spring.NaturalFrequency)),
                new("damping_ratio", Number(spring.DampingRatio)),
                new("directions", List(spring.FreeAxes(problem.Geometry).Select(Axis))),
                dimension is null && spring.InitialDisplacement == default
                    ? new("initial_displacement", null)
                    : Directed("initial_displacement", spring.InitialDisplacement),
            ],
            Inflow inlet => [new("velocity", List(inlet.Velocity.Select(Formula)))],
            _ => [],
        };
        return [new("type", Quote(Schema.Type(condition))), .. own];
    }

    public Line[] Method() =>
    [
        new("discretization", Choice(problem.Method.Discretization)), new("time_scheme", Choice(problem.Method.TimeScheme)),
        new("limiter", Choice(problem.Method.Limiter)), new("linear_solver", Choice(problem.Method.LinearSolver)),
    ];

    public Line[] Mesh() =>
    [
        new("refinement", Number(problem.Mesh.Refinement)), new("size", Number(problem.Mesh.Size)),
        new("wall_size", Number(problem.Mesh.WallSize)), new("growth", Number(problem.Mesh.Growth)),
        new("splits", Integer(problem.Mesh.Splits)),
    ];

    public Line[] Time() =>
    [
        new("periods", Number(problem.Time.Periods)), new("end", Number(problem.Time.End)),
        new("steps", Integer(problem.Time.Steps)), new("steady", Flag(problem.Time.Steady)),
        new("steps_per_period", Integer(problem.Time.StepsPerPeriod)), new("step", Number(problem.Time.Step)),
        new("cfl", Number(problem.Time.Cfl)), new("max_step", Number(problem.Time.MaxStep)),
        new("ramp_periods", Number(problem.Time.RampPeriods)), new("average_from", Number(problem.Time.AverageFrom)),
    ];

    public Line[] Output() =>
    [
        new("fields_every", Integer(problem.Output.FieldsEvery)), new("checkpoint_every", Number(problem.Output.CheckpointEvery)),
        new("probes", List(problem.Output.Probes.Select(probe => Vector(probe, ProbeLength)))),
        new("error_estimate", Flag(problem.Output.ErrorEstimate)),
    ];

    public Line[] Reference() =>
    [
        new("diameter", Number(problem.Reference.Diameter)), new("volume", Number(problem.Reference.Volume)),
        new("velocity", Number(problem.Reference.Velocity)),
    ];

    public Line[] Matrix() =>
    [
        new("bodies", problem.Matrix.Bodies is { } bodies ? List(bodies.Select(Quote)) : null),
        new("frequencies", problem.Matrix.Frequencies is { } hertz ? List(hertz.Select(value => Number(value))) : null),
        new("shape", Formula(problem.Matrix.Shape)), new("tolerance", Number(problem.Matrix.Tolerance)),
        new("error_estimate", Flag(problem.Matrix.ErrorEstimate)), new("fields", Flag(problem.Matrix.Fields)),
    ];

    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var letter in text)
        {
            if (char.IsControl(letter) || letter is '\u2028' or '\u2029')
                quoted.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:X4}");
            else
                quoted.Append(letter is '"' or '\\' ? "\\" : "").Append(letter);
        }
        return quoted.Append('"').ToString();
    }

    private int Length(string key, Vec3 vector) =>
        dimension ?? (vector.Z != 0 ? 3 : problem.Origin.VectorLengths.GetValueOrDefault(key, 2));

    // Always a TOML real, since an integer has a range. Adding 0 turns -0 into 0.
    private static string? Number(double? value) => (value + 0.0)?.ToString("R", CultureInfo.InvariantCulture) switch
    {
        null => null,
        var text when text.AsSpan().ContainsAny('.', 'E') => text.Replace("E-0", "E-").Replace('E', 'e'),
        var text => text + ".0",
    };

    private static string? Integer(int? value) => value?.ToString(CultureInfo.InvariantCulture);

    private static string Flag(bool value) => value ? "true" : "false";

    private static string Axis(int axis) => Quote(Vec3.AxisName(axis));

    private static string? Choice(Enum? value) => value is null ? null : Quote(Schema.Choice(value));

    private static string? Formula(Formula? formula) =>
        formula is null ? null
        : double.TryParse(formula.Text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? Number(value)
        : Quote(formula.Text);

    private static string List(IEnumerable<string?> items) => $"[{string.Join(", ", items)}]";

    private static string Vector(Vec3 vector, int length) =>
        List(Enumerable.Range(0, length).Select(axis => Number(vector[axis])));

    private static string Tube(Tube tube) =>
        $"{{ name = {Quote(tube.Name)}, centre = {Vector(tube.Centre, 2)}, diameter = {Number(tube.Diameter)} }}";
}
