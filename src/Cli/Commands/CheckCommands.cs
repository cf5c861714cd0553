using ParFsi.IO.CaseFiles;

namespace ParFsi.Cli.Commands;

/// <summary><c>check</c> and <c>mesh</c>, which look at a case without solving it.</summary>
internal static class CheckCommands
{
    private static readonly Option<int?> Ranks =
        Options.Valued<int?>("--ranks", "N", "The ranks of the job to come. By default, those that this command runs on.");

    public static Command Check() =>
        new Command("check", "Validate a case without solving it. Print Sk, KC, the mesh's size and the memory to expect.")
        {
            Options.Case, Options.Set, Ranks, Options.Json,
        }.Alone(parsed =>
        {
            var source = parsed.Source();
            var sweep = source.Points > 0 ? new Sweep(source) : null;
            var report = CheckStudy.Run(CaseOf(source, sweep), RanksOf(parsed));
            var points = sweep is null ? "" : $", and so are the values of its sweep ({Count(sweep.Points.Count, "point")})";
            parsed.Show(() => CaseReportJson.Of(report), () =>
            {
                Terminal.Line($"{source.File} is valid{points}.\n");
                CaseView.Print(report);
                Terminal.Warnings(report.Warnings);
            });
        });

    public static Command Mesh() =>
        new Command("mesh", "Write the mesh and its partition, with a quality report.")
        {
            Options.Case, Options.Output, Options.Set, Ranks, Options.Overwrite, Options.Json,
        }.Alone(parsed =>
        {
            var folder = parsed.OutputFolder();
            var report = MeshStudy.Run(parsed.LoadCase(), folder, RanksOf(parsed), parsed.GetValue(Options.Overwrite));
            parsed.Show(() => CaseReportJson.Of(report), () => CaseView.Print(report, folder));
        });

    private static Case CaseOf(CaseSource source, Sweep? sweep)
    {
        try
        {
            return CaseFile.Checked(source.ToCase());
        }
        catch (InputException) when (sweep is not null)
        {
            // A key that is swept need not be given elsewhere.
            return sweep.Points[0].Case;
        }
    }

    // Only the first rank works and MPI is not started, so the launcher must tell.
    private static int RanksOf(ParseResult parsed) => parsed.GetValue(Ranks) ?? Parallel.Launcher.Current?.Size ?? 1;
}
