namespace ParFsi.Cli.Commands;

internal static class ReportCommand
{
    public static Command Create()
    {
        Argument<string> folder = new("DIR") { Description = "The result folder of a run, a matrix or a sweep." };
        var measured = Options.Valued<string[]>(
            "--measured", "FILE...", "Results of 'parfsi fit' to show beside the computed ones: JSON files, or their folders.");
        measured.AllowMultipleArgumentsPerToken = true;
        return new Command("report", "Write DIR/report.html from the results in DIR.") { folder, measured }.Alone(parsed =>
            Terminal.Line($"Wrote {ReportStudy.Run(parsed.GetRequiredValue(folder), parsed.GetValue(measured) ?? [])}"));
    }
}
