using ParFsi.IO.Results;
using ParFsi.Reports.Modes;

namespace ParFsi.Reports.Sweeps;

/// <summary>The report of a sweep.</summary>
internal static class SweepReport
{
    private const int MaxAbscissae = 3, MaxRows = 1000, MaxFailures = 100;

    /// <summary>Gives the path of the report.</summary>
    public static string Write(SweepSummary sweep, Sources sources)
    {
        var grid = new SweepGrid(sweep);
        var abscissae = grid.AgainstKeys().Take(MaxAbscissae).ToList();
        var page = new Page(
            "sweep", sources.Title,
            $"{sweep.Status.Key()} · {Number.Count(sweep.Points.Count, "point")} · {string.Join(" · ", sweep.Keys)}");
        page.Section("Result");
        page.Answer(Headline(sweep, grid, abscissae));
        AddTroubles(page, sweep, sources);
        Comparison.AddMeasured(page, sources.Measured, frequency =>
            grid.Samples.FindAll(sample => Comparison.IsNear(sample.Self?.Frequency, frequency)) is [{ Self: { } only }]
                ? [only]
                : []);
        if (grid.Samples.Exists(sample => sample.Self is not null))
            page.Paragraph(Comparison.Definition);

        if (sweep.HoldsOnsets)
            AddOnsets(page, grid, abscissae);
        else
            AddResponses(page, grid, abscissae, sources);
        if (grid.ByReducedVelocity)
            AddReducedVelocities(page, grid);

        page.Section("Points");
        AddPoints(page, sweep, grid, sources.Folder);
        CommonSections.AddCase(page, sources);
        page.Section("Timing");
        CommonSections.AddPhases(page, "Wall time, summed over the points", [
            .. from point in sweep.Points
               from phase in point.Summary?.Timing ?? []
               group phase.Seconds by phase.Phase into phases
               select new PhaseTime(phases.Key, phases.Sum())]);
        return page.Save(sources.Folder);
    }

    private static void AddResponses(Page page, SweepGrid grid, List<Abscissa> abscissae, Sources sources)
    {
        foreach (var along in abscissae)
        {
            var stokes = grid.AgainstStokes(along);
            var responses = new ResponseCharts(page, grid, along);
            page.Section($"Motion against {along.Name}");
            responses.AddPeaks();
            responses.AddMotion();
            responses.AddModes();
            page.Section($"Coefficients against {along.Name}");
            new CoefficientCharts(page, grid, along, sources).Add(inFull: stokes is null);
            if (stokes is not null)
            {
                page.Section($"Coefficients against Sk, varying {along.Name}");
                new CoefficientCharts(page, grid, stokes, sources).Add(inFull: true);
            }
            page.Section($"Forces against {along.Name}");
            if (along == abscissae[0] || !grid.Samples.Exists(sample => sample.Self is not null))
                responses.AddForces();
        }
    }

    private static void AddOnsets(Page page, SweepGrid grid, List<Abscissa> abscissae)
    {
        var charts = new OnsetCharts(page, grid);
        page.Section("Stability map");
        if (abscissae is [var first, ..])
            charts.AddMap(first);
        foreach (var along in abscissae)
        {
            page.Section($"Onsets against {along.Name}");
            charts.Add(along);
        }
    }

    /// <summary>The first body's own coefficients, with a curve for each point.</summary>
    private static void AddReducedVelocities(Page page, SweepGrid grid)
    {
        var samples = grid.Samples.FindAll(sample => sample is { IsFinished: true, Summary.HoldsFlowMatrices: true });
        if (samples is not [{ Summary: var first }, ..])
            return;
        page.Section("Coefficients against reduced velocity");
        foreach (var own in first.Coefficients.Where(Coefficients.IsSelf).DistinctBy(entry => (entry.On, entry.Force))
            .Take(first.Dimension).Where(entry => entry.Motion is not ['r', _]))
        {
            var lines = Abscissa.Spread(samples).ConvertAll(sample => new FlowCoefficients.Line(
                grid.Label(sample), sample.Summary, [.. sample.Summary.Coefficients.Where(own.HasLabelsOf)]));
            FlowCoefficients.Plot(page, $"{Comparison.Motion(own)} on itself", lines, Abscissa.Omission(samples.Count));
        }
        page.Paragraph(FlowCoefficients.Definition(first.Scales!));
    }

