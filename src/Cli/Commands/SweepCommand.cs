using ParFsi.Analysis;
using ParFsi.Reports.Flows;
using static ParFsi.Cli.Output.Format;

namespace ParFsi.Cli.Commands;

internal static class SweepCommand
{
    private static readonly Dictionary<Option<bool>, Study> Switches =
        Study.All.Reverse().ToDictionary(study => Options.Switch($"--{study.Command}", study.Help.Switch));

    private static readonly Option<bool> Gather =
        Options.Switch("--gather", "Run nothing: write the tables and the report of the points done so far.");

    private static readonly Option<string> Part = Options.Valued<string>("--part", "K/N",
        "Do part K of N, beside other jobs with the same folder. In a SLURM job array, the default is the task's.");

    private static readonly Option<int?> RanksPerPoint =
        Options.Valued<int?>("--ranks-per-point", "N", "Give each point at least N ranks, so that fewer are in memory at once.");

    private static readonly string[] HeadlineColumns =
        ["body", "at Hz", "mass", "off by", "damping", "off by", "mean drag", "amplitude (m)", "Hz", "damping ratio"];

    public static Command Create() => Options.StudyCommand("sweep", "Run every combination in the case's [sweep] table.")
        .With([.. Switches.Keys, Part, Gather, RanksPerPoint]).OnAllRanks(Execute);

    private static ExitStatus Execute(ParseResult parsed)
    {
        var options = parsed.Study();
        var given = Switches.Keys.Where(option => parsed.GetValue(option)).ToList();
        if (given.Count > 1)
            throw new InputException($"give only one of {given[0].Name} and {given[1].Name}.");
        var how = new SweepOptions { Study = given is [var chosen] ? Switches[chosen] : null };
        if (parsed.GetValue(Gather))
            return Terminal.Speaks ? Show(SweepStudy.Gather(new(parsed.Source()), options, how), options, how) : ExitStatus.Done;

        how = how with
        {
            Part = parsed.GetValue(Part) is { } part
                ? SweepPart.Parse(part)
                : SweepPart.OfJobArray(Environment.GetEnvironmentVariable) ?? how.Part,
            RanksPerPoint = parsed.GetValue(RanksPerPoint) ?? how.RanksPerPoint,
        };
        var source = parsed.SharedSource();
        var sweep = Options.Together(() => new Sweep(source));
        var share = how.Part.Count == 1
            ? ""
            : $", of which this job does part {how.Part}. The last part to finish gathers them all";
        Terminal.Line($"A sweep of {Count(sweep.Points.Count, "point")}{share}.");
        return Show(
            ProgressDisplay.During(progress => SweepStudy.Run(sweep, options.FromNow() with { Progress = progress }, how)),
            options, how);
    }

    private static void PrintPoints(SweepSummary sweep)
    {
        var columns = sweep.HoldsOnsets ? OnsetCells.Headings : HeadlineColumns;
        string?[] Cells(Summary summary) => sweep.HoldsOnsets ? [.. OnsetCells.Of(summary)] : Headline(summary);
        var table = new Table([.. sweep.Keys, "status", .. columns]) { MaxRows = 60, Rest = "the folder's tables" };
        foreach (var point in sweep.Points)
        {
            var status = point.Summary is null ? "to do" : point.Status.ToString().ToLowerInvariant();
            table.Add([.. point.Values, status, .. point.Status == RunStatus.Finished ? Cells(point.Summary!) : []]);
        }
        table.Print(sweep.HoldsOnsets
            ? "The onsets of each point, as speeds of the mean inflow"
            : "The first result of each point, and how far it is from the exact value where there is one");
    }

    private static ExitStatus Show(SweepSummary sweep, StudyOptions options, SweepOptions how)
    {
        if (!(how.Part.Count == 1 ? JsonSummary.Print(options.Output!) : JsonSummary.PrintPart(sweep)))
            PrintPoints(sweep);

        const int Most = 20;
        var warnings = sweep.Points
            .SelectMany(point => (point.Summary?.Warnings ?? []).Select(text => (point.Folder, Text: text)))
            .GroupBy(warning => warning.Text, (text, same) => $"{Spelling.List(same.Select(warning => warning.Folder))}: {text}")
            .ToList();
        Terminal.Warnings(
            warnings.Count <= Most ? warnings : [.. warnings[..Most], $"{warnings.Count - Most} more are in summary.json."]);

        var failed = sweep.Points.Where(point => point.Status == RunStatus.Failed).ToList();
        var error = $"{failed.Count} of {Count(sweep.Points.Count, "point")} failed. All results are in {options.Output}."
            + string.Concat(failed.Take(Most).Select(point => $"\n  {point.Folder}: {point.Summary?.Error}"));
        if (failed.Count > 0 && sweep.Status != RunStatus.Failed)
            Terminal.Error(error);
        var left = $"{sweep.Points.Count(point => point.Status == RunStatus.Finished)} of {Count(sweep.Points.Count, "point")} "
            + $"finished, in {options.Output}; the same command with --resume goes on with the rest.";
        return StudyCommand.Conclude(sweep.Status, options.Output!, error, left);
    }

    private static string?[] Headline(Summary summary)
    {
        var own = summary.Coefficients.Principal();
        var exact = own?.ClosedForms(summary.Theory).FirstOrDefault(entry => entry.Model == "exact");
        var (wall, force) = summary.Forces.FirstOrDefault(wall => wall.Value.Drag is not null);
        var (body, motion) = summary.Motion.FirstOrDefault();
        var axis = motion?.Amplitude.Index().MaxBy(part => part.Item).Index ?? 0;
        var mode = summary.HoldsFlowMatrices ? summary.Modes.MaxBy(mode => mode.GrowthRate)
            : summary.Modes is [var lowest, ..] ? lowest
            : null;
        return
        [
            own is null ? body ?? wall : CoefficientTable.On(own) + (own.Doubt is null ? "" : " (doubtful)"),

            // The coefficients are not those of the motion or the mode beside them.
            motion is null && mode is null && !summary.HoldsFlowMatrices ? null : Number(own?.Frequency),
            Number(own?.Rounded().Mass, 6), Deviation(own?.Mass ?? 0, exact?.Mass), Number(own?.Rounded().Damping),
            Deviation(own?.Damping ?? 0, exact?.Damping),
            Number((body is null ? force : summary.Forces.GetValueOrDefault(body))?.Drag?.Mean),
            Number(motion?.Amplitude[axis], 4),
            Number(motion?.Frequency[axis] ?? mode?.Frequency), Number(motion?.DampingRatio[axis] ?? mode?.DampingRatio, 4),
        ];
    }
}
