using ParFsi.IO.Previews;
using ParFsi.Reports.Flows;

namespace ParFsi.Reports;

/// <summary>What the reports of runs, matrices and sweeps have in common.</summary>
internal static class CommonSections
{
    private const int MaxWarnings = 20;

    /// <param name="details">What belongs with the headline.</param>
    public static Page Open(Summary summary, Sources sources, IEnumerable<Fact> headline, params IEnumerable<Fact> details)
    {
        var size = $"{summary.Dimension}D · {Number.Count(summary.Cells, "cell")} · {Number.Count(summary.Ranks, "rank")}";
        var page = new Page(summary.Command, sources.Title, summary.Status.Key() + (summary.Cells > 0 ? $" · {size}" : ""));
        page.Section("Result");
        if (summary.Status == RunStatus.Failed)
            page.Error($"Failed: {summary.Error}");
        if (summary.Status == RunStatus.Interrupted)
        {
            page.Warning(!summary.HoldsMatrices ? "Stopped early, so these results are not final. Continue it with --resume."
                : $"Stopped early, with {(summary.Coefficients.Count > 0 ? "only these matrices" : "no matrix finished")}. "
                    + "Continue it with --resume.");
        }
        page.Answer(headline);
        page.Facts(details.Concat(FlowFacts.Of(summary)));
        AddWarnings(page, [.. summary.Warnings, .. sources.Warnings]);
        if (summary.Scales is { } scales)
        {
            var oneFrequency = summary.Coefficients.All(entry => entry.Frequency == summary.Coefficients[0].Frequency);
            if (summary.HoldsOnsets)
                page.Paragraph("At the case's own inflow:");
            page.Facts(
                new("Stokes number Sk", Number.Text(scales.Stokes), oneFrequency ? "" : "at the highest frequency"),
                new("Amplitude KC", scales.KeuleganCarpenter > 0 ? Number.Text(scales.KeuleganCarpenter) : ""),
                new("Reynolds number", Number.Text(scales.Reynolds)),
                new("Reynolds number in the gaps", Number.Text(scales.GapReynolds)),
                new("Reynolds number on the hydraulic diameter", Number.Text(scales.HydraulicReynolds)),
                new("Speed U", Number.With(scales.Velocity, "m/s")),
                new("Speed in the gaps", summary.HoldsFlowMatrices ? Number.With(scales.GapVelocity, "m/s") : ""),
                new("Diameter D", Number.With(scales.Diameter, "m")),
                new("Reference mass ρV", Number.With(scales.Density * scales.Volume, summary.Dimension == 2 ? "kg/m" : "kg")),
                new("Span", summary.Span?.Key() ?? "", summary.Span?.Meaning() ?? ""));
        }
        return page;
    }

    public static string Meaning(this SpanMethod span) => span switch
    {
        SpanMethod.Fourier => "a plane problem for each wave along z",
        SpanMethod.Strips => "one plane problem, for every z",
        _ => "on 3D cells",
    };

    public static void AddWarnings(Page page, IReadOnlyList<string> warnings)
    {
        foreach (var warning in warnings.Take(MaxWarnings))
            page.Warning(warning);
        if (warnings.Count > MaxWarnings)
            page.Warning($"There are {warnings.Count - MaxWarnings} more warnings in summary.json.");
    }

    /// <summary>Adds the fields, the mesh, the case and the timing, and saves the page.</summary>
    public static string Close(Page page, Summary summary, Sources sources)
    {
        var pictures = sources.Preview?.Pictures ?? [];
        page.Section("Fields");
        if (pictures.Exists(picture => picture.Scale is not null))
            page.Paragraph(sources.Preview!.Instant);
        var fields = pictures.Where(picture => picture.Scale is not null).GroupBy(picture => picture.Quantity);
        foreach (var picture in fields.SelectMany(views => views))
            AddPicture(page, picture);

        page.Section("Mesh");
        var shared = summary.Ranks > 1 ? summary.Partition : null;
        page.Facts(
            new("Cells", summary.Cells > 0 ? Number.Count(summary.Cells) : ""),
            new("Unknowns", summary.Unknowns > 0 ? Number.Count(summary.Unknowns) : ""),
            new("Ranks", Number.Count(summary.Ranks)),
            new("Most cells over mean", Number.Text(shared?.Imbalance, 3)),
            new("Largest halo", Number.With(shared?.MaxHalo, "faces")),
            new("Most neighbours", Number.Text(shared?.MaxNeighbours)));
        foreach (var picture in pictures.Where(picture => picture.Scale is null))
            AddPicture(page, picture);

        AddCase(page, sources);
        AddTiming(page, summary);
        return page.Save(sources.Folder);
    }

    public static void AddCase(Page page, Sources sources)
    {
        page.Section("Case");
        if (sources.ReadCase() is { } text)
            page.Code(text);
    }

    public static void AddPhases(Page page, string caption, IReadOnlyList<PhaseTime> phases)
    {
        var total = phases.Sum(phase => phase.Seconds);
        var table = new HtmlTable($"{caption}: {Number.With(total, "s", 3)}", "phase", "seconds", "share", "");
        foreach (var (phase, seconds) in phases.Where(phase => phase.Seconds > 0))
        {
            var bar = new Cell("") { Bar = seconds / phases.Max(other => other.Seconds) };
            table.Add(phase, Cell.Of(seconds, 3), Cell.Percent(seconds / total), bar);
        }
        page.Table(table);
    }

    private static void AddPicture(Page page, Picture picture)
    {
        var map = new Map(picture.Region, picture.Scale, picture.Quantity);
        map.Fill(picture.Png);
        page.Figure(picture.Title, map.ToSvg(), picture.Note);
    }

    private static void AddTiming(Page page, Summary summary)
    {
        page.Section("Timing");
        if (summary.HasMarched)
        {
            page.Facts(
                new("Steps", Number.Count(summary.Steps)),
                new("Simulated time", summary.Time > 0 ? Number.With(summary.Time, "s") : ""),
                new("Time loop", Number.With(summary.Seconds, "s", 3)),
                new("Iterations a step", Number.Text(summary.IterationsPerStep, 3)));
        }
        if (summary.Partition is { TotalMemoryBytes: > 0 } memory)
        {
            page.Facts(
                new("Memory, all ranks", Number.With(memory.TotalMemoryBytes / 1e6, "MB", 3)),
                new("Memory, largest rank", Number.With(memory.MaxMemoryBytes / 1e6, "MB", 3)));
        }
        AddPhases(page, "Wall time", summary.Timing);
    }
}
