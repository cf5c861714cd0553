using ParFsi.IO.Results;

namespace ParFsi.IO.Signals;

/// <summary>The <c>forces.csv</c> of a run, read as a measurement of one of its moving bodies.</summary>
internal sealed class RunForces(List<string> titles)
{
    private static readonly string[] Axes = ["x", "y", "z"];

    /// <summary>Null if the header is not a run's.</summary>
    public static RunForces? In(Heading[] headings)
    {
        List<string> titles = [.. headings.Select(heading => heading.Text.ToLowerInvariant())];
        return titles is ["time", ..]
            && titles.Exists(title => title.EndsWith(".fx", StringComparison.Ordinal) && titles.Contains(title[..^1] + "y"))
            ? new([.. headings.Select(heading => CsvWriter.Unguard(heading.Text))])
            : null;
    }

    /// <summary>A run writes no units: all is SI, and in a plane a force is per metre.</summary>
    public string? Unit(int column) => titles[column][(titles[column].LastIndexOf('.') + 1)..].ToLowerInvariant() switch
    {
        "time" => "s",
        "x" or "y" or "z" => "m",
        ['f', 'x' or 'y' or 'z', ..] =>
            titles.Exists(title => title.EndsWith(".fz", StringComparison.OrdinalIgnoreCase)) ? "N" : "N/m",
        _ => null,
    };

    /// <param name="forceColumn">Another force than the body's own along its motion.</param>
    public Measurement Read(SignalTable table, string path, string? body, int? forceColumn)
    {
        List<string> bodies =
            [.. titles.Where(title => title.EndsWith(".x", StringComparison.OrdinalIgnoreCase)).Select(title => title[..^2])];
        var listed = string.Join(", ", bodies.Take(12));
        if (bodies.Count == 0)
        {
            throw new InputException(titles.Exists(title => title is [.., '.', 'x' or 'y', '1'])
                ? $"{path}: a beam's run cannot be fitted. Its summary has the frequency and the damping, and matrix gives the "
                    + "rest."
                : $"{path}: no body moves in this run, so there is nothing to fit.");
        }
        if (body is null ? bodies.Count > 1 : !bodies.Contains(body))
            throw new InputException($"{path}: the bodies that move are {listed}. Choose one of them with --body.");
        body ??= bodies[0];

        var axes = Axes.Where(axis => Column($"{body}.{axis}") > 0 && Column($"{body}.f{axis}") > 0).ToList();
        if (axes.Count == 0)
            throw new InputException(
                $"{path}: there is no column '{body}.fx'. Name the columns with --displacement-column and --force-column.");
        int[] forces = forceColumn is { } chosen ? [chosen] : [.. axes.Select(axis => Column($"{body}.f{axis}"))];
        int[] motions = [.. axes.Select(axis => Column($"{body}.{axis}"))];
        var samples = table.Read(0, [.. motions, .. forces]);
        var (displacement, force) = (samples.Values[..motions.Length], samples.Values[motions.Length..]);
        var direction = Direction(displacement);
        var motion = Array.IndexOf(direction, 1) is >= 0 and var index ? axes[index] : "along";
        IEnumerable<SignalColumn> Used(Quantity quantity, string unit, params int[] columns) => columns
            .Where((_, axis) => columns.Length == 1 || direction[axis] != 0)
            .Select(column => new SignalColumn(quantity.Name, column + 1, titles[column], unit, 1, UnitSource.File));
        if (bodies.Count > 1)
            table.Warnings.Add($"Other bodies than {body} move. The force includes theirs, if they move at its frequency.");
        return new(path, samples.Times, Along(direction, displacement), forceColumn is null ? Along(direction, force) : force[0])
        {
            IsPerLength = axes.Count < 3,
            StartsFromRest = true,
            Labels = forceColumn is { } column && titles[column].LastIndexOf(".f", StringComparison.Ordinal) is > 0 and var dot
                ? (body, motion, titles[column][..dot], titles[column][(dot + 2)..])
                : (body, motion, body, motion),
            Columns =
            [
                .. Used(Quantity.Time, "s", 0),
                .. Used(Quantity.Displacement, "m", motions),
                .. Used(Quantity.Force, axes.Count < 3 ? "N/m" : "N", forces),
            ],
            Warnings = table.Warnings,
        };
    }

    private int Column(string title) => titles.IndexOf(title) is >= 0 and var exact
        ? exact
        : titles.FindIndex(other => other.Equals(title, StringComparison.OrdinalIgnoreCase));

    /// <summary>The unit vector of the largest displacement, turned so that its own largest component is positive.</summary>
    private static double[] Direction(double[][] displacement)
    {
        var row = Enumerable.Range(0, displacement[0].Length).MaxBy(i => displacement.Sum(axis => axis[i] * axis[i]));
        double[] farthest = [.. displacement.Select(axis => axis[row])];
        var length = Math.CopySign(Math.Sqrt(farthest.Sum(part => part * part)), farthest.MaxBy(Math.Abs));
        return [.. farthest.Select(part => length == 0 ? 0 : part / length)];
    }

    private static double[] Along(double[] direction, double[][] components) =>
        [.. components[0].Select((_, row) => direction.Select((part, axis) => part * components[axis][row]).Sum())];
}
