namespace ParFsi.Benchmarks;

/// <summary>The command line.</summary>
/// <param name="Words">The groups and parts to run.</param>
internal sealed record Settings(string[] Words)
{
    public const string Usage = """
        Usage: ./build.sh bench [GROUP | GROUP/PART]... [OPTIONS]   By default: kernels speed accuracy

        Options of the group compare:
          --baseline PROGRAM   another build of parfsi, to run side by side with this one
          --baseline-steps N   it takes only N steps of the 3D runs, and its time is extended to all of them
          --repeats N          start each variant N times, in turns, and take the median; by default once
          --phases             also print the seconds by phase
          --check              solve nothing: print what parfsi check says of each case
        """;

    public string? Baseline { get; private init; }

    public int? BaselineSteps { get; private init; }

    public int Repeats { get; private init; } = 1;

    public bool Phases { get; private init; }

    public bool ChecksOnly { get; private init; }

    /// <summary>Null if an option is unknown, or its value is unfit.</summary>
    public static Settings? Parse(string[] arguments) => arguments switch
    {
        [] => new([]),
        ["--baseline", var path, .. var rest] when File.Exists(path) && Parse(rest) is { } others =>
            others with { Baseline = Path.GetFullPath(path) },
        ["--baseline-steps", var word, .. var rest] when Count(word) is { } steps && Parse(rest) is { } others =>
            others with { BaselineSteps = steps },
        ["--repeats", var word, .. var rest] when Count(word) is { } repeats && Parse(rest) is { } others =>
            others with { Repeats = repeats },
        ["--phases", .. var rest] when Parse(rest) is { } others => others with { Phases = true },
        ["--check", .. var rest] when Parse(rest) is { } others => others with { ChecksOnly = true },
        [[not '-', ..] word, .. var rest] when Parse(rest) is { } others => others with { Words = [word, .. others.Words] },
        _ => null,
    };

    private static int? Count(string word) => int.TryParse(word, out var count) && count > 0 ? count : null;
}
