using ParFsi.Cases;

namespace ParFsi.IO.CaseFiles;

/// <summary>
/// Makes the records of a case from its tree. Whether the values make sense is for <see cref="CaseCheck"/> to say.
/// </summary>
internal sealed class CaseReader(TableNode root, string file)
{
    private readonly Dictionary<string, string> places = [];
    private readonly Dictionary<string, int> vectorLengths = [];

    public Case Read()
    {
        foreach (var (key, value) in root.Entries.Where(entry => !Schema.Tables.Contains(entry.Key)))
        {
            throw new Field(key, value).Error(value is not TableNode && Schema.HomeOf(key) is { } home
                ? $"belongs under [{home}]."
                : $"unknown table.{Spelling.Suggest(key, Schema.Tables)} The tables are {string.Join(", ", Schema.Tables)}.");
        }
        foreach (var name in ((string[])["fluid", "geometry"]).Where(name => root[name] is null))
            throw new InputException($"{file}: the table [{name}] is missing. 'parfsi init' writes a case to start from.");

        var fluid = Plain("fluid");
        var properties = new Fluid(fluid.Required("density").Number(), fluid.Required("kinematic_viscosity").Number());
        var geometry = ReadGeometry(Table("geometry"));
        return new(properties, geometry)
        {
            Boundaries = [.. Table("boundary").Fields.Select(field => ReadBoundary(field, geometry))],
            Method = ReadMethod(Plain("method")),
            Mesh = ReadMesh(Plain("mesh")),
            Time = ReadTime(Plain("time")),
            Output = ReadOutput(Plain("output")),
            Reference = ReadReference(Plain("reference")),
            Matrix = ReadMatrix(Plain("matrix")),
            Origin = new(file, places) { VectorLengths = vectorLengths },
        };
    }

    private Section Table(string name) => new(new(name, root[name] ?? new TableNode(file)), places);

    private Section Plain(string name) => Table(name).Allow(Schema.Keys[name]);

    private Geometry ReadGeometry(Section table)
    {
        double Number(string key) => table.Required(key).Number();
        var shape = table.Form("shape", Schema.Shapes, null);
        Geometry geometry = shape switch
        {
            "coaxial" => new Coaxial(Number("inner_diameter"), Number("outer_diameter")),
            "spheres" => new Spheres(Number("inner_diameter"), Number("outer_diameter")),
            "bundle" => new Bundle(
                (BundlePattern)Choice(table["pattern"], typeof(BundlePattern)), Number("diameter"), Number("pitch"),
                table.Required("columns").Integer(), table.Required("rows").Integer())
            {
                HalfTubes = table["half_tubes"]?.Flag() ?? false,
                Margin = table["margin"]?.Number(),
            },
            "tubes" => new TubeSet([.. table.Required("tubes").Items().Select(ReadTube)])
            {
                VesselDiameter = table["vessel_diameter"]?.Number(),
                Box = table["box"] is { } box ? ReadBox(box) : null,
            },
            _ => new MeshFile(ReadPath(table.Required("path")))
            {
                Scale = table["scale"]?.Number() ?? 1,
                Region = table["region"]?.Text(),
            },
        };
        return geometry is Spheres ? geometry : geometry with { Length = table["length"]?.Number() };
    }

    private Tube ReadTube(Field field)
    {
        var name = (field.Node as TableNode)?["name"] as Scalar;
        var table = new Section(name is null ? field : field with { Key = $"{field.Key}.{name}" }, places)
            .Allow(["name", "centre", "diameter"]);
        return new(table.Required("name").Text(), table.Required("centre").Vector(2), table.Required("diameter").Number());
    }

    private static Box ReadBox(Field field) => field.Items() is [{ Node: ListNode } lower, { Node: ListNode } upper]
        ? new(lower.Vector(2), upper.Vector(2))
        : throw field.Expected("two corners, [[x0, y0], [x1, y1]]");

    private string ReadPath(Field field)
    {
        var written = field.Text();
        if (written.Length == 0 || written.Any(char.IsControl))
            throw field.Error("is not a file's name. Write a path with /, since \\ starts an escape in TOML.");
        var folder = Path.GetDirectoryName(Path.GetFullPath(file))!;

        // As written; as Windows writes it; and, on a command line, as the shell completes it.
        string[] readings = [Path.Combine(folder, written), Path.Combine(folder, written.Replace('\\', '/'))];
        var found = Array.Find(field.Node.Place == Setting.CommandLine ? [.. readings, written] : readings, File.Exists);
        return Path.GetFullPath(found ?? readings[0]);
    }

