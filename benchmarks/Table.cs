namespace ParFsi.Benchmarks;

/// <summary>A Markdown table, printed row by row since a row may take minutes.</summary>
internal sealed class Table
{
    private readonly TextWriter output = Console.Out;

    public Table(string title, params string[] headings)
    {
        output.WriteLine($"\n## {title}\n");
        Add(headings);
        Add([.. headings.Select((_, column) => column == 0 ? "---" : "---:")]);
    }

    public void Add(params object[] cells) => output.WriteLine($"| {string.Join(" | ", cells.Select(Text))} |");

    /// <summary>The seconds in each phase, with a column for each trial.</summary>
    public static void Phases(string title, IReadOnlyList<(string Name, Trial Trial)> trials)
    {
        var table = new Table($"{title}: seconds by phase", ["phase", .. trials.Select(column => column.Name)]);
        void Add(string phase, Func<Trial, double> seconds) =>
            table.Add([phase, .. trials.Select(column => $"{seconds(column.Trial):F2}")]);
        foreach (var phase in trials.SelectMany(column => column.Trial.Summary.Timing).Select(time => time.Phase).Distinct())
            Add(phase, trial => trial.Summary.Timing.Where(time => time.Phase == phase).Sum(time => time.Seconds));
        Add("outside the phases", trial => trial.Seconds - trial.Summary.Timing.Sum(time => time.Seconds));
    }

    private static string Text(object cell) => cell switch
    {
        double.NaN => "",
        int or long or (double and >= 100) => $"{cell:N0}",
        double number => $"{number:G3}",
        _ => $"{cell}",
    };
}
