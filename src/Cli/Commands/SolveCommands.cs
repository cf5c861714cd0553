using System.CommandLine;
using ParFsi.Cases;
using ParFsi.Cli.Output;
using ParFsi.Studies;

namespace ParFsi.Cli.Commands;

/// <summary><c>run</c> and <c>matrix</c>, which differ only in their study.</summary>
internal static class SolveCommands
{
    public static Command Run() => Create("run", "Simulate in time.", RunStudy.Run);

    public static Command Matrix() =>
        Create("matrix", "Small-amplitude added mass and damping matrices, solved in the frequency domain.", MatrixStudy.Run);

    /// <summary>Tells how a study ended, and where its results are.</summary>
    /// <param name="left">What the folder holds if the study stopped early, and what resuming makes of that.</param>
    public static ExitStatus Conclude(RunStatus status, string folder, string? error, string left)
    {
        switch (status)
        {
            case RunStatus.Finished:
                Terminal.Line($"\nThe results are in {folder}");
                return ExitStatus.Done;
            case RunStatus.Interrupted:
                Terminal.Line($"\nStopped early. {left}");
                return ExitStatus.Interrupted;
            default:
                Terminal.Error(error ?? $"the study failed. See {folder}.");
                return ExitStatus.Failed;
        }
    }

    private static string Left(Summary summary, string folder) =>
        summary.Command != "matrix" ? $"The results so far are in {folder}; the same command with --resume goes on from them."
        : summary.Coefficients.Count == 0
            ? $"No matrix was finished, so {folder} holds none; the same command with --resume starts again."
        : $"{folder} holds only the matrices {CoefficientTable.Where(summary.Coefficients)}; "
            + "the same command with --resume starts again from the first frequency, and replaces them.";

    private static Command Create(string name, string description, Func<Case, StudyOptions, Summary> study) =>
        Options.StudyCommand(name, description).OnAllRanks(parsed =>
        {
            var options = parsed.Study();
            var source = parsed.SharedSource();

            // A checkpoint holds its mesh, so the mesh file may be gone.
            var problem = Options.Together(() => options.Resume ? source.ToCase() : CaseFile.Checked(source.ToCase()));
            if (source.Points > 0)
                Terminal.Line("The table [sweep] is left aside: 'parfsi sweep' runs it.");
            var summary = ProgressDisplay.During(progress => study(problem, options.FromNow() with { Progress = progress }));
            SummaryView.Print(summary);
            return Conclude(summary.Status, options.Output!, summary.Error, Left(summary, options.Output!));
        });
}
