using ParFsi.IO.Reports.Fields;

namespace ParFsi.IO.Reports;

/// <summary>What a report shows beside a study's summary.</summary>
/// <param name="Folder">The result folder, which gives the report its title.</param>
public sealed record Sources(string Folder)
{
    /// <summary>The text of the case as run.</summary>
    public string? Case { get; init; }

    public Preview? Preview { get; init; }

    public IReadOnlyList<MeasuredPoint> Measured { get; init; } = [];

    /// <summary>About the report itself, such as a file that could not be read.</summary>
    public IReadOnlyList<string> Warnings { get; init; } = [];

    internal string Title => Path.GetFileName(Path.TrimEndingDirectorySeparator(Path.GetFullPath(Folder)));
}