    private static IEnumerable<Fact> Headline(SweepSummary sweep, SweepGrid grid, List<Abscissa> abscissae)
    {
        var finished = sweep.Points.Count(point => point.Status == RunStatus.Finished);
        yield return new("Points finished", $"{Number.Count(finished)} of {Number.Count(sweep.Points.Count)}");
        if (sweep.HoldsOnsets)
        {
            foreach (var fact in OnsetCharts.Headline(grid))
                yield return fact;
            yield break;
        }
        var growth = grid.Samples.Select(sample => sample.Summary.Modes.Max(mode => mode.GrowthRate)).OfType<double>().ToList();
        if (growth.Count > 0)
            yield return new("Points with a growing mode", Number.Count(growth.Count(rate => rate > 0)));
        var lowest = grid.Samples.Select(sample => LowestWet(sample.Summary)).OfType<double>();
        yield return new("Lowest wet frequency (Hz)", Band.Range(lowest, frequency => Number.Text(frequency)));
        var samples = grid.Samples.FindAll(sample => sample.Self is not null);
        foreach (var quantity in samples.Count == 0 ? [] : Ordinate.Parts())
        {
            var values = samples.ConvertAll(sample => quantity.Of(sample.Self!));
            var worst = samples.MaxBy(sample => sample.Deviation(quantity))!;
            yield return new(
                $"{quantity.Name} {quantity.Symbol}",
                string.Join(" to ", new[] { Number.Text(values.Min(), 3), Number.Text(values.Max(), 3) }.Distinct()),
                worst.Deviation(quantity) is { } deviation
                    ? $"ι ≤ {Number.Percent(deviation)} from theory ({worst.Model!.Model})"
                    : "");
        }
        if (abscissae is not [var along, ..] || !ResponseCharts.HasFlow(grid))
            yield break;
        var first = ResponseCharts.Onsets(along).Min(onset => onset is { TurnsNegative: true } ? onset.At : (double?)null);
        var gaps = grid.Samples.Exists(sample => Stability.LacksRatio(sample.Summary)) ? "; some ratios are missing" : "";
        yield return new($"Onset of instability: {along.Axis.Title}", Number.Text(first, 3),
            $"{(ResponseCharts.IsLaminar(grid) ? "laminar, " : "")}not validated{gaps}");
    }

    // The modes of a search for onsets are those at another speed.
    private static double? LowestWet(Summary? summary) =>
        summary is { HoldsOnsets: false } ? summary.Modes.Min(mode => (double?)mode.Frequency) : null;

    private static void AddTroubles(Page page, SweepSummary sweep, Sources sources)
    {
        var failed = sweep.Points.Where(point => point.Status == RunStatus.Failed).ToList();
        if (failed.Count > 0)
            page.Error($"{Number.Count(failed.Count, "point")} failed.");
        var table = new HtmlTable("Failed points", "point", "values", "why");
        foreach (var point in failed.Take(MaxFailures))
        {
            table.Add(Link(point, sources.Folder),
                string.Join(", ", sweep.Keys.Zip(point.Values, (key, value) => $"{key} = {value}")), point.Summary?.Error);
        }
        page.Table(table, failed.Count);

        if (sweep.Points.Count(point => point.Status == RunStatus.Interrupted) is > 0 and var left)
            page.Warning($"{Number.Count(left, "point")} left to do. Continue the sweep with --resume.");
        var warnings = from point in sweep.Points
                       from warning in point.Summary?.Warnings ?? []
                       group point.Folder by warning into points
                       let others = points.Count() > 1 ? $" and {Number.Count(points.Count() - 1, "other")}" : ""
                       select $"{points.First()}{others}: {points.Key}";
        CommonSections.AddWarnings(page, [.. sources.Warnings, .. warnings]);
    }

    private static void AddPoints(Page page, SweepSummary sweep, SweepGrid grid, string folder)
    {
        var table = new HtmlTable("Each point, with a link to its own report", [
            "point", .. grid.Keys.Select((key, i) => SweepGrid.WithUnit(grid.ShortName(i), key)),
            "status", .. OnsetCells.Headings, "growth rate (1/s)", "lowest wet (Hz)", "peak displacement (m)", "smallest gap (m)",
            "Sk", "m", "ι", "c", "ι", "Re", "drag", "Strouhal", "least damping ratio", "cells", "seconds"]);
        var samples = grid.Samples.ToLookup(sample => sample.Point.Folder);
        var rows = sweep.Points.SelectMany(point => samples[point.Folder].DefaultIfEmpty(), (point, sample) => (point, sample))
            .ToList();
        foreach (var (point, sample) in rows.Take(MaxRows))
        {
            var (summary, values) = (sample?.Summary, sample?.Values ?? point.Values);
            var ended = sample is { IsFinished: true } ? summary : null;
            var force = ended is not null && RunReport.Walls(ended) is [var wall, ..] ? ended.Forces[wall] : null;
            table.Add([
                Link(point, folder), .. grid.Keys.Select((_, i) => Cell.Of(values.ElementAtOrDefault(i) ?? "")),
                point.Summary is null && point.Status == RunStatus.Interrupted ? "not started" : point.Status.Key(),
                .. OnsetCells.Of(ended).Select(Cell.Of),
                ended is { HoldsMatrices: true } ? ended.Modes.Max(mode => mode.GrowthRate) : null,
                Cell.Of(LowestWet(summary), 5), ended is null ? null : Peaks.Displacements(ended).FirstOrDefault()?.Value,
                ended?.Gap?.Width, sample?.Stokes,
                Cell.Of(sample?.Self?.Mass, 5), Cell.Percent(sample?.Deviation(Ordinate.Mass)),
                sample?.Self?.Damping, Cell.Percent(sample?.Deviation(Ordinate.Damping)),
                force?.Drag is null ? null : summary?.Scales?.Reynolds, force?.Drag?.Mean, force?.Strouhal,
                summary is null ? null : Stability.DampingRatio(summary),
                Cell.Of(summary is { Cells: > 0 } ? Number.Count(summary.Cells) : ""),
                Cell.Of(summary?.Timing.Sum(phase => phase.Seconds), 3)]);
        }
        page.Table(table, rows.Count);
    }

    private static Cell Link(SweepPoint point, string folder) =>
        new(point.Folder)
        {
            Folder = File.Exists(Path.Combine(folder, point.Folder, ResultFolder.ReportFile)) ? point.Folder : null,
        };
}
