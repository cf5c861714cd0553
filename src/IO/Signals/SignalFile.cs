namespace ParFsi.IO.Signals;

/// <summary>Takes the time, the motion and the force from a file of signals, and converts them to SI.</summary>
public sealed class SignalFile
{
    private readonly string path;
    private readonly SignalFormat format;
    private readonly SignalTable table;
    private readonly ColumnChoice choice;
    private readonly RunForces? run;

    private SignalFile(string path, SignalFormat format, bool hasMotion)
    {
        table = SignalTable.Open(path, format);
        if (!hasMotion && table is { Headings: [], Width: 2 } && format is { TimeColumn: null, ForceColumn: null })
            format = format with { TimeColumn = "1", ForceColumn = "2" };
        (this.path, this.format, choice, run) = (path, format, new(table, format), RunForces.In(table.Headings));
    }

    public static Measurement Read(string path, SignalFormat format) => new SignalFile(path, format, hasMotion: true).Read();

    /// <summary>A record of force alone. Its motion is empty.</summary>
    public static Measurement ReadForce(string path, SignalFormat format) =>
        new SignalFile(path, format, hasMotion: false).ReadForce();

    private Measurement Read()
    {
        if (format is { DisplacementColumn: null, AccelerationColumn: null } && run is not null)
            return run.Read(table, path, format.Body, format.ForceColumn is null ? null : choice.Find(Quantity.Force));
        if (format.Body is not null)
            throw new InputException(
                $"{table.Place}: --body is for the forces.csv of a run, whose columns are NAME.fx, NAME.x and so on.");

        var (displacement, acceleration) = (choice.Best(Quantity.Displacement), choice.Best(Quantity.Acceleration));
        var isAcceleration = format.AccelerationColumn is not null || (format.DisplacementColumn is null
            && displacement < Evidence.Word && acceleration > displacement && acceleration >= Evidence.Unit);
        var (kind, other) =
            isAcceleration ? (Quantity.Acceleration, Quantity.Displacement) : (Quantity.Displacement, Quantity.Acceleration);
        var motion = choice.Find(kind, other, " For a record of force alone, give --amplitude and --frequency.");
        return Measure((kind, motion), (Quantity.Force, FindForce()));
    }

    private Measurement ReadForce()
    {
        if (choice.Best(Quantity.Displacement) > Evidence.Unit || choice.Best(Quantity.Acceleration) > Evidence.Unit)
            table.Warnings.Add($"{table.Place}: the file's own motion was not used, as --amplitude gives one.");
        return Measure((Quantity.Force, FindForce()));
    }

    private int FindForce() =>
        format.ForceColumn is null && table is OpenFoamTable foam ? foam.OscillatingForce() : choice.Find(Quantity.Force);

    /// <param name="signals">The motion, if there is one, and then the force.</param>
    private Measurement Measure(params (Quantity Quantity, int Column)[] signals)
    {
        int[] columns = [.. signals.Select(signal => signal.Column)];
        var time = choice.FindTime(columns[0]);
        if (columns.Append(time ?? -1).Distinct().Count() <= columns.Length)
            throw new InputException($"{table.Place}: the time, the motion and the force must be different columns.");
        var used = Array.ConvertAll(signals, signal => Describe(signal.Quantity, signal.Column));
        var samples = table.Read(time, columns);
        var clock = time is not { } column ? choice.Describe(Quantity.Time, null, table.TimeOf(columns[0])!)
            : samples.HasClock ? new("time", column + 1, Heading(column).Text, "s", 1, UnitSource.File) { Sheet = table.Sheet }
            : Describe(Quantity.Time, column);
        var (motionAxis, forceAxis) = (Heading(columns[0]).Axis, Heading(columns[^1]).Axis);
        return new(
            path,
            Scaled(samples.Times, clock),
            signals.Length > 1 ? Scaled(samples.Values[0], used[0]) : [],
            Scaled(samples.Values[^1], used[^1]))
        {
            IsAcceleration = signals[0].Quantity == Quantity.Acceleration,
            IsPerLength = used[^1].Unit.Contains('/'),
            Labels = ("tube", motionAxis ?? forceAxis ?? "x", "tube", forceAxis ?? motionAxis ?? "x"),
            ForceSkew = samples.Skews[^1] * clock.Factor,
            Columns = [clock, .. used],
            Warnings = [.. table.Warnings.Distinct()],
        };
    }

    private Heading Heading(int column) => table.Headings.ElementAtOrDefault(column) ?? new("");

    private SignalColumn Describe(Quantity quantity, int column) =>
        choice.Describe(quantity, column, run?.Unit(column) is { } unit ? Heading(column) with { Unit = unit } : Heading(column));

    private static double[] Scaled(double[] values, SignalColumn column) =>
        Array.ConvertAll(values, value => value * column.Factor);
}
