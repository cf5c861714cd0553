using ParFsi.Cases;

namespace ParFsi.IO.CaseFiles;

/// <summary>Compares cases, so that one is never continued with the results of another.</summary>
public static class CaseDifference
{
    /// <summary>
    /// The first difference that forbids resuming, as "file:line: key: was …, and is now …"; null if there is none. The duration,
    /// the averaging, the linear solver, the reference sizes and the output may differ, but for the probes, which are columns.
    /// </summary>
    public static string? First(Case before, Case now) => First(before, now, key =>
        key is not ("time.periods" or "time.end" or "time.steps" or "time.average_from" or "method.linear_solver")
        && (key == "output.probes" || key.Split('.')[0] is not ("output" or "reference" or "matrix")));

    /// <summary>The first difference in any key at all.</summary>
    public static string? FirstOfAny(Case before, Case now) => First(before, now, _ => true);

    private static string? First(Case before, Case now, Func<string, bool> counts)
    {
        if (before.Geometry is MeshFile old && now.Geometry is MeshFile moved && IsSameFile(old.Path, moved.Path))
            before = before with { Geometry = old with { Path = moved.Path } };

        // What holds on each boundary counts, not how the rules spell it. Only the rules tell a mesh file's names.
        var boundaries = now.Geometry is MeshFile
            ? now.Boundaries.Concat(before.Boundaries).Select(rule => rule.Name).ToList()
            : CrossSection.BoundaryNames(now.Geometry);
        return Lines(before, boundaries).Zip(Lines(now, boundaries), (was, line) => was == line || !counts(line.Key)
                ? null
                : $"{now.Origin.Locate(line.Key)}: {Describe(was.Value, line.Value)}")
            .FirstOrDefault(difference => difference is not null);
    }

    // A shape or a type comes before its keys, so two lists agree key for key up to their first difference.
    private static IEnumerable<Line> Lines(Case problem, IEnumerable<string> boundaries)
    {
        static IEnumerable<Line> Within(string table, Line[] lines) =>
            lines.Select(line => line with { Key = $"{table}.{line.Key}" });
        var lines = new CaseLines(problem, problem.Geometry.Dimension ?? 3);
        return
        [
            .. Within("fluid", lines.Fluid()), .. Within("geometry", lines.Geometry()),
            .. boundaries.SelectMany(name => Within($"boundary.{name}", lines.Boundary(name, problem.ConditionOf(name)))),
            .. Within("method", lines.Method()), .. Within("mesh", lines.Mesh()), .. Within("time", lines.Time()),
            .. Within("output", lines.Output()), .. Within("reference", lines.Reference()), .. Within("matrix", lines.Matrix()),
        ];
    }

    private static string Describe(string? was, string? now)
    {
        // Of a list of tubes, show the first that changed.
        var (first, second) =
            (was ?? "not given").Split('\n').Zip((now ?? "not given").Split('\n')).First(pair => pair.First != pair.Second);
        return $"was {first.Trim(' ', ',')}, and is now {second.Trim(' ', ',')}";
    }

    /// <summary>
    /// Folders are moved and copied between runs, so a file is known by its content, or by its name once it is gone.
    /// </summary>
    private static bool IsSameFile(string before, string now) => before == now || (File.Exists(before) && File.Exists(now)
        ? TextFile.ReadBytes(before).AsSpan().SequenceEqual(TextFile.ReadBytes(now))
        : Path.GetFileName(before) == Path.GetFileName(now));
}
