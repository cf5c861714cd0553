using ParFsi.Cases;

namespace ParFsi.IO.Signals;

/// <summary>Reads a record of time, motion and force, as a laboratory saved it or as a run wrote it.</summary>
public sealed class SignalFile
{
    private readonly string path;
    private readonly SignalFormat format;
    private readonly TableLayout layout;

    private SignalFile(string text, string path, SignalFormat format)
    {
        (this.path, this.format) = (path, format);
        layout =
            new TableLayout(text, path, headings => Quantity.All.Count(quantity => Candidates(headings, quantity).Count > 0));
    }

    public static Measurement Read(string path, SignalFormat format) => new SignalFile(TextFile.Read(path), path, format).Read();

    private string Header => layout.HeaderLine > 0 ? $"{path}:{layout.HeaderLine}" : path;

    private Measurement Read()
    {
        var table = new SignalTable(layout, path, format);
        if (format is { DisplacementColumn: null, AccelerationColumn: null } && RunForces.In(layout.Headings) is { } run)
            return run.Read(table, path, format.Body, format.ForceColumn is null ? null : Find(Quantity.Force));
        if (format.Body is not null)
            throw new InputException(
                $"{Header}: --body is for the forces.csv of a run, whose columns are NAME.fx, NAME.x and so on.");

        var time = Find(Quantity.Time);
        var isAcceleration = format.AccelerationColumn is not null || (format.DisplacementColumn is null
            && Certainty(layout.Headings, Quantity.Acceleration) > 0 && Certainty(layout.Headings, Quantity.Displacement) < 2);
        var kind = isAcceleration ? Quantity.Acceleration : Quantity.Displacement;
        var (motion, force) = (Find(kind), Find(Quantity.Force));
        if (time == motion || time == force || motion == force)
            throw new InputException($"{Header}: time, {kind.Name} and force must be three different columns.");
        var (motionUnit, forceUnit) = (Unit(motion, kind, format.MotionUnit), Unit(force, Quantity.Force, format.ForceUnit));
        var columns = table.Read(time, motion, force);
        return new(
            path,
            Scaled(columns[0], table.HasClock ? 1 : Unit(time, Quantity.Time, format.TimeUnit).Factor),
            Scaled(columns[1], motionUnit.Factor),
            Scaled(columns[2], forceUnit.Factor))
        {
            IsAcceleration = isAcceleration,
            IsPerLength = Quantity.PlainUnit(forceUnit.Name).Contains('/'),
            Warnings = table.Warnings,
        };
    }

    private static double[] Scaled(double[] values, double factor)
    {
        for (var i = 0; i < values.Length; i++)
            values[i] *= factor;
        return values;
    }

    private string? Typed(Quantity quantity) =>
        quantity == Quantity.Time ? format.TimeColumn
        : quantity == Quantity.Force ? format.ForceColumn
        : quantity == Quantity.Displacement ? format.DisplacementColumn : format.AccelerationColumn;

    private int Certainty(Heading heading, Quantity quantity) =>
        Typed(quantity) is { } typed ? heading.Matches(typed, quantity) : heading.Names(quantity);

    private int Certainty(Heading[] headings, Quantity quantity) =>
        headings.Select(heading => Certainty(heading, quantity)).DefaultIfEmpty().Max();

    private List<int> Candidates(Heading[] headings, Quantity quantity)
    {
        var best = Math.Max(1, Certainty(headings, quantity));
        return [.. Enumerable.Range(0, headings.Length).Where(column => Certainty(headings[column], quantity) == best)];
    }

    private int Find(Quantity quantity)
    {
        var (found, typed) = (Candidates(layout.Headings, quantity), Typed(quantity));
        if (found.Count == 1)
            return found[0];
        if (found.Count > 1)
            throw new InputException(
                $"{Header}: the {quantity.Name} may be any of columns {Listed(found)}. Choose with {quantity.ColumnOption}.");
        if (int.TryParse(typed, out var number) && number >= 1 && number <= layout.Width)
            return number - 1;
        var known = layout.Headings.Length == 0
            ? $"The file has {layout.Width} columns and no header"
            : $"The columns are {Listed(Enumerable.Range(0, layout.Headings.Length))}";
        var options = quantity == Quantity.Displacement && typed is null
            ? "--displacement-column or --acceleration-column"
            : quantity.ColumnOption;
        var missing = typed is null ? $"{quantity.Name} column" : $"column '{typed}'";
        throw new InputException($"{Header}: there is no {missing}. {known}: give the name or number with {options}.");
    }

    private string Listed(IEnumerable<int> columns) => string.Join(", ", columns.Take(13)
        .Select((column, index) => index == 12 ? "…" : $"{column + 1} '{layout.Headings[column].Text}'"));

    private (string Name, double Factor) Unit(int column, Quantity quantity, string? given)
    {
        var heading = layout.Headings.ElementAtOrDefault(column);
        if ((given ?? heading?.Split(quantity).Unit) is not { } unit)
            return ("", 1);
        var known = string.Join(", ", quantity.Units.Select(other => other.Name).Where(name => name.Length <= 5));
        if (quantity.Factor(unit) is { } factor)
            return (unit, factor);
        throw new InputException(given is null
            ? $"{Header}: '{unit}' of column '{heading!.Text}' is no known unit of {quantity.Name}. "
                + $"Convert the column, or give {quantity.UnitOption}: {known}."
            : $"{quantity.UnitOption}: '{unit}' is no known unit of {quantity.Name}. Use one of {known}.");
    }
}
