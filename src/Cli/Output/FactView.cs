using ParFsi.Reports;

namespace ParFsi.Cli.Output;

/// <summary>The named values that lead a report, one on each line.</summary>
internal static class FactView
{
    public static void Print(string title, IEnumerable<Fact> facts)
    {
        var table = new Table("", "");
        foreach (var (name, value, note) in facts)
            table.Add(name, note.Length > 0 ? $"{value}; {note}" : value);
        table.Print(title);
    }
}
