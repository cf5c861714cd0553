namespace ParFsi.Benchmarks;

/// <summary>A row of a <see cref="Comparison"/>.</summary>
internal sealed record Variant(string Name, Job Job)
{
    /// <summary>Whether the other build runs it. Without one it is left out.</summary>
    public bool IsBaseline { get; init; }

    /// <summary>Of a run so slow that <see cref="Settings.BaselineSteps"/> may stand for them.</summary>
    public int? SlowSteps { get; init; }

    /// <summary>So many start at once. They take the time of the slowest, and the memory of all.</summary>
    public int Copies { get; init; } = 1;
}

/// <summary>Jobs side by side, each with its ratios to the first. They take turns, so that noise costs them alike.</summary>
internal sealed record Comparison(string Name, string Title, params Variant[] Variants)
{
    /// <summary>A line on the trials of all variants.</summary>
    public Func<Trial[], string>? Finding { get; init; }

    public void Run(Settings settings)
    {
        var variants = Array.FindAll(Variants, variant => !variant.IsBaseline || settings.Baseline is not null);
        if (settings.ChecksOnly)
        {
            var cases = new Table(Title, "", "command", "ranks", "cells", "GB to expect");
            foreach (var (name, job) in variants)
            {
                if (job.Check() is { } forecast)
                    cases.Add(name, job.Command, job.Ranks, forecast.Cells, forecast.Gigabytes);
            }
            return;
        }

        var table = new Table(
            settings.Repeats > 1 ? $"{Title}; medians of {settings.Repeats}" : Title,
            "", "ranks", "cells", "steps", "iterations a step", "process, s", "step, s", "memory, GB", "result",
            "× iterations", "× process", "× step", "× memory");
        var (starts, medians) = (Array.ConvertAll(variants, _ => new List<Trial>()), new Trial?[variants.Length]);
        for (var round = 1; round <= settings.Repeats; round++)
        {
            foreach (var (row, variant) in variants.Index())
            {
                if (Start(variant, settings) is { } trial)
                    starts[row].Add(trial);
                if (round < settings.Repeats)
                    continue;
                medians[row] = starts[row].OrderBy(start => start.Seconds).ElementAtOrDefault(starts[row].Count / 2);
                table.Add(medians[row] is { } median ? Row(variant, median, medians[0]) : [variant.Name, "failed"]);
            }
        }
        Trial[] trials = [.. medians.OfType<Trial>()];
        if (trials.Length < variants.Length)
            return;
        if (Finding is not null)
            Console.WriteLine($"\n{Finding(trials)}");
        if (settings.Phases)
            Table.Phases(Title, [.. variants.Select(variant => variant.Name).Zip(trials)]);
    }

    private static Trial? Start(Variant variant, Settings settings)
    {
        var job = variant.IsBaseline ? variant.Job with { Program = settings.Baseline! } : variant.Job;
        if (settings.BaselineSteps < variant.SlowSteps)
            return job.Set($"time.steps={settings.BaselineSteps}").Start()?.Extended(variant.SlowSteps.Value);
        var copies = Task.WhenAll(Enumerable.Range(0, variant.Copies)
            .Select(_ => Task.Factory.StartNew(job.Start, TaskCreationOptions.LongRunning))).Result;
        return copies.Contains(null)
            ? null
            : copies.MaxBy(copy => copy!.Seconds)! with { Gigabytes = copies.Sum(copy => copy!.Gigabytes) };
    }

    private static object[] Row(Variant variant, Trial trial, Trial? first)
    {
        var (summary, timed) = (trial.Summary, variant.Job.IsCrowded ? double.NaN : 1);
        double Ratio(Func<Trial, double> of) => first is null ? double.NaN : of(trial) / of(first);
        return
        [
            summary.Steps < variant.SlowSteps ? $"{variant.Name}, its time extended to {variant.SlowSteps} steps" : variant.Name,
            variant.Job.Ranks, summary.Cells, summary.Steps, summary.IterationsPerStep, timed * trial.Seconds, timed * trial.Step,
            trial.Gigabytes, trial.Result, Ratio(one => one.Summary.IterationsPerStep), timed * Ratio(one => one.Seconds),
            timed * Ratio(one => one.Step), Ratio(one => one.Gigabytes),
        ];
    }
}
