using System.Diagnostics;
using Spectre.Console;
using Progress = ParFsi.Cases.Progress;

namespace ParFsi.Cli.Output;

/// <summary>Shows how far a study has come: as a bar on a terminal, and as a few plain lines in a log.</summary>
/// <param name="pause">The seconds until the next showing, from those gone by.</param>
internal sealed class ProgressDisplay(Action<Progress, string> show, Func<double, double> pause) : IProgress<Progress>
{
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private double due, firstTime, firstFraction = double.NaN, lastFraction;

    public static T During<T>(Func<IProgress<Progress>?, T> work) =>
        !Terminal.Speaks ? work(null)
        // PETSc's monitors would tear a bar apart.
        : Terminal.IsInteractive && CommandLine.PetscOptions.Count == 0 ? WithBar(work)
        : work(new ProgressDisplay(Log, seconds => Math.Clamp(seconds / 3, 2, 300)));

    public void Report(Progress value)
    {
        var now = clock.Elapsed.TotalSeconds;

        // The rate is taken from the first fraction on, which leaves out meshing and what was done before a restart.
        if (value.Fraction is { } fraction)
        {
            if (double.IsNaN(firstFraction) || fraction < lastFraction)
                (firstTime, firstFraction) = (now, fraction);
            lastFraction = fraction;
        }
        if (now < due)
            return;
        due = now + pause(now);
        var left = (now - firstTime) * (1 - value.Fraction) / (value.Fraction - firstFraction);

        // The first steps are slow, and would promise hours.
        var isKnown = left is >= 0 and < 1e8 && (value.Fraction - firstFraction > 0.03 || now - firstTime > 30);
        show(value, isKnown ? $"{Format.Duration(left!.Value)} left" : "");
    }

    private static void Log(Progress progress, string left) => Terminal.Line(
        progress.Fraction is { } fraction
            ? $"{progress.Stage}: {100 * fraction:0}%{(left.Length > 0 ? ", " : "")}{left}"
            : progress.Stage);

    // Apart, so that a run that writes a log never loads Spectre.Console.
    private static T WithBar<T>(Func<IProgress<Progress>?, T> work)
    {
        var console = AnsiConsole.Create(
            new() { Out = new AnsiConsoleOutput(Terminal.Out), Ansi = AnsiSupport.Yes, Interactive = InteractionSupport.Yes });
        console.Profile.Capabilities.Interactive = true;
        (console.Profile.Width, console.Profile.Height) = (78, 24);
        var columns =
            new ProgressColumn[] { new ProgressBarColumn { Width = 24 }, new PercentageColumn(), new TaskDescriptionColumn() };
        return console.Progress().AutoClear(true).Columns(columns).Start(context =>
        {
            // A killed process could not show the cursor again.
            console.Cursor.Show();
            var task = context.AddTask("starting", maxValue: 1.0001);
            return work(new ProgressDisplay(
                (progress, left) =>
                {
                    (task.IsIndeterminate, task.Value) = (progress.Fraction is null, progress.Fraction ?? 0);
                    task.Description = Markup.Escape($"{progress.Stage}  {left}");
                },
                _ => 0.05));
        });
    }
}