    private BoundaryRule ReadBoundary(Field field, Geometry geometry)
    {
        var name = field.Key["boundary.".Length..];
        if (field.Node is not TableNode)
            throw field.Error("conditions go in a table for each boundary, such as [boundary.inner], with a key type.");
        var table = new Section(field, places);
        double Number(string key) => table.Required(key).Number();
        Formula[] Formulas(string key)
        {
            var given = Array.ConvertAll(table.Required(key).Components(), component => component.Formula());
            return given.Length == 2 && geometry.Length is not null ? [.. given, Formula.Constant(0)] : given;
        }

        return new(name, table.Form("type", Schema.Types, "wall") switch
        {
            "wall" => new Wall(),
            "slip" => new Slip(),
            "oscillating" => new Oscillating(ReadVector(table.Required("direction")), Number("amplitude"), Number("frequency"))
            {
                Shape = table["shape"]?.Formula(),
            },
            "moving" => new Moving(Formulas("displacement")),
            "spring" => new Spring(Number("mass"), Number("natural_frequency"))
            {
                DampingRatio = table["damping_ratio"]?.Number() ?? 0,
                Directions = table["directions"]?.Items().Select(axis => axis.Choice(Schema.Axes)).ToArray(),
                InitialDisplacement = table["initial_displacement"] is { } start ? ReadVector(start) : default,
            },
            "inflow" => new Inflow(Formulas("velocity")),
            "outflow" => new Outflow(),
            _ => new StressFree(),
        });
    }

    private Vec3 ReadVector(Field field)
    {
        var length = field.Components().Length;
        if (!vectorLengths.TryAdd(field.Key, length) && vectorLengths[field.Key] != length)
            throw field.Error("some points have 2 coordinates, and some 3. (A decimal comma must be a point.)");
        return field.Vector();
    }

    /// <summary>The default is the enumeration's first value.</summary>
    private static int Choice(Field? field, Type enumeration) => field?.Choice(Schema.Choices(enumeration)) ?? 0;

    private static Method ReadMethod(Section table) => new()
    {
        Discretization = (Discretization)Choice(table["discretization"], typeof(Discretization)),
        TimeScheme = table["time_scheme"] is { } scheme ? (TimeScheme)Choice(scheme, typeof(TimeScheme)) : null,
        Limiter = (Limiter)Choice(table["limiter"], typeof(Limiter)),
        LinearSolver = (LinearSolver)Choice(table["linear_solver"], typeof(LinearSolver)),
    };

    private static MeshSettings ReadMesh(Section table) => new()
    {
        Refinement = table["refinement"]?.Number() ?? new MeshSettings().Refinement,
        Size = table["size"]?.Number(),
        WallSize = table["wall_size"]?.Number(),
        Growth = table["growth"]?.Number(),
        Splits = table["splits"]?.Integer(),
    };

    private static TimeSettings ReadTime(Section table) => new()
    {
        Periods = table["periods"]?.Number(),
        End = table["end"]?.Number(),
        Steps = table["steps"]?.Integer(),
        Steady = table["steady"]?.Flag() ?? false,
        StepsPerPeriod = table["steps_per_period"]?.Integer(),
        Step = table["step"]?.Number(),
        Cfl = table["cfl"]?.Number(),
        MaxStep = table["max_step"]?.Number(),
        RampPeriods = table["ramp_periods"]?.Number(),
        AverageFrom = table["average_from"]?.Number(),
    };

    private OutputSettings ReadOutput(Section table) => new()
    {
        FieldsEvery = table["fields_every"]?.Integer(),
        CheckpointEvery = table["checkpoint_every"]?.Number() ?? new OutputSettings().CheckpointEvery,
        Probes = table["probes"] switch
        {
            null => [],
            { Node: ListNode { Items: [] or [ListNode, ..] } } points => [.. points.Items().Select(ReadVector)],
            var other => throw other.Expected("a list of points, such as [[0.1, 0.2]]"),
        },
        ErrorEstimate = table["error_estimate"]?.Flag() ?? new OutputSettings().ErrorEstimate,
    };

    private static ReferenceSettings ReadReference(Section table) => new()
    {
        Diameter = table["diameter"]?.Number(),
        Volume = table["volume"]?.Number(),
        Velocity = table["velocity"]?.Number(),
    };

    private static MatrixSettings ReadMatrix(Section table) => new()
    {
        Bodies = table["bodies"]?.Items().Select(body => body.Text()).ToArray(),
        Frequencies = table["frequencies"]?.Items().Select(frequency => frequency.Number()).ToArray(),
        Shape = table["shape"]?.Formula(),
        Tolerance = table["tolerance"]?.Number(),
        ErrorEstimate = table["error_estimate"]?.Flag() ?? new MatrixSettings().ErrorEstimate,
        Fields = table["fields"]?.Flag() ?? new MatrixSettings().Fields,
    };
}
