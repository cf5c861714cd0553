namespace ParFsi.IO.Signals;

/// <summary>
/// What OpenFOAM's <c>forces</c> function writes, in newtons. <c>force.dat</c> has the total and its parts, with or without
/// brackets. <c>forces.dat</c> has only the parts, and then the moments, so its totals are added as three last columns.
/// </summary>
internal sealed class OpenFoamTable : SignalTable
{
    /// <summary>A component that swings so many times more than the others is the one along the motion.</summary>
    private const double Dominance = 10;

    private static readonly string[] Axes = ["x", "y", "z"];

    private readonly TextTable rows;
    private readonly List<(Heading Heading, int[] Parts)> columns = [(new("Time", "s"), [0])];

    private OpenFoamTable(string text, int start, string header, string path, SignalFormat format)
    {
        if (header.Contains("total_x"))
        {
            foreach (var title in Words(header)[1..])
                columns.Add((new(title, "N") { Axis = Array.Find(Axes, title.EndsWith) }, [columns.Count]));
        }
        else
            AddGroups(header);

        var titles = string.Join(' ', columns.Select(column => column.Heading.Text));
        var body = text[(start + header.Length)..].Replace('(', ' ').Replace(')', ' ').Replace(',', ' ').Replace('\t', ' ');
        var above = new string('\n', TextFile.Lines(text[..start]).Count());
        rows = new(above + titles + body, path, new() { DecimalMark = '.', SkipBadRows = format.SkipBadRows });
        Warnings = rows.Warnings;
        if (rows.Width != columns.Count)
            throw new InputException($"{path}: the rows do not have the {columns.Count} numbers that OpenFOAM's header names.");
        foreach (var axis in header.Contains("total_x") ? [] : Axes)
        {
            var parts = columns.Where(column => column.Heading.Axis == axis).SelectMany(column => column.Parts).ToArray();
            columns.Add((new($"total_{axis}", "N") { Axis = axis }, parts));
        }
        Headings = [.. columns.Select(column => column.Heading)];
    }

    public override string Place => rows.Place;

    public override Heading[] Headings { get; }

    /// <summary>Null if the text is not OpenFOAM's.</summary>
    public static OpenFoamTable? In(string text, string path, SignalFormat format)
    {
        var comments = TextFile.Lines(text).Take(100).Where(line => line.Text.Trim().Length > 0)
            .TakeWhile(line => line.Text.TrimStart().StartsWith('#')).ToList();
        var (start, header) = comments.FindLast(line => Words(line.Text) is ["Time", _, ..]);
        if (header is null)
            return null;
        var title = string.Join(' ', Words(comments[0].Text));
        var isForces = Words(header).Contains("total_x") || header.Contains("forces(pressure");
        if (title is "Force coefficients" or "Force and moment coefficients" or "Force bins" || (isForces && title == "Moment"))
            throw new InputException($"{path} is OpenFOAM's '{title}', and no total force. Use force.dat or forces.dat.");
        return isForces ? new(text, start, header, path, format) : null;
    }

    public override Samples Read(int? time, params int[] columns)
    {
        int[] parts = [.. columns.SelectMany(column => this.columns[column].Parts)];
        var samples = rows.Read(time, parts);
        double[] Sum(int column) => this.columns[column].Parts.Select(part => samples.Values[Array.IndexOf(parts, part)])
            .Aggregate((sum, part) => [.. sum.Zip(part, (a, b) => a + b)]);
        return new(samples.Times, Array.ConvertAll(columns, Sum));
    }

    /// <summary>The column of the total along the motion, whose direction the file does not state.</summary>
    public int OscillatingForce()
    {
        int[] totals = [.. Enumerable.Range(0, Width).Where(at => Headings[at].Text is "total_x" or "total_y" or "total_z")];
        var swings = Array.ConvertAll(Read(0, totals).Values, Swing);
        var largest = swings.Max();
        return swings.Count(swing => Dominance * swing > largest) <= 1
            ? totals[Array.IndexOf(swings, largest)]
            : throw new InputException($"{Place}: the force oscillates in more than one direction. Name that of the motion with "
                + $"--force-column: {string.Join(", ", totals.Select(column => Headings[column].Text))}.");
    }

    /// <summary>The range of the middle half of the values, which the spike of an impulsive start does not reach.</summary>
    private static double Swing(double[] values)
    {
        double[] sorted = [.. values.Order()];
        return sorted[3 * sorted.Length / 4] - sorted[sorted.Length / 4];
    }

    /// <summary>From a header such as <c>Time forces(pressure viscous) moments(pressure viscous)</c>: a vector a part.</summary>
    private void AddGroups(string header)
    {
        var groups = header.Split(')').Select(group => group.Split('(')).Where(group => group.Length == 2);
        foreach (var (index, group) in groups.Index())
        {
            var prefix = string.Concat(Words(group[0]).Select(word => word + "_"));
            foreach (var (part, axis) in Words(group[1]).SelectMany(_ => Axes, (part, axis) => (part, axis)))
            {
                var heading = index == 0
                    ? new Heading($"{part}_{axis}", "N") { Axis = axis }
                    : new($"{prefix}{part}_{axis}", prefix.Contains("oment") ? "N m" : "N");
                columns.Add((heading, [columns.Count]));
            }
        }
    }

    private static string[] Words(string line) => line.Split([.. "#(), \t"], StringSplitOptions.RemoveEmptyEntries);
}
