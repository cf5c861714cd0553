using ParFsi.Reports.Modes;

namespace ParFsi.Reports.Flows;

/// <summary>The report of a search for the onsets of instability.</summary>
internal static class StabilityReport
{
    private const int MaxRows = 200;

    /// <summary>Gives the path of the report.</summary>
    public static string Write(Summary summary, Sources sources)
    {
        var (verdict, final) = (new Verdict(summary), summary.Status == RunStatus.Finished);
        var page = CommonSections.Open(summary, sources, verdict.Headline(), verdict.Details());
        var charts = new SpeedCharts(page, summary);
        page.Section("Against speed");
        charts.AddBodies();
        charts.AddWake();
        AddSpeeds(page, summary);

        if (final && verdict.Mode is var (number, mode))
        {
            var shapes = new ModeShapes(page, summary, [new(mode.DryMode, [(number, mode)], [])]);
            page.Section(summary.Critical is null ? "Least stable mode" : "Critical mode");
            shapes.AddAcross(number, mode);
            shapes.AddAlong();
            page.Section("All modes");
            page.Paragraph(summary.Critical is { BelowRange: false }
                ? "At the last speed that was solved beside the critical one, so the critical mode's growth is only nearly zero."
                : $"At the {(summary.Critical is null ? "highest" : "lowest")} speed of the range.");
            new WetFrequencies(page, summary, []).AddModes();
        }
        page.Section("Connors' criterion");
        AddConnors(page, summary);
        return CommonSections.Close(page, summary, sources);
    }

    private static void AddSpeeds(Page page, Summary summary)
    {
        var table = new HtmlTable(
            "The least stable mode of the bodies, and of the wake, at each speed", "factor", "mean inflow (m/s)", "branch",
            "frequency (Hz)", "damping ratio", "growth rate (1/s)", "wake: frequency (Hz)", "growth rate (1/s)");
        foreach (var point in summary.Speeds.Take(MaxRows))
        {
            var mode = point.Modes.MaxBy(mode => mode.GrowthRate);
            table.Add(
                point.Factor, point.Velocity, mode?.Branch, mode?.Frequency, Cell.Of(mode?.DampingRatio, 3),
                Cell.Of(mode?.GrowthRate, 3), point.Wake?.Frequency, Cell.Of(point.Wake?.GrowthRate, 3));
        }
        page.Table(table, summary.Speeds.Count, "speeds.csv");
    }

    private static void AddConnors(Page page, Summary summary)
    {
        if (summary is not { Connors: { } rule, StillFluid: { } tube })
            return;
        page.Paragraph(
            "An empirical design rule, and no result of the flow: tubes are taken to be stable up to a pitch velocity of "
            + "K f √(m δ/ρ). The tube's values are Pettigrew's estimates for still fluid.");
        page.Facts(
            new("Constant K", Number.Text(rule.Constant), rule.Source()),
            new("Critical pitch velocity", Number.With(rule.CriticalVelocity, "m/s")),
            new("The case's pitch velocity", Number.With(rule.PitchVelocity, "m/s"), $"{Number.Text(rule.Ratio, 3)} times that"),
            new("First to reach it", tube.Body),
            new("Wet frequency f", Number.With(tube.Frequency, "Hz")),
            new("Mass m, with the added mass", Number.With(tube.Mass, "kg/m")),
            new("Logarithmic decrement δ", Number.Text(tube.Decrement)),
            new("Mass-damping m δ/(ρD²)", Number.Text(tube.MassDamping)));
    }
}
